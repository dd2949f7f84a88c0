"""What the pages say and write, and that a user's words stay words on them."""

import html
import re
import shutil
import subprocess
from dataclasses import replace

import nbformat
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib import pyplot

import tspkit
from tspkit import paths
from tspkit.claims import Claim, leads
from tspkit.papers import NAMES
from tspkit.show import index, page, readings, scorecard, site, tables, words
from tspkit.show.items import Note, Table, anchor
from tspkit.show.paper_page import write_pages
from tspkit.show.references import REFERENCES, bibliography

ROOT = paths.NOTEBOOKS.parent
NASTY = "<img src=x> *a* $b$ `c` 5% #1_"
OPTIMA = {"gr17": 2085, "gr21": 2707, "gr24": 1272, "fri26": 937}


def guesses(trial, rng, sort=True):
    """A nearest-neighbour tour from a random city, or a random tour."""
    tour = rng.permutation(trial.size).tolist()
    for k in range(1, trial.size if sort else 0):
        tour[k:] = sorted(tour[k:], key=trial.matrix[tour[k - 1]].__getitem__)
    trial.count(0)
    return tour


@pytest.fixture(scope="module")
def paper():
    """Its claim holds only if its tours are sorted, which it does not say."""
    table = pd.DataFrame({"instance": list(OPTIMA)})
    table["Theirs mean"] = [f"{1.6 * cost:.1f}" for cost in OPTIMA.values()]
    table["Mine mean"] = ["2300.0", "3250.0", "1660.0", "1040.0"]
    table["Far mean"] = ["2000.0", *(f"{1.01 * cost:.1f}" for cost in list(OPTIMA.values())[1:])]
    return tspkit.Paper(
        NASTY,
        table,
        {"Mine": guesses, "Far": (guesses, {"sort": False})},
        runs=10,
        claims=[
            Claim(f"Mine wins {NASTY}", leads("", "Mine", ["Theirs"], "mean", 4), "", True, "Hm."),
            Claim("Theirs wins.", leads("", "Theirs", ["Mine"], "mean", 4)),
        ],
        choices=[tspkit.Choice("sort", [False, True], "tours", "Did you sort?", ["Mine"])],
    )


@pytest.fixture(scope="module")
def study(paper, tmp_path_factory):
    out = tmp_path_factory.mktemp("pages")
    return tspkit.replicate(paper, "paper", out=out, jobs=1, recompute=True, figures="pdf")


@pytest.fixture(scope="module")
def written(study):
    return write_pages(study)


def text_of(markup):
    return " ".join(html.unescape(re.sub("<[^>]*>", "", markup)).split())


def test_a_page_and_the_front_page_answer_first(study, written):
    own, front = (file.read_text("utf-8") for file in (written, written.with_name("index.html")))
    for markup in (own, front):
        first = text_of(markup.partition("<main>")[2].partition("<h2")[0])
        assert NASTY in first and study.verdict in first.lower()
        assert all(study.answers[key] in first for key in ("numbers", "claims", "in_print"))
        assert "<img src=x>" not in markup and "<code>c</code>" not in markup
        for link in re.findall(r'href="([^"]+)"', markup):
            assert f'id="{link[1:]}"' in markup or (written.parent / link).exists()
    assert list(study.home.figures.glob("*_gaps.pdf"))[0].read_bytes().startswith(b"%PDF")


@given(st.text("ab1 .-+=*_`<>[]()&#;$|\\~!\n", min_size=1).filter(str.strip))
def test_any_text_stays_text(text):
    plain = " ".join(text.split())
    assert text_of(Note([text])._repr_html_()) == plain
    assert text_of(Note([("Lead.", text)])._repr_html_()) == f"Lead. {plain}"
    table = Table("T", pd.DataFrame({"head": [text]}))
    assert text_of(table._repr_html_()) == f"Thead {plain}"


def test_a_claim_has_its_evidence_and_remark_beneath_it(study):
    _, first, second = scorecard.claims(study).items
    claim, shown = study.claims.iloc[0], text_of(first._repr_html_())
    assert claim.verdict == "depends" and "depends on the reading" in shown
    fitted, plain = (each.partition(". ")[2] for each in (claim.evidence, claim.evidence_plain))
    places = [
        shown.index(text)
        for text in (NASTY, fitted, plain, "sort (plain: false; fitted: true)", "Hm.")
    ]
    assert places == sorted(places)
    assert "Its own tables contradict it." in repr(second)
    assert re.findall(r"contradict claim (\d)", repr(scorecard.audit(study))) == ["2"]
    assert 'claims 1 and 2.reading="sort=false"' in text_of(readings.questions(study)._repr_html_())


def test_another_reading_opens_with_the_verdicts_that_it_changes(paper, study):
    plain = tspkit.replicate(paper, "paper", reading="plain", jobs=1, recompute=True)
    changes = scorecard.opening(replace(plain, original=study)).items[-1].frame.values.tolist()
    assert ["The paper", "partly replicated", "not replicated"] in changes
    assert ["Claim 1", "◐ depends on the reading", "○ not confirmed"] in changes


