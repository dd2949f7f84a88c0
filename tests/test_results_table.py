"""Tables of results, long and wide."""

import io
import re

import openpyxl
import pandas as pd
import pytest

from tspkit.errors import InputError
from tspkit.extras.audit.results_table import COLUMNS, read_results
from tspkit.extras.audit.runs_table import read_runs
from tspkit.extras.files.grid import cell_text
from tspkit.paths import DATA
from tspkit.problems.readers.text import GuessWarning

pytestmark = pytest.mark.filterwarnings("error::tspkit.problems.readers.text.GuessWarning")

EIL, BERLIN = "eil51,426,430.5,427,431.25\n", "berlin52,7542,7600.5,7544,7590.75\n"
WIDE = "Instance,GA best,GA mean,ACO best,ACO mean\n" + EIL + BERLIN
EXPECTED = [
    "eil51/GA/best/426",
    "eil51/GA/mean/430.5",
    "eil51/ACO/best/427",
    "eil51/ACO/mean/431.25",
    "berlin52/GA/best/7542",
    "berlin52/GA/mean/7600.5",
    "berlin52/ACO/best/7544",
    "berlin52/ACO/mean/7590.75",
]


def facts(source):
    frame = read_results(source)
    return sorted(map("/".join, frame[["instance", "algorithm", "statistic", "printed"]].values))


@pytest.fixture
def saved(tmp_path):
    def saved(content):
        (tmp_path / "file").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "file"

    return saved


@pytest.mark.parametrize("paper", ["woa", "gwo", "bwo", "wfa", "bmo"])
def test_published_tables_are_read_as_they_stand(paper):
    path = DATA / "published" / f"{paper}.csv"
    found, plain = read_results(path), pd.read_csv(path, dtype=str, keep_default_na=False)
    assert list(found) == COLUMNS
    assert found.drop(columns="value").values.tolist() == plain.values.tolist()
    assert found["value"].equals(plain["value"].map(lambda text: float(text or "nan")))


FORMS = {
    "wide": WIDE,
    "long": "instance,algorithm,statistic,value\n" + "\n".join(EXPECTED).replace("/", ","),
    "two header rows": "Instance,GA,,ACO,\n,Best,Avg.,Best,Avg.\n" + EIL + BERLIN,
    "pasted": "Instance GA ACO\nBest Mean Best Mean\n" + (EIL + BERLIN).replace(",", " "),
    "brackets": "Problem,Best (GA),Mean (GA),Best (ACO),Mean (ACO)\n" + EIL + BERLIN,
    "statistics down": "Instance,,GA,ACO\neil51,Best,426,427\n,Mean,430.5,431.25\n"
    "berlin52,Best,7542,7544\n,Mean,7600.5,7590.75\n",
    "algorithms down": "Instance,Method,Best,Mean\neil51,GA,426,430.5\n,ACO,427,431.25\n"
    "berlin52,GA,7542,7600.5\n,ACO,7544,7590.75\n",
    "instances across": ",eil51,berlin52\nGA best,426,7542\nGA mean,430.5,7600.5\n"
    "ACO best,427,7544\nACO mean,431.25,7590.75\n",
    "two in a cell": "Instance,GA best (mean),ACO best (mean)\neil51,426 (430.5),427 (431.25)\n"
    "berlin52,7542 (7600.5),7544 (7590.75)\n",
    "instances across, above statistics": ",eil51,,berlin52,\nMethod,Best,Mean,Best,Mean\n"
    "GA,426,430.5,7542,7600.5\nACO,427,431.25,7544,7590.75\n",
    "instances as titles": "Method,Best,Mean\neil51\nGA,426,430.5\nACO,427,431.25\n"
    "berlin52\nGA,7542,7600.5\nACO,7544,7590.75\n",
    "statistics as titles": "Instance,GA,ACO\nBest\neil51,426,427\nberlin52,7542,7544\n"
    "Mean\neil51,430.5,431.25\nberlin52,7600.5,7590.75\n",
    "statistics above algorithms": "Instance,Best,,Mean,\n,GA,ACO,GA,ACO\n"
    "eil51,426,427,430.5,431.25\nberlin52,7542,7544,7600.5,7590.75\n",
    "pasted, statistics down": "Instance Measure GA ACO\neil51 Best 426 427\nMean 430.5 431.25\n"
    "berlin52 Best 7542 7544\nMean 7600.5 7590.75\n",
    "pasted, one header": WIDE.replace(",", " "),
    "typed in line": "              GA             ACO\nInstance  Best    Mean   Best     Mean\n"
    "eil51      426   430.5    427   431.25\nberlin52  7542  7600.5   7544  7590.75\n",
    "paths": WIDE.replace("eil51", "../data/eil51.tsp").replace("berlin52", "C:\\berlin52.tsp.gz"),
    "citations": WIDE.replace("eil51", "eil51 [12]"),
    "sizes": re.sub(r"(5[12]),", r"\1,\1,", WIDE.replace("Instance", "Instance,n")),
    "units": WIDE.replace("\neil", "\n-,km,km,-,(km)\neil"),
    "header again": WIDE.replace(BERLIN, "") + WIDE.replace(EIL, ""),
    "title and footnote": "Table 3: results of 30 runs\n\n" + WIDE + "\nBold is best\n",
    "letter case": WIDE.replace("eil51", "EIL 51").replace("berlin52", "Berlin52.tsp"),
    "Markdown": WIDE.replace("\neil", "\n|---|---|\neil")
    .replace("426", "**426**")
    .replace(",", "|"),
    "footnote marks": WIDE.replace("426", "426*").replace("427", "427¹"),
    "thousands commas": WIDE.replace(",", "\t").replace("\t7", "\t7,"),
    "European": WIDE.replace(",", ";").replace(".", ",").replace(";7", ";7."),
    "thousands spaces": WIDE.replace(",7", ",7\xa0"),
    "UTF-16": WIDE.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
}


