"""A contest of the user's own: any methods, functions and finished runs, on any instances."""

import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from tspkit.api import parameters
from tspkit.api.comparison import Comparison, ContestHome
from tspkit.errors import InputError
from tspkit.extras.audit.cells import Finding
from tspkit.extras.contest import entries, rules
from tspkit.extras.contest.protocol import EVALUATIONS
from tspkit.extras.contest.standings import with_references
from tspkit.methods.table import as_method
from tspkit.search.method import Method
from tspkit.search.settings import Seconds, number
from tspkit.show.description import written
from tspkit.study.archive import Archive
from tspkit.study.defaults import Runs
from tspkit.study.functions import Entrant, function_method, with_settings
from tspkit.study.plan import Arm
from tspkit.study.runner import Runner, is_watched
from tspkit.study.series import Series, seed_of
from tspkit.study.solve import Evaluations, Seed
from tspkit.study.store import Store

Entrants = Entrant | Iterable[Entrant] | Mapping[str, Entrant]


def compare(
    instances: Any = (),
    methods: Entrants = (),
    *,
    runs: int = 5,
    evaluations: int | None = None,
    seconds: float | None = None,
    metric: str | None = None,
    seed: int = 0,
    out: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    results: str | os.PathLike[str] | pd.DataFrame | None = None,
    figures: str | None = None,
) -> Comparison:
    """Run methods on the same instances, seeds and budget, and rank them.

    Parameters
    ----------
    instances
        A list of anything that `load` takes. With `results`, it is theirs by default.
    methods
        A list of entrants, or a dict of them by label. An entrant is the name of a built-in
        method or a function `f(trial, rng)`, alone or in a pair with its settings: a dict, or a
        function of the instance that returns one.
    runs
        Of each method on each instance.
    evaluations, seconds
        The budget of one run. With neither, it is 50,000 evaluations.
    metric
        "native", "euclidean" (unrounded) or "rounded". By default it is each instance's own.
    seed
        The contest's seed, from which that of each run is derived.
    out, figures
        A folder to write the report in; and "pdf" or "svg" to have its figures in that format too.
    jobs, scheduler
        The runs made at a time, by default one for each core; or the address of a Dask scheduler.
    results
        A file or frame of finished runs, with the columns instance, algorithm and cost, and
        perhaps seed, evaluations and seconds. Its algorithms enter too, after an audit. Our own
        runs then come from the archive, where it has them.

    Returns
    -------
    Comparison
        It has the frames `gaps`, `summary`, `runs`, `unranked`, `failures` and `audit`, and
        `to_latex()` gives the table for a paper. An entrant that broke the budget is not ranked;
        `check()` raises an error for that, and for a run that failed.

    Examples
    --------
    >>> import tspkit
    >>> entrants = {"small": ("a-gwo", {"population": 10}), "chance": "random"}
    >>> contest = tspkit.compare(["eil51"], entrants, runs=3, evaluations=2000)
    >>> list(contest.gaps.index)
    ['small', 'chance']
    """
    runs, seed = number("runs", runs, Runs), number("seed", seed, Seed)
    seconds = None if seconds is None else number("seconds", seconds, Seconds)
    if evaluations is not None or seconds is None:
        evaluations = EVALUATIONS if evaluations is None else evaluations
        evaluations = number("evaluations", evaluations, Evaluations)
    given = None if results is None else entries.read_results(results)
    loaded, entrants = entries.instances_of(instances, metric, given), _labelled(methods)
    if not loaded or not (entrants or given is not None):
        raise InputError("a comparison needs at least one instance and one method")
    solvers = {label: _method(entrant, label) for label, entrant in entrants.items()}
    arms = []
    for instance in loaded:
        seeds = [seed_of(seed, instance.name, index) for index in range(runs)]
        for label, entrant in entrants.items():
            asked = solvers[label], with_settings(entrant, instance)[1], evaluations, seconds
            series = Series(entries.source_of(instance), instance.metric, *asked)
            arms.append(Arm(entries.PART, label, series, seeds))
    terms = entries.terms_of_ours(runs, evaluations, seconds, bool(entrants))
    declared, audit = None, pd.DataFrame(columns=list(Finding._fields))
    if given is not None:
        declared, audit = entries.declared_runs(given, loaded, list(entrants), evaluations, seconds)
        terms += entries.terms_of_declared(given, declared, loaded)

    folder, formats = parameters.path(out), parameters.formats(figures)
    home = ContestHome(folder, formats, results) if folder else None
    store = Store(folder / ".tspkit" / "runs.sqlite") if folder else None
    archive = None if given is None else Archive(only=["contest"])
    where = parameters.given(jobs), parameters.given(scheduler)
    frame = entries.run_all(arms, Runner(*where, store, archive, is_watched()))
    if archive and any(archive.get(arm.series).keys() & set(arm.seeds) for arm in arms):
        terms += " Runs of ours come from the archive, with the times of its machine."
    if declared is not None:
        frame = pd.concat([frame, declared], ignore_index=True) if arms else declared

    frame = rules.with_repeats(with_references(frame))
    unranked = rules.unranked(frame, audit, [each.name for each in loaded])
    frame["ranked"] = ~frame.algorithm.isin(unranked.method)
    if unknown := list(frame.instance[frame.optimum.isna()].unique()):
        terms += f" Gaps are to the best cost found on {', '.join(unknown)}: no optimum is stored."
    comparison = Comparison(frame, terms, unranked, audit, home)
    comparison.save()
    if store:
        store.forget([arm.series for arm in arms])
    for name in () if seconds else rules.unrepeatable(frame):
        warnings.warn(f"{name}: {rules.IGNORES_RNG}", stacklevel=2)
    return comparison


def _labelled(entrants: Any) -> dict[str, Entrant]:
    """Entrants by label. One without a label is named by its method and settings."""
    if isinstance(entrants, Mapping):
        return dict(zip(entries.distinct(map(str, entrants)), entrants.values(), strict=True))
    is_pair = isinstance(entrants, tuple) and any(isinstance(e, Mapping) for e in entrants)
    is_one = is_pair or isinstance(entrants, str) or not isinstance(entrants, Iterable)
    by_name = {}
    for entrant in [entrants] if is_one else entrants:
        solver, values = with_settings(entrant)
        pairs = ",".join(f"{key}={written(value)}" for key, value in values.items())
        name = as_method(solver).name + (f":{pairs}" if pairs else "")
        parts = entrant if isinstance(entrant, tuple | list) else [entrant]
        by_name[name, tuple(id(part) for part in parts if callable(part))] = entrant
    return dict(zip(entries.distinct(name for name, _ in by_name), by_name.values(), strict=True))


def _method(entrant: Entrant, label: str) -> Method:
    solver, _ = with_settings(entrant)
    if callable(solver):
        return function_method(solver, label, check_seed=True)
    return as_method(solver)
