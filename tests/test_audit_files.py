"""The audit on files as people save them: what it reads, what it says of that, and the command."""

import json
from pathlib import Path

import pandas as pd
import pytest

from tspkit.cli import main
from tspkit.errors import InputError
from tspkit.extras.audit import results_table
from tspkit.extras.audit.audit import NOTES, audit, examine
from tspkit.extras.audit.documents import pdf
from tspkit.extras.files import grid

CASES = Path(__file__).parent / "cases" / "tables"
LOW = {("eil51", "below-optimum")}


def faults(source, **arguments):
    found = examine(source, **arguments).findings
    return set(map(tuple, found[~found.rule.isin(NOTES)][["instance", "rule"]].values))


def messages(source):
    found = audit(source)
    return found[~found.rule.isin(NOTES)].message.tolist()


@pytest.fixture
def saved(tmp_path):
    def saved(content):
        (tmp_path / "file").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "file"

    return saved


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("length.csv", LOW | {("eil51", "wrong-gap"), ("st70", "wrong-gap")}),
        ("short_headings.md", {("eil51", "wrong-optimum"), ("eil51", "order")}),
        ("names_column.csv", LOW | {("eil51", "wrong-gap")}),
        ("optimum_heading.md", {("eil51", "wrong-optimum")}),
        ("split_heading.tsv", {("eil51", "order")}),
        ("times_as_costs.md", set()),
        ("optimum_unproven.csv", {("tsp225", "wrong-optimum")}),
        ("table.tex", LOW),
        ("table.html", LOW),
        ("pasted.txt", LOW),
        ("raw_runs.csv", LOW),
        ("summary.csv", LOW),
        ("instance_in_heading.md", LOW),
        ("one_odd_cell.md", LOW | {("eil51", "wrong-gap")}),
    ],
)
def test_cases(name, expected):
    assert faults(CASES / name) == expected


@pytest.mark.parametrize(
    "text",
    [
        "instance,best,ants\neil51,430,400\nst70,680,400\npr76,109000,400",
        "instance,best,moves_mean\neil51,430,9000000\nst70,680,9500000",
        "instance,best,Lower bound,MST\neil51,430,422,375\nst70,680,671,563",
        "instance,best,Opt\neil51,426,10\nst70,675,7\npr76,108159,3",
        "instance,Optimal solution\neil51,430\nst70,680\npr76,109000",
        "instance,mean,time,std\ngr17,2085,9.5,3.1",
        "instance,mean,std\ngr17,2085,3\ngr21,2707,4\ngr24,1272,5",
        "instance,best,Error\neil51,430,0.61\nst70,680,0.27\npr76,109000,0.12",
        "instance,best,Efficiency (%)\neil51,430,94\nst70,680,35",
        "Table 2: run times in ms\ninstance,GA,SA\neil51,400,500\nst70,660,900",
        "instance,threads,best,mean\neil51,1,440,445\neil51,2,427,430",
        "instance,Best\n"
        + "".join(f"eil51,{t}\n" for t in (90, 250, 300, 500, 700, 900, 950, 990)),
        "instance,Best Fit,Worst Fit\neil51,450,440\nst70,700,690",
        "instance,GA\neil51,430\nst70,680\neil76,550\nberlin52,7600\n,2315",
        "instance,cost,Wall Δ,RSS Δ\neil51,430,-10.0%,-2.7%",
        "instance;GA\nberlin52;8 516,976",
        "instance,GA,SA\neil51,400 ms,410 ms\nst70,660 ms,900 ms",
    ],
)
def test_when_unsure_it_does_not_accuse(saved, text):
    assert faults(saved(text)) == set()


@pytest.mark.parametrize(
    "text",
    [
        "instance,GA,GA\neil51,419.5,0.2\nst70,680.5,0.3",
        "instance,GA\neil51,419.5 .2\nst70,680.5 .3",
    ],
)
def test_a_cost_and_a_time_under_one_heading(saved, text):
    assert faults(saved(text)) == LOW


@pytest.mark.parametrize(
    "text",
    [
        "instance,length,status\neil51,419,Success\nst70,680,Success",
        "instance,best\nInput_eil51.txt,419\ndata/tsp_st70.tsp,680",
    ],
)
def test_what_programs_write_around_their_results(saved, text):
    assert faults(saved(text)) == LOW
    assert "unchecked" not in set(examine(saved(text)).findings.rule)


def table(header, *rows):
    """Rows for eil51, st70, eil76 and so on, whose optima are 426, 675, 538, 629, 1211 and 7542."""
    names = "eil51 st70 eil76 eil101 rat99 berlin52".split()
    return "\n".join([f"instance,{header}", *map(",".join, zip(names, rows, strict=False))])


