"""Coordinates and distance matrices in tables, arrays and frames."""

import math
import unicodedata

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tspkit.errors import InputError
from tspkit.extras.files.load import load
from tspkit.problems.readers import checks, text
from tspkit.problems.readers.text import GuessWarning

pytestmark = pytest.mark.filterwarnings("error::tspkit.problems.readers.text.GuessWarning")

NAMES = ("Zürich", "New York", "Oslo", "Köln")
POINTS = [[1565.5, 575], [25, 185.75], [-345.5, 750], [945, 685]]
BARE = "1565.5,575\n25,185.75\n-345.5,750\n945,685\n"
ROWS = "".join(f"{name},{line}" for name, line in zip(NAMES, BARE.splitlines(True), strict=True))
NAMED = "name,x,y\n" + ROWS
WEIGHTS = [[0, 1, 2, 4], [1, 0, 3, 5], [2, 3, 0, 6], [4, 5, 6, 0]]
MATRIX = "0,1,2,4\n1,0,3,5\n2,3,0,6\n4,5,6,0\n"
LABELLED = ",A,B,C,D\nA,0,1,2,4\nB,1,0,3,5\nC,2,3,0,6\nD,4,5,6,0\n"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("cities") / "file.csv"

    def read(content):
        if isinstance(content, openpyxl.Workbook):
            content.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load(path)

    return read


def workbook(*sheets):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    return book


def european(table, separator=";"):
    return table.replace(",", separator).replace(".", ",")


WITH_NAMES = {
    "clean": NAMED,
    "no header": ROWS,
    "tabs": NAMED.replace(",", "\t"),
    "spaces": NAMED.replace(",", " "),
    "comma and space": NAMED.replace(",", ", "),
    "decimal commas": european(NAMED),
    "decimal commas and tabs": european(NAMED, "\t"),
    "declared separator": "sep=;\n" + european(NAMED),
    "thousands commas": NAMED.replace("1565.5", '"1,565.5"'),
    "thousands points": european(NAMED).replace("1565", "1.565"),
    "thousands spaces": european(NAMED).replace("1565", "1\u202f565"),
    "minus sign": NAMED.replace("-", "−"),
    "byte-order mark": NAMED.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": NAMED.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": NAMED.encode("utf-16-le"),
    "separate accents": unicodedata.normalize("NFD", NAMED),
    "titles and blanks": "Depots,,\n,,\n\n" + NAMED.replace("\n", "\n,,\n"),
    "title with numbers": "Survey 3 of 12\n" + NAMED.replace(",", " "),
    "title about axes": "the x and y of each\n" + NAMED.replace(",", " "),
    "units": "City,X (km),Y (km)\n,km,km\n" + ROWS,
    "remarks": "# by hand\n" + NAMED.replace("Oslo", "# northern ones\nOslo"),
    "Markdown": "|name|x|y|\n|---|---|---|\n" + ROWS.replace(",", " | "),
    "other columns": "y,demand,town,x\n"
    + "".join(f"{y},7,{name},{x}\n" for name, (x, y) in zip(NAMES, POINTS, strict=True)),
}
WITHOUT_NAMES = {
    "bare": BARE,
    "header": "x,y\n" + BARE,
    "other header": "east,north\n" + BARE,
    "count": "4\n" + BARE.replace(",", " "),
    "decimal commas and spaces": european(BARE, " "),
    "NumPy": "# x y\n" + "".join(f"{x:.18e} {y:.18e}\n" for x, y in POINTS),
    "ids": "1 1565.5 575\n2 25 185.75\n3 -345.5 750\n4 945 685\n",
    "ids out of order": "id,x,y\n2,25,185.75\n1,1565.5,575\n4,945,685\n3,-345.5,750\n",
}
MATRICES = {
    "bare": (MATRIX, None),
    "count": ("4\n" + MATRIX.replace(",", " "), None),
    "lower half": ("0\n1,0\n2,3,0\n4,5,6,0\n", None),
    "upper half": ("-,1,2,4\n,-,3,5\n,,-,6\n,,,-\n", None),
    "ids": (LABELLED.translate(str.maketrans("ABCD", "1234")), None),
    "names": (LABELLED, "ABCD"),
    "names above": ("A,B,C,D\n" + MATRIX, "ABCD"),
    "names beside": (LABELLED.partition("\n")[2], "ABCD"),
    "no corner": (LABELLED[1:], "ABCD"),
    "columns reversed": ("D,C,B,A,\n4,2,1,0,A\n5,3,0,1,B\n6,0,3,2,C\n0,6,5,4,D\n", "ABCD"),
}


@pytest.mark.parametrize("form", WITH_NAMES)
def test_coordinates_with_names(read, form):
    cities = read(WITH_NAMES[form])
    assert (cities.coordinates.tolist(), cities.labels) == (POINTS, NAMES)
    assert cities.weight_type == "UNROUNDED"


