"""Instances and tours as people hand them over: near misses, other layouts and our own output."""

import itertools
from pathlib import Path

import numpy as np
import pytest
import tsplib95

import tspkit
from tspkit.cli import main
from tspkit.errors import InputError
from tspkit.extras.files.load import load
from tspkit.problems import catalogue
from tspkit.problems.named import fingerprint
from tspkit.problems.optima import known_names, optimum_of
from tspkit.problems.readers.text import GuessWarning

pytestmark = pytest.mark.filterwarnings("error::tspkit.problems.readers.text.GuessWarning")

CASES = Path(__file__).parent / "cases" / "files"


def shortest(cities):
    return min(cities.cost([0, *rest]) for rest in itertools.permutations(range(1, cities.size)))


@pytest.fixture
def saved(tmp_path):
    def saved(text):
        (tmp_path / "file").write_text(text, encoding="utf-8")
        return tmp_path / "file"

    return saved


@pytest.mark.parametrize(
    ("name", "cost"),
    [
        ("lonlat_chinese.csv", 9338.215),
        ("bracket_matrix.txt", 14),
        ("float_noise.csv", 56.17),
        ("zero_triangle.csv", 14),
        ("big_diagonal.csv", 14),
        ("comment_cp1251.tsp", 14),
        ("dash_units.csv", 14),
    ],
)
def test_cases_that_are_read(name, cost):
    assert shortest(load(CASES / name)) == pytest.approx(cost, abs=1e-3)


@pytest.mark.parametrize(
    "text",
    [
        "d = [[0, 3, 5, 4], [3, 0, 4, 5], [5, 4, 0, 3], [4, 5, 3, 0]]",
        "array([[0. 0.]\n [3. 0.]\n [3. 4.]\n [0. 4.]])",
        "(0, 0)\n(3, 0)\n(3, 4)\n(0, 4)\n",
        "inf,3,5,4\n3,inf,4,5\n5,4,inf,3\n4,5,3,inf\n",
        "0,3,5,4\n0,0,4,5\n0,0,0,3\n0,0,0,0\n",
        "99,3,5\n3,99,6\n5,6,99\n",
    ],
)
def test_their_kin(saved, text):
    assert shortest(load(saved(text))) == 14


@pytest.mark.parametrize(
    "header",
    ["Ort,Längengrad,Breitengrad", "Город,Долгота,Широта", "都市,経度,緯度", "Şehir,Boylam,Enlem"],
)
def test_degrees_in_other_languages(saved, header):
    rows = (CASES / "lonlat_bare.csv").read_text(encoding="utf-8")
    assert shortest(load(saved(f"{header}\n{rows}"))) == pytest.approx(9338.215, abs=1e-3)


def test_a_plane_is_announced(saved):
    with pytest.warns(GuessWarning, match="in a plane; .* latitude and longitude"):
        load(CASES / "lonlat_bare.csv")
    with pytest.warns(GuessWarning, match="'price' and 'weight' were taken for x and y"):
        load(saved("item,price,weight\nA,300,500\nB,700,100\nC,200,900\n"))


def test_distances_that_round_to_zero():
    with pytest.warns(GuessWarning, match="--metric euclidean"):
        load(CASES / "rounds_to_zero.tsp")
    assert shortest(load(CASES / "rounds_to_zero.tsp", "euclidean")) == pytest.approx(1.2)


def test_other_layouts_are_refused_by_name(saved):
    edges = (CASES / "edge_list.csv").read_text()
    for text in (edges, edges.partition("\n")[2], "source,target,km\n1,2,5\n2,3,4\n1,3,7\n"):
        with pytest.raises(InputError, match="a list of edges"):
            load(saved(text))
    with pytest.raises(InputError, match="line 2: '14000' stands alone"):
        load(CASES / "count_and_optimum.txt")