@pytest.mark.parametrize(
    ("header", "gaps", "expected"),
    [
        ("mean,gap", "0.94 0.74 0.37 0.16 0.3 0.3", set()),  # of the best, which is not printed
        ("mean,gap", "0.94 0.74 0.37 0.16 19.0 0.3", {"rat99", "berlin52"}),
        ("mean,mean gap", "0.94 0.74 0.37 0.16 0.3 0.3", {"rat99", "berlin52"}),
        ("cost,gap", "0.94 0.74 0.37 2.5 3.6 3.7", set()),  # from a solver's lower bound
        ("cost,gap", "0.94 0.74 0.37 0.16 0.3 0.3", {"rat99", "berlin52"}),
    ],
)
def test_gaps_that_err_to_one_side_may_be_other_gaps(saved, header, gaps, expected):
    costs = 430, 680, 540, 630, 1234, 7654
    rows = (f"{cost},{gap}" for cost, gap in zip(costs, gaps.split(), strict=True))
    assert faults(saved(table(header, *rows))) == {(name, "wrong-gap") for name in expected}


def test_a_cost_has_no_gap_from_itself(saved):
    """Small gaps are not rounding errors of the row's lowest cost, where that is the only one."""
    rows = "430,0.94", "680,0.74", "540,0.37", "630,0.61"
    assert faults(saved(table("best,gap", *rows))) == {("eil101", "wrong-gap")}


def test_a_gap_may_lack_its_sign(saved):
    assert faults(saved(table("best,gap", "419,1.64", "680,0.74"))) == LOW


def test_the_optima_of_tsplibs_manual_are_no_fault(saved):
    text = "instance,optimum,best,gap\nali535,202310,202310,0\ntsp225,3919,3925,0.15\n"
    assert faults(saved(text)) == set()
    assert faults(saved(text.replace("202310", "202309"))) == {("ali535", "wrong-optimum")}


def test_costs_that_all_exceed_any_tour_are_of_another_problem(saved):
    rows = "10178", "20557", "17976", "27513"
    assert examine(saved(table("best", *rows))).account.checked == 0
    beside_tours = (f"{row},{700 + k}" for k, row in enumerate(rows))
    assert len(faults(saved(table("GA best,SA best", *beside_tours)))) == 4


def test_a_gap_may_be_shown_twice_under_two_names(saved):
    rows = "430,0.939", "680,0.741", "540,0.372"
    both = table("best,gap", *rows) + "\n" + table("cost,gap,time", *(f"{r},1" for r in rows))
    assert faults(saved(both)) == set()


def test_a_cost_with_a_leading_zero_is_left_out(saved):
    found = examine(saved(table("best,mean", "430,035.5", "680,690.5")))
    assert found.account.checked == 3 and set(found.findings.rule) <= NOTES


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (  # a caption of two lines
            "Table 1. Two methods and\nthe gaps that they leave.\nInstance GA SA\neil51 1.5 2.5",
            ["eil51 GA gap_pct 1.5", "eil51 SA gap_pct 2.5"],
        ),
        (  # numbers that fill their columns
            "Instance      Best     Mean\neil51        430.5    440.5\npr76      108200.5 108300.5",
            ["eil51 best 430.5", "eil51 mean 440.5", "pr76 best 108200.5", "pr76 mean 108300.5"],
        ),
        (  # a row of words
            "Instance Best\neil51 430\nst70 out of memory\neil76 540",
            ["eil51 best 430", "eil76 best 540"],
        ),
        (  # names that hold words of other headings
            "Branch and Bound Greedy Algorithm\nTime Length Time Length\neil51 9 426 1 480",
            [
                f"eil51 group {each}"
                for each in ("1 seconds 9", "1 value 426", "2 seconds 1", "2 value 480")
            ],
        ),
        (  # an instance that is named once for several rows
            "Instance Ants Best\neil51 10 440\n20 430\nst70 10 690\n20 680",
            ["eil51 best 440", "eil51 best 430", "st70 best 690", "st70 best 680"],
        ),
        (  # a row is no header
            "0.5 431.5 2.5 Mean\neil51 0.7 0.8 0.9\nInstance Best\nst70 680",
            ["st70 best 680"],
        ),
        *(
            (f"Instˆancia M´edia\neil51 431.2 {sign} 5.1", ["eil51 mean 431.2", "eil51 std 5.1"])
            for sign in ("Â±", "¡À", "\ufffd}")
        ),
    ],
    ids=range(9),
)
def test_pasted_text(saved, text, expected):
    read = examine(saved(text)).contents.frame().dropna()
    rows = read[["instance", "algorithm", "statistic", "printed"]].values
    assert [" ".join(filter(None, row)) for row in rows] == expected


