"""The Python twins of the commands that fit in a few lines."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from tspkit.extras.files import solutions
from tspkit.extras.files.load import load
from tspkit.extras.proofs import exact
from tspkit.problems.berths import Berths
from tspkit.search.settings import Seconds, number

if TYPE_CHECKING:  # these are imported when used, since numba takes a while
    from tspkit.api.verify import Verification
    from tspkit.study.solve import Result

STARTED_ABOVE = 150  # cities; below it HiGHS needs no help


def solve(
    instance: Any,
    method: str | Callable[..., Any],
    seed: int = 0,
    *,
    metric: str | None = None,
    evaluations: int | None = None,
    seconds: float | None = None,
    **settings: Any,
) -> "Result":
    """Run a method once.

    Parameters
    ----------
    instance
        Anything that `load` takes: a catalogue name, a file, an array or a frame.
    method
        The name of one of `methods()`, or a function `f(trial, rng)`; see `Trial`.
    seed
        The same seed gives the same run, unless `seconds` ends it.
    metric
        "native", "euclidean" (unrounded) or "rounded". By default it is the instance's own.
    evaluations, seconds
        Stop after so many priced candidates, or so much time on the clock. Either takes the
        place of the method's iterations, unless those are set too.
    **settings
        The method's settings, which `methods(name)` lists, or a function's keyword arguments.

    Returns
    -------
    Result
        The best tour or schedule, its cost and gap, and what the run spent.

    Raises
    ------
    InputError
        If the instance, the method or a setting cannot be used.
    RunError
        If the run gives no solution.

    Examples
    --------
    >>> import tspkit
    >>> result = tspkit.solve("eil51", "2-opt", seed=1, evaluations=20_000)
    >>> result.evaluations, result.optimum, result.gap_pct < 5
    (20000, 426.0, True)
    """
    from tspkit.methods.table import as_method
    from tspkit.study.functions import with_settings
    from tspkit.study.solve import run

    solver, values = with_settings((method, settings))
    loaded, found = load(instance, metric), as_method(solver, warm=seconds is not None)
    return run(loaded, found, values, seed, evaluations, seconds)


def evaluate(instance: Any, solution: Any, metric: str | None = None) -> float:
    """Check a tour or schedule, and price it.

    Parameters
    ----------
    instance
        Anything that `load` takes.
    solution
        A tour, or a schedule of (vessel, berth, start), counting from 0. Or the path of a file
        that holds one, counting from 1.
    metric
        "native", "euclidean" (unrounded) or "rounded". By default it is the instance's own.

    Returns
    -------
    float
        The length of the tour, or the vessels' weighted waiting and handling time.

    Raises
    ------
    InputError
        If a city is missing or repeated, or the schedule is infeasible.

    Examples
    --------
    >>> import tspkit
    >>> tspkit.evaluate([(0, 0), (3, 0), (3, 4)], [0, 1, 2])
    12.0
    """
    loaded, in_file = load(instance, metric), isinstance(solution, str | os.PathLike)
    if isinstance(loaded, Berths):
        return loaded.cost(solutions.read_schedule(solution, loaded) if in_file else solution)
    return loaded.cost(solutions.read_tour(solution, loaded) if in_file else solution)


def optimum(instance: Any, metric: str | None = None, seconds: float = 60.0) -> exact.Optimum:
    """Prove the optimum with the HiGHS solver, or bound it.

    Parameters
    ----------
    instance
        Anything that `load` takes.
    metric
        "native", "euclidean" (unrounded) or "rounded". By default it is the instance's own.
    seconds
        After about so long, give up the proof.

    Returns
    -------
    Optimum
        The best `tour` or `schedule`, its `cost`, a `lower_bound`, and whether it is `proven`.

    Examples
    --------
    >>> import tspkit
    >>> best = tspkit.optimum("burma14")
    >>> best.cost, best.proven
    (3323.0, True)
    """
    loaded, start = load(instance, metric), None
    seconds = number("seconds", seconds, Seconds)
    if not isinstance(loaded, Berths) and loaded.size > STARTED_ABOVE:
        start = solve(
            loaded, "chained-lk", seconds=max(min(seconds / 10, loaded.size / 500), 0.01)
        ).tour
    return exact.prove(loaded, seconds, start)


def verify(sample: int = 20, seed: int = 0, jobs: int | None = None) -> "Verification":
    """Recompute a random sample of the archived runs, and recheck every stored best solution.

    Parameters
    ----------
    sample
        The number of runs to recompute. A sample of N leaves out runs that took over N seconds.
    seed
        It chooses the sample.
    jobs
        Runs at a time. By default there is one for each core.

    Returns
    -------
    Verification
        `faults` has a line for each difference; `runs` and `solutions` count what was checked.

    Examples
    --------
    >>> import tspkit
    >>> tspkit.verify(sample=0).faults
    []
    """
    from tspkit.api.verify import verify as check
    from tspkit.study.archive import Archive
    from tspkit.study.runner import Runner, is_watched

    return check(sample, seed, Runner(jobs, progress=is_watched()), Archive())
