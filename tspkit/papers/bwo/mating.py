"""Steps 5 to 12 of the paper's Fig. 5, compiled: mating, cannibalism and VND."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from tspkit._compiler.draws import draw_into
from tspkit._compiler.intrinsics import copy, wide
from tspkit._compiler.jit import allocating, step
from tspkit.papers.bwo.sampling import INVERSION, PAIR_SWAP, Sampler, new_sampler
from tspkit.papers.bwo.settings import BwoSettings, Crossover, Dead, Descent, Mothers, Survivors
from tspkit.papers.bwo.spiders import Spiders, admit, are_equal, census, clear, new_spiders
from tspkit.papers.bwo.vnd import improve, random_moves
from tspkit.search.budget import EVALUATIONS, Budget, exhausted, grant, price
from tspkit.search.crossover import locate, map_segment, order_crossover
from tspkit.search.descent import Route, new_route, take, wake_all, wake_new
from tspkit.search.moves import insert
from tspkit.search.problem import Cities
from tspkit.search.random import rank, span, two_below

Pair = tuple[int, int]
MOTHER = 0  # her place in the family; the children follow


class Web(NamedTuple):
    """What the matings of one iteration work on.

    A child is kept as its two cuts, and is made again if it survives. So a brood of one child for
    each city takes no more memory than a few tours do.
    """

    pop1: Spiders
    positions: np.ndarray  # the inverse of each tour in pop1
    living: np.ndarray  # places in pop1; those who may still mate come first
    saved: np.ndarray  # for each spider in pop1, whether she is in pop2 as a spared mother
    cuts: np.ndarray  # of each member of the family
    costs: np.ndarray  # of each member; infinite for a spared mother, who is not ranked
    ranking: np.ndarray  # the members, shortest tour first
    survivors: np.ndarray  # the head of `ranking`
    pop2: Spiders  # only the best are stored, since no step reads the others' tours
    tally: np.ndarray  # the number of all who were saved into pop2, and the sum of their costs
    route: Route
    sampler: Sampler
    scratch: np.ndarray


@allocating
def new_web(n: int, settings: BwoSettings) -> Web:
    """An empty web for tours of n cities."""
    children = settings.children if settings.children > 0 else n
    parents = min(settings.parents, settings.population)
    stored = max(int(settings.procreation * settings.population + 0.5), 2)
    if settings.survivors == Survivors.ALL:
        stored = max(stored, parents)
    exposed = int(settings.mothers == Mothers.EXPOSED)
    left = max(int((1.0 - settings.cannibalism) * (children + exposed) + 0.5), 1 + exposed)
    ranking = np.empty(1 + children, np.int32)
    return Web(
        new_spiders(parents, n),
        np.empty((parents, n), np.int32),
        np.empty(parents, np.int32),
        np.empty(parents, np.bool_),
        np.empty((1 + children, 2), np.int32),
        np.empty(1 + children),
        ranking,
        ranking[:left],
        new_spiders(stored, n),
        np.empty(2),
        new_route(n),
        new_sampler(n),
        np.empty((2, n), np.int32),
    )


@step
def mate(
    problem: Cities,
    rng: Generator,
    budget: Budget,
    web: Web,
    fresh: bool,
    barren: bool,
    settings: BwoSettings,
) -> float:
    """Fill pop2 from pop1, and return the mean length of all who survive.

    `fresh` parents are random tours, which have not been through VND. `barren` ones are copies of
    one tour that no move improves.
    """
    pop1 = web.pop1
    alive, _ = census(pop1)
    for k in range(alive):
        locate(pop1.tours[k], web.positions[k])
        web.living[k], web.saved[k] = k, False
    clear(web.pop2)
    web.tally[0] = web.tally[1] = 0.0
    for _ in range(settings.matings):  # 5 and 11
        if alive < 2 or exhausted(budget):
            break
        i, j = two_below(rng, alive)  # 6
        pair = wide(web.living[i]), wide(web.living[j])
        mother, father = pair if pop1.costs[pair[0]] <= pop1.costs[pair[1]] else (pair[1], pair[0])
        clones = _procreate(problem, rng, budget, web, pair, settings.crossover)  # 7
        spared = settings.mothers == Mothers.SPARED
        web.costs[MOTHER] = np.inf if spared else pop1.costs[mother]
        rank(web.costs, web.ranking)  # 9
        if spared and not web.saved[mother]:
            web.saved[mother] = True
            descent = settings.descent if fresh else Descent.NONE
            _save(web, _improve_mother(problem, rng, budget, web, mother, descent))
        survived = _save_family(
            problem, rng, budget, web, pair, mother, fresh, clones, barren, settings
        )
        if settings.dead == Dead.LEAVE:
            alive = _bury(web.living, alive, father)  # 8
            if not (spared or survived):
                alive = _bury(web.living, alive, mother)
    return web.tally[1] / web.tally[0]


@step
def _bury(living: np.ndarray, alive: int, spider: int) -> int:
    """Take a spider from among the living, and return how many are left."""
    for k in range(alive - 1):
        if living[k] == spider:
            insert(living, k, alive - 1)
    return alive - 1


@step
def _make_child(web: Web, pair: Pair, member: int, kind: Crossover) -> None:
    """Put a child's tour in the route. The parents take turns to be the first."""
    a, b = pair if member % 2 == 1 else (pair[1], pair[0])
    first, second, child = web.pop1.tours[a], web.pop1.tours[b], web.route.tour
    i, j, n = wide(web.cuts[member, 0]), wide(web.cuts[member, 1]), len(child)
    if kind == Crossover.PMX:
        copy(first, child)
        copy(web.positions[a], web.scratch[0])
        map_segment(child, web.scratch[0], second, i, j)
    elif kind == Crossover.ORDER:
        order_crossover(first, second, i, j, child, web.scratch[0])
    else:  # OX reads from j, so the second parent is turned until its start is there
        copy(second[: n - j], web.scratch[1, j:])
        copy(second[n - j :], web.scratch[1])
        order_crossover(first, web.scratch[1], i, j, child, web.scratch[0])


