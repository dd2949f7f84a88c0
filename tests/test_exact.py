"""The exact solver against brute force. Most tests run its search in this process."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tspkit.errors import InputError, RunError
from tspkit.extras.files.load import load
from tspkit.extras.proofs import schedules, tours, trees
from tspkit.extras.proofs.exact import improvements, prove
from tspkit.problems import catalogue
from tspkit.problems.berths import Berths
from tspkit.problems.metrics import RULES
from tspkit.problems.optima import known_optimum
from tspkit.problems.tsp import TSP

AMPLE = 60.0  # never reached
seeds = st.integers(0, 2**32)


def shortest_tour(instance):
    """Held and Karp's dynamic program."""
    d, n = instance.matrix().tolist(), instance.size
    paths = {(1, 0): 0.0}
    for _ in range(n - 1):
        longer = {}
        for (seen, last), cost in paths.items():
            for city in (city for city in range(n) if not seen >> city & 1):
                key = seen | 1 << city, city
                longer[key] = min(longer.get(key, math.inf), cost + d[last][city])
        paths = longer
    return min(cost + d[last][0] for (_, last), cost in paths.items())


def cheapest_schedule(instance):
    """The best of all orders of vessels and separators, or None."""
    costs = []
    for genes in itertools.permutations(range(instance.size + len(instance.opens) - 1)):
        try:
            costs.append(instance.cost(instance.decode(np.array(genes))))
        except InputError:
            continue
    return min(costs, default=None)


@st.composite
def cities(draw):
    """Up to ten cities under any rule: on a tiny grid they coincide, tie and line up."""
    rng, n = np.random.default_rng(draw(seeds)), draw(st.integers(4, 10))
    kind = draw(st.sampled_from(["EXPLICIT", "EXPLICIT", "UNROUNDED", *RULES]))
    scale = draw(st.sampled_from([1, 1e-6, 20] + ([] if kind[0] == "G" else [1e9])))
    if kind == "EXPLICIT":
        upper = np.triu(rng.integers(0, 30, (n, n)), 1) * scale
        return TSP("t", kind, weights=(upper + upper.T).astype(float))
    points = rng.integers(0, 4, (n, 2)) if draw(st.booleans()) else 4 * rng.random((n, 2))
    return TSP("t", kind, coordinates=points * float(scale))


@st.composite
def quays(draw):
    rng = np.random.default_rng(draw(seeds))
    n, m = draw(st.integers(1, 5)), draw(st.integers(1, 2))
    scale, room = draw(st.sampled_from([1, 1, 5])), draw(st.sampled_from([25, 40, 10**6]))
    return Berths(
        "q",
        handling=rng.integers(1, 12, (n, m)) * (rng.random((n, m)) < 0.9) * scale,
        arrival=rng.integers(0, 12, n) * scale,
        deadline=rng.integers(room // 2, room, n) * scale,
        weight=rng.integers(1, 4, n),
        opens=rng.integers(0, 6, m) * scale,
        closes=np.full(m, room * scale),
    )


def last_sound_step(instance, optimum, seconds=AMPLE):
    """Run the search, and check that whatever it reports on the way is true."""
    steps = list(improvements(instance, seconds))
    for step in steps:
        assert step.lower_bound <= optimum * (1 + 1e-9)
        if step.cost is not None:
            assert instance.cost(step.schedule or step.tour) == step.cost >= optimum * (1 - 1e-9)
    return steps[-1]


@settings(max_examples=60)
@given(cities())
def test_tours_against_brute_force(instance):
    assert last_sound_step(instance, shortest_tour(instance)).proven


@settings(max_examples=25)
@given(cities())
def test_branching_finds_the_optimum_without_help_from_rounding(instance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(trees, "search", lambda *_: ())
        patch.setattr(tours.cuts, "blossoms", lambda _: [])
        patch.setattr(tours.rounding, "_shorten", lambda *_: None)
        assert last_sound_step(instance, shortest_tour(instance)).proven


@settings(max_examples=15)
@given(cities())
def test_the_tree_bound_holds_on_a_graph_that_lacks_edges(instance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tours, "MOST_CITIES", 0)
        patch.setattr(trees, "MOST_EDGES", 0)
        patch.setattr(trees, "ASCENT_NEIGHBOURS", 2)
        patch.setattr(trees, "ROUNDS", 2)
        last_sound_step(instance, shortest_tour(instance))


@settings(max_examples=60)
@given(quays())
def test_schedules_against_brute_force(instance):
    if (optimum := cheapest_schedule(instance)) is None:
        with pytest.raises(RunError, match="no feasible schedule"):
            list(improvements(instance, AMPLE))
    else:
        assert last_sound_step(instance, optimum).proven


@given(quays())
def test_a_coarse_grid_of_times_still_bounds(instance):
    if (optimum := cheapest_schedule(instance)) is not None:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(schedules, "MOST_SLOTS_PER_STAY", 2)
            assert last_sound_step(instance, optimum).lower_bound > 0


@pytest.mark.parametrize("name", ["gr17", "ulysses22", "att48", "eil51", "i01"])
def test_published_optima_are_proved(name):
    if not catalogue.available(name):
        pytest.skip(f"{name} is a download")
    optimum = 1409 if name == "i01" else known_optimum(name)  # Arram et al., Table 8
    assert last_sound_step(load(name), optimum).proven


@pytest.mark.parametrize("name", ["pr76", "pr1002", "gen02"])
def test_without_time_there_is_a_solution_and_a_bound(name):
    found = last_sound_step(load(name), known_optimum(name), seconds=1e-9)
    assert not found.proven
    assert 0 < found.lower_bound < found.cost


@pytest.mark.parametrize(
    "points", [[[0, 0]], [[0, 0], [3, 4]], [[0, 0], [3, 4], [3, 0]], [[1, 1]] * 9]
)
def test_instances_with_one_length_need_no_search(points):
    instance = TSP("t", "UNROUNDED", coordinates=np.array(points, float))
    found = prove(instance)
    assert found.proven
    assert found.cost == found.lower_bound == {1: 0, 2: 10, 3: 12, 9: 0}[len(points)]


def test_the_child_proves_from_a_start_and_prints_nothing(capfd):
    instance = load("burma14", metric="euclidean")
    found = prove(instance, AMPLE, start=np.arange(14)[::-1])
    assert str(found) == "30.87850389, proven optimal"
    assert instance.cost(found.tour) == found.cost
    assert capfd.readouterr() == ("", "")


def test_the_child_reports_an_instance_with_no_schedule():
    two, one = np.ones(2, int), np.ones(1, int)
    crowded = Berths("q", np.full((2, 1), 5), 0 * two, 9 * two, two, 0 * one, 9 * one)
    with pytest.raises(RunError, match="q has no feasible schedule"):
        prove(crowded)


@pytest.mark.parametrize("seconds", [0, -1, math.nan, math.inf, "1", True])
def test_bad_seconds(seconds):
    with pytest.raises(InputError, match="seconds"):
        prove(load("gr17"), seconds)


def test_a_bad_start():
    with pytest.raises(InputError, match="repeats city 0"):
        prove(load("gr17"), start=[0] * 17)
