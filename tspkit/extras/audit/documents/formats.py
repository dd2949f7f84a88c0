"""From a file to its grids of cells. The format is told by the content, not by the name."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from tspkit.errors import InputError
from tspkit.extras.audit import table_words as words
from tspkit.extras.audit.census import Placed
from tspkit.extras.audit.documents import html, latex, markdown, pasted, pdf
from tspkit.extras.audit.sections import names_instance
from tspkit.extras.files import grid as grids
from tspkit.extras.files import workbook
from tspkit.extras.files.grid import Grid
from tspkit.extras.files.numbers import is_number
from tspkit.problems.readers.text import decode, read_bytes

LIMITS = grids.Limits(rows=200_000, cells=3_000_000)
MAX_DOCUMENT_BYTES = 10_000_000  # of LaTeX, HTML, Markdown or prose

_LATEX = re.compile(
    r"\\begin\s*\{(?:document|long ?table|(?:long)?(?:tabu|tblr))|&.{0,500}\\\\[ \t]*(\\\w+)?$",
    re.M,
)
_HTML = re.compile(r"<(?:table|html)[\s>]", re.I)
_SENTENCE = re.compile(r"\b(?:[^\W\d]++[,.]? ){8}")
_DELIMITED = re.compile(r"[0-9\"][\t,;|]\S|\S[\t,;|][0-9\"]|(?:[,;|] +[0-9.]+){2}")


@dataclass
class Document:
    """What kind of file it is, its tables, all the text that it shows, and what was not read."""

    kind: str
    grids: list[Grid]
    lines: list[Placed]
    remarks: list[str] = field(default_factory=list)


def of_cells(kind: str, tables: list[Grid]) -> Document:
    """A document that is nothing but cells, as a workbook or a frame is."""
    lines = [(grid.where(row), "\t".join(row.cells)) for grid in tables for row in grid.rows]
    return Document(kind, tables, [(place, words.unmarked_line(text)) for place, text in lines])


def open_document(path: Path) -> Document:
    """The tables in a PDF, a workbook, LaTeX, HTML, Markdown, CSV or other text."""
    data = read_bytes(path)
    if b"%PDF-" in data[:1024]:
        return Document("PDF", *pdf.tables(data))
    if workbook.is_workbook(data):
        sheets = workbook.sheets(data, LIMITS, as_printed=True)
        for sheet in sheets:
            sheet.captions.append(sheet.sheet)
        return of_cells("a workbook", sheets)
    text, remarks = html.visible(limited_text(data))
    kind, found = _from_text(text)
    if len(found) == 1:
        found[0].captions.append(path.name)
    if _HTML.search(text):
        text = html.without_tags(text)
    if "\\" in text and _LATEX.search(text):
        remarks += latex.unopened(text)
        text = latex.without_layout(text)
    lines = [(f"line {k}", words.unmarked_line(line)) for k, line in enumerate(text.split("\n"), 1)]
    return Document(kind, found, lines, remarks)


def limited_text(data: bytes) -> str:
    """A file's text, unless it has too many rows. Every other line may be blank."""
    text = decode(data)
    filled = max(text.count("\n") // 2, len(re.findall(r"[^\n]\n", text)))
    LIMITS.check(filled - grids.SAMPLE_LINES, 0)
    return text


def _from_text(text: str) -> tuple[str, list[Grid]]:
    if text.lstrip().startswith(('{"', "{\n", "[{", "[\n")):
        raise InputError("JSON is not read; save the results as CSV")
    start = text[:MAX_DOCUMENT_BYTES]
    if not markdown.has_table(start):
        if "\\" in start and _LATEX.search(start):
            return "LaTeX", latex.tables(_within_limit(text))
        if _HTML.search(start):
            return "HTML", html.tables(_within_limit(text), LIMITS)
        if not _has_prose(start):
            grid = grids.from_text(text)
            if grid.separator != grids.SPACES and not _hides_rows(grid):
                return "a table", [grid]
            lines = [line.removeprefix("# ") for line in text.split("\n")]
            return "text", pasted.tables(list(enumerate(lines, 1)))
    others = latex.without_tabulars(_within_limit(text))
    found, rest = markdown.tables(others)
    found += html.tables(text, LIMITS) if _HTML.search(text) else []
    found += latex.tables(text) if others != text else []
    found += pasted.tables(rest, known_only=bool(found or words.instances_in(text)))
    kind = "Markdown" if markdown.has_table(start) else "text"
    return kind, sorted(found, key=lambda grid: grid.rows[0].line)


def _hides_rows(grid: Grid) -> bool:
    """Whether the separator parts something else, such as lists, and leaves whole rows as cells."""
    rows = grid.rows[: grids.SAMPLE_LINES]
    parted = (row for row in rows if len(row.cells) > 1)
    if all(len(row.cells) == 1 for row in rows[:3]):  # each cell may have a line, as 7,542 does
        if all(is_number(",".join(row.cells)) for row in parted):
            return True
    whole = (row.at(0).split() for row in rows if len(row.cells) == 1)
    is_hidden = any(len(cells) > 2 and words.is_known(cells[0]) for cells in whole)
    return is_hidden and not any(map(names_instance, rows))


def _has_prose(text: str) -> bool:
    """Whether sentences are more than a table's title, footnote and column of remarks."""
    lines = [line[:300] for line in text.split("\n", 2000)[:2000] if line.strip()]
    others = [line for line in lines if not _DELIMITED.search(line)]
    sentences = sum(bool(_SENTENCE.search(line)) for line in others)
    return sentences > 3 or (sentences > 0 and 2 * len(others) > len(lines))


def _within_limit(text: str) -> str:
    if len(text) > MAX_DOCUMENT_BYTES:
        raise InputError(f"the document is above the limit of {MAX_DOCUMENT_BYTES // 10**6} MB")
    return text
