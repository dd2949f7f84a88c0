"""The stored optima: each has its solution, and the papers have those they need."""

import pandas as pd
import pytest

from tspkit.errors import InputError
from tspkit.extras.files.load import load
from tspkit.paths import DATA
from tspkit.problems import catalogue, optima
from tspkit.problems.berths import Visit

PROOFS = optima.read_stored("proofs.json")


def published(paper):
    return pd.read_csv(DATA / "published" / f"{paper}.csv", dtype={"table": str})


@pytest.mark.parametrize("name", PROOFS)
def test_each_stored_solution_has_its_stored_cost(name):
    if not catalogue.available(name):
        pytest.skip(f"{name} is a download")
    for metric, result in PROOFS[name]["results"].items():
        visits = [Visit(v - 1, b - 1, start) for v, b, start in result.get("schedule", [])]
        cost = load(name, metric=metric).cost(visits or optima.known_tour(name, metric))
        assert cost == pytest.approx(result["cost"], rel=1e-12)
        assert result["lower_bound"] <= result["cost"]
        assert result["proven"] == (result["lower_bound"] == result["cost"])


@pytest.mark.parametrize("paper", ["woa", "gwo", "bwo", "wfa", "bmo"])
def test_the_papers_have_their_optima(paper):
    cells = published(paper).dropna(subset="instance").query("instance != 'average'")
    for name, table in set(zip(cells.instance, cells.table, strict=True)):
        assert optima.known_optimum(name), name
        if paper == "woa" or (paper == "gwo" and table in ("2", "4")):
            for metric in {"euclidean", "rounded"} & {*optima.possible_metrics(name)}:
                assert optima.known_optimum(name, metric), (name, metric)


def test_the_berth_optima_are_the_best_known_values():
    best = published("bmo").query("table == '8'").groupby("instance").value.min()
    assert len(best) == 30
    assert best.to_dict() == {name: optima.known_optimum(name) for name in best.index}


def test_every_catalogue_instance_is_bounded_under_each_metric():
    for name, entry in catalogue.CATALOGUE.items():
        assert optima.possible_metrics(name), name
        for metric in optima.possible_metrics(name):
            low = optima.known_lower_bound(name, metric)
            assert 0 < low <= optima.known_upper_bound(name, metric), (name, metric)
            if metric == "euclidean" and optima.weight_type(name) == "EUC_2D":
                assert abs(low - optima.known_optimum(name)) <= entry.size / 2


def test_look_ups():
    assert optima.known_optimum("ATT48", "rounded") == 33522
    assert optima.known_optimum("oliver30") == optima.known_optimum("oliver30", "rounded") == 420
    assert optima.known_optimum("pr1002", "euclidean") is None
    assert optima.known_lower_bound("pr1002", "euclidean") == 259045 - 501
    assert optima.known_lower_bound("gr17", "euclidean") is None
    assert optima.known_optimum("mine") is None
    with pytest.raises(InputError, match="unknown metric"):
        optima.known_optimum("eil51", "km")


def test_only_catalogue_data_has_a_stored_optimum():
    assert optima.optimum_of(load("eil51")) == 426
    assert optima.optimum_of(load(load("eil51").coordinates[:50])) is None