@pytest.mark.parametrize("form", FORMS)
def test_layouts_and_forms_give_the_same_facts(saved, form):
    assert facts(saved(FORMS[form])) == sorted(EXPECTED)


def test_frames():
    frame = pd.read_csv(io.StringIO(WIDE), index_col=0)
    assert facts(frame) == sorted(EXPECTED)
    frame.columns = pd.MultiIndex.from_product([["GA", "ACO"], ["best", "mean"]])
    assert facts(frame) == sorted(EXPECTED)


@pytest.mark.parametrize(
    ("number_format", "text"),
    [("0.00%", "25.00%"), ("0%", "25%"), ('0.000"%"', "0.250"), ("0.0\\%", "0.25")],
)
def test_only_a_true_per_cent_format_scales_a_cell(number_format, text):
    assert cell_text(0.25, number_format) == text


def test_a_workbook_keeps_the_zeros_that_it_shows(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["instance", "GA mean", "GA gap"])
    book.active.append(["eil51", 430.5, 0.0106])
    book.active["B2"].number_format, book.active["C2"].number_format = "0.00", "0.00%"
    book.save(tmp_path / "a.xlsx")
    assert facts(tmp_path / "a.xlsx") == ["eil51/GA/gap_pct/1.06", "eil51/GA/mean/430.50"]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("eil51\t430.10 ± 2.5", "eil51/GA/mean/430.10 eil51/GA/std/2.5"),
        ("eil51\t430.1+/-2.5", "eil51/GA/mean/430.1 eil51/GA/std/2.5"),
        ("eil51\t430,1 (2,5)", "eil51/GA/mean/430.1 eil51/GA/std/2.5"),
        ("eil51\t430 (0.94%)", "eil51/GA/gap_pct/0.94 eil51/GA/value/430"),
        ("eil51 (426)\t430", "eil51//optimum/426 eil51/GA/value/430"),
        ("eil51\t–\nst70\t680\npr76\tn/a", "st70/GA/value/680"),
        ("berlin52\t7,542", "berlin52/GA/value/7542"),
        ("berlin52\t7.542", "berlin52/GA/value/7542"),
        ("eil51\t428,872", "eil51/GA/value/428.872"),
        ("PR2392\t378,032", "pr2392/GA/value/378032"),
        ("I01\t1409\nMyCity\t12", "MyCity/GA/value/12 i01/GA/value/1409"),
        ("st70\t680\nAvg.\t680", "average/GA/value/680 st70/GA/value/680"),
    ],
)
def test_cells(saved, row, expected):
    assert facts(saved(f"instance\tGA\n{row}\n")) == expected.split()


