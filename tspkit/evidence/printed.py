"""The paper's side of each cell: what it stands for, and whether it can be judged at all."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

import numpy as np
import pandas as pd

from tspkit.problems.gaps import gap_pct
from tspkit.problems.optima import known_optimum, possible_metrics

COSTS = ("best", "mean", "worst")
JUDGED = (*COSTS, "best_gap_pct")
SHOWN = (*JUDGED, "std", "seconds")
CELL = ["table", "instance", "algorithm", "statistic"]
AVERAGE = "average"  # the instance of a table's row of averages


class PrintedRow(NamedTuple):
    """One instance in one table, with the experiment (`part`) that is behind it.

    `apart` says why the row is on another scale or of other data than ours, if it is.
    """

    table: str
    instance: str
    part: str
    runs: int
    metric: str
    optimum: float
    apart: str = ""


@dataclass(eq=False)
class Printed:
    """One printed cost, gap, deviation or time.

    Attributes
    ----------
    row
        None on an instance that we cannot run. An average has its table's first.
    column
        The column that it belongs to, if the paper ran its algorithm; empty if that is quoted.
    optimum
        The proven one under our metric. Failing that the paper's, or the least cost in its row.
    reference
        For a gap, the optimum that the paper took it against.
    slack
        Half a unit of its last digit.
    standing
        The verdict that it gets whatever our runs are, if any, with the reason in `note`.
    below_optimum
        Whether it is impossible, which a quoted value can be too.
    distinct
        False for an average, and for a value of the same runs that the paper has printed before.
    """

    table: str
    instance: str
    algorithm: str
    statistic: str
    value: float
    text: str
    row: PrintedRow | None
    column: str
    optimum: float = np.nan
    reference: float = np.nan
    slack: float = 0.0
    standing: str = ""
    note: str = ""
    below_optimum: bool = False
    distinct: bool = True

    @property
    def key(self) -> tuple[str, str, str, str]:
        return self.table, self.instance, self.algorithm, self.statistic

    @property
    def source(self) -> tuple[str, str, str]:
        """The experiment, instance and algorithm whose runs it sums up."""
        return self.row.part if self.row else "", self.instance, self.algorithm

    @property
    def runs(self) -> int:
        """How many runs the paper made for it."""
        return self.row.runs if self.row else 0

    @property
    def measure(self) -> str:
        """The statistic of costs that it stands for."""
        return self.statistic.removesuffix("_gap_pct")

    @property
    def cost(self) -> float:
        return self.as_cost(self.value)

    def as_cost(self, value: float) -> float:
        """A number in this cell's unit, as a cost."""
        return value if self.statistic == self.measure else self.reference * (1 + value / 100)

    def gaps(self, costs: np.ndarray) -> tuple[float, np.ndarray]:
        """Its gap, and those of `costs`. The first of them is ours, and may beat a mere record."""
        optimum = np.fmin(self.optimum, costs[0]) or np.nan
        return max(gap_pct(self.cost, optimum), 0.0), np.maximum(gap_pct(costs, optimum), 0.0)

    @property
    def counts(self) -> bool:
        """Whether it enters its column's misfit."""
        return self.statistic in JUDGED and self.distinct and not self.standing and self.runs > 0


@dataclass(frozen=True, eq=False)
class Tables:
    """All that a paper prints, as the judge takes it.

    Attributes
    ----------
    columns
        The column of each algorithm that the paper ran, by its experiment and name. That of a
        control, which is in no table, is its name.
    tallies
        Printed counts of instances won, by table, algorithm and statistic.
    """

    rows: list[PrintedRow]
    cells: list[Printed]
    columns: Mapping[tuple[str, str], str]
    tallies: Mapping[tuple[str, str, str], int]

    @cached_property
    def by_part(self) -> dict[str, list[str]]:
        """The tables that report each experiment."""
        found: dict[str, list[str]] = {}
        for part, table in dict.fromkeys((row.part, row.table) for row in self.rows):
            found.setdefault(part, []).append(table)
        return found


def printed_tables(
    published: pd.DataFrame, rows: pd.DataFrame, columns: pd.DataFrame, audit: pd.DataFrame
) -> Tables:
    """Sort out a paper's numbers.

    `published` is in the long layout, `rows` has the fields of `PrintedRow`, `columns` has part,
    algorithm and column, and `audit` is what the audit found in `published`.
    """
    listed = [PrintedRow(*each) for each in rows[list(PrintedRow._fields)].itertuples(index=False)]
    by_place = {(row.table, AVERAGE): row for row in reversed(listed)}
    by_place |= {(row.table, row.instance): row for row in listed}
    own = {(each.part, each.algorithm): each.column for each in columns.itertuples()}
    shown = published[published.statistic.isin(SHOWN)][[*CELL, "value", "printed"]]
    cells = []
    for table, instance, algorithm, statistic, value, text in shown.itertuples(index=False):
        row = by_place.get((table, instance))
        nearest = row or by_place.get((table, AVERAGE))
        column = own.get((nearest.part, algorithm), "") if nearest else ""
        cells.append(Printed(table, instance, algorithm, statistic, value, text, row, column))

    optima = published[published.statistic == "optimum"].dropna(subset="value")
    stated = dict(zip(optima.instance, optima.value, strict=True))
    below = audit[audit.rule == "below-optimum"][CELL].itertuples(index=False, name=None)
    _note_precision(cells)
    _note_optima(cells, stated)
    _note_impossible(cells, stated, set(below))
    apart = _rows_apart(listed, cells, stated)
    _note_standings(cells, apart)
    _note_repeats(cells)
    wins = published[published.statistic.str.startswith("wins_")].dropna(subset="value")
    tallies = {
        (each.table, each.algorithm, each.statistic.removeprefix("wins_")): int(each.value)
        for each in wins.itertuples()
    }
    listed = [row._replace(apart=apart.get(row[:2], "")) for row in listed]
    return Tables(listed, cells, own, tallies)


