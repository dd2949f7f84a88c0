"""Watch a run."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from tspkit.errors import InputError
from tspkit.extras.files.load import load
from tspkit.methods.table import as_method
from tspkit.search.budget import EVALUATIONS
from tspkit.show.animation import Animation, film
from tspkit.study.replay import Moment, moments, thinned
from tspkit.study.solve import run

SPACING = 1.005  # the least ratio of the evaluations of two solutions that are drawn as tried


def animate(
    instance: Any,
    method: str | Callable[..., Any],
    seed: int = 0,
    *,
    metric: str | None = None,
    evaluations: int | None = None,
    **settings: Any,
) -> Animation:
    """Show the best solution of a run as it improves. Watching does not change the run.

    Each frame marks the edges or vessels that have changed. For a function of your own, the
    costs of the other solutions that it priced are drawn too.

    Parameters
    ----------
    instance, method, seed, metric, evaluations, **settings
        As for `solve`. A built-in method's run is repeated up to each frame, so this takes a
        few times as long as `solve`, and a budget in `seconds` is refused. If a schedule
        follows a budget of `evaluations`, the frames are caught in passing, and may be few.

    Returns
    -------
    Animation
        A notebook plays it, and its `save("run.gif")` writes it. Its `result` is the run.

    Examples
    --------
    >>> import tspkit
    >>> film = tspkit.animate("eil51", "sa")
    >>> film.result.tour == tspkit.solve("eil51", "sa").tour
    True
    """
    if "seconds" in settings:
        raise InputError("a run on the clock cannot be repeated; give `evaluations` to animate it")
    loaded = load(instance, metric)
    if not callable(method):
        found = as_method(method)
        result = run(loaded, found, settings, seed, evaluations)
        return film(result, moments(result, found, settings, evaluations and int(evaluations)))
    seen: list[Moment] = []
    tried: list[tuple[int, float]] = []
    watched = as_method(_noting(method, seen, tried), warm=False)
    result = run(loaded, watched, settings, seed, evaluations)
    last = Moment(int(result.trace[-1, 0]), result.cost, result.solution)
    return film(result, thinned(result, [*seen, last]), np.array(tried))


def _noting(
    function: Callable[..., Any], seen: list[Moment], tried: list[tuple[int, float]]
) -> Callable[..., Any]:
    """The same function. Its improvements go into `seen`, and some other costs into `tried`."""

    @functools.wraps(function)
    def noting(trial: Any, *args: Any, **kwargs: Any) -> Any:
        price, budget = trial.cost, trial._budget

        def cost(solution: Any) -> float:
            value = price(solution)
            spent = int(budget.counts[EVALUATIONS])
            if not tried or spent >= SPACING * tried[-1][0]:
                tried.append((spent, value))
            if budget.cost[0] < (seen[-1].cost if seen else np.inf):
                seen.append(Moment(spent, float(budget.cost[0]), budget.best.copy()))
            return value

        trial.cost = cost
        return function(trial, *args, **kwargs)

    return noting
