"""Which rows of a grid are a table's header and which its body, and which way the table runs."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from tspkit.extras.audit import table_words as words
from tspkit.extras.audit.captions import is_caption, kinds_in
from tspkit.extras.audit.table_words import has_number, is_known
from tspkit.extras.files.grid import TOTAL, Grid, is_units
from tspkit.problems.readers.text import Row

MOST_HEADER_ROWS = 4
_NAME_COLUMNS = 12  # an instance's name stands among a row's first cells


@dataclass
class Section:
    """One table of a grid.

    Attributes
    ----------
    panels
        For each row of the body, the last title within the table, such as "Run time (s)".
    captions
        What stands around the table, nearest first.
    """

    grid: Grid
    header: list[Row]
    captions: list[str]
    body: list[Row] = field(default_factory=list)
    panels: list[str] = field(default_factory=list)

    @property
    def kinds(self) -> list[str]:
        """The kinds of number that the nearest caption speaks of."""
        return kinds_in(self.captions[0]) if self.captions else []


def names_instance(row: Row) -> bool:
    """Whether a known instance is named in the row."""
    return any(map(is_known, row.cells[:_NAME_COLUMNS]))


def is_header(row: Row) -> bool:
    """Whether a row is a header by its words. It may hold numbers too, such as population sizes."""
    if names_instance(row):
        return False
    texts = (cell for cell in row.cells[:_NAME_COLUMNS] if not cell[:1].isdigit())
    return "instance" in map(words.role, texts)


def _is_data(row: Row) -> bool:
    return names_instance(row) or (any(map(has_number, row.cells)) and not is_header(row))


def _title(row: Row) -> str:
    """The text of a row that holds nothing else, or that is a caption."""
    if is_caption(row.at(0)):
        return " ".join(row.cells)
    texts = set(row.cells) - {""}
    if len(texts) == 1 and not has_number(text := texts.pop()):
        return text
    return ""


def statistic_of_panel(title: str) -> str:
    """The statistic that a title within a table gives to the rows below it, or ""."""
    if words.statistics(title):
        return title
    kinds = kinds_in(title)
    return kinds[0] if kinds in (["time"], ["gap_pct"]) else ""


def _headings(row: Row) -> Row:
    """A row of the header. If it holds only units, those that name no statistic are blanked."""
    if not all(is_units(Row(0, [cell])) for cell in row.cells):
        return row
    return Row(row.line, [cell if words.statistic(cell) else "" for cell in row.cells])


def _is_heading(row: Row, title: str) -> bool:
    """Whether a lone text above the column names spans some of them, and is no title."""
    return bool(title) and not row.at(0) and not words.instances_in(title)


def sections(grid: Grid) -> list[Section]:
    """The tables in a grid, without titles and footnotes. A header that comes again starts one."""
    rows = _transposed(grid)
    data = [not _title(row) and _is_data(row) for row in rows]
    start = _first_of_body(rows, data)
    found: list[Section] = []
    waiting: list[Row] = []
    panel = ""
    for k, row in enumerate(rows):
        if k < start or not data[k]:
            waiting.append(row)
            continue
        if waiting or not found:
            above, header, below = _parted(waiting)
            if not found or (header and _starts_table(header, found[0].header)):
                found.append(Section(grid, header, [*above[:2], *grid.captions]))
                panel = ""
            elif header:  # no header after all, but rows whose cells are all odd
                found[-1].body += header
                found[-1].panels += [panel] * len(header)
            panel = " ".join(below[-2:]) or panel
            waiting = []
        if not any(map(TOTAL.fullmatch, row.cells[:3])):
            found[-1].body.append(row)
            found[-1].panels.append(panel)
    return [section for section in found if section.body]


def _first_of_body(rows: list[Row], data: list[bool]) -> int:
    """Where the first table's body starts. Numbers above it belong to a title or the header."""
    start = next((k for k, row in enumerate(rows) if data[k] and names_instance(row)), None)
    if start is None:
        widest = max((len(row.cells) for k, row in enumerate(rows) if data[k]), default=0)
        full = (k for k, row in enumerate(rows) if data[k] and 2 * len(row.cells) > widest)
        start = next(full, len(rows))
    while 1 < start < len(rows) and (data[start - 1] or is_known(_title(rows[start - 1]))):
        start -= 1
    if start == 1 and data[0] and not _heads(rows[0], rows[1:2]):
        return 0
    return start


def _heads(row: Row, below: list[Row]) -> bool:
    """Whether a first row is a header although it holds a number, such as a count of methods."""
    pairs = (pair for each in below for pair in zip(row.cells, each.cells, strict=False))
    above_a_name = any(has_number(top) and is_known(cell) for top, cell in pairs)
    is_words = sum(map(has_number, row.cells)) == 1 < len(row.cells)
    return (above_a_name and is_words) or any(map(words.role, row.cells))


def _parted(rows: list[Row]) -> tuple[list[str], list[Row], list[str]]:
    """Rows without data as the titles above a header (nearest first), it, and those below it."""
    titles = [_title(row) for row in rows]
    end = max((k + 1 for k, title in enumerate(titles) if not title), default=0)
    header = [
        row
        for row, title in zip(map(_headings, rows[:end]), titles, strict=False)
        if (not title or _is_heading(row, title)) and any(row.cells)
    ]
    above = [title for title in reversed(titles[:end]) if title]
    return above, header[-MOST_HEADER_ROWS:], titles[end:]


def _starts_table(rows: list[Row], first: list[Row]) -> bool:
    if any(map(is_header, rows)) or any(map(words.statistic, rows[-1].cells[1:])):
        return True
    return bool(first) and rows[-1].at(0) == first[-1].at(0)


def _transposed(grid: Grid) -> list[Row]:
    """The rows, turned first if the instances run across. Lines are then columns."""
    known = [k for k, row in enumerate(grid.rows) if names_instance(row)]
    if len(known) != 1 or known[0] == len(grid.rows) - 1:
        return grid.rows
    top, *rest = grid.rows[known[0] :]
    if all(map(is_known, top.cells[:2])) and len(top.cells) > 1:  # and no column of labels
        top, *rest = (Row(row.line, ["", *row.cells]) for row in [top, *rest])
    if is_known(top.at(0)) or any(map(has_number, top.cells)):
        return grid.rows
    grid.turned = [top.line, *(row.line for row in rest)]
    top = Row(top.line, ["instance", *top.cells[1:]])
    if not any(map(has_number, rest[0].cells)):  # statistics below the instances
        rest[0] = Row(rest[0].line, ["", *rest[0].cells[1:]])
    width = max(len(row.cells) for row in [top, *rest])
    turned = [Row(c, [row.at(c) for row in [top, *rest]]) for c in range(width)]
    return [row for row in turned if any(row.cells)]


def spread(names: Sequence[str], labels: Sequence[str]) -> list[str]:
    """Names that were printed once for a block, at its start or within it, for all of the block."""
    result: list[str] = []
    name, size, seen = "", 0, set[str]()
    for given, label in zip(names, labels, strict=True):
        repeats = not names[0] and label and label in seen
        if repeats or (name and given not in ("", name)):
            result += [name] * size
            name, size, seen = "", 0, set()
        name, size = name or given, size + 1
        seen.add(label)
    return result + [name] * size
