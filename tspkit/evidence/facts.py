"""What a claim is tested on: a paper's printed numbers, or our runs under one reading."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

import numpy as np

from tspkit.errors import InputError, unknown
from tspkit.evidence.prediction import RERUNS
from tspkit.evidence.printed import AVERAGE, Printed, PrintedRow, Tables
from tspkit.evidence.samples import LEAST_RUNS, Key, Sample, Samples, runs_needed

OPTIMUM = "optimum"  # may stand for a rival


@dataclass(frozen=True, eq=False)
class Facts:
    """Without `samples`, the numbers are those in print.

    Attributes
    ----------
    cells
        By table, instance, algorithm and measure.
    mended
        Whether a printed cost below the optimum is read as the optimum.
    few
        Whether fewer runs will do than a verdict needs.
    subjects, used, impossible
        A test leaves here the algorithms that it is about, the runs that it asked for, and the
        impossible values that it met.
    """

    tables: Tables
    cells: dict[tuple[str, str, str, str], Printed]
    samples: Samples | None = None
    mended: bool = False
    few: bool = False
    subjects: list[str] = field(default_factory=list)
    used: set[Key] = field(default_factory=set)
    impossible: set[Printed] = field(default_factory=set)

    @classmethod
    def of(cls, tables: Tables) -> "Facts":
        """The printed numbers. A gap stands for a best that the same table does not print."""
        ordered = sorted(tables.cells, key=lambda cell: cell.statistic == cell.measure)
        return cls(tables, {(*cell.key[:3], cell.measure): cell for cell in ordered})

    def under(self, samples: Samples | None, mended: bool = False, few: bool = False) -> "Facts":
        """The same paper with other runs, or with none."""
        return Facts(self.tables, self.cells, samples, mended, few)

    @property
    def in_print(self) -> bool:
        return self.samples is None

    def rows(
        self, tables: str, names: Sequence[str], only: Collection[str] = ()
    ) -> list[PrintedRow]:
        """Each instance of some tables once, or an error that names what the tables lack.

        The tables' numbers are parted by spaces, and `names` are the algorithms to be compared.
        """
        found: dict[str, PrintedRow] = {}
        for table in str(tables).split() or [""]:
            if not (rows := [row for row in self.tables.rows if row.table == table]):
                known = dict.fromkeys(row.table or '""' for row in self.tables.rows)
                raise unknown("table", table, known)
            if AVERAGE in only:
                optimum = float(np.mean([row.optimum for row in rows]))
                rows.append(rows[0]._replace(instance=AVERAGE, optimum=optimum, apart=""))
            for row in rows:
                found.setdefault(row.instance, row)
        self._check_names(names, {row.part for row in found.values()})
        only = [only] if isinstance(only, str) else only
        for name in (name for name in only if name not in found):
            raise unknown("instance", name, found)
        self.subjects.append(names[0])
        return [row for name, row in found.items() if name in only or not only]

    def _check_names(self, names: Sequence[str], parts: Collection[str]) -> None:
        known = [name for part, name in self.tables.columns if part in parts]
        known += [cell.algorithm for cell in self.tables.cells if cell.source[0] in parts]
        for name in (name for name in names if name not in (*known, OPTIMUM)):
            raise unknown("column", name, dict.fromkeys(known))
        if len(set(names)) < max(len(names), 2):
            raise InputError(f"it needs two or more different columns, not {', '.join(names)}")

    def siblings(self, row: PrintedRow) -> list[str]:
        """The row's table, and then the others that have the same runs."""
        return list(dict.fromkeys([row.table, *self.tables.by_part[row.part]]))

    def cell(self, row: PrintedRow, algorithm: str, measure: str) -> Printed | None:
        """A readable value, from the row's table or else from another of the same runs."""
        keys = ((table, row.instance, algorithm, measure) for table in self.siblings(row))
        cells = (self.cells[key] for key in keys if key in self.cells)
        return next((cell for cell in cells if not np.isnan(cell.value)), None)

    def is_own(self, row: PrintedRow, algorithm: str) -> bool:
        """Whether the paper ran this algorithm itself, or it is a control of ours."""
        return (row.part, algorithm) in self.tables.columns

    def sample(self, row: PrintedRow, algorithm: str, measure: str = "mean") -> Sample | None:
        """Our runs, if they are enough for this measure."""
        self.used.add(key := (row.part, row.instance, algorithm))
        sample = (self.samples or {}).get(key)
        needed = LEAST_RUNS if self.few else min(runs_needed(measure, row.runs), row.runs)
        return sample if sample and len(sample.costs) >= max(needed, 2) else None

    def values(self, row: PrintedRow, algorithms: Sequence[str], measure: str) -> np.ndarray | None:
        """(algorithms, studies), unless one is missing: the study made, and its simulated reruns.

        A printed number is the same in all studies, and in print there is only the one.
        """
        found = np.empty((len(algorithms), 1 if self.in_print else 1 + RERUNS))
        for k, algorithm in enumerate(algorithms):
            if algorithm == OPTIMUM:
                found[k] = round(row.optimum, 9)
            elif self.is_own(row, algorithm) and not self.in_print:
                found[k] = self._ours(row, algorithm, measure)
            else:
                found[k] = self._printed(row, algorithm, measure)
        return None if np.isnan(found[:, 0]).any() else found

    def _ours(self, row: PrintedRow, algorithm: str, measure: str) -> np.ndarray:
        if row.instance == AVERAGE:
            rows = (each for each in self.tables.rows if each.table == row.table)
            return np.mean([self._ours(each, algorithm, measure) for each in rows], axis=0)
        sample = self.sample(row, algorithm, measure)
        return sample.studies(measure, row.runs) if sample else np.full(1 + RERUNS, np.nan)

    def _printed(self, row: PrintedRow, algorithm: str, measure: str) -> float:
        if (cell := self.cell(row, algorithm, measure)) is None:
            return np.nan
        if cell.below_optimum:
            self.impossible.add(cell)
        return round(row.optimum if self.mended and cell.below_optimum else cell.cost, 9)
