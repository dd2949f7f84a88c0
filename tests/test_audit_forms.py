"""One table in every format, order and notation: the same findings, and no number lost."""

import io
import threading
import zipfile
from decimal import Decimal
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from test_audit_files import CASES, as_pdf, faults

from tspkit.errors import InputError
from tspkit.extras.audit import results_table
from tspkit.extras.audit.audit import NOTES, examine
from tspkit.extras.audit.documents import pdf
from tspkit.extras.audit.runs_table import read_runs
from tspkit.extras.files import workbook
from tspkit.extras.files.load import load

OPTIMA = {"eil51": 426, "st70": 675, "berlin52": 7542, "kroA100": 21282, "pr76": 108159}


def findings(found):
    wrong = found.findings[~found.findings.rule.isin(NOTES)]
    return set(wrong.instance + " " + (wrong.algorithm + " " + wrong.statistic).str.strip())


@pytest.mark.parametrize(
    ("name", "checked", "expected"),
    [
        ("scientific.csv", 8, []),
        ("hidden_sort_key.html", 6, []),
        ("formulas.xlsx", 5, []),
        ("bracketed.csv", 7, []),
        ("stored_order.pdf", 7, ["st70 best", "eil76 best"]),
        ("latex_in_markdown.md", 8, ["eil51 Heron best"]),
        ("macros.tex", 16, ["eil51 A best", "st70 A best", "eil76 A best", "berlin52 A best"]),
        ("timing_column.csv", 8, ["eil51 Heron best"]),
        ("math_optimum.md", 15, ["eil51 optimum", "st70 Heron best_gap_pct"]),
        ("errore.csv", 8, ["kroA100 gap_pct"]),
        ("name_with_suffix.md", 9, ["eil51 1 value"]),
        ("cell_per_line.txt", 9, ["eil51 best"]),
        (
            "number_heading.pdf",
            49,
            ["st70 Lynx mean", "st70 Lynx mean_gap_pct", "kroA100 Lynx mean_gap_pct"],
        ),
    ],
)
def test_cases(name, checked, expected):
    found = examine(CASES / name)
    assert findings(found) == set(expected)
    assert (found.account.checked, found.account.lost) == (checked, 0)


@pytest.mark.parametrize(
    ("name", "values", "reason"),
    [("formulas.xlsx", 6, "no stored value"), ("bracketed.csv", 8, "1.64")],
)
def test_a_cell_that_is_not_read_is_counted_and_named(name, values, reason):
    found = examine(CASES / name)
    (note,) = found.findings.query("rule == 'unchecked'").itertuples()
    assert sum(column.numbers for column in found.account.columns) == values
    assert note.instance == "eil51" and reason in note.message


def test_a_word_document_is_named():
    with pytest.raises(InputError, match="Word document; save it as PDF"):
        examine(CASES / "table.docx")


def as_workbook(rows, edit=lambda sheet: None):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    edit(book.active)
    book.save(file)
    return file.getvalue()


def placed(rows):
    return [
        (50 + 90 * c, 700 - 13 * r, cell)
        for r, row in enumerate(rows)
        for c, cell in enumerate(row)
    ]


def lines(rows, start, between, end):
    return "".join(start + between.join(row) + end for row in rows)


FORMATS = {
    "csv": lambda rows: lines(rows, '"', '","', '"\n'),
    "tsv": lambda rows: lines(rows, "", "\t", "\n"),
    "pasted": lambda rows: lines(rows, "", " ", "\n"),
    "a cell a line": lambda rows: lines(rows, "", "\n", "\n"),
    "markdown": lambda rows: lines(
        [rows[0], ["---"] * len(rows[0]), *rows[1:]], "| ", " | ", " |\n"
    ),
    "html": lambda rows: (
        "<table>" + lines(rows, "<tr>\n<td>", "</td>\n<td>", "</td></tr>") + "</table>"
    ),
    "latex": lambda rows: (
        "\\begin{tabular}{lrr}\n" + lines(rows, "", " &\n", "\\\\\n") + "\\end{tabular}"
    ),
    "xlsx": as_workbook,
    "pdf": lambda rows: as_pdf(placed(rows)),
    "pdf by columns": lambda rows: as_pdf(sorted(placed(rows), key=lambda cell: cell[0])),
}
NOTATIONS = {
    "plain": str,
    "thousands": lambda number: f"{number:,}",
    "comma": lambda number: str(number).replace(".", ","),
    "scientific": lambda number: f"{number:E}",
}