def test_each_row_of_a_summary_is_checked_against_itself(saved):
    text = "instance,threads,best,mean,gap\neil51,1,440,445,3.29\neil51,2,433,430,1.64\n"
    assert messages(saved(text)) == ["the best, 433, exceeds the mean, 430 (line 3)"]


def test_a_run_is_one_tour_and_a_mean_is_not():
    runs = pd.DataFrame({"instance": "eil51", "algorithm": "GA", "cost": [427.5, 440]})
    assert faults(runs) == LOW
    assert "The table, known instances: eil51" in str(examine(runs).account)
    assert faults(runs.assign(algorithm=["GA", "SA"])) == set()


def test_a_table_without_a_header_is_read_by_its_values(saved):
    found = examine(saved("eil51,GA,419,0.5\neil51,SA,440,0.25\nst70,GA,680,1.5\n"))
    assert found.findings.algorithm.tolist() == ["GA"]
    assert [column.checked for column in found.account.columns] == [0, 0, 3, 0]


def test_the_account_names_every_column_with_a_reason():
    account = examine(CASES / "summary.csv").account
    assert [
        c.heading for c in account.columns
    ] == "instance algorithm mode threads best mean".split()
    assert [c.checked for c in account.columns] == [0, 0, 0, 0, 2, 2]
    assert account.summary == "Checked 4 of 6 values in 1 table, on 1 known instance."
    assert "mode: not checked, as it holds text" in str(account)
    assert "threads: not checked, as the heading is not understood" in str(account)
    assert audit(CASES / "summary.csv").attrs["account"] == str(account)


def test_nothing_checked_is_an_error(saved):
    with pytest.raises(InputError, match="(?s)nothing could be checked: no column.*Moth: micro"):
        audit(CASES / "times_as_costs.md")
    with pytest.raises(InputError, match="nothing could be checked: no instance is known"):
        audit(saved("instance,GA\nmine7,12\n"))


def test_the_user_says_what_a_heading_means(saved):
    path = saved("Fall,Z,W,Best\neil51,190,180,419\n")
    assert faults(path) == LOW
    assert faults(path, headings={"Best": "ignore"}) == set()
    found = audit(path, headings={"z": "GA best", "column 3": "GA mean", "Best": "time"})
    assert found[["algorithm", "statistic", "rule"]].values.tolist() == [
        ["GA", "best", "below-optimum"],
        ["GA", "best", "order"],
        ["GA", "mean", "below-optimum"],
    ]
    with pytest.raises(InputError, match="no column has the heading 'q'; there are 'Fall', 'Z'"):
        audit(path, headings={"Q": "best"})
    with pytest.raises(InputError, match="a heading cannot mean 'bets'"):
        audit(path, headings={"Z": "bets"})


def test_the_command(capsys):
    assert main(["audit", str(CASES / "one_odd_cell.md"), "--show"]) == 1
    out, err = capsys.readouterr()
    assert ["st70", "675", "?", "0.74"] in [line.split() for line in out.splitlines()]
    assert "Checked 5 of 6 values" in out and out.endswith("findings: 2\n")
    assert "'~680' is not a number" in err
    assert main(["audit", str(CASES / "times_as_costs.md"), "--json"]) == 2
    out, err = capsys.readouterr()
    assert json.loads(out) == [] and "nothing could be checked" in err
    assert main(["audit", str(CASES / "raw_runs.csv"), "--json", "--heading", "cost=best"]) == 1
    (finding,) = json.loads(capsys.readouterr().out)
    assert list(finding) == ["table", "instance", "algorithm", "statistic", "rule", "message"]


LATEX = r"""\documentclass{article}
\newcommand{\ours}{Firefly}
\begin{document}
\input{intro}
\begin{table}\caption{Settings}
\begin{tabular}{lr} Parameter & Best \\ ants & 20 \\ \end{tabular}\end{table}
% \begin{tabular}{lr} Instance & Best \\ eil51 & 400 \\ \end{tabular}
\begin{table*}[t]
\begin{tabular}{@{}l*{3}{r}@{}}\hline
\multirow{2}{*}{Instance} & \multicolumn{3}{c}{\ours~\cite{x}} \\ \cline{2-4}
 & $f_{\min}$ & $\bar{f} \pm \sigma$ & \makecell{Best gap\\(\%)} \\[2pt] \hline
\rowcolor{gray!20} \texttt{eil51} & \textcolor{red}{419}\tnote{a} & $431.2 \pm 5.1$ & -- \\
berlin52 & 7\,542$^{2}$ & $7{,}600.5 \pm 31.0$ & 0.00 \\ % 7000
\hline\end{tabular}
\caption{Results}\end{table*}
\section{On st70}
\begin{tabular}{lr} Method & Length \\ Moth & 670 \end{tabular}
\end{document}
"""


