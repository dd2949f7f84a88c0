"""Hybrid BWO and its VND against the reference, and the early end against full runs."""

import numpy as np
import pytest
from same_run import assert_same_defaults, assert_same_run, metrics, outcome, readings

import tspkit
from tspkit.api.studies import built_in
from tspkit.methods.table import METHODS
from tspkit.papers.bwo import method, reference
from tspkit.search.budget import ITERATION, new_budget
from tspkit.search.packing import pack
from tspkit.search.problem import NarrowMatrix
from tspkit.search.random import generator, permutation
from tspkit.study.plan import plan

SMALL = {"iterations": 6, "population": 8, "parents": 5, "matings": 5, "limit": 1}
STATED = {"children": 0, "mothers": "exposed", "dead": "leave"}
CITIES = np.random.default_rng(0).integers(0, 1000, (24, 2))  # more than a city has neighbours
FEW = CITIES[:10]


def assert_same(cities, metric="rounded", **settings):
    assert_same_run("hybrid-bwo", reference.hybrid_bwo, cities, metric=metric, **settings)


def test_the_reference_has_the_defaults_of_the_compiled_search():
    assert_same_defaults("hybrid-bwo", reference.hybrid_bwo)
    assert_same(FEW, iterations=3)


@readings(mothers=["spared", "exposed"], dead=["stay", "leave"], cannibalism=[0.44, 1])
def test_cannibalism_is_that_of_the_reference(reading):
    assert_same(CITIES, **SMALL, **reading, children=4)


@readings(descent=["first", "complete", "best", "sampled", "single", "none"])
def test_each_descent_is_that_of_the_reference(reading):
    assert_same(FEW, **SMALL | STATED | reading)


@readings(crossover=["order", "pmx", "order-from-start"], descent=["first", "single"])
def test_each_crossover_is_that_of_the_reference(reading):
    assert_same(FEW, **SMALL | reading, children=5)


@readings(restart=["pop", "fresh"], survivors=["all", "best"], mutants=["wait", "mate"])
def test_restarts_and_mutants_are_those_of_the_reference(reading):
    settings = SMALL | reading | {"descent": "none", "iterations": 40, "children": 3}
    assert_same(FEW, **settings)
    restarted, never = (
        tspkit.solve(FEW, "hybrid-bwo", 1, metric="rounded", **settings | {"limit": limit})
        for limit in (1, 10**9)
    )
    if reading["restart"] == "fresh":  # each restart prices a new population
        assert restarted.evaluations > never.evaluations


@metrics
@readings(descent=["first", "complete", "best", "sampled", "single"])
def test_vnd_alone_is_that_of_the_reference(reading, metric):
    def alone(trial, rng, iterations, descent):
        for _ in range(iterations):
            tour = permutation(rng, trial.size)
            reference.vnd(trial, rng, (trial.cost(tour), tour), descent)

    assert_same_run("vnd", alone, CITIES[:20], metric=metric, iterations=2, **reading)


@readings(descent=["first", "sampled"])
def test_unrounded_distances_give_the_run_of_the_reference(reading):
    # Later, copies of one tour differ in their last digits, which then decide their order.
    assert_same(CITIES, "euclidean", **SMALL | STATED | reading | {"iterations": 2, "children": 4})


@metrics
@pytest.mark.parametrize("stated", [{}, STATED])
@readings(descent=["first", "sampled", "single", "none"], crossover=["order", "pmx"])
def test_the_early_end_changes_no_run(reading, stated, metric):
    settings = SMALL | stated | reading | {"iterations": 150, "metric": metric}
    for seed in range(5):
        early = tspkit.solve(FEW, "hybrid-bwo", seed, **settings)
        full = tspkit.solve(FEW, "hybrid-bwo", seed, evaluations=10**15, **settings)
        assert (early.tour, early.evaluations) == (full.tour, full.evaluations)
        assert np.array_equal(early.trace, full.trace)


@metrics
@readings(descent=["first", "sampled", "single"], mutants=["wait", "mate"])
def test_waiting_for_a_fresh_restart_changes_no_run(reading, metric):
    settings = SMALL | STATED | reading | {"iterations": 150, "restart": "fresh", "limit": 9}
    for seed in range(5):
        waiting = outcome(FEW, "hybrid-bwo", seed, metric=metric, **settings)
        assert waiting == outcome(
            FEW, "hybrid-bwo", seed, metric=metric, evaluations=10**15, **settings
        )


def test_random_moves_on_a_matrix_of_16_bits_are_those_of_the_reference(monkeypatch):
    monkeypatch.setattr("tspkit.search.packing.NARROW_ABOVE", 0)
    cities = tspkit.load(CITIES, "rounded")
    assert type(pack(cities, True)) is NarrowMatrix
    assert_same(cities, **SMALL | STATED, descent="sampled")


@pytest.mark.parametrize("limit", [1, 2, 24, 25, 26, 100])
def test_moves_that_are_drawn_ahead_are_not_counted_past_the_budget(limit):
    assert tspkit.solve(CITIES, "vnd", evaluations=limit, descent="sampled").evaluations == limit


@pytest.mark.parametrize(("restart", "early"), [("pop", True), ("fresh", False)])
def test_a_settled_run_ends_early_unless_a_restart_brings_new_tours(restart, early):
    settings = METHODS["hybrid-bwo"].settings("tsp", STATED | {"restart": restart})
    budget = new_budget(len(CITIES), 200)
    method.hybrid_bwo(pack(tspkit.load(CITIES, "rounded")), generator(0), budget, settings)
    assert (budget.counts[ITERATION] < 200) == early


def test_twenty_parents_who_lose_a_father_each_time_mate_19_times():
    settings = {"dead": "leave", "children": 3, "iterations": 1}
    assert tspkit.solve(CITIES, "bwo", **settings).evaluations == 40 + 19 * 3 + 16


@pytest.mark.parametrize("limit", [1, 7, 500, 1501, 1502, 1503])
def test_clones_are_not_counted_past_the_budget(limit):
    settings = SMALL | STATED | {"descent": "complete", "iterations": 1000}
    assert tspkit.solve(FEW, "hybrid-bwo", evaluations=limit, **settings).evaluations == limit


def test_no_run_of_the_study_is_a_stand_in():
    checked = built_in("bwo")
    arms = [*plan(checked, "paper"), *plan(checked, "paper", checked.plain)]
    spiders = [arm.series.settings for arm in arms if "bwo" in arm.series.method.name]
    assert len(spiders) == 2 * 3 * 18  # readings, methods with spiders, rows
    for settings in spiders:
        assert (settings["children"], settings["iterations"]) == (0, 1000)
        assert (settings["mothers"], settings["survivors"]) == ("exposed", "all")
