"""Variable neighbourhood descent (VND) with pair-swaps and inversions: the paper's Fig. 4."""

import numpy as np
from numpy.random import Generator

from tspkit._compiler.jit import inline, kernel, step
from tspkit.papers.bwo.sampling import (
    INVERSION,
    PAIR_SWAP,
    Sampler,
    delta_of,
    descend_by_chance,
    new_sampler,
)
from tspkit.papers.bwo.settings import Descent, VndSettings
from tspkit.search.budget import Budget, exhausted, grant, next_iteration, offer, price
from tspkit.search.crossover import locate
from tspkit.search.descent import Route, descend, descend_fully, new_route, wake_all
from tspkit.search.moves import reverse, swap
from tspkit.search.problem import Cities
from tspkit.search.random import shuffle


@step
def _best_move(
    problem: Cities, budget: Budget, tour: np.ndarray, level: int
) -> tuple[float, int, int]:
    """The change in length and the positions of the move that gains most; zeros if none gains."""
    best, least = (0.0, 0, 0), -problem.tolerance
    for i in range(problem.size):
        for j in range(i + 1, i + 1 + grant(budget, problem.size - i - 1)):
            delta = delta_of(problem, tour, level, i, j)
            if delta < least:
                best, least = (delta, i, j), delta
    return best


@step
def can_gain(problem: Cities, budget: Budget, tour: np.ndarray, level: int) -> bool:
    """Whether a move might shorten the tour, if only by rounding error. Nothing is counted."""
    for i in range(problem.size):
        if exhausted(budget):
            return True
        for j in range(0 if level == PAIR_SWAP else i, problem.size):  # mutants swap either way
            if i != j and delta_of(problem, tour, level, i, j) < 0.0:
                return True
    return False


@step
def _by_best_moves(problem: Cities, budget: Budget, tour: np.ndarray) -> float:
    """Fig. 4, step by step. Returns the change in length."""
    change, level = 0.0, PAIR_SWAP  # 3
    while level <= INVERSION:  # 4
        delta, i, j = _best_move(problem, budget, tour, level)  # 5
        if delta < 0.0:  # 6
            if level == PAIR_SWAP:  # 7
                swap(tour, i, j)
            else:
                reverse(tour, i, j)
            change, level = change + delta, PAIR_SWAP  # 8
        else:
            level += 1  # 10
    return change


@inline
def random_moves(problem: Cities, descent: Descent) -> int:
    """How many a level tries. With none, two descents from one tour are the same."""
    return problem.size if descent == Descent.SAMPLED else int(descent == Descent.SINGLE)


@step
def improve(
    problem: Cities,
    rng: Generator,
    budget: Budget,
    route: Route,
    sampler: Sampler,
    cost: float,
    descent: Descent,
) -> float:
    """Put the route through VND, and return its new cost. `first` starts at the waiting cities."""
    change = 0.0
    if descent == Descent.FIRST:
        change = descend(problem, budget, route, True)
    elif descent == Descent.COMPLETE:
        change = descend_fully(problem, budget, route, True)
    elif descent == Descent.BEST:
        change = _by_best_moves(problem, budget, route.tour)
    elif descent != Descent.NONE:
        tries = random_moves(problem, descent)
        change = descend_by_chance(problem, rng, budget, route.tour, sampler, tries)
    if change < 0.0:
        offer(budget, route.tour, cost + change)
    return cost + change


@kernel
def vnd(problem: Cities, rng: Generator, budget: Budget, settings: VndSettings) -> None:
    """VND alone, from a random tour."""
    route, sampler = new_route(problem.size), new_sampler(problem.size)
    while next_iteration(budget):
        shuffle(rng, route.tour)
        locate(route.tour, route.position)
        wake_all(route)
        cost = price(problem, budget, route.tour)
        improve(problem, rng, budget, route, sampler, cost, settings.descent)
