"""Hybrid BWO, compiled. reference.py has the same search in plain Python: read that first.

Step numbers are those of the paper's Fig. 5.
"""

import numpy as np
from numpy.random import Generator

from tspkit._compiler.intrinsics import copy
from tspkit._compiler.jit import kernel, step
from tspkit.papers.bwo.mating import mate, new_web
from tspkit.papers.bwo.sampling import INVERSION, PAIR_SWAP
from tspkit.papers.bwo.settings import BwoSettings, Crossover, Mutants, Restart, Survivors
from tspkit.papers.bwo.spiders import Spiders, admit_all, are_all, census, new_spiders, select
from tspkit.papers.bwo.vnd import can_gain, random_moves
from tspkit.search.budget import (
    EVALUATIONS,
    ITERATION,
    ITERATIONS,
    LIMIT,
    UNLIMITED,
    Budget,
    afford,
    exhausted,
    grant,
    next_iteration,
    offer,
)
from tspkit.search.construct import populate
from tspkit.search.moves import swap, swap_delta
from tspkit.search.problem import Cities, cost_of
from tspkit.search.random import below, two_below


@kernel
def hybrid_bwo(problem: Cities, rng: Generator, budget: Budget, settings: BwoSettings) -> None:
    """The paper's Fig. 5. The budget keeps the best tour (step 26)."""
    n, size = problem.size, settings.population  # 1
    pop, pop3 = new_spiders(size, n), new_spiders(int(settings.mutation_rate * size + 0.5), n)
    web = new_web(n, settings)
    pop1, pop2 = web.pop1, web.pop2
    fresh, barren, limit, old_mean, unsettled = True, False, 0, np.inf, np.inf
    while next_iteration(budget):  # 4
        if fresh:
            populate(problem, rng, budget, pop.tours, pop.costs)  # 2
            select(pop, pop1)  # 3
            barren, unsettled = False, np.inf
        began, cost = budget.counts[EVALUATIONS], pop1.costs[0]
        were_twins = are_all(pop1, pop1.tours[0], cost)
        mean = mate(problem, rng, budget, web, fresh, barren, settings)  # 5 to 12
        if exhausted(budget):
            return
        select(pop2, pop1)  # 12
        if settings.survivors == Survivors.BEST:
            count, total = census(pop2)
            mean = total / count
        if abs(mean - old_mean) <= problem.tolerance:  # 13
            limit += 1  # 14
        old_mean, fresh = mean, False
        if limit > settings.limit:  # 16
            select(pop, pop1)  # 17
            limit, fresh = 0, settings.restart == Restart.FRESH
        mutate(problem, rng, budget, pop1, pop3)  # 19 to 23
        select(pop2, pop)  # 24
        admit_all(pop, pop3)
        if settings.mutants == Mutants.MATE:
            admit_all(pop1, pop3)
        if were_twins and cost < unsettled and _may_skip(budget, settings):
            tour = pop2.tours[0]
            if are_all(pop1, tour, cost) and are_all(pop2, tour, cost):
                barren = _is_final(problem, budget, tour, cost, settings)
                if barren and settings.restart == Restart.POP:
                    _count_the_rest(budget, budget.counts[EVALUATIONS] - began)
                    return
                unsettled = cost  # so that the proof is not tried again on the same tour


@step
def mutate(problem: Cities, rng: Generator, budget: Budget, pop1: Spiders, pop3: Spiders) -> None:
    """Fill pop3 with mutants: each is a random parent with two cities swapped."""
    parents, _ = census(pop1)
    for k in range(len(pop3.costs)):
        if afford(budget):
            parent = below(rng, parents)
            i, j = two_below(rng, problem.size)
            copy(pop1.tours[parent], pop3.tours[k])
            pop3.costs[k] = pop1.costs[parent] + swap_delta(problem, pop3.tours[k], i, j)
            swap(pop3.tours[k], i, j)
            offer(budget, pop3.tours[k], pop3.costs[k])


# The early end. Suppose that an iteration begins and ends with copies of one tour. Their children
# are that tour again, and a descent without chance has just left it as it was. If no random move
# can shorten it either, no mutant can displace it, and a restart from pop brings it back. Every
# later iteration then finds nothing, and spends what this one spent. Where a restart brings new
# tours the run goes on, but until then its random moves are only drawn and counted.


@step
def _may_skip(budget: Budget, settings: BwoSettings) -> bool:
    """A run that is limited by evaluations or time does all its work, so that its pace is true."""
    by_iterations = budget.counts[LIMIT] == UNLIMITED and budget.counts[ITERATIONS] < UNLIMITED
    return by_iterations and settings.crossover != Crossover.ORDER_FROM_START


@step
def _is_final(
    problem: Cities, budget: Budget, tour: np.ndarray, cost: float, settings: BwoSettings
) -> bool:
    """Whether neither a random move nor the rounding error of a new pricing can beat `cost`."""
    if cost_of(problem, tour) != cost or can_gain(problem, budget, tour, PAIR_SWAP):
        return False
    return not (
        random_moves(problem, settings.descent) and can_gain(problem, budget, tour, INVERSION)
    )


@step
def _count_the_rest(budget: Budget, each: int) -> None:
    left = budget.counts[ITERATIONS] - budget.counts[ITERATION]
    grant(budget, min(left, UNLIMITED // each) * each)
