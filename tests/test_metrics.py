"""Distances, against TSPLIB's check values and optimal tours, worked examples and tsplib95."""

import math

import numpy as np
import pytest
import tsplib95

from tspkit.errors import InputError
from tspkit.extras.files.load import load
from tspkit.extras.files.solutions import read_tour
from tspkit.paths import DATA
from tspkit.problems.optima import known_optimum
from tspkit.problems.tsp import TSP

TOURS = sorted((DATA / "instances" / "tours").glob("*.opt.tour"))


@pytest.mark.parametrize(
    ("name", "length"), [("pcb442", 221440), ("gr666", 423710), ("att532", 309636)]
)
def test_check_values(name, length):
    cities = load(name)
    assert cities.cost(range(cities.size)) == length


@pytest.mark.parametrize("path", TOURS, ids=lambda path: path.name)
def test_optimal_tours_have_the_published_length(path):
    cities = load(path.name.partition(".")[0])
    assert cities.cost(read_tour(path, cities)) == known_optimum(cities.name)


def test_the_optimal_tours_cover_each_shipped_weight_type():
    types = {load(path.name.partition(".")[0]).weight_type for path in TOURS}
    assert types == {"EUC_2D", "ATT", "GEO", "EXPLICIT"}


@pytest.mark.parametrize(
    ("weight_type", "point", "distance"),
    [
        ("EUC_2D", (1.5, 2), 3),  # 2.5: halves round up, and not to the even number
        ("EUC_2D", (1, 1), 1),
        ("CEIL_2D", (1, 1), 2),
        ("CEIL_2D", (3, 4), 5),
        ("ATT", (30, 10), 10),  # the root of 1000 / 10
        ("ATT", (30, 11), 11),  # 10.1
        ("MAN_2D", (1.25, -1.25), 3),
        ("MAX_2D", (1, -2.5), 3),
        ("EUC_3D", (2, 3, 6), 7),
        ("MAN_3D", (2, 3, -6), 11),
        ("MAX_3D", (2, 3, -6), 6),
        ("GEO", (0, -0.30), 56),  # 30 minutes of the equator: 55.66 km, plus 1, cut off
        ("UNROUNDED", (1, 1), math.sqrt(2)),
        ("GREAT_CIRCLE", (90, 0), math.pi / 2 * 6371.0088),
        ("GREAT_CIRCLE", (0, 180), math.pi * 6371.0088),
    ],
)
def test_worked_distances_from_the_origin(weight_type, point, distance):
    cities = TSP("pair", weight_type, np.array([np.zeros(len(point)), point]))
    assert cities.matrix() == pytest.approx(np.array([[0, distance], [distance, 0]]), rel=1e-12)


@pytest.mark.parametrize(
    "weight_type", ["EUC_2D", "CEIL_2D", "ATT", "MAN_2D", "MAX_2D", "EUC_3D", "MAN_3D", "MAX_3D"]
)
def test_distances_agree_with_tsplib95(weight_type, tmp_path):
    points = np.random.default_rng(1).integers(-400, 400, (25, 2 + ("3D" in weight_type))) / 4
    rows = "".join(f"{k} {' '.join(map(str, point))}\n" for k, point in enumerate(points, 1))
    text = f"DIMENSION: 25\nEDGE_WEIGHT_TYPE: {weight_type}\nNODE_COORD_SECTION\n{rows}EOF\n"
    (tmp_path / "a.tsp").write_text(text)
    theirs = tsplib95.parse(text)
    expected = [[theirs.get_weight(a, b) for b in range(1, 26)] for a in range(1, 26)]
    assert load(tmp_path / "a.tsp").matrix().tolist() == expected


def test_other_metrics_take_the_coordinates_as_a_plane():
    tour = read_tour(DATA / "instances" / "tours" / "att48.opt.tour", load("att48"))
    assert load("att48", "rounded").cost(tour) == 33522
    assert load("att48", "euclidean").cost(tour) == pytest.approx(33523.71, abs=0.005)


def test_two_cities_of_a280_share_a_point():
    assert load("a280").distance(170, 171) == 0


@pytest.mark.parametrize(
    ("name", "metric", "message"),
    [
        ("gr17", "euclidean", "gr17 has no coordinates"),
        ("gen01", "rounded", "gen01 is a berth instance"),
        ("eil51", "manhattan", "valid ones: native, euclidean, rounded"),
    ],
)
def test_metrics_that_do_not_apply_are_refused(name, metric, message):
    with pytest.raises(InputError, match=message):
        load(name, metric)
