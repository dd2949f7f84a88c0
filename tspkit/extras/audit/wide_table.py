"""Tables as people write them: instances down, and algorithms and statistics either way."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from tspkit.extras.audit import table_words as words
from tspkit.extras.audit.cells import COSTS
from tspkit.extras.audit.columns import Layout, TableColumn
from tspkit.extras.audit.sections import spread, statistic_of_panel
from tspkit.extras.files.numbers import why_no_number
from tspkit.problems.readers.text import shown

_NO_RESULT = re.compile(r"(0|-1)([.,]0*)?")  # what programs write for a run that failed
_LEADING_ZERO = re.compile(r"0[0-9]")  # as where a scan has turned 822.29 into 022.29


class RawCell(NamedTuple):
    """One number, still as text, with what it stands for.

    Attributes
    ----------
    text
        The number, or "" for a cell that is blank or odd.
    place
        Its line or page.
    repeat
        Tells apart the rows that an algorithm has on one instance, as raw runs do.
    odd, source
        Why the cell could not be read, and what of it; else "".
    """

    instance: str
    algorithm: str
    statistic: str
    text: str
    column: TableColumn
    place: str
    note: str = ""
    repeat: int = 0
    odd: str = ""
    source: str = ""

    def unread(self, source: str, why: str) -> "RawCell":
        return self._replace(text="", odd=why, source=source)


def read_wide(layout: Layout) -> list[RawCell]:
    """Every number of one table, row by row."""
    rows = _Rows(layout)
    found: list[tuple[int, RawCell]] = []
    for column in layout.having("instance", "optimum", "results"):
        found += rows.entries(column)
    found.sort(key=lambda pair: pair[0])
    return [entry for _, entry in found]


class _Rows:
    """What each row of a table's body is about."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.section = layout, layout.section
        grid = self.section.grid
        self.places = [] if grid.turned else [grid.where(row) for row in self.section.body]
        # A stray separator moves a row's cells, so that none of them can be trusted.
        width = max((len(row.cells) for row in self.section.header), default=0)
        is_text = bool(grid.separator)
        too_wide = [is_text and len(row.cells) > width > 0 for row in self.section.body]
        self.too_wide = too_wide if 2 * sum(too_wide) <= len(too_wide) else [False] * len(too_wide)

    def _cells(self, role: str, near: TableColumn) -> list[str]:
        column = self.layout.nearest(role, near)
        return ["" if column is None else row.at(column.index) for row in self.section.body]

    def _subjects(self, column: TableColumn) -> tuple[list[tuple[str, str]], list[str]]:
        """Each row's instance, with any optimum beside the name, and its word for a statistic."""
        labels, panels = self._cells("statistic", column), self.section.panels
        if self.layout.having("instance"):
            parsed = [words.instance(cell) for cell in self._cells("instance", column)]
            names = [name for name, _ in parsed]
            # Where every other row has a name, one without is more likely a row of averages.
            if 4 * names.count("") > len(names) or self.layout.having("algorithm", "statistic"):
                names = spread(names, labels)
            instances = [(name, optimum) for name, (_, optimum) in zip(names, parsed, strict=True)]
        else:
            in_panel = {panel: words.instances_in(panel) for panel in set(panels)}
            instances = [(min(in_panel[p], default=self.layout.instance), "") for p in panels]
        in_panels = {panel: statistic_of_panel(panel) for panel in set(panels)}
        return instances, [label or in_panels[p] for label, p in zip(labels, panels, strict=True)]

    def entries(self, column: TableColumn) -> Iterator[tuple[int, RawCell]]:
        """The numbers of one column, each with the index of its row."""
        instances, labels = self._subjects(column)
        algorithms = spread(self._cells("algorithm", column), labels)
        notes = self._cells("note", column)
        keys = list(zip((name for name, _ in instances), algorithms, labels, strict=True))
        unnamed = self._unnamed_statistic(column, has_repeats=2 * len(set(keys)) <= len(keys))
        side = self.layout.nearest("instance", column)
        seen = Counter[tuple[str, str, str]]()
        for k, row in enumerate(self.section.body):
            instance, algorithm, label = keys[k]
            seen[keys[k]] += 1
            repeat = seen[keys[k]] + len(keys) * (side.index if side else 0)
            cell = instances[k][1] if column.role == "instance" else column.cell(row)
            if not cell:
                continue
            stated: tuple[str, ...] = ("optimum",)
            if column.role == "results":
                algorithm = f"{algorithm} {column.algorithm}".strip()
                stated = _stated(column, label, unnamed)
            if stated == ("optimum",):
                algorithm = ""
            place = self.places[k] if self.places else self.section.grid.where(row, column.index)
            entry = RawCell(instance, algorithm, stated[0], "", column, place, notes[k], repeat)
            if self.too_wide[k]:
                yield k, entry.unread(cell, "the row has more cells than the header")
            elif not instance:
                yield k, entry.unread(cell, "the row names no instance")
            else:
                yield from ((k, each) for each in numbers(entry, cell, stated))

    def _unnamed_statistic(self, column: TableColumn, has_repeats: bool) -> str:
        """What a column shows if neither its heading nor the row says so."""
        if column.role != "results" or column.told:
            return "value"
        varied = self.layout.having("text", "other", "size")
        return "cost" if has_repeats and (self.layout.having("run") or not varied) else "value"