def test_a_matrix_from_single_precision_dot_products():
    points = np.random.default_rng(0).random((40, 2)).astype(np.float32) * 1000
    squares = (points**2).sum(axis=1)
    noisy = np.sqrt(np.abs(squares[:, None] - 2 * points @ points.T + squares))
    assert (noisy != noisy.T).any()
    assert load(noisy).matrix() == pytest.approx(load(points).matrix(), abs=0.1)
    noisy[0, 1] += 1
    with pytest.raises(InputError, match="asymmetric"):
        load(noisy)


@pytest.mark.parametrize("large", ["1e9", "1e12"])
def test_a_large_number_for_a_missing_road(saved, large):
    path = saved((CASES / "big_m.csv").read_text().replace("1000000000", large))
    assert tspkit.solve(path, "chained-lk", evaluations=5000).cost == pytest.approx(32.05)


def test_a_huge_number_for_a_missing_road_is_brought_within_the_limit(saved):
    with pytest.warns(GuessWarning, match="mark a missing road"):
        cities = load(saved((CASES / "big_m.csv").read_text().replace("1000000000", "1e30")))
    assert cities.matrix().max() == 1e12


def test_a_tour_that_needs_a_missing_road_is_priced_as_given():
    weights = 1.0 - np.eye(6)
    weights[0, 2:] = weights[2:, 0] = 1e9
    assert tspkit.solve(weights, "chained-lk", evaluations=1000).cost == 1e9 + 5


def test_tours_in_the_cases(saved):
    for path in (CASES / "own_output.txt", CASES / "path_heading.csv", saved("Rundweg\n1 2 3 4")):
        assert tspkit.evaluate(CASES / "square.csv", path) == 14


@pytest.mark.parametrize(
    "cities", ['name,x,y\n"Alby, N",0,0\nB>C,3,4\nCove,3,0\n12,0,4\n', "0,0\n3,4\n3,0\n0,4\n"]
)
def test_evaluate_reads_all_that_solve_prints(saved, tmp_path, capsys, cities):
    assert main(["solve", str(saved(cities)), "--method", "chained-lk"]) == 0
    (tmp_path / "out").write_text(capsys.readouterr().out, encoding="utf-8")
    assert tspkit.evaluate(saved(cities), tmp_path / "out") == 14


def test_evaluate_reads_a_printed_schedule(saved, capsys):
    assert main(["solve", "gen01", "--method", "fcfs"]) == 0
    printed = capsys.readouterr().out
    assert f": {tspkit.evaluate('gen01', saved(printed)):.0f}," in printed


@pytest.mark.parametrize("name", ["eil51", "gr17", "bays29"])
def test_a_tsplib95_problem(name):
    cities = load(tsplib95.load(catalogue.locate(name)))
    assert (cities.matrix() == load(name).matrix()).all()
    assert optimum_of(cities) == optimum_of(load(name))


def test_all_of_tsplib_can_be_named_and_only_the_papers_files_are_fetched():
    assert set(known_names()) - set(catalogue.CATALOGUE) == {"linhp318"}
    downloads = [entry for entry in catalogue.CATALOGUE.values() if entry.origin == "download"]
    assert all(len(catalogue.checksum(entry)) == 64 for entry in downloads)
    assert set(catalogue.fingerprints()) == {e.name for e in downloads if e.problem == "tsp"}
    assert "pr2392" not in catalogue.NEEDED


def test_any_copy_of_a_download_gets_its_optimum(saved, monkeypatch):
    text = "NAME: pr2392\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 30 0\n3 0 40\n"
    assert optimum_of(load(saved(text))) is None
    stored = {"pr2392": fingerprint(load(saved(text)))}
    monkeypatch.setattr(catalogue, "fingerprints", lambda: stored)
    assert optimum_of(load(saved(text.replace("30", "3.0e1")))) == 378032


@pytest.mark.skipif(not catalogue.available("d2103"), reason="needs `tspkit data fetch`")
def test_a_stored_fingerprint():
    assert fingerprint(load("d2103")) == catalogue.fingerprints()["d2103"]
