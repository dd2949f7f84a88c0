"""A table as rows of text, whether it came from CSV, TSV, Markdown, plain text, xlsx or a frame."""

import csv
import numbers
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice
from typing import Any, NamedTuple

from tspkit.errors import InputError
from tspkit.extras.files.numbers import DASHES, Stored, is_number
from tspkit.problems.readers.text import Row

SPACES = " "  # the separator of a table whose columns are parted by any white space
SAMPLE_LINES = 200
TOTAL = re.compile(r"(?:grand |sub)?totals?:?|sum:?", re.I)

RULE = re.compile(r"[\s|:+]*[-=]{3}[-=\s|:+]*|\s*\|?(?:\s*:?-+:?\s*\|)+\s*(?::?-+:?)?\s*")
_BRACKETED = re.compile(  # perhaps after "d = " or "array("
    r"\s*(?:\w+\s*=\s*)?(?:[\w.]*array)?(?:[\s\[(]*[\[(][-+0-9.eE,\s]++[\])][\s\]),;]*+){2,}+"
)
_LITERAL = re.compile(r'"[^"]*"|\\.')  # text within a spreadsheet's number format
WORD = re.compile(r'"[^"]*"|(?:\S|[\xa0\u202f])+')
_UNIT = re.compile(r"[(\[].*[)\]]|[kcm]?m|mi|ft|kg|m?s|sec|%|°|deg|degrees?|units?", re.I)


@dataclass
class Grid:
    """The rows of a table that are not blank."""

    rows: list[Row]
    separator: str = ""
    unit: str = "line"  # what a row is called in messages
    sheet: str = ""
    turned: list[int] | None = None  # if rows were made of its columns: the line of each column
    captions: list[str] = field(default_factory=list)  # what stands around it, nearest first
    spans: bool = False  # whether a heading above several columns is repeated in each
    remarks: list[str] = field(default_factory=list)  # on what could not be made into cells

    def where(self, row: Row, column: int | None = None) -> str:
        """A row's or a cell's place, for a message."""
        if column is None and not self.turned and not self.sheet:
            return f"{self.unit} {row.line}"
        line: int | None = row.line
        if self.turned:
            line, column = None if column is None else self.turned[column], row.line
        parts = (line, f"{self.unit} {line}"), (column, f"column {(column or 0) + 1}")
        place = ", ".join(text for number, text in parts if number is not None)
        return f"sheet {self.sheet!r}, {place}" if self.sheet else place


class Limits(NamedTuple):
    """The most rows and cells that a table may have."""

    rows: int
    cells: int

    def check(self, rows: int, cells: int) -> None:
        for what, count, most in ("rows", rows, self.rows), ("cells", cells, self.cells):
            if count > most:
                raise InputError(f"there are more {what} than the limit of {most:,}")


def is_units(row: Row) -> bool:
    """Whether a row gives the columns' units, such as km or (s), and a dash for none."""
    units = [cell for cell in row.cells if _UNIT.fullmatch(cell) and not re.search("[0-9]", cell)]
    is_all = all(cell in DASHES or cell in ("", *units) for cell in row.cells)
    return is_all or (len(units) > 1 and not any(map(is_number, row.cells)))


def from_text(text: str) -> Grid:
    """Split text at the separator that it declares, or else at the one that fits it best."""
    if _BRACKETED.fullmatch(text):
        return _from_brackets(text)
    lines = text.split("\n")
    declared = re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.I)
    top = next((k for k, line in enumerate(lines) if line.strip() and line[0] != "#"), 0)
    for k, line in enumerate(lines):
        if line.startswith("# ") and not re.match(r"#\s+[,;|]", line):
            # A remark. Above the table it holds the column names, if NumPy wrote it.
            names = k < top and not any(map(is_number, re.split(r"[\s,;]+", line)))
            lines[k] = line[2:] if names else ""
        elif (declared and k == 0) or (("-" in line or "=" in line) and RULE.fullmatch(line)):
            lines[k] = ""
    separator = declared[1] if declared else _separator(lines)
    return Grid(trimmed(_split(lines, separator)), separator)


def _from_brackets(text: str) -> Grid:
    """Numbers as Python and NumPy print them, with each row in brackets."""
    rows, line, done = [], 1, 0
    for found in re.finditer(r"[\[(]([^\[\]()]*)[\])]", text):
        line, done = line + text.count("\n", done, found.start()), found.start()
        rows.append((line, found[1].replace(",", " ").split()))
    return Grid(trimmed(rows), ",")


def trimmed(numbered: Iterable[tuple[int, list[str]]]) -> list[Row]:
    """Numbered lists of cells as rows, without empty cells at their ends or blank rows."""
    rows = []
    for line, cells in numbered:
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(line, cells))
    return rows