@pytest.mark.parametrize(
    ("verdict", "plain", "said"),
    [
        ("untestable", "within-chance", "too close to call"),
        ("untestable", "not-tested", "not tested"),
        ("not-supported", "missed", "not confirmed"),
        ("supported", "within-chance", "confirmed"),
    ],
)
def test_the_words_for_a_claim(verdict, plain, said):
    claim = pd.Series({"verdict": verdict, "plain": plain, "fitted": "", "outcome": ""})
    assert words.claim_mark(claim).words == said


def test_a_table_keeps_the_papers_columns_and_its_marks_follow_their_verdicts(study):
    [table] = tables.results(study, "", "Lengths").items
    shown = table.frame.droplevel(1, axis=1)
    assert list(shown) == ["Theirs", "Mine", "Far"]
    assert list(shown.index.unique(0)) == list(OPTIMA)
    assert shown.loc["gr17", "paper"].tolist() == ["3336.0", "2300.0", "✗ 2000.0"]
    verdicts = study.columns.set_index("algorithm").verdict.to_dict()
    assert verdicts == {"Mine": "reproduced", "Far": "ours-weaker"}
    ours = shown.xs("ours", level=1)
    means = study.runs.query("reading == ''").pivot_table("cost", "instance", "algorithm")
    assert ours.Mine.astype(float).to_dict() == pytest.approx(means.Mine.to_dict())
    assert [cell[0] for cell in ours.Far[1:]] == ["▲"] * 3
    [file] = (study.home.reports / "tables").glob("*_lengths.csv")
    alone = pd.read_csv(file, index_col="instance")
    assert list(alone) == ["Mine mean", "Far mean"]
    assert alone["Far mean"].to_dict() == pytest.approx(means.Far.to_dict())


def test_a_sample_shows_its_own_instances_whether_or_not_they_are_printed(paper):
    sample = tspkit.replicate(paper, instances="gr21,bays29", runs=3, jobs=1)
    rows = tables.values(sample, "").query("algorithm == 'Mine'")
    means = sample.runs.query("algorithm == 'Mine'").groupby("instance").cost.mean()
    assert rows[["instance", "printed"]].values.tolist() == [["gr21", "3250.0"], ["bays29", ""]]
    assert rows.ours.tolist() == pytest.approx([means["gr21"], means["bays29"]])
    assert "confirmed" not in repr(scorecard.claims(sample))


def test_an_empty_table_or_figure_leaves_a_line_at_its_anchor(study, monkeypatch):
    shown = []
    monkeypatch.setattr("IPython.display.display", shown.append)
    with page.figure(study, "Fig. 2. Nothing", []):
        pyplot.plot(max([]))
    shown.append(page.table(study, pd.DataFrame(), "Table 3, times. Nothing"))
    assert [item.anchor for item in shown] == ["fig-2", "table-3-times"]
    with pytest.raises(ValueError), page.figure(study, "Fig. 3. A fault", [1]):
        pyplot.figure(), max([])
    with page.figure(study, "Fig. 4. A line", [1]):
        pyplot.plot([3, 1])
    assert shown[-1].figure.axes[0].lines[0].get_ydata().tolist() == [3, 1]
    assert (study.home.figures / f"{study.home.stem}_fig_4.png").read_bytes() == shown[-1].png
    assert pyplot.get_fignums() == []


def test_a_choice_matters_by_the_best_misfit_of_its_worst_value():
    tried = pd.DataFrame(
        {
            "reading": ["a=1 b=1", "a=1 b=2", "a=2 b=1", "a=2 b=2", "a=1 b=1 c=1", "a=1 b=1 c=2"],
            "round": [1, 1, 1, 1, 2, 2],
            "misfit": [0.1, 0.15, 0.9, 0.5, 0.3, 0.1],
        }
    )
    assert readings.effects(tried).to_dict() == pytest.approx({"a": 0.4, "b": 0.05, "c": 0.2})


def test_the_specification_curve_draws_each_reading_over_its_values(study):
    misfits, values = readings.choices(study).items[-1].figure.axes
    drawn = misfits.collections[0].get_offsets()[:, 1].tolist()
    assert drawn == sorted(study.tried.misfit)
    labels = [label.get_text() for label in values.get_yticklabels()]
    rows = [int(segment[0, 1]) for segment in values.collections[0].get_segments()]
    assert [labels[row] for row in rows] == ["sort = true", "sort = false"]


def test_the_bars_of_all_columns_share_a_scale_from_zero(study):
    [axes] = scorecard.columns(study).items[1].figure.axes
    gaps = [*study.columns.published_gap_pct, *study.columns.our_gap_pct]
    assert [bar.get_width() for bar in axes.patches] == pytest.approx(gaps, abs=1e-3)
    assert (axes.get_xlim()[0], axes.get_xscale()) == (0, "linear")


