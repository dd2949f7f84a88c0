"""The least and the most that a solution of an instance can cost, under each metric."""

import math
from fractions import Fraction
from functools import cache

import numpy as np

from tspkit.extras.audit.cells import Cell, shown
from tspkit.extras.files.load import load
from tspkit.extras.files.solutions import read_tour
from tspkit.paths import DATA
from tspkit.problems import optima
from tspkit.problems.catalogue import CATALOGUE
from tspkit.problems.tsp import TSP

BELOW, ABOVE = "below", "above"
# The optima in TSPLIB's manual (Reinelt, 1995) that its list of solutions has since changed.
IN_THE_MANUAL = {"ali535": 202310, "dsj1000": 18659688, "tsp225": 3919}
NAMES = {
    "native": "TSPLIB's distances",
    "euclidean": "unrounded Euclidean distances",
    "rounded": "rounded Euclidean distances",
}


def candidates(cell: Cell) -> tuple[str, ...]:
    """The distinct metrics of the cell's instance, or the stated one where that applies."""
    possible = optima.possible_metrics(cell.instance)
    if cell.metric is None:
        return possible
    stated = optima.distinct_metric(cell.instance, cell.metric)
    return (stated,) if stated in possible else possible[:1]


@cache
def least(instance: str, metric: str) -> float:
    """A cost that no solution is below."""
    return optima.known_lower_bound(instance, metric) or 0.0


@cache
def optimum_range(instance: str, metric: str) -> tuple[float, float]:
    """What is known of the optimum: the same number twice if it is proven."""
    low, high = least(instance, metric), optima.known_upper_bound(instance, metric) or math.inf
    path = DATA / "instances" / "tours" / f"{instance}.opt.tour"
    if low < high and path.is_file():  # TSPLIB's optimal tour is a good one under any metric
        cities = _tsp(instance, metric)
        high = min(high, cities.cost(read_tour(path, cities)))
    return low, high


@cache
def longest(instance: str, metric: str) -> float:
    """A length that no tour exceeds: half the sum of each city's two longest edges."""
    if instance not in CATALOGUE or CATALOGUE[instance].origin != "shipped":
        return math.inf
    return float(np.partition(_tsp(instance, metric).matrix(), -2, axis=1)[:, -2:].sum() / 2)


@cache
def _with_short_distances(instance: str) -> float:
    """The length of the best unrounded tour in a program that keeps two or three decimals."""
    if (tour := optima.known_tour(instance, "euclidean")) is None:
        return math.inf
    edges = _tsp(instance, "euclidean").distance(tour, np.roll(tour, 1))
    return min(round(edges.round(decimals).sum(), decimals) for decimals in (2, 3)) + 1e-9


def _tsp(instance: str, metric: str) -> TSP:
    loaded = load(instance, metric=metric)
    assert isinstance(loaded, TSP)
    return loaded


def out_of_range(instance: str, metric: str, low: float | Fraction, high: float | Fraction) -> str:
    """`BELOW` or `ABOVE` if no solution costs from `low` up to, but short of, `high`; else ""."""
    bound, low, high = least(instance, metric), float(low), float(high)
    if metric == "native":
        bound = min(bound, IN_THE_MANUAL.get(instance, bound))
    if high <= bound:
        near = metric == "euclidean" and high > 0.99 * bound
        return "" if near and high > _with_short_distances(instance) else BELOW
    return ABOVE if low > 1.5 * bound and low > longest(instance, metric) else ""


def in_words(instance: str, objections: dict[str, str]) -> str:
    """In words, the optimum or the longest tour under each metric that objects on that ground."""
    below, above = [], []
    for metric, objection in objections.items():
        if objection == BELOW:
            below.append(optimum_in_words(instance, metric))
        elif objection == ABOVE:
            above.append(f"{shown(longest(instance, metric), 2)} with {NAMES[metric]}")
    parts = [f"below {' and '.join(below)}"] if below else []
    if above:
        parts.append(f"longer than any tour, which is at most {' and '.join(above)}")
    return "; it is ".join(parts)


def optimum_in_words(instance: str, metric: str) -> str:
    kind = "lower bound" if optima.known_optimum(instance, metric) is None else "optimum"
    under = f" with {NAMES[metric]}" if len(optima.possible_metrics(instance)) > 1 else ""
    return f"the {kind} {shown(least(instance, metric))}{under}"