@st.composite
def tables(draw):
    """A header and rows of numbers, in any order, and the findings that were planted in them."""
    names = draw(st.permutations(list(OPTIMA)))
    order = draw(st.permutations(["Best", "Mean", "Worst"]))
    low, swapped = draw(st.permutations(names))[:2]
    rows = []
    for name in names:
        best = OPTIMA[name] - 7 if name == low else OPTIMA[name] + draw(st.integers(0, 20))
        mean = best + (Decimal("65.5") if name == swapped else Decimal("12.5"))
        cells = {"Best": Decimal(best), "Mean": mean, "Worst": Decimal(best + 41)}
        rows.append([name, *(cells[heading] for heading in order)])
    return ["Instance", *order], rows, {f"{low} best", f"{swapped} mean"}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("forms") / "file"

    def saved(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return saved


@pytest.mark.parametrize("form", FORMATS)
@settings(max_examples=12)
@given(tables(), st.sampled_from(list(NOTATIONS)), st.booleans())
def test_every_format_order_and_notation_gives_the_same_findings(
    saved, form, table, notation, across
):
    header, body, planted = table
    rows = [header, *([name, *map(NOTATIONS[notation], numbers)] for name, *numbers in body)]
    if across and form != "a cell a line":
        rows = [list(column) for column in zip(*rows, strict=True)]
    found = examine(saved(FORMATS[form](rows)))
    assert findings(found) == planted
    assert (found.account.checked, found.account.lost) == (15, 0)


ROWS = [["Instance", "Best", "Mean"], ["eil51", "428", "431.5"], ["st70", "660", "690.4"]]
ROWS += [["berlin52", "7542", "7601.2"]]


@pytest.mark.parametrize("form", FORMATS)
def test_a_row_that_a_reader_drops_is_still_counted(saved, monkeypatch, form):
    def careless(layout, read_wide=results_table.read_wide):
        return [cell for cell in read_wide(layout) if cell.instance != "st70"]

    monkeypatch.setattr(results_table, "read_wide", careless)
    found = examine(saved(FORMATS[form](ROWS)))
    assert sorted(number for _, number in found.contents.lost) == ["660", "690.4"]
    assert found.account.summary.startswith("Checked 4 of 6 values")
    assert found.findings.message.str.contains("660").sum() == 1


@pytest.mark.parametrize(
    ("text", "lost"),
    [
        ("Instance Best Mean\neil51 428 431.5\nst70 660\neil76 540 550.5", ["660"]),
        ("Instance\tBest\neil51\t428 (0.5%, 1.2 s)", ["1.2"]),
        ("instance,best\n" + "eil51,430\n" * 425 + "eil51,431,419\n" + "eil51,430\n" * 200, []),
        ("instance,best\neil51,430\nst70,680\n\nTable 2: the 30 runs of 2024 took 120 seconds", []),
        ("A|Best\n-|-\neil51|430\n\nAnd\n\nA|B\n-|-\nwith st70 alone|660", ["660"]),
        ("Use <style>.\n\nA|Best\n-|-\neil51|<b>430</b>\nTotal|430", ["430"]),
        (r"\begin{tabular}{*{2}{l}} A & Best \\ eil51 & 430 \\ Sum & 431 \end{tabular}", ["431"]),
    ],
    ids=["short row", "third number", "long row", "caption", "second table", "tag", "one line"],
)
def test_what_the_count_names(saved, text, lost):
    assert [number for _, number in examine(saved(text)).contents.lost] == lost


@pytest.mark.parametrize(
    ("form", "cell"),
    [
        ("csv", "1.0{}E+05"),
        ("csv", "1,0{}e5"),
        ("csv", "1.0{} × 10⁵"),
        ("markdown", "$1.0{} \\times 10^{{5}}$"),
        ("html", "1.0{}&times;10<sup>5</sup>"),
        ("latex", "1.0{}$\\times$10$^5$"),
        ("pdf", "1.0{}x10^5"),
    ],
)
def test_a_number_has_the_precision_that_it_shows(saved, form, cell):
    """The optimum of pr76 is 108159."""
    for digit, expected in ((8, set()), (7, {"pr76 best"})):
        rows = [["Instance", "Best"], ["eil51", "428"], ["pr76", cell.format(digit)]]
        found = examine(saved(FORMATS[form](rows)))
        assert (findings(found), found.account.checked, found.account.lost) == (expected, 2, 0)


def test_a_raised_exponent_and_a_workbooks_format(saved):
    page = placed([["Instance", "Best"], ["eil51", "428"], ["pr76", "1.08x10"]])
    read = examine(saved(as_pdf([*page, (175.7, 677.5, "5", 7)]))).contents.frame()
    assert read.printed.tolist() == ["428", "1.08E+5"]

    def scientific(sheet):
        sheet["B2"].number_format = sheet["B3"].number_format = "0.00E+00"

    book = as_workbook([["Instance", "Best"], ["pr76", 108000], ["pr76", 108200]], scientific)
    assert examine(saved(book)).contents.frame().printed.tolist() == ["1.08E+5", "108200"]


@pytest.mark.parametrize(
    ("form", "cell"),
    [
        ("html", "<span hidden>1</span>428"),
        ("html", "<span style='VISIBILITY: hidden'><span>1</span>0</span>428"),
        ("html", "<style>td .k{display:none} .key{display:none}</style><i class='a key'>1</i>428"),
        ("html", "<!-- 1 -->428<sup>2"),
        ("markdown", '<span style="display:none">1</span>428'),
        ("latex", "\\phantom{1}428"),
        ("latex", "\\textcolor{white}{1}428"),
        ("latex", "\\pad{1}\\best{428}"),
    ],
)
def test_hidden_text_is_not_printed_text(saved, form, cell):
    macros = "\\newcommand{\\pad}[1]{\\phantom{#1}}\n" if form == "latex" else ""
    found = examine(saved(macros + FORMATS[form]([ROWS[0], ["eil51", cell, "431.5"], ROWS[3]])))
    assert found.contents.frame().printed.tolist() == ["428", "431.5", "7542", "7601.2"]
    assert found.account.lost == 0


def test_hidden_rows_and_columns_are_left_out_and_named(saved):
    def hide(sheet):
        sheet.row_dimensions[3].hidden = sheet.column_dimensions["C"].hidden = True

    page = FORMATS["html"](ROWS).replace("<tr>\n<td>st70", "<tr hidden>\n<td>st70")
    for content, printed in (as_workbook(ROWS, hide), 2), (page, 4):
        found = examine(saved(content))
        assert (findings(found), found.account.checked) == (set(), printed)
        assert found.account.remarks[0].startswith("Hidden")


def with_rows(book, xml):
    """A workbook with more rows in its sheet."""
    source, file = zipfile.ZipFile(io.BytesIO(book)), io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name in source.namelist():
            archive.writestr(
                name, source.read(name).replace(b"</sheetData>", xml + b"</sheetData>")
            )
    return file.getvalue()


@pytest.mark.parametrize("reader", [examine, read_runs])
def test_a_huge_workbook_is_refused_before_it_is_parsed(saved, monkeypatch, reader):
    book = with_rows(as_workbook(ROWS), b"<row><c><v>1</v></c></row>" * 200_000)
    monkeypatch.setattr(openpyxl, "load_workbook", None)
    with pytest.raises(InputError, match="more rows than the limit of 200,000"):
        reader(saved(book))


def test_styled_cells_in_a_far_column_take_no_room():
    far = b"".join(b'<row r="%d"><c r="XFD%d" s="0"/></row>' % (k, k) for k in range(5, 500))
    limits = workbook.Limits(rows=4, cells=600)
    (sheet,) = workbook.sheets(with_rows(as_workbook(ROWS), far), limits)
    assert [row.cells for row in sheet.rows] == ROWS


def test_a_city_whose_formulas_have_no_value_is_not_dropped(saved):
    book = as_workbook([["x", "y"], [0, 0], [3, 0], ["=1+2", "=2+2"], [0, 4]])
    with pytest.raises(InputError, match="row 4, column 1: a formula has no stored value"):
        load(saved(book))


def test_finished_runs_keep_their_table_as_text():
    runs = pd.DataFrame({"instance": "eil51", "algorithm": "A", "cost": 430, "table": [3, 10]})
    assert read_runs(runs).table.tolist() == ["3", "10"]


def test_one_thread_at_a_time_calls_pdfium():
    results = []
    path = Path(CASES / "stored_order.pdf")
    thread = threading.Thread(target=lambda: results.append(faults(path)))
    with pdf._PDFIUM:
        thread.start()
        thread.join(0.2)
        assert thread.is_alive()
    thread.join()
    assert results == [{("st70", "below-optimum"), ("eil76", "below-optimum")}]