@step
def _procreate(
    problem: Cities, rng: Generator, budget: Budget, web: Web, pair: Pair, kind: Crossover
) -> bool:
    """Draw and price the children of a pair.

    Returns whether they are clones, as those of twins are under OX and PMX. Only the first clone
    is then made, though each is drawn and counted as if it had been.
    """
    twins = are_equal(web.pop1.tours[pair[0]], web.pop1.tours[pair[1]])
    clones = twins and kind != Crossover.ORDER_FROM_START
    for member in range(1, len(web.costs)):
        if exhausted(budget):
            web.costs[member] = np.inf
            continue
        web.cuts[member, 0], web.cuts[member, 1] = span(rng, problem.size + 1)
        if clones and member > 1:
            grant(budget, 1)
            web.costs[member] = web.costs[1]
        else:
            _make_child(web, pair, member, kind)
            web.costs[member] = price(problem, budget, web.route.tour)
    return clones


@step
def _save(web: Web, cost: float) -> None:
    """Save the route's tour into pop2."""
    admit(web.pop2, web.route.tour, cost)
    web.tally[0] += 1.0
    web.tally[1] += cost


@step
def _improve_mother(
    problem: Cities, rng: Generator, budget: Budget, web: Web, mother: int, descent: Descent
) -> float:
    take(web.route, web.pop1.tours[mother])
    if descent == Descent.FIRST:
        wake_all(web.route)
    return improve(problem, rng, budget, web.route, web.sampler, web.pop1.costs[mother], descent)


@step
def _save_family(
    problem: Cities,
    rng: Generator,
    budget: Budget,
    web: Web,
    pair: Pair,
    mother: int,
    fresh: bool,
    clones: bool,
    barren: bool,
    settings: BwoSettings,
) -> bool:
    """Steps 10 and 12: each survivor goes through VND into pop2. Is the mother one of them?"""
    route, descent, tries = web.route, settings.descent, random_moves(problem, settings.descent)
    cost, spent, repeats, survived = np.inf, 0, False, False
    for k in range(len(web.survivors)):
        member = web.survivors[k]
        if exhausted(budget):
            break
        if member == MOTHER:
            cost = _improve_mother(problem, rng, budget, web, mother, descent)
            repeats, survived = False, True
        elif repeats:  # this clone's descent would be the last one's
            grant(budget, spent)
            for _ in (PAIR_SWAP, INVERSION):
                draw_into(rng, web.sampler.draws[:tries])
        else:
            if clones:
                copy(web.pop1.tours[mother], route.tour)
            else:
                _make_child(web, pair, member, settings.crossover)
            if descent == Descent.FIRST or descent == Descent.COMPLETE:
                locate(route.tour, route.position)
            if descent == Descent.FIRST and fresh:
                wake_all(route)
            elif descent == Descent.FIRST and not clones:  # where it differs from both parents
                wake_new(route, web.positions[pair[0]], web.positions[pair[1]])
            before = budget.counts[EVALUATIONS]
            cost = improve(problem, rng, budget, route, web.sampler, web.costs[member], descent)
            spent = budget.counts[EVALUATIONS] - before
            repeats = clones and (barren or tries == 0)
        _save(web, cost)
    return survived
