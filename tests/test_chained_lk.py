"""Chained Lin-Kernighan: its parts against slow obvious versions, and whole runs."""

import itertools
import threading

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse.csgraph import minimum_spanning_tree

from tspkit.errors import InputError
from tspkit.extras.files.load import load
from tspkit.extras.yardsticks import lin_kernighan
from tspkit.extras.yardsticks import ring as rings
from tspkit.extras.yardsticks.candidates import find_candidates, new_graph, new_tree, scout, span
from tspkit.extras.yardsticks.chained_lk import ChainedLkSettings, chained_lk, double_bridge
from tspkit.extras.yardsticks.lin_kernighan import improve, new_queue, pop
from tspkit.methods.table import METHODS
from tspkit.search.budget import EVALUATIONS, ITERATION, UNLIMITED, new_budget, stop
from tspkit.search.packing import pack, pack_points
from tspkit.study.solve import generator, run

METHOD = METHODS["chained-lk"]
seeds = st.integers(0, 10**6)


def edges(tour):
    return {frozenset(pair) for pair in zip(tour, np.roll(tour, 1), strict=True)}


def symmetric(matrix):
    return np.triu(matrix, 1) + np.triu(matrix, 1).T


def start(seed, n, width=8):
    """A random matrix without the triangle inequality, and a random tour with an empty queue."""
    rng = generator(seed)
    instance = load(symmetric(rng.integers(1, 100, (n, n))))
    problem, tour = pack(instance), rng.permutation(n).astype(np.int32)
    candidates = find_candidates(problem, new_budget(n), tour, width)
    queue = new_queue(tour)
    assert [pop(queue) for _ in tour] == tour.tolist()
    return instance, problem, candidates, rings.new_ring(tour, 16), queue


@given(st.data(), st.integers(4, 12), st.sampled_from((1, -1)))
def test_a_ring_reverses_like_a_list(data, n, direction):
    tour, positions = data.draw(st.permutations(range(n))), st.integers(0, n - 1)
    ring, origin = rings.new_ring(tour, 6), data.draw(positions)
    view = rings.View(origin, direction, 0)
    path = [tour[(origin + direction * p) % n] for p in range(n)]
    for i, j in map(sorted, data.draw(st.lists(st.tuples(positions, positions), max_size=6))):
        view = rings.plan_reversal(ring, view, i, j)
        path[i : j + 1] = path[i : j + 1][::-1]
        assert [rings.city_at(ring, view, p) for p in range(n)] == path
        assert [rings.position_of(ring, view, city) for city in path] == list(range(n))
    assert ring.order.tolist() == tour
    rings.carry_out(ring, view)
    assert edges(ring.order) == edges(path)
    assert ring.place[ring.order].tolist() == list(range(n))
    pairs = itertools.combinations(range(n), 2)
    assert {frozenset(pair) for pair in pairs if rings.adjacent(ring.place, *pair)} == edges(path)
    rings.restore(ring)
    assert ring.order.tolist() == tour and ring.place[tour].tolist() == list(range(n))


@given(seeds, st.integers(6, 24), st.integers(1, 5))
def test_a_gain_is_the_fall_in_length(seed, n, depth):
    instance, problem, candidates, ring, queue = start(seed, n)
    for city in 3 * list(range(n)):
        before = ring.order.copy()
        gain = improve(problem, new_budget(n), candidates, ring, queue, city, depth, False)
        assert instance.cost(before) - instance.cost(ring.order) == gain >= 0
        assert all(queue.waiting[list(edge)].all() for edge in edges(before) ^ edges(ring.order))


@given(seeds, st.integers(6, 10))
def test_a_descent_over_all_edges_leaves_no_2_opt_or_opt_or_3_opt_move(seed, n):
    instance, problem, candidates, ring, queue = start(seed, n, width=n - 1)
    budget = new_budget(n)
    while any(improve(problem, budget, candidates, ring, queue, c, 1, False) for c in range(n)):
        pass
    tour, matrix, cost = ring.order.tolist(), instance.matrix(), instance.cost(ring.order)
    for i, j, k in itertools.combinations(range(n), 3):
        for one, two in itertools.permutations((tour[i:j], tour[j:k])):
            for x, y in itertools.product((1, -1), repeat=2):
                other = tour[:i] + one[::x] + two[::y] + tour[k:]
                assert matrix[other, other[1:] + other[:1]].sum() >= cost


@pytest.mark.parametrize("limit", [7, UNLIMITED])
def test_each_closing_that_is_priced_is_one_evaluation(monkeypatch, limit):
    _, problem, candidates, ring, queue = start(0, 30)
    budget, weight, closings = new_budget(30, evaluations=limit), lin_kernighan.weight, []

    def spy(problem, penalty, a, b):
        closings.append(type(b) is int)  # t1 alone is a plain int; the others come from arrays
        return weight(problem, penalty, a, b)

    monkeypatch.setattr(lin_kernighan, "weight", spy)
    for t1 in range(30):
        improve(problem, budget, candidates, ring, queue, t1, 3, False)
    assert 7 <= budget.counts[EVALUATIONS] == sum(closings) <= limit


@given(seeds, st.integers(6, 40), st.sampled_from((0.0, 1.0)))
def test_a_kick_changes_four_edges_at_most_and_knows_its_cost(seed, n, far):
    instance, problem, candidates, ring, queue = start(seed, n)
    before, settings = ring.order.copy(), ChainedLkSettings(far=far)
    delta = double_bridge(problem, generator(seed), settings, candidates, ring, queue)
    assert instance.cost(ring.order) - instance.cost(before) == delta
    assert 2 <= len(edges(ring.order) - edges(before)) <= 4


