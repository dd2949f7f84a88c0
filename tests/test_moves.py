"""Moves, crossovers and descents on tours, against worked examples and full recomputation."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scripted import Draws, budget_for, cities, length

from tspkit.extras.files.load import load
from tspkit.methods.table import find_method
from tspkit.papers.woa import operators as woa
from tspkit.search import descent, moves, neighbourhoods
from tspkit.search import random as chance
from tspkit.search import random_keys as keys
from tspkit.search.construct import nearest_neighbour
from tspkit.search.crossover import locate, map_segment, order_crossover
from tspkit.search.neighbourhoods import Kind
from tspkit.search.packing import pack, pack_points
from tspkit.search.problem import NarrowMatrix, Points, cost_of
from tspkit.study.series import Series

SEEDS = st.integers(0, 10**6)


def genes(*values):
    return np.array(values, np.int32)


def shuffled(n, seed):
    return np.random.default_rng(seed).permutation(n).astype(np.int32)


@pytest.mark.parametrize(
    ("move", "where", "expected"),
    [
        (moves.swap, (1, 4), [0, 4, 2, 3, 1, 5, 6]),
        (moves.reverse, (1, 4), [0, 4, 3, 2, 1, 5, 6]),
        (moves.insert, (1, 4), [0, 2, 3, 4, 1, 5, 6]),
        (moves.insert, (4, 1), [0, 4, 1, 2, 3, 5, 6]),
        (moves.exchange, (1, 3, 6), [0, 3, 4, 5, 1, 2, 6]),
        (woa.make_move, ((woa.SWAP_REVERSE, 0, 1, 4, 6),), [6, 5, 4, 2, 3, 1, 0]),
    ],
)
def test_worked_moves(move, where, expected):
    move(tour := genes(*range(7)), *where)
    assert tour.tolist() == expected


def test_long_reversals_go_by_blocks():
    for i, j in itertools.combinations(range(40), 2):
        moves.reverse(tour := genes(*range(40)), i, j)
        assert tour.tolist() == [*range(i), *range(j, i - 1, -1), *range(j + 1, 40)]


@pytest.mark.parametrize(
    ("move", "delta", "places"),
    [
        (moves.swap, moves.swap_delta, list(itertools.permutations(range(7), 2))),
        (moves.insert, moves.insert_delta, list(itertools.permutations(range(7), 2))),
        (moves.reverse, moves.reverse_delta, list(itertools.combinations(range(7), 2))),
        (moves.exchange, moves.exchange_delta, list(itertools.combinations(range(8), 3))),
    ],
)
def test_every_difference_equals_recomputation(move, delta, places):
    problem, tour = cities(7), shuffled(7, 1)
    for where in places:
        move(after := tour.copy(), *where)
        change = length(problem, after) - length(problem, tour)
        assert delta(problem, tour, *where) == pytest.approx(change, abs=1e-9)


@given(st.integers(6, 20), SEEDS)
def test_whale_operators_are_priced_truly(n, seed):
    problem, tour, rng = cities(n), shuffled(n, seed), np.random.default_rng(seed)
    for operator in [0, 1, 2, 3] * 10:
        move = woa.draw_move(rng, operator, n)
        expected = length(problem, tour) + woa.move_delta(problem, tour, move)
        woa.make_move(tour, move)
        assert length(problem, tour) == pytest.approx(expected)
        assert sorted(tour) == list(range(n))


def route_on(tour):
    route = descent.new_route(len(tour))
    descent.take(route, tour)
    return route


@given(st.integers(6, 20), st.sampled_from(Kind), SEEDS)
def test_neighbourhood_moves_are_priced_truly(n, kind, seed):
    problem, route, rng = cities(n), route_on(shuffled(n, seed)), np.random.default_rng(seed)
    for _ in range(20):
        move = neighbourhoods.random_move(rng, kind, n)
        delta = neighbourhoods.move_delta(problem, route.tour, kind, move)
        expected = length(problem, route.tour) + delta
        neighbourhoods.apply_move(route, kind, move)
        assert length(problem, route.tour) == pytest.approx(expected)
        assert route.position[route.tour].tolist() == list(range(n))


@pytest.mark.parametrize("kind", Kind)
def test_a_descent_reports_what_it_gains(kind):
    problem, route = cities(25), route_on(shuffled(25, 3))
    before = length(problem, route.tour)
    descent.wake_all(route)
    change = neighbourhoods.descend_in(problem, budget_for(problem), route, kind)
    assert change < 0
    assert length(problem, route.tour) == pytest.approx(before + change)


@given(st.integers(6, 30), SEEDS)
def test_when_no_city_gains_the_tour_is_two_optimal(n, seed):
    problem, route = cities(n, seed), route_on(shuffled(n, seed))
    change = -1
    while change < 0:
        descent.wake_all(route)
        change = descent.descend(problem, budget_for(problem), route, False)
    pairs = itertools.combinations(range(n), 2)
    assert min(moves.reverse_delta(problem, route.tour, i, j) for i, j in pairs) > -1e-9


def test_order_crossover_on_the_textbook_example():
    child = genes(*range(9))
    order_crossover(genes(*range(9)), genes(3, 4, 1, 0, 7, 6, 5, 8, 2), 3, 7, child, child.copy())
    assert (child + 1).tolist() == [2, 1, 8, 4, 5, 6, 7, 9, 3]


def test_pmx_on_the_textbook_example():
    child, position = genes(*range(9)), genes(*range(9))
    assert map_segment(child, position, genes(3, 4, 1, 0, 7, 6, 5, 8, 2), 3, 7)
    assert (child + 1).tolist() == [4, 2, 3, 1, 8, 7, 6, 5, 9]


@given(st.integers(2, 15), SEEDS)
def test_crossovers_against_slow_versions(n, seed):
    a, b = shuffled(n, seed), shuffled(n, seed + 1)
    i, j = chance.span(np.random.default_rng(seed), n + 1)
    order_crossover(a, b, i, j, child := a.copy(), scratch := a.copy())
    rest = [gene for gene in np.roll(b, -j) if gene not in a[i:j]]
    assert np.roll(child, -j).tolist() == [*rest, *a[i:j]]
    locate(child := a.copy(), scratch)
    map_segment(child, scratch, b, i, j)
    mapping = dict(zip(b[i:j], a[i:j], strict=True))
    for k in range(n):
        gene = a[k]
        while not i <= k < j and gene in mapping:
            gene = mapping[gene]
        assert child[k] == (b[k] if i <= k < j else gene)


@given(st.lists(st.sampled_from([0.0, 0.5, 1.0]) | st.floats(0, 1), min_size=1, max_size=40))
def test_keys_and_ranks_sort_stably(values):
    values, found = np.array(values), np.empty(len(values), np.int32)
    keys.decode(values, found, found.copy())
    assert found.tolist() == np.argsort(values, kind="stable").tolist()
    chance.rank(-values, found)
    assert found.tolist() == np.argsort(-values, kind="stable").tolist()


@given(st.floats(0.001, 30), st.floats(0, 0.999999))
def test_metropolis_shortcuts_agree_with_the_exponential(rise, draw):
    assert chance.metropolis(Draws(draw), rise, 1.0) == (draw < np.exp(-rise))


def test_roulette_follows_the_weights():
    weights = np.array([1.0, 0.0, 3.0])
    assert [chance.roulette(Draws(r), weights) for r in (0, 0.24, 0.26, 0.999)] == [0, 0, 2, 2]


def test_nearest_neighbour_beyond_the_neighbour_lists():
    problem, tour = cities(60), np.empty(60, np.int32)
    nearest_neighbour(problem, budget_for(problem), 7, tour, tour.copy())
    expected = [7]
    while left := set(range(60)) - set(expected):
        expected.append(min(left, key=lambda city: problem.weights[expected[-1], city]))
    assert tour.tolist() == expected


@pytest.mark.parametrize("name", ["eil51", "att48", "gr96"])
def test_computed_distances_equal_stored_ones(name):
    instance = load(name)
    tour = shuffled(instance.size, 0)
    assert cost_of(pack_points(instance), tour) == cost_of(pack(instance), tour)
    assert cost_of(pack(instance), tour) == instance.cost(tour)


def test_stored_distances_give_a_local_search_the_run_of_computed_ones():
    instance, method = load("pr1002"), find_method("hybrid-bwo")
    assert (type(pack(instance)), type(pack(instance, True))) == (Points, NarrowMatrix)
    stored, computed = (
        Series("pr1002", "native", replace(method, local=local), {}, 1_000_000).compute(0)
        for local in (True, False)
    )
    assert stored.trace.tolist() == computed.trace.tolist()
    assert stored.solution.tolist() == computed.solution.tolist()
