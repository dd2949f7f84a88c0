"""Small instances and scripted random numbers, for worked examples of update rules."""

import numpy as np

from tspkit.extras.files.load import load
from tspkit.problems.berths import Berths
from tspkit.search.budget import new_budget
from tspkit.search.packing import pack


class Draws:
    """Stands in for a generator, and gives these numbers in turn."""

    def __init__(self, *numbers):
        self.numbers = iter(numbers)

    def random(self):
        return next(self.numbers)


def cities(n, seed=0):
    """Random cities whose distances are all different."""
    weights = np.triu(np.random.default_rng(seed).uniform(1, 100, (n, n)), 1)
    return pack(load(weights + weights.T))


def flat(n):
    """Cities whose tours are all of one length, so that no search gains."""
    return pack(load(1.0 - np.eye(n)))


def harbour(vessels, berths, seed=0):
    """A crowded quay without tight windows, where only the first berth takes every vessel."""
    rng = np.random.default_rng(seed)
    handling = rng.integers(1, 50, (vessels, berths))
    handling[:, 1:] *= rng.random((vessels, berths - 1)) < 0.8
    arrival, weight = rng.integers(0, 40, vessels), rng.integers(1, 4, vessels)
    opens = rng.integers(0, 10, berths)
    return pack(Berths("harbour", handling, arrival, arrival + 999, weight, opens, opens + 999))


def length(problem, tour):
    return problem.weights[tour, np.roll(tour, 1)].sum()


def budget_for(problem):
    return new_budget(problem.size)
