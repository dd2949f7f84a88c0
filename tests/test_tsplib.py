"""TSPLIB instances as people really have them."""

import gzip

import numpy as np
import pytest

from tspkit.errors import InputError
from tspkit.extras.files.load import load
from tspkit.extras.files.solutions import read_tour
from tspkit.paths import DATA

KEYS = "NAME: three\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\n"
CITIES = "NODE_COORD_SECTION\n1 0 0\n2 30 0\n3 30 40\n"
CLEAN = KEYS + CITIES + "EOF\n"

# Whether a layout lists the cell at place j of its line i, which is a row or a column.
LAYOUTS = {
    "FULL_MATRIX": lambda i, j: True,
    "UPPER_ROW": lambda i, j: j > i,
    "LOWER_ROW": lambda i, j: j < i,
    "UPPER_DIAG_ROW": lambda i, j: j >= i,
    "LOWER_DIAG_ROW": lambda i, j: j <= i,
    "UPPER_COL": lambda i, j: j < i,
    "LOWER_COL": lambda i, j: j > i,
    "UPPER_DIAG_COL": lambda i, j: j <= i,
    "LOWER_DIAG_COL": lambda i, j: j >= i,
}


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "file.tsp"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load(path)

    return read


def explicit(layout, numbers, size=3):
    return (
        f"DIMENSION: {size}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
        f"EDGE_WEIGHT_SECTION\n{numbers}\n"
    )


MESSY = {
    "clean": CLEAN,
    "lower case": CLEAN.lower(),
    "tabs": CLEAN.replace(" ", " \t ").replace("\n", "  \n\n  "),
    "tight colons": CLEAN.replace(": ", ":"),
    "loose colons": CLEAN.replace(": ", " : "),
    "keys reversed": "".join(reversed(KEYS.splitlines(True))) + CITIES,
    "keys last": CITIES + KEYS,
    "remarks": CLEAN.replace("TSP\n", "TSP (M. Hofmeister)\n").replace("30 0", "30 0 # 2nd"),
    "remark after DIMENSION": CLEAN.replace(": 3", ": 3 cities"),
    "colon after section": CLEAN.replace("SECTION", "SECTION :"),
    "comments": "COMMENT: one\nCOMMENT: TYPE: ATSP\n" + CLEAN,
    "no EOF": KEYS + CITIES,
    "no last newline": CLEAN.strip(),
    "neither": KEYS + CITIES.strip(),
    "closing -1": KEYS + CITIES + "-1\n",
    "ids from 0": KEYS + "NODE_COORD_SECTION\n0 0 0\n1 30 0\n2 30 40\n",
    "ids out of order": KEYS + "NODE_COORD_SECTION\n3 30 40\n1 0 0\n2 30 0\n",
    "scientific": CLEAN.replace("30 40", "3.0e+01 4E1"),
    "no fixed edges": KEYS + "FIXED_EDGES_SECTION\n-1\n" + CITIES,
    "Windows": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "old Mac": CLEAN.replace("\n", "\r"),
    "UTF-16": CLEAN.encode("utf-16"),
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
}


@pytest.mark.parametrize("form", MESSY)
def test_messy_files_read_like_the_clean_one(read, form):
    cities = read(MESSY[form])
    assert (cities.name, cities.weight_type) == ("three", "EUC_2D")
    assert cities.coordinates.tolist() == [[0, 0], [30, 0], [30, 40]]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_explicit_layout_gives_the_optimum_of_gr24(read, layout):
    weights = load("gr24").weights
    numbers = [f"{weights[i, j]:g}" for i, j in np.ndindex(24, 24) if LAYOUTS[layout](i, j)]
    lines = "\n".join(" ".join(numbers[k : k + 7]) for k in range(0, len(numbers), 7))
    cities = read(explicit(layout, lines, 24))
    assert np.array_equal(cities.weights, weights)
    assert cities.cost(read_tour(DATA / "instances" / "tours" / "gr24.opt.tour", cities)) == 1272


def test_one_large_number_on_the_diagonal_is_ignored(read):
    cities = read(explicit("FULL_MATRIX", "9999 1 2\n1 9999 3\n2 3 9999"))
    assert cities.weights.tolist() == [[0, 1, 2], [1, 0, 3], [2, 3, 0]]


