"""The three layouts of berth files, generated instances, and the cost of a schedule."""

import dataclasses

import numpy as np
import pytest

from tspkit.errors import InputError
from tspkit.extras.files.load import load
from tspkit.problems import catalogue
from tspkit.problems.berths import Visit
from tspkit.problems.generated import generate
from tspkit.problems.readers.text import GuessWarning

FIELDS = ("handling", "arrival", "deadline", "weight", "opens", "closes")
# Three vessels and two berths in Lalla-Ruiz's layout, with weights.
SMALL = "3\n2\n1 2 3\n2 0\n5 6\n99999 4\n7 99999\n50 40\n30 30 20\n1 2 3\n"


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "quay").write_bytes(text.encode(encoding))
        return load(tmp_path / "quay")

    return read


def lines(*rows):
    return "".join(" ".join(map(str, row)) + " \n" for row in rows)


def short(quay, *span):
    windows = [(a, b, *span) for a, b in zip(quay.opens, quay.closes, strict=True)]
    return lines(quay.handling.shape, *quay.handling.T, *windows, quay.arrival, quay.deadline)


def cordeau(quay):
    return short(quay, 100) + lines([3] * len(quay.opens), [1, 2, 3, 4], [5] * quay.size)


def lalla_ruiz(quay):
    handling = np.where(quay.handling, quay.handling, 99999)
    sizes = [quay.size], [len(quay.opens)]
    return lines(*sizes, quay.arrival, quay.opens, *handling, quay.closes, quay.deadline)


def numbers(quay):
    return [getattr(quay, field).tolist() for field in FIELDS]


@pytest.mark.parametrize("layout", [cordeau, short, lalla_ruiz])
@pytest.mark.parametrize("name", ["gen01", "i01"])
def test_each_layout_gives_the_same_instance(read, layout, name):
    if not catalogue.available(name):
        pytest.skip("needs `tspkit data fetch`")
    text = layout(load(name))
    assert numbers(read(text)) == numbers(load(name))
    messy = text.replace(" ", "\t").replace("\n", "\r\n\r\n").strip()
    assert numbers(read(messy, "utf-16")) == numbers(load(name))


@pytest.mark.parametrize("layout", [cordeau, short, lalla_ruiz])
@pytest.mark.parametrize(("n", "m"), [(1, 1), (1, 3), (3, 1), (3, 2), (3, 3), (4, 3), (3, 5)])
def test_layouts_are_told_apart_on_small_and_square_quays(read, layout, n, m):
    big = load("gen01")
    cut = {field: getattr(big, field)[: m if field.endswith("s") else n] for field in FIELDS}
    quay = dataclasses.replace(big, **cut | {"handling": big.handling[:n, :m]})
    assert numbers(read(layout(quay))) == numbers(quay)


@pytest.mark.parametrize("text", [SMALL, SMALL.replace("20\n", "20 "), "3 2" + SMALL[3:]])
def test_weights_and_forbidden_berths(read, text):
    handling = [[5, 6], [0, 4], [7, 0]]
    assert numbers(read(text)) == [handling, [1, 2, 3], [30, 30, 20], [1, 2, 3], [2, 0], [50, 40]]


def test_two_vessels_in_the_short_layout_cannot_be_told_from_coordinates(read):
    with pytest.warns(GuessWarning, match="read as coordinates; for two vessels"):
        assert read("2 1\n5 6\n0 90\n1 2\n90 90\n").problem == "tsp"
    assert read("2 1\n5 6\n0 90 1\n1 2\n90 90\n").handling.tolist() == [[5], [6]]


@pytest.mark.skipif(not catalogue.available("i01"), reason="needs `tspkit data fetch`")
def test_i01_has_the_numbers_of_its_file():
    quay = load("i01")
    rows = [[*map(int, line.split())] for line in catalogue.locate("i01").read_text().splitlines()]
    assert quay.handling.T.tolist() == rows[1:14]
    assert [quay.arrival.tolist(), quay.deadline.tolist()] == rows[27:29]


@pytest.mark.parametrize("layout", [short, lalla_ruiz])
def test_a_truncated_file_is_called_so(read, layout):
    text = layout(load("gen02"))
    for end in range(200, len(text) - 10, 97):
        with pytest.raises(InputError, match="quay: the berth file is truncated: it ends after"):
            read(text[:end])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("99999 4", "99999 99999", "no berth can take vessel 2: all are forbidden"),
        ("30 30 20", "30 30 9", "no berth can take vessel 3: none is open long enough"),
        ("50 40", "1 40", "berth 1 closes before it opens"),
        ("5 6", "5 -6", "line 5: handling times of vessel 1 must be whole numbers .* not '-6'"),
        ("5 6", "5 6.5", "line 5: .* not '6.5'"),
        ("5 6", "5 6 7", "line 5: a berth file needs 2 handling times of vessel 1"),
        ("20\n1 2 3\n", "20\n1 2\n", "truncated: it ends after 2 of 3 vessel weights"),
        ("20\n1 2 3\n", "20\n1 2 3\n4\n", "line 11: more numbers than the berth layout has"),
        ("3\n2\n1", "5001\n2\n1", "5,001 vessels and 2 berths are above the limits"),
    ],
)
def test_faults(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(SMALL.replace(old, new))


def test_generated_instances_repeat_from_their_seed():
    assert numbers(generate("again", 1)) == numbers(load("gen01")) != numbers(load("gen02"))
    assert load("gen01").handling.shape == (60, 13)


def test_cost_is_weighted_waiting_plus_handling(read):
    quay = read(SMALL)
    schedule = quay.decode(np.array([0, 2, 3, 1]))
    assert schedule == [Visit(0, 0, 2), Visit(1, 1, 2), Visit(2, 0, 7)]
    assert quay.cost(schedule) == 1 * (1 + 5) + 2 * (0 + 4) + 3 * (4 + 7)


@pytest.mark.parametrize(
    ("schedule", "message"),
    [
        ([(0, 0, 2), (1, 1, 2)], "each of the 3 vessels once"),
        ([(0, 0, 2), (1, 1, 2), (1, 1, 9)], "each of the 3 vessels once"),
        ([(0, 0, 2), (1, 0, 20), (2, 0, 7)], "vessel 2 at berth 1: that berth cannot take it"),
        ([(0, 2, 2), (1, 1, 2), (2, 0, 7)], "vessel 1 at berth 3: that berth cannot take it"),
        ([(0, 0, 1), (1, 1, 2), (2, 0, 7)], "vessel 1 at berth 1: 1 to 6 is outside 2 to 30"),
        ([(0, 0, 2), (1, 1, 1), (2, 0, 7)], "vessel 2 at berth 2: 1 to 5 is outside 2 to 30"),
        ([(0, 0, 2), (1, 1, 2), (2, 0, 14)], "vessel 3 at berth 1: 14 to 21 is outside 3 to 20"),
        ([(0, 0, 2), (1, 1, 2), (2, 0, 6)], "vessels 1 and 3 overlap at berth 1"),
    ],
)
def test_an_infeasible_schedule_has_no_cost(read, schedule, message):
    with pytest.raises(InputError, match=message):
        read(SMALL).cost(schedule)


def test_a_berth_must_be_left_before_it_closes(read):
    with pytest.raises(InputError, match="vessel 3 at berth 1: 7 to 14 is outside 3 to 13"):
        read(SMALL.replace("50 40", "13 40")).cost([(0, 0, 2), (1, 1, 2), (2, 0, 7)])