@pytest.mark.parametrize("has_verdicts", [False, True], ids=["1.0", "1.1"])
def test_the_front_page_keeps_the_papers_of_an_earlier_version(tmp_path, has_verdicts):
    folder = tmp_path / "reports" / "paper"
    folder.mkdir(parents=True)
    for name in ("cells", "runs"):
        (folder / f"{name}.csv").write_text("paper\nwoa\ngwo\n")
    for name in ("01_woa", "02_gwo"):
        nbformat.write(nbformat.v4.new_notebook(), folder / f"{name}.ipynb")
    old = "woa,partly replicated,,\n" * has_verdicts
    new = "gwo,not replicated,Wolf (W),Two slips.\n"
    (folder / "papers.csv").write_text(f"paper,verdict,title,in_print\n{old}{new}")
    front = index.write_index(tmp_path, "paper").read_text("utf-8")
    whale, wolf = re.findall("<tr>.*?</tr>", front, re.DOTALL)[1:]
    assert '<a href="01_woa.html">Whale</a>' in whale and "replicated" not in whale
    assert text_of(wolf) == "Wolfnot replicated Two slips."
    assert "[Wolf](notebooks/02_gwo.ipynb)" in index.answers_markdown(folder)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_all_latex_compiles_and_fits_the_page(written, tmp_path):
    columns = pd.MultiIndex.from_product([[f"Method {k}" for k in range(9)], ["best", "mean"]])
    large = pd.DataFrame(np.arange(1800).reshape(100, 18) + 10000.5, columns=columns)
    large = Table("Table 1. Large", large.rename_axis("instance")).to_latex()
    assert sorted(map(float, re.findall(r"\d{5}\.5", large))) == list(np.arange(1800) + 10000.5)
    signs = pd.DataFrame({NASTY: ["▼ 1 ± 2", "é^~&{\\}"]}, ["[a]", "*b"])
    files = [*ROOT.glob("reports/paper/tables/*.tex"), *written.parent.glob("tables/*.tex")]
    pieces = [large, Table(NASTY, signs).to_latex(), *(file.read_text("utf-8") for file in files)]
    body = "\\clearpage\n".join(pieces)
    assert "`" not in body
    start = r"\documentclass{article}\usepackage{booktabs,graphicx,amssymb}\begin{document}"
    (tmp_path / "all.tex").write_text(f"{start}\n{body}\\end{{document}}\n", "utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:]
    assert re.findall("Overfull.*|.*Float too large.*", done.stdout) == []


def test_a_page_typesets_equations_and_folds_all_code_but_that_of_lessons():
    new, printed = nbformat.v4, [nbformat.v4.new_output("stream", text="3")]
    cells = [
        new.new_markdown_cell("$a_1 < b_2$, not `$c$`.\n\n$$\n\\frac{x}{2} \\tag{3}\n$$"),
        new.new_code_cell("teaching\nit", metadata={"tags": [site.LESSON]}, outputs=printed),
        new.new_code_cell("plumbing\nit", outputs=printed),
    ]
    shown, folded = site.notebook_html(new.new_notebook(cells=cells)).split("<details")
    assert shown.count("<math") == 2 and "<mfrac>" in shown and "<code>$c$</code>" in shown
    assert "teaching" in shown and "plumbing" in folded and "plumbing" not in shown


@pytest.mark.parametrize("path", sorted(paths.NOTEBOOKS.glob("0*.ipynb")), ids=lambda p: p.stem)
def test_a_notebooks_equations_are_typeset_and_its_links_lead_to_files(path):
    prose = [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "markdown"]
    markup = "".join(map(site.prose_html, prose))
    for equation in re.findall("<math.*?</math>", markup):
        assert "\\" not in equation and "<mi>&</mi>" not in equation
    for link in re.findall('(?:href|src)="(?!http)([^"#]+)', markup):
        assert (path.parent / link).exists()


@pytest.mark.parametrize("name", NAMES)
def test_a_published_page_has_every_table_of_its_paper_and_no_dead_link(name):
    markup = (ROOT / "reports/paper" / f"{index.NOTEBOOKS[name]}.html").read_text("utf-8")
    links = set(re.findall('href="#([^"]+)"', markup))
    assert links <= set(re.findall(' id="([^"]+)"', markup))
    printed = pd.read_csv(paths.DATA / "published" / f"{name}.csv", dtype=str).table.unique()
    tables = {"-".join(link.split("-")[:2]) for link in links}  # a table may be in parts
    assert {anchor(f"Table {table}") for table in printed} <= tables


def test_the_citation_files_are_current():
    assert (ROOT / "references.bib").read_text("utf-8") == bibliography(REFERENCES.values())
    assert set(NAMES) <= set(REFERENCES)
    assert f"\nversion: {tspkit.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


def test_a_page_links_only_to_files_that_are_there(tmp_path):
    folder = tmp_path / "reports" / "quick"
    folder.mkdir(parents=True)
    (tmp_path / "code.py").touch()
    body = site.prose_html("See [this](../code.py), [that](paged.ipynb#a) and [more](no.ipynb).")
    site.write_page(folder / "page.html", "Page", body, {"paged.html": "Paged"})
    expected = 'See <a href="../../code.py">this</a>, <a href="paged.html#a">that</a> and more.'
    assert expected in (folder / "page.html").read_text("utf-8")
