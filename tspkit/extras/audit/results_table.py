"""The tables of results in a file or a frame, as one tidy frame."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from tspkit.errors import InputError
from tspkit.extras.audit import table_words as words
from tspkit.extras.audit.by_values import settle_by_values
from tspkit.extras.audit.captions import table_number
from tspkit.extras.audit.cells import COSTS, GAPS
from tspkit.extras.audit.census import Placed, lost_in_words, numbers_in, unaccounted
from tspkit.extras.audit.columns import Layout, TableColumn
from tspkit.extras.audit.documents.formats import LIMITS, Document, of_cells, open_document
from tspkit.extras.audit.headings import Headings
from tspkit.extras.audit.sections import sections
from tspkit.extras.audit.wide_table import RawCell, numbers, read_wide, settled
from tspkit.extras.files import grid as grids
from tspkit.extras.files.grid import Grid
from tspkit.extras.files.numbers import Stored, is_ambiguous, is_number, likely_mark, with_mark
from tspkit.problems.readers.text import Row, guess, naming, shown

COLUMNS = ["table", "instance", "algorithm", "statistic", "value", "printed", "note"]
MAX_COLUMNS = 300  # more are a tour or a trace, written out cell by cell
FRAME = "a frame"  # the `kind` of contents that come from no file

Source: TypeAlias = str | os.PathLike[str] | pd.DataFrame

_LONG = ("instance", "algorithm", "statistic", "value")


@dataclass(eq=False)
class ResultTable:
    """One table as it was understood. The text of its entries is a plain decimal."""

    name: str
    place: str
    columns: list[TableColumn]
    entries: list[RawCell]
    named: list[str] = field(default_factory=list)  # instances, even if no column was read
    accounted: list[Placed] = field(default_factory=list)  # the text behind entries and columns


@dataclass(eq=False)
class Contents:
    """The tables of results in a source, and remarks on what else it holds."""

    kind: str
    tables: list[ResultTable] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    lost: list[Placed] = field(default_factory=list)  # numbers of tables that nothing accounts for

    def frame(self) -> pd.DataFrame:
        """See `read_results`."""
        records = [
            (table.name, *cell[:3], float(cell.text or "nan"), cell.text, cell.odd or cell.note)
            for table in self.tables
            for cell in table.entries
        ]
        return pd.DataFrame(records, columns=COLUMNS)


def read_results(source: Source, headings: Mapping[str, str] | None = None) -> pd.DataFrame:
    """One row for each number in the tables of results, with the columns `COLUMNS`.

    All are text, "" for none, but for `value`. `printed` shows the number's precision: it is a
    plain decimal with its trailing zeros, or such as 1.08E+5. A wide table that does not say which
    statistic it shows gets the statistic "value"; a gap that does not say of what gets "gap_pct".
    A warning names what could not be read. `headings` is as for `audit`.
    """
    contents = read(source, headings)
    odd = [entry for table in contents.tables for entry in table.entries if entry.odd]
    if odd:
        guess(f"{odd[0].place}: {odd[0].odd}; cells left out: {len(odd)}")
    if contents.lost:
        guess(lost_in_words(contents.lost))
    return contents.frame()


def read(source: Source, headings: Mapping[str, str] | None = None) -> Contents:
    """The tables of results in a source, with what each column was taken for."""
    given = Headings(headings)
    if isinstance(source, pd.DataFrame):
        LIMITS.check(len(source), source.size)
        return _read(of_cells(FRAME, [grids.from_frame(source)]), given)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"a table is a path or a DataFrame, not {type(source).__name__}")
    with naming(source):
        return _read(open_document(Path(source)), given)


def _read(document: Document, headings: Headings) -> Contents:
    rows = [row for grid in document.grids for row in grid.rows]
    LIMITS.check(len(rows), sum(len(row.cells) for row in rows))
    contents, passed = Contents(document.kind, remarks=document.remarks), []
    accounted: list[Placed] = []
    for grid in document.grids:
        grid.rows = [
            Row(n, list(map(words.unmarked, cells[:MAX_COLUMNS]))) for n, cells in grid.rows
        ]
        tables = _long(grid, headings) or _wide(grid, headings)
        for table in tables:
            table.entries = list(_spelt(table.entries, grid.separator))
        if len(document.grids) > 1 and not grid.sheet:
            tables = [table for table in tables if _has_known_instance(table)]
        contents.tables += tables
        contents.remarks += grid.remarks
        accounted += [text for table in tables for text in table.accounted]
        if grid.rows and not tables:
            passed.append(grid.where(grid.rows[0]))
    headings.check_all_used()
    if passed and contents.tables:
        places = ", ".join(list(dict.fromkeys(passed))[:20])
        contents.remarks.append(
            f"Tables passed over, with no results on a known instance: {places}"
        )
    if not contents.tables:
        raise InputError(_why_nothing(document))
    _name_tables(contents.tables)
    contents.lost = unaccounted(document.lines, accounted)
    return contents


def _has_known_instance(table: ResultTable) -> bool:
    return bool(table.named) or any(words.optima_of(entry.instance) for entry in table.entries)


def _why_nothing(document: Document) -> str:
    if len(document.grids) == 1:
        fault = "there are no results: no row holds numbers beside the name of an instance"
    elif document.grids:
        fault = f"none of its {len(document.grids)} tables has results on a known instance"
    else:
        fault = "no table with results on a known instance was found"
    return "; ".join([f"read as {document.kind}, {fault}", *document.remarks[:3]])


def _name_tables(tables: list[ResultTable]) -> None:
    """Keep the numbers that captions give. Other tables go by their order, or by their place."""
    any_named, counts = any(table.name for table in tables), Counter[str]()
    for k, table in enumerate(tables if len(tables) > 1 else [], 1):
        if table.place:
            table.name = table.name or (f"at {table.place}" if any_named else str(k))
            counts[table.name] += 1
            if counts[table.name] > 1:
                table.name += f" ({counts[table.name]})"


def _long(grid: Grid, headings: Headings) -> list[ResultTable]:
    """The tables of a grid with one number a row; none if it has another layout."""
    for k, row in enumerate(grid.rows[: grids.SAMPLE_LINES]):
        cells = [headings.meanings.get(cell.lower(), cell) for cell in row.cells]
        roles = ["value" if cell.lower() == "value" else words.role(cell) for cell in cells]
        if all(role in roles for role in _LONG):
            for cell in row.cells:
                headings.meaning(cell)
            body = [each for each in grid.rows[k + 1 :] if each.cells != row.cells]
            return _long_tables(grid, body, roles, headings)
    return []


def _long_tables(
    grid: Grid, body: list[Row], roles: list[str | None], headings: Headings
) -> list[ResultTable]:
    places = [roles.index(role) if role in roles else None for role in ("table", *_LONG, "note")]
    tables: dict[str, ResultTable] = {}
    columns: dict[tuple[str, str, str], TableColumn] = {}
    for row in body:
        name, instance, algorithm, label, cell, note = (
            "" if place is None else str(row.at(place)) for place in places
        )
        table = tables.setdefault(name, ResultTable(name, "", [], []))
        if (name, algorithm, label) not in columns:
            column = TableColumn(len(table.columns), [algorithm, label])
            meaning = headings.meaning(column.heading, label)
            column.statistics, column.told = words.named_statistics(meaning or label), bool(meaning)
            table.columns.append(columns.setdefault((name, algorithm, label), column))
        column = columns[name, algorithm, label]
        stated = column.statistics
        entry = RawCell(
            words.instance(instance)[0], algorithm, stated[0], "", column, grid.where(row), note
        )
        if len(row.cells) > len(roles):
            found = [entry.unread("\t".join(row.cells), "the row has more cells than the header")]
        elif not label:
            found = [entry.unread(cell, "the row names no statistic")]
        else:
            found = list(numbers(entry, row.at(roles.index("value")), stated)) or [entry]
        table.entries += found
        table.accounted += [(entry.place, f"{name} {instance} {algorithm} {label} {note}")]
        table.accounted += [(each.place, each.text or each.source) for each in found]
    for table in tables.values():  # nothing says which of several means goes with which best
        counts = Counter(entry[:3] for entry in table.entries)
        table.entries = [
            entry._replace(repeat=k) if counts[entry[:3]] > 1 else entry
            for k, entry in enumerate(table.entries, 1)
        ]
    return list(tables.values())


def _wide(grid: Grid, headings: Headings) -> list[ResultTable]:
    """Every table in a grid. A header that comes again, above other rows, continues its table."""
    tables: list[ResultTable] = []
    keys: set[tuple[str, ...]] = set()
    before = None
    for section in sections(grid):
        layout = Layout(section, headings)
        settle_by_values(layout)
        entries = read_wide(layout)
        if not any(entry.instance for entry in entries) and not layout.known_instances():
            continue
        accounted = [(entry.place, entry.text or entry.source) for entry in entries]
        accounted += _not_results(layout)
        entries = settled(entries)
        own_keys = {entry[:3] for entry in entries}
        header = [row.cells for row in section.header]
        name = next(filter(None, map(table_number, section.captions[:2])), "")
        if header == before and not keys & own_keys and name in ("", tables[-1].name):
            _continue(tables[-1], layout.columns, entries)
            keys |= own_keys
        else:
            top = (section.header or section.body)[0]
            place = grid.where(top, 0 if grid.turned else None)
            tables.append(
                ResultTable(name, place, layout.columns, entries, layout.known_instances())
            )
            keys, before = set(own_keys), header
        tables[-1].accounted += accounted
    return tables


def _not_results(layout: Layout) -> Iterator[Placed]:
    """The header, and the cells of the columns that the account names as labels or as left out."""
    section = layout.section
    yield from ((section.grid.where(row), cell) for row in section.header for cell in row.cells)
    for column in layout.columns:
        for row in section.body if column.role not in ("results", "optimum") else ():
            if numbers_in(cell := column.cell(row)):
                column.passed_over += column.role in ("other", "text", "bound")
                yield section.grid.where(row), cell


def _continue(table: ResultTable, columns: list[TableColumn], entries: list[RawCell]) -> None:
    """Add entries to a table, in its own columns where those were taken for the same."""
    known = {(column.index, column.part, column.role): column for column in table.columns}
    same = {c: known.get((c.index, c.part, c.role), c) for c in columns}
    for column in columns:
        if same[column] is column:
            table.columns.append(column)
        else:
            same[column].passed_over += column.passed_over
    table.entries += [entry._replace(column=same[entry.column]) for entry in entries]


def _spelt(entries: list[RawCell], separator: str) -> Iterator[RawCell]:
    """The entries with their numbers as plain decimals.

    A number such as 1,234 follows the table's other numbers, then the size of its instance's
    costs, then the column separator.
    """
    typed = {entry.text for entry in entries if entry.text and not isinstance(entry.text, Stored)}
    marks = {text: [mark for mark in ".," if is_number(text, mark)] for text in typed}
    votes = Counter(fits[0] for fits in marks.values() if len(fits) == 1)
    mark = (
        max(sorted(votes, reverse=True), key=votes.__getitem__) if votes else _mark_by_size(entries)
    )
    for entry in entries:
        text = entry.text
        if text and not isinstance(text, Stored):
            if mark is None and is_ambiguous(text):
                try:
                    mark = likely_mark(text, entry.place, separator)
                except InputError as error:
                    yield entry.unread(text, str(error).removeprefix(f"{entry.place}: "))
                    continue
            elif mark and mark not in text and is_ambiguous(text):
                if entry.statistic in GAPS:  # hardly in thousands, so the table has both marks
                    yield entry.unread(text, f"{text} has another mark than the table's")
                    continue
                if _mark_by_size([entry]) not in (None, mark):
                    yield _as_decimal(entry, text.replace(",", "."))
                    continue
            text = with_mark(text, mark if mark in marks[text] else marks[text][0])
        yield _as_decimal(entry, text) if text else entry


def _as_decimal(entry: RawCell, text: str) -> RawCell:
    number = Decimal(text)
    if number and not -30 < number.adjusted() < 18 or len(text) > words.LONGEST:
        return entry.unread(text, f"{shown(entry.text)} is of no size that a result has")
    if len(number.as_tuple().digits) > 14:  # the last digits of a float are noise
        number = Decimal(repr(float(f"{number:.12g}")).removesuffix(".0"))
    printed = f"{number:E}" if number and int(number.as_tuple().exponent) > 0 else f"{number:f}"
    return entry._replace(text=printed)


def _mark_by_size(entries: list[RawCell]) -> str | None:
    """The decimal mark by which costs such as 7,542 come near their instance's optimum."""
    votes = defaultdict[str, int](int)
    for entry in entries:
        if entry.statistic in (*COSTS, "optimum") and is_ambiguous(entry.text):
            for mark in ".,":
                cost = float(with_mark(entry.text, mark))
                optima = words.optima_of(entry.instance)
                votes[mark] += any(optimum / 2 < cost < optimum * 20 for optimum in optima)
    if votes["."] == votes[","]:
        return None
    return max(".,", key=votes.__getitem__)