@pytest.mark.parametrize("form", WITHOUT_NAMES)
def test_coordinates_without_names(read, form):
    cities = read(WITHOUT_NAMES[form])
    assert (cities.coordinates.tolist(), cities.labels) == (POINTS, None)


@pytest.mark.parametrize("form", MATRICES)
def test_matrices(read, form):
    content, labels = MATRICES[form]
    cities = read(content)
    assert (cities.weights.tolist(), cities.labels) == (WEIGHTS, labels and tuple(labels))


@given(
    st.lists(st.tuples(st.integers(1, 10**9), st.integers(-999, 999)), min_size=1, max_size=6),
    st.sampled_from([",", ", ", ";", "; ", "\t", " ", "   ", " | "]),
    st.sampled_from(["", "id x y"]),
)
def test_whole_numbers_with_ids_survive_any_separator(read, points, separator, header):
    lines = [header, *(f"{k} {x} {y}" for k, (x, y) in enumerate(points, 1))]
    cities = read("\n".join(lines).replace(" ", separator))
    assert (cities.coordinates.tolist(), cities.labels) == ([*map(list, points)], None)


@pytest.mark.parametrize(
    "header", ["lon,lat", "Longitude (°),Latitude (°)", "stop_lon,stop_lat", "gpsLng,gpsLat"]
)
def test_latitude_and_longitude_give_kilometres(read, header):
    cities = read(f"{header}\n0,60\n180,60\n")  # 60 degrees apart, over the pole
    assert cities.distance(0, 1) == pytest.approx(math.pi / 3 * 6371.0088)


def test_workbooks(read):
    spelt = [unicodedata.normalize("NFD", name) for name in NAMES]
    rows = [[None, name, *point] for name, point in zip(spelt, POINTS, strict=True)]
    cities = read(workbook([["Read me"]], [["Depots"], [], [None, "name", "x", "y"], *rows]))
    assert (cities.coordinates.tolist(), cities.labels) == (POINTS, NAMES)
    assert read(workbook([[1.125, 2.375]])).coordinates.tolist() == [[1.125, 2.375]]
    with pytest.warns(GuessWarning, match="several sheets hold numbers"):
        assert read(workbook(WEIGHTS, POINTS)).weights.tolist() == WEIGHTS


@pytest.mark.parametrize(
    ("content", "message", "size"),
    [
        (NAMED.encode("cp1252"), "line 2 is not UTF-8 and was read as cp1252", 4),
        ("1.500 2.250\n3.125 4.000\n", "line 1, column 1: 1.500 was read as a decimal", 2),
        ("1 40 50 10\n2 45 68 30\n", "three columns without a header were read as x, y, z", 2),
        ("0,5\n5,0\n", "2 x 2 numbers were read as distances", 2),
        ("5 0\n10 20\n40 20\n70 20\n70 60\n10 60\n", "5 and 0, .* if it counts the cities", 6),
        (",7,9,4\n7,0,3,5\n9,3,0,6\n4,5,6,0\n", "line 1 was read as the cities' ids", 3),
    ],
)
def test_a_likely_reading_is_announced(read, content, message, size):
    with pytest.warns(GuessWarning, match=message):
        cities = read(content)
    assert cities.size == size
    assert cities.labels in (NAMES, None, ("7", "9", "4"))


FAULTS = [
    (NAMED.replace("750", "NaN"), "line 4, column 3: 'NaN' is not a finite number"),
    (BARE.replace("1565.5", "-inf"), "line 1, column 1: '-inf' is not a finite number"),
    (BARE.replace("575", "#DIV/0!"), "line 1, column 2: '#DIV/0!' is not a finite number"),
    (NAMED.replace("750", ""), "line 4, column 3: a number is missing"),
    (NAMED.replace("750", "1e13"), "line 4, column 3: .* use a larger unit"),
    (NAMED.replace("185.75", "185,75"), "line 3: 4 cells, but the header has 3"),
    (NAMED.replace("185.75", '"185,75"'), "line 3, column 3: .* another decimal mark"),
    ("x\ty\n1,565\t5\n2\t3\n", "line 2, column 1: 1,565 is ambiguous"),
    ("x;y\n1.565;5\n2;3\n", "line 2, column 1: 1.565 is ambiguous"),
    (NAMED + "Total,2190,2195.75\n", "line 6: a row of totals is not a city"),
    (NAMED.replace("Zürich", '"Zürich'), "line 2: a quote is not closed"),
    ("name,x,y\nМосква,1,2\n".encode("cp1251"), "line 2 is in an unknown code page"),
    ("5\n" + BARE, "line 1: 5 cities, but 4 follow"),
    ("id,x,y\n7,1,2\n7,3,4\n", "line 3: id 7 was already used in line 2"),
    ("10,1,2\n20,3,4\n", "may be id, x, y or x, y, z"),
    ("x,height\n1,2\n3,4\n5,6\n", "the header needs both x and y"),
    ("name,x,y\n", "there are no cities"),
    ("lat,lon\n10,20\n120,30\n", "line 3, column 1: 120 is no latitude"),
    ("lat,lon\n47.3 N,8.5 E\n", "line 2, column 1: '47.3 N' is not a finite number"),
    (MATRIX.replace("0,6", "0,7"), "asymmetric: line 3, column 4 is 7, but line 4, column 3 is 6"),
    (MATRIX.replace("5", "-5"), "line 2, column 4: -5 is a negative distance"),
    (MATRIX.replace("6,0", "6,9"), "line 4, column 4: 9 is on the diagonal"),
    (MATRIX.replace("0,6", "0,"), "line 3, column 4: a number is missing"),
    (MATRIX + "7,8,9,9\n", "5 rows of 4 numbers are neither coordinates nor a square matrix"),
    (",A,B,C\nA,0,1,2\nB,1,0,3\n", "the matrix has a column 'C', but no such row"),
    (LABELLED.replace("\nD", "\nE"), "the matrix has a row 'E', but no such column"),
    ('{"x": [1]}', "JSON and XML are not read"),
    (b"\xd0\xcf\x11\xe0\xa1", "old or encrypted Excel file"),
    (b"PK\x03\x04 cut short", "not an xlsx workbook"),
    (b"\x89PNG\r\n\x1a\n\x01\x02", "not text"),
]


