"""Moves on berth queues, and the single-solution searches that tours and berths share."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scripted import budget_for, cities, harbour, length

from tspkit.extras.files.load import load
from tspkit.problems.berths import Berths
from tspkit.search import berth_moves as quay
from tspkit.search import generic_moves as neighbours
from tspkit.search import local_search as walk
from tspkit.search.budget import EVALUATIONS, UNLIMITED
from tspkit.search.construct import random_solution
from tspkit.search.generic_moves import Swaps
from tspkit.search.packing import pack, pack_points
from tspkit.search.problem import cost_of, distance

SEEDS = st.integers(0, 10**6)


def start(problem, seed):
    random_solution(problem, np.random.default_rng(seed), solution := np.empty(problem.size, "i4"))
    return solution


def test_a_worked_schedule():
    handling, ones = np.array([[3, 5], [2, 0], [4, 4]]), np.ones(3, int)
    arrival, opens = np.array([0, 1, 1]), np.array([0, 2])
    instance = Berths("three", handling, arrival, 99 * ones, ones, opens, opens + 99)
    genes = np.array([0, 1, 3, 2], np.int32)
    assert instance.decode(genes) == [(0, 0, 0), (1, 0, 3), (2, 1, 2)]
    assert cost_of(pack(instance), genes) == instance.cost(instance.decode(genes)) == 3 + 4 + 5


@given(st.integers(1, 9), st.integers(1, 4), st.sampled_from(Swaps), st.booleans(), SEEDS)
def test_moves_and_their_bounds_against_recomputation(vessels, berths, swaps, tight, seed):
    problem, rng = harbour(vessels, berths, seed), np.random.default_rng(seed)
    if tight:  # lateness is priced too
        problem = problem._replace(latest=problem.latest // 15)
    genes, line = start(problem, seed), quay.new_timeline(problem.size)
    neighbours.begin(problem, genes, line)
    for _ in range(40):
        i, j = neighbours.pick(problem, line, swaps, rng.random())
        delta, before = (
            neighbours.move_cost(problem, genes, line, swaps, i, j),
            cost_of(problem, genes),
        )
        neighbours.prepare_bounds(problem, genes, line)
        assert neighbours.least_move_cost(problem, genes, line, i, j) <= delta
        if delta < np.inf:
            old = genes.copy()
            neighbours.make_move(problem, genes, line, i, j)
            assert cost_of(problem, genes) == before + delta
            assert not neighbours.is_idle(problem, i, j) or (old == genes).all()


@given(st.integers(2, 9), st.integers(1, 4), SEEDS)
def test_the_cheapest_place_against_trying_all(vessels, berths, seed):
    problem = harbour(vessels, berths, seed)
    genes = start(problem, seed)
    rest = genes[genes != 0]
    costs = [cost_of(problem, np.insert(rest, p, 0)) for p in range(len(genes))]
    part = np.append(rest, 0).astype(np.int32)
    neighbours.begin(problem, rest, line := quay.new_timeline(problem.size))
    neighbours.place_last(problem, budget_for(problem), part, line)
    assert cost_of(problem, part) == line.cost[: len(part)].sum() == min(costs)


@given(st.integers(3, 20), st.booleans(), SEEDS)
def test_reversals_and_their_bounds_against_recomputation(n, computed, seed):
    rng = np.random.default_rng(seed)
    problem = (pack_points if computed else pack)(load(100 * rng.random((n, 2)), "rounded"))
    tour, line, swaps = start(problem, seed), quay.new_timeline(n), Swaps.VESSELS
    neighbours.begin(problem, tour, line)
    for draw in rng.random(20):
        i, j = neighbours.pick(problem, line, swaps, draw)
        delta, before = (
            neighbours.move_cost(problem, tour, line, swaps, i, j),
            cost_of(problem, tour),
        )
        assert neighbours.least_move_cost(problem, tour, line, i, j) <= delta
        neighbours.make_move(problem, tour, line, i, j)
        assert cost_of(problem, tour) == before + delta


@given(st.integers(2, 12), st.integers(1, 11), SEEDS)
def test_rebuilding_a_tour_against_trying_every_place(n, d, seed):
    problem, d = cities(max(n, 3), seed), min(d, n - 1)
    tour = start(problem, seed)
    rest, rng = tour.tolist(), np.random.default_rng(seed)
    for city in [rest.pop(int(rng.random() * len(rest))) for _ in range(d)]:
        trials = [[*rest[:p], city, *rest[p:]] for p in range(len(rest))]
        rest = min(trials, key=lambda trial: length(problem, trial))
    line = quay.new_timeline(problem.size)
    walk.rebuild(problem, np.random.default_rng(seed), budget_for(problem), tour, line, d)
    assert length(problem, tour) == pytest.approx(length(problem, rest))


@pytest.mark.parametrize(
    ("name", "metric", "kind"),
    [
        ("lin318", "native", np.float64),
        ("rat575", "native", np.uint16),
        ("rat575", "euclidean", np.float64),
    ],
)
def test_a_large_matrix_is_narrowed_only_where_that_is_exact(name, metric, kind):
    instance = load(name, metric)
    problem = pack(instance)
    assert problem.weights.dtype == kind
    assert np.array_equal(problem.weights, instance.matrix())
    assert distance(problem, 0, 1) - distance(problem, 0, 300) < 0  # no unsigned arithmetic


SEARCHES = {
    "hill climbing": (walk.hill_climb, UNLIMITED),
    "late acceptance": (walk.late_acceptance, np.empty(5)),
    "annealing": (walk.anneal, 50.0, 0.85, 10),
    "greedy": (walk.iterated_greedy, 5.0, False),
    "variable greedy": (walk.iterated_greedy, 5.0, True),
}


@pytest.mark.parametrize("problem", [cities(12), harbour(10, 3)], ids=["tour", "quay"])
@pytest.mark.parametrize("name", SEARCHES)
def test_a_search_leaves_its_best_solution_and_its_cost(problem, name):
    search, *arguments = SEARCHES[name]
    solution, budget = start(problem, 1), budget_for(problem)
    before, walker = cost_of(problem, solution), walk.new_walker(problem.size, Swaps.VACANCIES)
    rng = np.random.default_rng(0)
    cost = search(problem, rng, budget, walker, solution, before, 600, *arguments)
    assert cost == pytest.approx(cost_of(problem, solution)) == budget.cost[0]
    assert cost < before
    assert budget.counts[EVALUATIONS] < 600 + 12 * 12


@pytest.mark.parametrize("problem", [cities(12), harbour(10, 3)], ids=["tour", "quay"])
def test_late_acceptance_against_the_textbook_loop(problem):
    solution, walker = start(problem, 2), walk.new_walker(problem.size, Swaps.VACANCIES)
    current, cost = solution.copy(), cost_of(problem, solution)
    arguments = budget_for(problem), walker, solution, cost, 900, np.empty(7)
    found = walk.late_acceptance(problem, np.random.default_rng(5), *arguments)
    history, best = [cost] * 7, cost
    for k, draw in enumerate(np.random.default_rng(5).random(900)):
        neighbours.begin(problem, candidate := current.copy(), walker.line)
        move = neighbours.pick(problem, walker.line, Swaps.VACANCIES, draw)
        neighbours.make_move(problem, candidate, walker.line, *move)
        if (new := cost_of(problem, candidate)) <= max(cost, history[k % 7]) + 1e-9:
            current, cost, best = candidate, new, min(best, new)
        history[k % 7] = cost
    assert found == pytest.approx(best)