def test_display_data_do_not_change_the_distances(read):
    cities = read(explicit("UPPER_ROW", "1 2 3") + "DISPLAY_DATA_SECTION\n2 5 5\n1 0 0\n3 9 9\n")
    assert cities.coordinates.tolist() == [[0, 0], [5, 5], [9, 9]]
    assert cities.cost([0, 1, 2]) == 6


FAULTS = [
    (CLEAN.replace(": 3", ": 4"), "line 3: DIMENSION 4 needs 4 cities, but .* has 3"),
    (CLEAN.replace(": 3", ": 2"), "line 3: DIMENSION 2 needs 2 cities, but .* has 3"),
    (CLEAN.replace(": 3", ": three"), "line 3: DIMENSION is no whole number"),
    (KEYS + "DIMENSION: 4\n" + CITIES, "line 5: DIMENSION contradicts line 3"),
    (KEYS + "FIXED_EDGES_SECTION\n1 2\n-1\n" + CITIES, "line 6: .* would ignore fixed edges"),
    (KEYS + "FIXED_EDGES :\n1 2\n-1\n" + CITIES, "line 6: .* would ignore fixed edges"),
    (KEYS + "DEMANDS\n1 20\n" + CITIES, "line 6: numbers outside any section"),
    (CLEAN.replace("EUC_2D", "XRAY1"), "line 4: .*'XRAY1'.* valid ones: EXPLICIT, EUC_2D"),
    (CLEAN.replace("EDGE_WEIGHT_TYPE: EUC_2D", ""), "EDGE_WEIGHT_TYPE is missing"),
    (CLEAN.replace("TSP", "ATSP"), "line 2: TYPE ATSP is asymmetric"),
    (CLEAN.replace("TSP", "CVRP"), "line 2: TYPE 'CVRP' is not supported"),
    (CLEAN.replace("TSP", "TOUR"), "a tour, not an instance"),
    (KEYS, "NODE_COORD_SECTION is missing"),
    (CLEAN.replace("30 40", "30"), "line 8: EUC_2D needs a whole id and 2 coordinates"),
    (CLEAN.replace("30 40", "30 40 50"), "line 8: EUC_2D needs a whole id and 2 coordinates"),
    (CLEAN.replace("3 30", "2 30"), "line 8: id 2 was already used in line 7"),
    (CLEAN.replace("40", "nan"), "line 8, column 3: 'nan' is not a finite number"),
    (CLEAN.replace("40", "1e400"), "line 8, column 3: infinity is not a finite number"),
    (CLEAN.replace("40", "40,5"), "line 8, column 3: '40,5'"),
    (explicit("UPPER_ROW", "1 2"), "line 1: DIMENSION 3 needs 3 numbers in UPPER_ROW"),
    (explicit("UPPER_ROW", "1 2\n-3"), r"row 2, column 3 \(line 6\): -3 is a negative distance"),
    (explicit("UPPER_ROW", "1 inf 3"), "line 5, column 2: 'inf' is not a finite number"),
    (explicit("UPPER_DIAG_ROW", "0\n1 0\n2 3 0"), r"\(line 7\): 2 is on the diagonal"),
    (explicit("FULL_MATRIX", "0 1 2\n1 0 3\n2 4 0"), r"asymmetric: row 2, column 3 \(line 6\)"),
    (explicit("SPIRAL", "1 2 3"), "line 3: .* valid ones: FULL_MATRIX, UPPER_ROW"),
    (CLEAN.replace(": 3", ": 1000001"), "1,000,001 cities are above the limit of 1,000,000"),
    (explicit("UPPER_ROW", "1", 5001), "above the limit of 5,000; coordinates work up to"),
    (MESSY["gzip"][:-12], "the gzip file is damaged or cut short"),
    (" \n", "the file is empty"),
]


@pytest.mark.parametrize(("content", "message"), FAULTS, ids=[fault[1] for fault in FAULTS])
def test_faults_name_the_file_the_line_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=f"file.tsp: .*{message}"):
        read(content)