def test_latex(saved):
    found = examine(saved(LATEX))
    assert found.contents.frame().drop(columns=["value", "note"]).values.tolist() == [
        ["2", "eil51", "Firefly", "best", "419"],
        ["2", "eil51", "Firefly", "mean", "431.2"],
        ["2", "eil51", "Firefly", "std", "5.1"],
        ["2", "berlin52", "Firefly", "best", "7542"],
        ["2", "berlin52", "Firefly", "mean", "7600.5"],
        ["2", "berlin52", "Firefly", "std", "31.0"],
        ["2", "berlin52", "Firefly", "best_gap_pct", "0.00"],
        ["at line 17", "st70", "Moth", "value", "670"],
    ]
    assert [message[-9:] for message in messages(saved(LATEX))] == ["(line 12)", "(line 17)"]
    assert found.account.remarks == [
        "Not opened, so audit them on their own: intro",
        "Tables passed over, with no results on a known instance: line 6",
    ]


PROSE = "We ran each of the methods ten times and found that 3 of them do well on eil51 with 400.\n"


@pytest.mark.parametrize(
    "table",
    [
        "| Instance | Best |\n|:--|--:|\n| [eil51](x) | **419** |\n",
        "Instance\tBest\n\neil51\t419\n",
        "Table 3. Our results\nInstance Best Length Time (s)\neil51 419 2.5\n",
        "```\nrun,instance,cost\n1,eil51,419\n```\n",
        "Instance  Best\n--------  ----\neil51      419\n",
        "<table><script>x = '<td>1'</script><tr><td>Instance<td>Best\n\n"
        "<tr><td>eil51<td><b>419</b><sup>2</sup></table>\n",
    ],
)
def test_a_table_among_prose_and_other_tables(saved, table):
    other = "| Setting | Best |\n|---|---|\n| ants | 20 |\n"
    (message,) = messages(saved(f"{PROSE * 4}\n{other}\n{PROSE}\n{table}\n{PROSE}"))
    assert message.startswith("419 is below") and message.endswith("(line 14)")