@pytest.mark.parametrize(("content", "message"), FAULTS, ids=[fault[1] for fault in FAULTS])
def test_faults_name_the_file_the_cell_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=f"file.csv: .*{message}"):
        read(content)


def test_limits_hold_exactly(read, monkeypatch):
    monkeypatch.setattr(checks, "MAX_CITIES", 4)
    assert read(NAMED).size == 4
    for extra in (1, 1000):
        with pytest.raises(InputError, match="cities are above the limit of 4"):
            read(BARE + "1,2\n" * extra)
    monkeypatch.setattr(checks, "MAX_MATRIX", 4)
    assert read(LABELLED).size == 4
    monkeypatch.setattr(checks, "MAX_MATRIX", 3)
    for content in (MATRIX, LABELLED):
        with pytest.raises(InputError, match="a matrix of . cities is above the limit of 3"):
            read(content)
    monkeypatch.setattr(text, "MAX_BYTES", 10)
    with pytest.raises(InputError, match="the file is above the limit"):
        read(BARE)


@pytest.mark.parametrize(
    ("source", "labels"),
    [
        (np.array(POINTS), None),
        (POINTS, None),
        ([(name, *point) for name, point in zip(NAMES, POINTS, strict=True)], NAMES),
        (pd.DataFrame(POINTS), None),
        (pd.DataFrame(POINTS, columns=["x", "y"])[["y", "x"]], None),
        (pd.DataFrame(POINTS, columns=["x", "y"], index=NAMES), NAMES),
        (pd.DataFrame(POINTS, columns=["X", "Y"]).assign(city=NAMES), NAMES),
    ],
)
def test_coordinates_in_memory(source, labels):
    cities = load(source)
    assert (cities.coordinates.tolist(), cities.labels) == (POINTS, labels)


def test_matrices_in_memory_are_copied():
    weights = np.array(WEIGHTS, float)
    bare, named = load(weights), load(pd.DataFrame(weights, NAMES, NAMES))
    weights[:] = 0
    assert bare.weights.tolist() == named.weights.tolist() == WEIGHTS
    assert named.labels == NAMES


def test_a_blank_row_of_a_frame_is_announced():
    with pytest.warns(GuessWarning, match="row 1 .* was left out"):
        assert load(pd.DataFrame({"x": [1, None, 3], "y": [1, None, 2]})).size == 2


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ([[1, 2], [3, math.nan]], "row 1, column 1 .*: NaN is not a finite number"),
        ([[1, 2], [math.inf, 3]], "row 1, column 0 .*: infinity is not a finite number"),
        (WEIGHTS + np.eye(4, k=1), "asymmetric: row 0, column 1 .* is 2, but row 1, .* is 1"),
        (-np.array(WEIGHTS), "row 0, column 1 .*: -1 is a negative distance"),
        (pd.DataFrame({"x": [1, 2], "y": [3, None]}), "row 1, column 'y': a number is missing"),
        ([[1, 2], [3]], "differ in length"),
        (np.ones((2, 5)), r"shape \(2, 5\) is neither coordinates"),
        (np.empty((0, 2)), "there are no cities"),
        (np.broadcast_to(0.0, (1_000_001, 2)), "above the limit of 1,000,000"),
        (np.broadcast_to(0.0, (5001, 5001)), "above the limit of 5,000"),
        ({"x": 1}, "not dict"),
    ],
)
def test_faults_in_memory(source, message):
    with pytest.raises(InputError, match=message):
        load(source)