def _half_unit(text: str) -> float:
    try:
        return 0.5 * 10.0 ** int(Decimal(text).as_tuple().exponent)
    except (InvalidOperation, ValueError):
        return 0.0


def _note_precision(cells: list[Printed]) -> None:
    """A gap printed as 0 has the digits of the others in its table, and at least one decimal."""
    finest: dict[str, float] = {}
    gaps = [cell for cell in cells if cell.statistic != cell.measure]
    for cell in cells:
        cell.slack = _half_unit(cell.text)
    for cell in gaps:
        finest[cell.table] = min(finest.get(cell.table, 0.05), cell.slack or 0.05)
    for cell in (cell for cell in gaps if cell.value == round(np.nan_to_num(cell.value))):
        cell.slack = finest[cell.table]


def _note_optima(cells: list[Printed], stated: Mapping[str, float]) -> None:
    least: dict[str, float] = {}
    for cell in (cell for cell in cells if cell.statistic in COSTS):
        least[cell.instance] = np.fmin(least.get(cell.instance, np.nan), cell.value)
    bests = {cell.key[:3]: cell.value for cell in cells if cell.statistic == "best"}
    for cell in cells:
        if cell.row is None or (name := cell.instance) == AVERAGE:
            continue
        cell.optimum = cell.row.optimum
        if np.isnan(cell.optimum):
            cell.optimum = np.fmin(stated.get(name, np.nan), least.get(name, np.nan))
        cell.reference = stated.get(name, cell.optimum)
        if cell.statistic != cell.measure and name not in stated and cell.key[:3] in bests:
            # The best beside the gap tells which of the instance's optima the paper used.
            implied = bests[cell.key[:3]] / (1 + cell.value / 100)
            known = [known_optimum(name, metric) for metric in possible_metrics(name)]
            options = [cell.optimum, *filter(None, known)]
            cell.reference = min(options, key=lambda option: abs(option - implied))


def _note_impossible(cells: list[Printed], stated: Mapping[str, float], below: set[tuple]) -> None:
    costs = [cell for cell in cells if cell.statistic in COSTS]
    for cell in costs:
        cell.below_optimum = cell.key in below and cell.value < stated.get(cell.instance, np.inf)
    for average in (cell for cell in costs if cell.instance == AVERAGE):
        column = [c for c in costs if c.key[::2] == average.key[::2] and c is not average]
        column = [c for c in column if c.statistic == average.statistic]
        if any(cell.below_optimum for cell in column):
            average.below_optimum = average.value < fmean(cell.optimum for cell in column)


def _rows_apart(
    rows: list[PrintedRow], cells: list[Printed], stated: Mapping[str, float]
) -> dict[tuple[str, str], str]:
    """Why a row is not comparable, by table and instance."""
    apart = {row[:2]: row.apart for row in rows if row.apart}
    for cell in (cell for cell in cells if cell.column and cell.statistic in COSTS):
        if _is_on_another_scale(cell, theirs := stated.get(cell.instance, np.inf)):
            reason = f"The paper's optimum, {theirs:g}, is on another scale or of other data."
            apart.setdefault(cell.key[:2], reason)
    return apart


def _is_on_another_scale(cell: Printed, stated: float) -> bool:
    """Whether a cost is possible by the paper's own optimum, and by none of the instance's."""
    known = [known_optimum(cell.instance, metric) for metric in possible_metrics(cell.instance)]
    lowest = min([cell.optimum, *filter(None, known)])
    return bool(stated <= cell.value + cell.slack and cell.value + 2 * cell.slack < lowest)


def _note_standings(cells: list[Printed], apart: Mapping[tuple[str, str], str]) -> None:
    for cell in cells:
        cell.note = apart.get(cell.key[:2], "")
        if np.isnan(cell.value):
            cell.standing = "unreadable"
        elif not cell.column:
            cell.standing = "quoted"
        elif cell.below_optimum:
            cell.standing = "impossible"
        elif cell.note:
            cell.standing = "not-comparable"


def _note_repeats(cells: list[Printed]) -> None:
    seen: set[tuple] = set()
    for cell in cells:
        if cell.row is not None:
            what = cell.instance, cell.algorithm, cell.measure
            marks = {(*what, cell.row.part), (*what, cell.row.metric, cell.value)}
            cell.distinct = cell.instance != AVERAGE and not marks & seen
            if not np.isnan(cell.value):
                seen |= marks