@given(seeds, st.integers(6, 12))
def test_alpha_is_what_the_lightest_tree_gains_by_holding_an_edge(seed, n):
    rng = generator(seed)
    instance, penalty = load(rng.random((n, 2))), rng.random(n) / 4
    problem, tree = pack(instance), new_tree(n)
    weights = symmetric(instance.matrix() + penalty + penalty[:, None])
    lightest, alpha = minimum_spanning_tree(weights).sum(), np.full((n, n), np.inf)
    for a, b in itertools.combinations(range(n), 2):
        forced = weights.copy()
        forced[a, b] = forced[b, a] = 1e-6
        gain = minimum_spanning_tree(forced).sum() - 1e-6 + weights[a, b] - lightest
        alpha[a, b] = alpha[b, a] = gain
    graph = new_graph(problem, np.arange(n), problem.near)
    span(graph, penalty, tree)
    assert graph.alpha == pytest.approx(alpha[graph.a, graph.b], abs=1e-9)
    assert tree.degree.sum() == 2 * n
    found, least = np.zeros((n, 3), np.int32), np.full((n, 3), np.inf)
    scout(problem, new_budget(n), penalty, tree, found, least)
    assert least == pytest.approx(np.sort(alpha)[:, :3], abs=1e-9)
    assert least == pytest.approx(np.take_along_axis(alpha, found, axis=1), abs=1e-9)


def test_candidates_bridge_clusters_that_nearest_neighbours_do_not():
    cluster = np.arange(120) // 30
    problem = pack(load(generator(0).random((120, 2)) + 20 * np.c_[cluster % 2, cluster // 2]))
    cities = find_candidates(problem, new_budget(120), np.arange(120, dtype=np.int32), 8).cities
    assert (cluster[problem.near] == cluster[:, None]).all()
    bridges = {frozenset((cluster[a], cluster[b])) for a in range(120) for b in cities[a]}
    assert edges([0, 1, 3, 2]) <= bridges


@pytest.mark.parametrize(
    ("name", "optimum"), [("kroA100", 21282), ("gr120", 6942), ("gr202", 40160), ("a280", 2579)]
)
def test_small_instances_are_solved(name, optimum):
    assert run(load(name), METHOD, {"iterations": 10_000}).cost == optimum


GRID = np.indices((8, 8)).reshape(2, -1).T
AWKWARD = {
    "one point": (np.ones((40, 2)), 0),
    "one point, no matrix": (np.ones((1200, 2)), 0),
    "two points": (np.arange(60)[:, None] % 2 * [3, 4], 10),
    "one line": (np.c_[generator(0).permutation(50), np.zeros(50)], 98),
    "six cities": (np.indices((2, 3)).reshape(2, -1).T, 6),
    "ties in the unit square": (GRID / 7, 64 / 7),
    "near 1e9": (GRID + 1e9, 64),
    "tiny": (GRID * 1e-9, 64e-9),
    "clusters 1e6 apart": (np.r_[GRID, GRID + [1e6 + 7, 0]], 2e6 + 126),
    "equal distances": (symmetric(np.ones((20, 20))), 20),
    "forbidden edges": (
        symmetric(np.where(np.isin(np.arange(30) - np.arange(30)[:, None], (1, 7, 29)), 1, 1e9)),
        30,
    ),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_instances_are_solved(name):
    data, optimum = AWKWARD[name]
    cost = run(load(data), METHOD, {"iterations": 2000}).cost
    assert cost == pytest.approx(optimum, rel=1e-9, abs=0)


@pytest.mark.parametrize("evaluations", [1, 2, 3, 10, 1000, 100_000])
def test_a_budget_is_spent_exactly_and_the_run_repeats(evaluations):
    instance = load("lin318")
    first, again, other = (run(instance, METHOD, {}, seed, evaluations) for seed in (1, 1, 2))
    assert first.evaluations == evaluations and sorted(first.tour) == list(range(318))
    assert first.tour == again.tour != other.tour
    assert np.array_equal(first.trace, again.trace)


@pytest.mark.parametrize("values", [{"width": 4, "walk": 2}, {"width": 16, "depth": 50, "far": 1}])
def test_extreme_settings_improve_on_the_first_tour(values):
    first = run(load("eil51"), METHOD, values, evaluations=1)
    assert run(load("eil51"), METHOD, values | {"iterations": 200}).cost < first.cost


@pytest.mark.parametrize("values", [{"width": 3}, {"width": 17}, {"depth": 0}, {"walk": 1}])
def test_settings_that_compiled_code_cannot_take_are_refused(values):
    with pytest.raises(InputError, match=next(iter(values))):
        run(load("eil51"), METHOD, values)


def test_computed_distances_give_the_same_search_as_a_matrix():
    instance = load("lin318")
    matrix = pack(instance)
    budgets = new_budget(318, 300), new_budget(318, 300)
    points = pack_points(instance)._replace(near=matrix.near, tolerance=matrix.tolerance)
    for problem, budget in zip((matrix, points), budgets, strict=True):
        chained_lk(problem, generator(0), budget, ChainedLkSettings())
    assert np.array_equal(budgets[0].trace, budgets[1].trace)
    assert budgets[0].cost[0] == instance.cost(budgets[1].best)


def test_an_endless_run_ends_when_stopped():
    instance, budget = load("lin318"), new_budget(318)
    arguments = pack(instance), generator(0), budget, ChainedLkSettings()
    thread = threading.Thread(target=chained_lk, args=arguments, daemon=True)
    thread.start()
    while thread.is_alive() and budget.counts[ITERATION] == 0:
        thread.join(0.01)
    stop(budget)
    thread.join(60)
    assert not thread.is_alive() and budget.cost[0] == instance.cost(budget.best)