def _split(lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    if separator == SPACES:
        for number, line in enumerate(lines, 1):
            simple = line.isascii() and '"' not in line
            words = line.split() if simple else [w.strip('"') for w in WORD.findall(line)]
            if re.search(r"\S\s\s+\S", line) and not any(map(is_number, words)):
                words = [word.strip('"') for word in re.split(r"\s\s+", line.strip())]
            yield number, words
        return
    if separator == "|":
        lines = [line.strip().removeprefix("|") for line in lines]
    reader = csv.reader((f"{s}\n" for s in lines), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if reader.line_num - number > 2:  # a name may hold a line break, but not whole rows
                raise csv.Error
            yield number, [" ".join(cell.split()) for cell in cells]
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(f"line {number}: a quote is not closed, or a cell is too long") from None


def _separator(lines: list[str]) -> str:
    """The separator that leaves the most cells as numbers and the fewest as broken ones."""
    sample = [s[:2000] for s in islice(filter(re.compile(r"\d").search, lines), SAMPLE_LINES)]

    def is_value(cell: str) -> bool:
        return is_number(re.split(r"[±(%]|\+/?-", cell)[0].strip(" *_\t"))

    def fit(separator: str) -> tuple[int, int]:
        score = rows = 0
        for line in sample:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            if len(cells) > 1 and (values := sum(map(is_value, cells))):
                score += 1 + 2 * values - sum(bool(re.search(r"\d", cell)) for cell in cells)
                rows += 1
        return rows, score

    # A bar that the header lacks lies within a cell, if all lines have the header's commas.
    top = next(filter(str.strip, lines), "")
    has_commas = "," in top and all(line.count(",") == top.count(",") for line in sample)
    separators = "\t;," if has_commas and "|" not in top else "\t;|,"
    fits = {separator: fit(separator) for separator in separators}
    most = max(rows for rows, _ in fits.values())
    best = max((s for s in fits if 2 * fits[s][0] >= most), key=lambda s: fits[s][1])
    # White space also wins where each comma lies within a number, as in "1,5 2,5" but not "1, 5".
    spaced = sum(
        sum(map(is_number, words)) > 1
        and all(is_number(word) and word.strip(best) == word for word in words if best in word)
        for words in map(str.split, sample)
    )
    if spaced >= fits[best][0] + (best != ","):
        return SPACES
    if most:
        return best
    # No cell is a number, but the message about that should name the right cell.
    filled = list(islice(filter(str.strip, lines), SAMPLE_LINES))
    return next((s for s in fits if all(s in line for line in filled)), SPACES)


def cell_text(value: Any, number_format: str = "") -> str:
    """The text of a frame's or a spreadsheet's cell, with the zeros that its format shows."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        return "" if value is None else unicodedata.normalize("NFC", " ".join(str(value).split()))
    exact = Decimal(str(value) if isinstance(value, numbers.Integral) else repr(float(value)))
    if not exact.is_finite():
        return str(value)
    # A per cent sign in quotes or after a backslash is only text, and does not scale the number.
    is_percent = "%" in _LITERAL.sub("", number_format)
    if is_percent:
        exact = exact.scaleb(2)
    zeros = re.search(r"\.(0+)(E?)", number_format)
    if zeros and zeros[2] and Decimal(short := f"{exact:.{len(zeros[1])}E}") == exact:
        return Stored(short)  # all that is known of 1.08E+05 may be what the format shows
    whole, _, decimals = f"{exact:f}".partition(".")
    decimals = decimals.rstrip("0").ljust(len(zeros[1]) if zeros and not zeros[2] else 0, "0")
    text = f"{whole}.{decimals}" if decimals else whole
    return Stored(f"{text}%" if is_percent else text)


def from_rows(rows: Iterable[Iterable[Any]], first: int = 0) -> Grid:
    """Rows of Python values, which count from `first` in messages."""
    cells = ([cell_text(value) for value in row] for row in rows)
    return Grid(trimmed(enumerate(cells, first)), unit="row")


def from_frame(frame: Any) -> Grid:
    """A DataFrame below its column names, and beside its index unless that only counts rows."""
    indexed = any(frame.index.names) or frame.index.dtype.kind not in "iu"
    names = [name or "" for name in frame.index.names] if indexed else []
    header = []
    if list(frame.columns) != list(range(frame.shape[1])):
        for level in range(frame.columns.nlevels):
            labels = (str(label) for label in frame.columns.get_level_values(level))
            header.append([*names, *(re.sub(r"^Unnamed: \d.*", "", label) for label in labels)])
    index = frame.index.to_frame().to_numpy(object)[:, : len(names)].tolist()
    values = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return from_rows([*header, *(a + b for a, b in zip(index, values, strict=True))], -len(header))
