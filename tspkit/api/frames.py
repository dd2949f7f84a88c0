"""The archive as tidy frames, for those who want to ask it their own questions."""

import json
import os
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from tspkit.errors import unknown
from tspkit.extras.ioh import write_ioh
from tspkit.methods.table import find_method
from tspkit.problems import catalogue
from tspkit.problems.gaps import gap_pct
from tspkit.show.description import written
from tspkit.study.archive import Archive, runs_of, series_of
from tspkit.study.series import Run

Names = str | Iterable[str] | None

_SERIES = (
    "paper instance size metric method origin changes settings max_evaluations optimum".split()
)


def runs(paper: Names = None, *, method: Names = None, instance: Names = None) -> pd.DataFrame:
    """The archived runs, a row each. Nothing is computed or downloaded.

    Parameters
    ----------
    paper
        "woa", "gwo", "bwo", "wfa", "bmo", "contest", or "quoted" for the reconstructions. Each
        of these arguments is a name or a list of names, and by default stands for all.
    method, instance
        Names as `methods()` and `load` have them.

    Returns
    -------
    DataFrame
        The columns paper, instance, size, metric, method, origin, changes, settings,
        max_evaluations, optimum, seed, cost, evaluations, seconds and gap_pct. A paper has runs
        under every reading that was tried: `settings` has all settings as JSON, and `changes`
        those that differ from the method's defaults, as `--set` takes them.

    Examples
    --------
    >>> import tspkit
    >>> found = tspkit.runs("contest", method="chained-lk", instance="eil51")
    >>> float(found.cost.min())
    426.0
    """
    rows = [
        (*about, seed, run.cost, run.evaluations, run.seconds)
        for about, seed, run in _archived(paper, method, instance)
    ]
    return _frame(rows, ["seed", "cost", "evaluations", "seconds"]).pipe(_with_gaps)


def traces(
    paper: Names = None,
    *,
    method: Names = None,
    instance: Names = None,
    ioh: str | os.PathLike[str] | None = None,
) -> pd.DataFrame:
    """How the archived runs improved: the best cost so far against evaluations.

    The first runs of each series have a trace, with up to twelve points for each power of ten
    and costs to two decimals. Its last point is the end of the run.

    Parameters
    ----------
    paper, method, instance
        As for `runs`.
    ioh
        A new or empty folder. The traces are also written there as IOHprofiler's files, which
        IOHinspector reads, and IOHanalyzer too once the folder is zipped.

    Returns
    -------
    DataFrame
        A row for each point, with the columns of `runs` but for `seconds`.

    Examples
    --------
    >>> import tspkit
    >>> points = tspkit.traces("contest", method="sa", instance="eil51")
    >>> bool(points.groupby(["max_evaluations", "seed"]).cost.is_monotonic_decreasing.all())
    True
    """
    rows, curves = [], [np.empty((0, 2))]
    for about, seed, run in _archived(paper, method, instance):
        if run.trace is not None and len(run.trace):
            rows.append((*about, seed))
            before = run.trace[run.trace[:, 0] < run.evaluations]
            curves.append(np.r_[before.clip([0, run.cost]), [[run.evaluations, run.cost]]])
    evaluations, costs = np.concatenate(curves).T
    frame = _frame(rows, ["seed"])
    frame = frame.loc[frame.index.repeat([len(curve) for curve in curves[1:]])]
    frame = frame.reset_index(drop=True).assign(cost=costs, evaluations=evaluations.astype(int))
    if ioh is not None:
        write_ioh(frame, Path(ioh))
    return _with_gaps(frame)


def _listed(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else list(names or ())


def _is_among(name: str, chosen: Collection[str]) -> bool:
    return not chosen or name in chosen


def _archived(paper: Names, method: Names, instance: Names) -> Iterator[tuple[tuple, int, Run]]:
    """The values of `_SERIES`, the seed and the run, for each run that is asked for."""
    archive, papers = Archive(), [name.lower() for name in _listed(paper)]
    for name in papers:
        if name not in archive.studies:
            raise unknown("paper", name, archive.studies)
    methods = {find_method(name).name for name in _listed(method)}
    instances = {catalogue.entry(name).name for name in _listed(instance)}
    for study in dict.fromkeys(papers or archive.studies):
        for record in archive.records(study):
            if _is_among(record["method"], methods) and _is_among(record["instance"], instances):
                series = series_of(record, find_method(record["method"]))
                changes = " ".join(f"{k}={written(v)}" for k, v in series.changes.items())
                where = study, series.name, series.size, series.metric
                what = (
                    series.method.name,
                    series.method.origin,
                    changes,
                    json.dumps(series.settings),
                )
                about = *where, *what, series.evaluations, series.optimum
                for seed, run in runs_of(record).items():
                    yield about, seed, run


def _frame(rows: list[Any], columns: list[str]) -> pd.DataFrame:
    frame = pd.DataFrame(rows, columns=[*_SERIES, *columns])
    return frame.astype({"max_evaluations": "Int64", "optimum": float})


def _with_gaps(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.assign(gap_pct=gap_pct(frame.cost.astype(float), frame.optimum))
