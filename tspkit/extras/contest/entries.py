"""What enters a user's contest: its instances, the runs made here, and those made elsewhere."""

import dataclasses
import math
import os
from collections.abc import Iterable
from typing import Any

import pandas as pd

from tspkit.errors import InputError
from tspkit.extras.contest import rules
from tspkit.extras.contest.standings import DECLARED
from tspkit.extras.files.load import load
from tspkit.extras.finished import runs as finished
from tspkit.problems import catalogue
from tspkit.problems.berths import Berths
from tspkit.problems.optima import optimum_of
from tspkit.problems.tsp import TSP
from tspkit.study.plan import Arm, jobs_of, tabulate
from tspkit.study.runner import Runner

NAME, PART = "compare", "all"  # in the columns `paper` and `part` of the runs
MOST_ALGORITHMS = 100  # in a file of finished runs


def read_results(results: str | os.PathLike[str] | pd.DataFrame) -> pd.DataFrame:
    runs = finished.read(results).drop(columns="table", errors="ignore")
    if (count := runs.algorithm.nunique()) > MOST_ALGORITHMS:
        raise InputError(
            f"the finished runs have {count:,} algorithms, above the limit of {MOST_ALGORITHMS}; "
            "the runs of one algorithm must all bear the same name"
        )
    return runs


def distinct(names: Iterable[str]) -> list[str]:
    found: list[str] = []
    for name in names:
        numbered = (f"{name} ({k})" for k in range(2, len(found) + 3))
        found.append(next(each for each in (name, *numbered) if each not in found))
    return found


def instances_of(
    sources: Any, metric: str | None, given: pd.DataFrame | None
) -> list[TSP | Berths]:
    sources = list(sources) if isinstance(sources, list | tuple) else [sources]
    if not sources and given is not None:
        sources = list(given.instance.unique())
        for name in sources:
            if name not in catalogue.CATALOGUE:
                raise InputError(
                    f"the finished runs have {name!r}, which is not in the catalogue; name the "
                    "contest's instances, your own by their files"
                )
    loaded = list(dict.fromkeys(load(each, metric) for each in sources))
    return [
        each if name == each.name else dataclasses.replace(each, name=name, catalogued=False)
        for each, name in zip(loaded, distinct(each.name for each in loaded), strict=True)
    ]


def source_of(instance: TSP | Berths) -> str | TSP | Berths:
    """The archive knows an instance by its name."""
    return instance.name if instance.catalogued and catalogue.available(instance.name) else instance


def run_all(arms: list[Arm], runner: Runner) -> pd.DataFrame:
    """Functions share the interpreter's lock, so against the clock they run one at a time."""
    alone = [arm for arm in arms if arm.series.seconds and not arm.series.method.module]
    together = [arm for arm in arms if arm.series.method.module or not arm.series.seconds]
    made = runner.collect(jobs_of(together), NAME)
    made |= dataclasses.replace(runner, jobs=1).collect(jobs_of(alone), "functions")
    origins = {arm.algorithm: arm.series.method.origin for arm in arms}
    frame = tabulate(NAME, arms, made)
    return frame.assign(origin=frame.algorithm.map(origins))


def declared_runs(
    given: pd.DataFrame,
    instances: list[TSP | Berths],
    labels: list[str],
    evaluations: int | None,
    seconds: float | None,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The finished runs as entrants, marked where they declare too much, and their audit."""
    known = {
        each.name: finished.Known(
            each.size, each.metric, optimum_of(each) or math.nan, each.catalogued
        )
        for each in instances
    }
    names = list(given.algorithm.unique())
    renamed = dict(zip(names, distinct([*labels, *names])[len(labels) :], strict=True))
    given = given.assign(algorithm=given.algorithm.map(renamed))
    runs = finished.on_instances(given, known)
    marks = rules.declared_marks(runs, given, evaluations, seconds)
    runs = runs.assign(paper=NAME, part=PART, marks=marks, origin=DECLARED)
    return runs, finished.audited(runs, known)


def terms_of_ours(runs: int, evaluations: int | None, seconds: float | None, any_run: bool) -> str:
    limits = [f"{evaluations:,} evaluations"] if evaluations else []
    limits += [f"{seconds:g} s"] if seconds else []
    if not any_run:
        return f"A run may take at most {' and '.join(limits)}."
    return f"Runs of each method on each instance: {runs}, of at most {' and '.join(limits)}."


def terms_of_declared(
    given: pd.DataFrame, declared: pd.DataFrame, instances: list[TSP | Berths]
) -> str:
    text = (
        f" The runs of {', '.join(declared.algorithm.unique())} were made elsewhere: their costs "
        "and budgets are as declared."
    )
    checked = declared.instance.isin([each.name for each in instances if each.catalogued]).sum()
    text += f" Costs that the audit could check: {checked:,} of {len(declared):,}."
    if len(given) > len(declared):
        text += f" Runs on other instances, which are left out: {len(given) - len(declared):,}."
    return text
