"""Instances as compiled code sees them, and the cost of a solution.

Every solution is an int32 permutation: a tour, or vessels and separators (`Berths.decode`).
"""

from typing import NamedTuple

import numpy as np

from tspkit._compiler.jit import by_problem, inline, step
from tspkit.problems import metrics

MATRIX_LIMIT = 1000  # above it a matrix leaves the processor's cache, and computing is faster
NARROW_ABOVE = 350  # cities whose matrix of float64 still fits a second-level cache of 1 MB
NEIGHBOURS = 16


class Matrix(NamedTuple):
    """Cities whose distances are looked up."""

    size: int
    tolerance: float  # a gain smaller than this is rounding noise
    near: np.ndarray  # (size, k): each city's nearest others, nearest first
    weights: np.ndarray


class NarrowMatrix(Matrix):
    """A large matrix of whole numbers, held exactly in 16 bits: a quarter of the memory.

    It is a class of its own because kernels are compiled anew for it.
    """


class Points(NamedTuple):
    """Cities whose distances are computed, so that memory is linear in their number."""

    size: int
    tolerance: float
    near: np.ndarray
    points: np.ndarray
    rule: int


class Quay(NamedTuple):
    """Vessels and berths. `size` counts the genes: the vessels and the separators."""

    size: int
    tolerance: float
    vessels: int
    penalty: int  # per forbidden berth or unit of lateness; above any feasible cost
    handling: np.ndarray  # (vessels, berths), 0 where forbidden
    latest: np.ndarray  # (vessels, berths): the latest end of service
    arrival: np.ndarray
    weight: np.ndarray
    opens: np.ndarray


Cities = Matrix | Points
Problem = Matrix | Points | Quay

_measure = step(metrics.measure)


@by_problem
def distance(problem: Matrix, a: int, b: int) -> float:
    """The distance between two cities."""
    # Unsigned indices spare the test for negative ones.
    return np.float64(problem.weights[np.uint32(a), np.uint32(b)])


@distance.register(Points)
def _computed_distance(problem: Points, a: int, b: int) -> float:
    p, i, j = problem.points, np.uint32(a), np.uint32(b)
    if problem.rule > metrics.ROUNDED:
        return _measure(problem.rule, p[i, 0], p[i, 1], p[i, 2], p[j, 0], p[j, 1], p[j, 2])
    dx, dy, dz = p[i, 0] - p[j, 0], p[i, 1] - p[j, 1], p[i, 2] - p[j, 2]
    length = np.sqrt(dx * dx + dy * dy + dz * dz)
    return np.floor(length + 0.5) if problem.rule == metrics.ROUNDED else length


@by_problem
def cost_of(problem: Cities, solution: np.ndarray) -> float:
    """The cost of a whole solution, not counted as an evaluation (see `budget.price`)."""
    # Two sums, so that one addition need not wait for the other.
    n = len(solution)
    even, odd = distance(problem, solution[n - 1], solution[0]), 0.0
    for k in range((n - 1) // 2):
        odd += distance(problem, solution[2 * k], solution[2 * k + 1])
        even += distance(problem, solution[2 * k + 1], solution[2 * k + 2])
    if n % 2 == 0:
        odd += distance(problem, solution[n - 2], solution[n - 1])
    return even + odd


@inline
def serve(quay: Quay, vessel: int, berth: int, free: int) -> tuple[int, float]:
    """The end of service and the cost of a vessel at a berth that is free from time `free`."""
    v, b = np.uint32(vessel), np.uint32(berth)
    end = max(free, quay.arrival[v]) + quay.handling[v, b]
    faults = max(end - quay.latest[v, b], 0) + (quay.handling[v, b] == 0)
    return end, float(quay.weight[v] * (end - quay.arrival[v])) + float(quay.penalty) * faults


@cost_of.register(Quay)
def _service_time(problem: Quay, solution: np.ndarray) -> float:
    berth, free, total = 0, problem.opens[0], 0.0
    for i in range(len(solution)):
        if solution[i] >= problem.vessels:
            berth += 1
            free = problem.opens[berth]
        else:
            free, cost = serve(problem, solution[i], berth, free)
            total += cost
    return total