def _stated(column: TableColumn, label: str, unnamed: str) -> tuple[str, ...]:
    """A cell's statistics, by its column's heading and its row's label."""
    if label and not column.told:
        in_row = words.named_statistics(label)
        if column.statistics in ((), ("value",)):
            return in_row
        if in_row != ("value",):  # "Mean" beside a column of times, or "Time" above "Best"
            in_column = column.statistics[0].replace("gap_pct", "gap")
            return words.named_statistics(f"{label} {in_column}")
    return (unnamed,) if column.statistics in ((), ("value",)) else column.statistics


def numbers(entry: RawCell, cell: str, stated: tuple[str, ...]) -> Iterator[RawCell]:
    """The entry with each of the one or two numbers in a cell, or marked as odd."""
    found = words.figures(cell)
    first, second = (*stated, "")[:2]
    is_cost = first in (*COSTS, "optimum")
    if found is None or (found.joint == "/" and not second) or (found.is_time and is_cost):
        yield entry.unread(cell, why_no_number(cell, "a number, 'mean ± std' or a dash"))
        return
    if is_cost and _LEADING_ZERO.match(found.first):
        yield entry.unread(cell, f"{shown(cell)} starts with a zero, so it may be damaged")
        return
    if is_cost and not found.percent[0] and _NO_RESULT.fullmatch(found.first):
        yield entry.unread(cell, f"{shown(cell)} seems to stand for no result")
        return
    if found.second and not second and is_cost and not found.percent[0]:
        if found.percent[1]:
            second = "gap_pct" if found.joint == "(" else "std_pct"
            if first in ("best", "mean", "worst") and second == "gap_pct":
                second = f"{first}_gap_pct"
        elif found.joint == "±" and first in ("value", "cost", "mean"):
            first, second = "mean", "std"
        elif first in ("value", "mean") and found.first and found.joint == "(":
            is_small = 2 * min(words.sizes(found.second)) < max(words.sizes(found.first))
            if is_small:
                first, second = "mean", "std"
    if found.percent[0] and first in COSTS:
        first = f"{first}_gap_pct" if first in ("best", "mean", "worst") else "gap_pct"
    elif found.percent[0] and first.endswith("ratio"):  # 0.95% is not 0.95 times the optimum
        first = "pct"
    if found.first:
        yield entry._replace(statistic=first, text=found.first)
    if found.second and second:
        yield entry._replace(statistic=second, text=found.second)
    elif found.second:
        why = f"the heading does not say what the {found.second} in {shown(cell)} is"
        yield entry.unread(found.second, why)


def settled(entries: list[RawCell]) -> list[RawCell]:
    """Name the statistics that an algorithm's others settle, and keep each optimum once."""
    shows = defaultdict(set)
    for entry in entries:
        shows[entry.algorithm].add(entry.statistic)
    kept, optima = [], set()
    for entry in entries:
        if entry.statistic == "optimum" and entry.text:
            if (entry.instance, entry.text) in optima:
                continue
            optima.add((entry.instance, entry.text))
        elif entry.statistic in ("gap_pct", "value"):
            others = shows[entry.algorithm] & {"best", "worst", "mean", "std", "best_gap_pct"}
            if entry.statistic == "gap_pct" and others == {"best"}:
                entry = entry._replace(statistic="best_gap_pct")
            elif entry.statistic == "value" and others == {"std"}:
                entry = entry._replace(statistic="mean")
        kept.append(entry)
    return kept