def as_pdf(*pages, turned=False):
    """A PDF of pages that are lists of (x, y, text) or (x, y, text, size)."""
    kids = " ".join(f"{4 + 2 * k} 0 R" for k in range(len(pages)))
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>",
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>",
    ]
    for page in pages:
        stream = "0 1 -1 0 800 0 cm " if turned else ""
        for x, y, text, *size in page:
            stream += (
                f"BT /F {size[0] if size else 10} Tf {x} {y} Td <{text.encode().hex()}> Tj ET "
            )
        resources = "/MediaBox[0 0 800 800]/Resources<</Font<</F 3 0 R>>>>"
        objects.append(f"<</Type/Page/Parent 2 0 R{resources}/Contents {len(objects) + 2} 0 R>>")
        objects.append(f"<</Length {len(stream)}>>stream\n{stream}\nendstream")
    body = "".join(f"{k} 0 obj\n{text}\nendobj\n" for k, text in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer<</Root 1 0 R>>\n%%EOF".encode()


def typeset(*rows):
    return [
        (50 + 70 * c, 700 - 13 * r, cell)
        for r, row in enumerate(rows)
        for c, cell in enumerate(row.split("|"))
        if cell
    ]


TABLE = typeset(
    "Table 4: Ten runs each",
    "|Ant Colony||Moth",
    "Instance|Best|Mean|Best|Mean",
    "eil51|419|431.2||433.0",
    "kroA100|21 282|21 300.5|21 400|21 390.1",
)
MARK = [(136.8, 664.5, "2", 7)]  # a footnote's mark on 419
BESIDE = [(450, 700 - 12 * k, "and so 12 of the runs took under 30 seconds") for k in range(6)]


@pytest.mark.parametrize("turned", [False, True])
def test_pdf(saved, turned):
    page = [*TABLE[:10], *MARK, *TABLE[10:], *BESIDE]
    path = saved(as_pdf([(50, 700, PROSE.strip())], [], page, turned=turned))
    found = examine(path)
    wrong = found.findings[~found.findings.rule.isin(NOTES)]
    assert wrong[["table", "instance", "algorithm", "rule"]].values.tolist() == [
        ["4", "eil51", "Ant Colony", "below-optimum"],
        ["4", "kroA100", "Moth", "order"],
    ]
    assert all(message.endswith("(page 3)") for message in wrong.message)
    assert found.account.checked == 7
    assert "Pages without text, which may be scanned: 2" in found.account.remarks


def test_a_statistic_may_span_columns(saved):
    page = typeset("", "Instance|Min|Mean|Max|Mean", "eil51|0.2|0.5|0.9|12.5")
    path = saved(as_pdf([(170, 700, "Gap (%)"), (330, 700, "Time"), *page]))
    read = examine(path).contents.frame().statistic.tolist()
    assert read == ["best_gap_pct", "mean_gap_pct", "worst_gap_pct", "seconds"]


def test_a_table_keeps_its_header_on_the_next_page(saved):
    path = saved(as_pdf(TABLE, typeset("st70|690|684.5|677|690.1")))
    assert messages(path)[-1] == "the best, 690, exceeds the mean, 684.5 (page 2)"


def test_a_table_of_which_nothing_is_understood_still_gets_its_account(saved):
    with pytest.raises(InputError, match="(?s)no column was taken.*column 2: not checked"):
        audit(saved("eil51,3\nst70,9\n"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (as_pdf([], []), "the PDF is a scan"),
        (as_pdf(TABLE)[:60], "the PDF is damaged"),
        (as_pdf([(50, 700, PROSE.strip())]), "read as PDF, no table with results"),
        (as_pdf(*[TABLE] * 4), "4 pages are above the limit of 3"),
        ("instance,GA\n" + "eil51,426\n" * 21, "more rows than the limit of 20"),
        (LATEX.replace("eil", "x").replace("berlin", "y").replace("st70", "z"), "none of its 3"),
    ],
    ids=range(6),
)
def test_refusals(saved, monkeypatch, content, message):
    monkeypatch.setattr(pdf, "MAX_PAGES", 3)
    monkeypatch.setattr(results_table, "LIMITS", grid.Limits(20, 100))
    with pytest.raises(InputError, match=f"file: .*{message}"):
        audit(saved(content))


@pytest.mark.parametrize("size", [2, 3, 6])
def test_an_instance_may_be_centred_beside_its_rows(saved, size):
    page, y = typeset("Instance|Optimum|Method|Best"), 687
    for name, optimum in (("eil51", 426), ("st70", 675)):
        middle = y - 13 * (size - 1) / 2
        page += [(50, middle, name), (120, middle, str(optimum))]
        for method in "ABCDEF"[:size]:
            page += [(190, y, method), (260, y, str(optimum + 5))]
            y -= 13
    bests = examine(saved(as_pdf(page))).contents.frame().query("statistic == 'best'")
    expected = [["eil51", 431]] * size + [["st70", 680]] * size
    assert bests[["instance", "value"]].values.tolist() == expected


def test_an_instance_beside_a_wrapped_cell_stays_in_its_line(saved):
    page = typeset("Instance|Mean|Time")
    page += [(50, 680, "eil51"), (120, 686, "431.5 +/-"), (120, 674, "2.5"), (190, 680, "9.5")]
    read = examine(saved(as_pdf(page))).contents.frame()
    assert read[["statistic", "value"]].values.tolist() == [
        ["mean", 431.5],
        ["std", 2.5],
        ["seconds", 9.5],
    ]


ON_EIL51, ON_ST70 = ["Method|Best", "GA|430", "SA|431"], ["Method|Best", "GA|680", "SA|690"]


@pytest.mark.parametrize("is_pdf", [False, True])
@pytest.mark.parametrize(
    "lines",
    [
        ["Table 1: eil51", *ON_EIL51, "Table 2: st70", *ON_ST70],
        [*ON_EIL51, "Table 1: eil51", *ON_ST70, "Table 2: st70"],
    ],
    ids=["above", "below"],
)
def test_a_caption_between_two_tables_goes_to_its_own(saved, lines, is_pdf):
    content = as_pdf(typeset(*lines)) if is_pdf else "\n".join(lines).replace("|", " ")
    frame = examine(saved(content)).contents.frame()
    assert frame[["table", "instance", "printed"]].values.tolist() == [
        ["1", "eil51", "430"],
        ["1", "eil51", "431"],
        ["2", "st70", "680"],
        ["2", "st70", "690"],
    ]


def test_prose_that_looks_like_a_row_takes_no_caption(saved):
    lines = [*ON_EIL51, "Table 1: eil51", *ON_ST70, "Table 2: st70", "Section 5", PROSE * 4]
    frame = examine(saved("\n".join(lines).replace("|", " "))).contents.frame()
    assert frame.instance.tolist() == ["eil51", "eil51", "st70", "st70"]
