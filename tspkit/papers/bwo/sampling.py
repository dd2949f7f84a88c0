"""The paper's Fig. 4 with random moves, which is where `descent=sampled` spends its time."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from tspkit._compiler.draws import draw_into
from tspkit._compiler.intrinsics import copy, wide
from tspkit._compiler.jit import allocating, by_problem, inline, step
from tspkit.search.budget import EVALUATIONS, Budget, grant
from tspkit.search.moves import reverse, reverse_delta, swap, swap_delta
from tspkit.search.problem import Cities, NarrowMatrix, distance

PAIR_SWAP, INVERSION = range(2)


class Sampler(NamedTuple):
    """Working room."""

    draws: np.ndarray
    firsts: np.ndarray  # the positions i < j that each draw stands for
    lasts: np.ndarray
    ring: np.ndarray  # the tour, between its last city and its first
    edges: np.ndarray  # the length of each edge of the ring


@allocating
def new_sampler(n: int) -> Sampler:
    """Room for tours of n cities."""
    firsts, lasts = np.empty(n, np.uint32), np.empty(n, np.uint32)
    return Sampler(np.empty(n), firsts, lasts, np.empty(n + 2, np.int32), np.empty(n + 1))


@inline
def delta_of(problem: Cities, tour: np.ndarray, level: int, i: int, j: int) -> float:
    """The change in length that a pair-swap or an inversion would make."""
    if level == PAIR_SWAP:
        return swap_delta(problem, tour, i, j)
    return reverse_delta(problem, tour, i, j)


@step
def descend_by_chance(
    problem: Cities, rng: Generator, budget: Budget, tour: np.ndarray, sampler: Sampler, tries: int
) -> float:
    """Make the first of `tries` random moves that gains, level by level; return the change.

    Moves are drawn ahead, but no more than a level has left. A gain starts both levels again, so
    every draw is used, and the run is that of drawing one by one.
    """
    copy(tour, sampler.ring[1:])
    for edge in range(problem.size):
        _measure(problem, sampler, edge)
    change, level, left, at, end = 0.0, PAIR_SWAP, tries, 0, 0  # 3
    while level <= INVERSION:  # 4
        if at == end:
            at, end = 0, _draw(rng, sampler, problem.size, left)
        stop = at + grant(budget, end - at)
        if stop == at:
            break
        k, delta = _first_gain(problem, sampler, level, at, stop)  # 5
        if delta < 0.0:  # 6
            budget.counts[EVALUATIONS] -= stop - k - 1
            _move(problem, sampler, level, k)  # 7
            change, level, left, at = change + delta, PAIR_SWAP, tries, k + 1  # 8
        elif stop - at < left:
            left, at = left - (stop - at), stop
        else:
            level, left, at = level + 1, tries, stop  # 10
    copy(sampler.ring[1:-1], tour)
    return change


@step
def _draw(rng: Generator, sampler: Sampler, n: int, count: int) -> int:
    """So many times `random.span`. In 32 bits, the processor works out several at once."""
    draw_into(rng, sampler.draws[:count])
    for k in range(count):
        i = np.int32(sampler.draws[k] * n)
        j = np.int32((sampler.draws[k] * n - i) * (n - 1))
        j = np.int32(j + (j >= i))
        sampler.firsts[k], sampler.lasts[k] = min(i, j), max(i, j)
    return count


@inline
def _first_gain(
    problem: Cities, sampler: Sampler, level: int, at: int, stop: int
) -> tuple[int, float]:
    """The first drawn move from `at` that gains, and its change in length; 0 if there is none."""
    # Unsigned indices spare the test for negative ones.
    before, tour, after = sampler.ring, sampler.ring[1:-1], sampler.ring[2:]
    into, out_of = sampler.edges, sampler.edges[1:]
    for k in range(np.uint64(at), np.uint64(stop)):
        i, j = sampler.firsts[k], sampler.lasts[k]
        added = _length(problem, tour[j], before[i]) + _length(problem, tour[i], after[j])
        removed = into[i] + out_of[j]
        if level == PAIR_SWAP:
            added += _length(problem, tour[j], after[i]) + _length(problem, tour[i], before[j])
            removed += out_of[i] + into[j]
        if added < removed:  # true of every gain, and of little else but swaps of neighbours
            delta = delta_of(problem, tour, level, wide(i), wide(j))
            if delta < -problem.tolerance:
                return wide(k), delta
    return stop, 0.0


@by_problem
def _length(problem: Cities, a: int, b: int) -> float:
    return distance(problem, a, b)


@_length.register(NarrowMatrix)
def _whole_length(problem: NarrowMatrix, a: int, b: int) -> int:
    """Whole numbers are quicker to add than to convert."""
    return wide(problem.weights[np.uint32(a), np.uint32(b)])


@inline
def _measure(problem: Cities, sampler: Sampler, edge: int) -> None:
    """Note the length of the edge into a position. The one that closes the tour is at both ends."""
    n, ring, edges = problem.size, sampler.ring, sampler.edges
    if 0 < edge < n:
        edges[edge] = distance(problem, ring[edge], ring[edge + 1])
    else:
        ring[0], ring[n + 1] = ring[n], ring[1]
        edges[0] = edges[n] = distance(problem, ring[0], ring[1])


@inline
def _move(problem: Cities, sampler: Sampler, level: int, k: int) -> None:
    i, j = wide(sampler.firsts[k]), wide(sampler.lasts[k])
    if level == PAIR_SWAP:
        swap(sampler.ring, i + 1, j + 1)
        _measure(problem, sampler, i + 1)
        _measure(problem, sampler, j)
    else:
        reverse(sampler.ring, i + 1, j + 1)
        reverse(sampler.edges, i + 1, j)
    _measure(problem, sampler, i)
    _measure(problem, sampler, j + 1)