def test_optimum_gap_and_time(saved):
    found = facts(saved("Name,BKS,Best,Error (%),Time (s)\neil51,426,428,0.47,1.2\n"))
    expected = ["best/428", "best_gap_pct/0.47", "optimum/426", "seconds/1.2"]
    assert found == [f"eil51//{fact}" for fact in expected]


def test_tables_in_one_file_are_kept_apart(saved):
    found = read_results(saved("instance,GA\neil51,430\n\ninstance,GA\neil51,440\n"))
    assert found[["table", "value"]].values.tolist() == [["1", 430], ["2", 440]]


@pytest.mark.parametrize(
    ("content", "message", "kept"),
    [
        (WIDE.replace("427", "42T"), "line 2: '42T' is not a number", 7),
        (WIDE.replace("427", "#REF!"), "line 2: '#REF!' is not a number", 7),
        (WIDE.replace("427", "1e400"), "line 2: '1e400' is of no size", 7),
        (WIDE.replace("7542", "7,542"), "line 3: the row has more cells than the header", 4),
        ("instance\tGA\nmine\t7,542\nyours\t12\n", "line 2: 7,542 is ambiguous", 1),
        ("instance,GA\neil51,426 (430.5)\n", "line 2: the heading does not say what", 1),
        ("instance,GA\nst70,680\nTotal,680\n", r"not read: 1, as in line 3 \(680", 1),
        (FORMS["long"].replace("GA,best,426", "GA,,426"), "line 2: .* no statistic", 7),
        (FORMS["long"].replace("7542", "7,542"), "line 6: the row has more cells", 7),
    ],
)
def test_an_odd_cell_costs_that_cell_alone(saved, content, message, kept):
    with pytest.warns(GuessWarning, match=message):
        assert read_results(saved(content)).value.notna().sum() == kept


def test_one_cell_with_the_other_decimal_mark(saved):
    assert facts(saved(WIDE.replace(",", "\t").replace("430.5", "430,5"))) == sorted(EXPECTED)


@pytest.mark.parametrize(
    ("content", "message"),
    [("instance,GA\n", "there are no results"), ('{"eil51": 426}', "JSON is not read")],
)
def test_faults_name_the_file_and_the_cause(saved, content, message):
    with pytest.raises(InputError, match=f"file: .*{message}"):
        read_results(saved(content))


@pytest.mark.parametrize(
    ("heading", "expected"),
    [
        ("Length", "/value"),
        ("Best Tour Length", "/best"),
        ("best_length_mean", "/mean"),
        ("$L_{min}$", "/best"),
        ("Lavg", "/mean"),
        ("2-opt best", "2-opt/best"),
        ("Standard GA", "Standard GA/value"),
        ("Max-Min Ant System", "Max-Min Ant System/value"),
        ("Gap to optimum (%)", "/gap_pct"),
        ("2-opt gap", "2-opt/gap_pct"),
        ("ARPD", "/mean_gap_pct"),
        ("RelErr", "/gap_pct"),
        ("St. Dev.", "/std"),
        ("elapsed_ms_std", "/milliseconds_std"),
        ("Time (min)", "/minutes"),
        ("Best known solution", "/optimum"),
        ("f*", "/optimum"),
    ],
)
def test_headings(saved, heading, expected):
    assert facts(saved(f"instance\t{heading}\neil51\t426\n")) == [f"eil51/{expected}/426"]


def test_raw_runs(saved):
    text = "Problem;Method;Seed;Length;Time (s);Host\n"
    text += "-;-;-;km;s;-\n<b>data/EIL51.tsp</b>;GA;1;430,5;1,25;a\nmine;GA;2;7;;b\n"
    runs = read_runs(saved(text))
    assert list(runs) == ["instance", "algorithm", "cost", "seed", "seconds", "host"]
    assert runs.iloc[0].tolist() == ["eil51", "GA", 430.5, 1, 1.25, "a"]
    assert runs.seconds.isna().tolist() == [False, True]
    assert read_runs(runs).equals(runs)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("instance,cost\neil51,426\n", "runs need a header with"),
        ("instance,algorithm,cost\n", "there are no runs"),
        ("instance,algorithm,cost\neil51,,426\n", "line 2: the run has no algorithm"),
        ("instance,algorithm,cost\neil51,GA,426\neil51,GA,inf\n", "line 3, column 3: 'inf' is not"),
    ],
)
def test_faults_in_raw_runs(saved, content, message):
    with pytest.raises(InputError, match=f"file: {message}"):
        read_runs(saved(content))
