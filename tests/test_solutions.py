"""Tours and schedules in files."""

import json

import pandas as pd
import pytest
import tsplib95

from tspkit.errors import InputError
from tspkit.extras.files.load import load
from tspkit.extras.files.solutions import read_schedule, read_tour, write_schedule, write_tour
from tspkit.problems.berths import Visit

NAMES = ["Köln", "New York", "Oslo", "Paris, TX", "Rome"]
TOUR = [0, 2, 4, 1, 3]
SCHEDULE = [Visit(0, 0, 2), Visit(1, 1, 2), Visit(2, 0, 7)]
TABLE = "vessel,berth,start\n1,1,2\n2,2,2\n3,1,7\n"


@pytest.fixture
def saved(tmp_path):
    def saved(text, encoding="utf-8"):
        (tmp_path / "file").write_bytes(text.encode(encoding))
        return tmp_path / "file"

    return saved


@pytest.fixture(scope="module")
def cities():
    return load([(name, k, k * k) for k, name in enumerate(NAMES)])


@pytest.fixture
def quay(saved):
    return load(saved("3\n2\n1 2 3\n2 0\n5 6\n99999 4\n7 99999\n50 40\n30 30 20\n"))


def test_a_written_tour_is_read_by_us_and_by_tsplib95(cities, tmp_path):
    path = tmp_path / "new" / "a.tour"
    write_tour(path, cities, TOUR)
    assert read_tour(path, cities).tolist() == TOUR
    theirs = tsplib95.load(path)
    assert (theirs.type, theirs.dimension, theirs.tours) == ("TOUR", 5, [[1, 3, 5, 2, 4]])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "NAME : a\nCOMMENT : 1\nCOMMENT : LKH\nDIMENSION : 5\nTOUR_SECTION\n1\n3\n5\n2\n4\n-1\nEOF",
        "type: tour\r\ntour_section:\r\n1 3 5\r\n2 4",
        "1\n3\n5\n2\n4\n",
        "1, 3, 5, 2, 4, 1",
        "1 -> 3 -> 5 -> 2 -> 4",
        "1-3-5-2-4",
        "[0, 2, 4, 1, 3]",
        "5\n0 2 4\n1 3\n",
        "5\n1 3 5 2 4\n",
        "# best so far\ncity\n1\n3\n5\n2\n4\n",
        "Köln\nOslo\nRome\nNew York\nParis, TX\n",
        'Köln, Oslo, Rome, New York, "Paris, TX"',
        "Our route\n\nstop;city\n1;Köln\n;Oslo\n3;Rome\n4;New York\n5;Paris, TX\n",
        '{"cost": 9, "tour": [1, 3, 5, 2, 4]}',
    ],
)
def test_forms_of_a_tour(cities, saved, text, encoding):
    assert read_tour(saved(text, encoding), cities).tolist() == TOUR


def test_a_tour_may_use_the_ids_of_its_instance(saved):
    cities = load(saved("id,x,y\n30,0,0\n10,1,1\n20,5,0\n"))
    assert read_tour(saved("10 20 30"), cities).tolist() == [1, 2, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 3 5 2", "the tour has 4 cities, but cities has 5"),
        ("1\n3\n5\n3\n4", "line 4: the tour repeats city 3 of line 2"),
        ("0\n2\n4\n2\n3", "line 4: the tour repeats city 2 of line 2"),
        ("1\n3\n6\n2\n4", "line 3: '6' is none of cities's 5 cities"),
        ("0\n3\n5\n2\n4", "line 1: '0' is none of"),
        ("Köln\nBergen\n", "line 2: 'Bergen' is none of"),
        ("DIMENSION: 6\nTOUR_SECTION\n1 3 5 2 4 -1", "line 1: DIMENSION 6 needs 6 cities"),
        ("TOUR_SECTION\n1 3 5 2 4 -1\n1 2 3 4 5 -1", "line 2: another tour follows"),
        ('{"tour": [1, 3', "the JSON is damaged"),
        ('{"tour": [1, 3, 5, 2, 4.5]}', "a flat sequence of whole numbers"),
        ('{"schedule": []}', "no list called 'tour'"),
    ],
)
def test_faults_of_a_tour(cities, saved, text, message):
    with pytest.raises(InputError, match=f"file: .*{message}"):
        read_tour(saved(text), cities)


def test_a_written_schedule_counts_from_one(quay, tmp_path):
    write_schedule(tmp_path / "a.csv", quay, SCHEDULE[::-1])
    assert (tmp_path / "a.csv").read_text() == TABLE


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        TABLE.replace(",", ", "),
        "3 1 7\n1 1 2\n2 2 2",
        "Monday\n\nStart;Vessel;End;Berth\n2.0;1;7;1\n2;2;6;2\n7;3;14;1\n",
        json.dumps(
            {"schedule": [{"vessel": v + 1, "berth": b + 1, "start": s} for v, b, s in SCHEDULE]}
        ),
    ],
)
def test_forms_of_a_schedule(quay, saved, text):
    assert read_schedule(saved(text), quay) == SCHEDULE


def test_workbooks(cities, quay, saved, tmp_path):
    path = tmp_path / "a.xlsx"
    pd.read_csv(saved(TABLE)).to_excel(path, index=False)
    assert read_schedule(path, quay) == SCHEDULE
    pd.DataFrame({"city": [NAMES[k] for k in TOUR]}).to_excel(path)
    assert read_tour(path, cities).tolist() == TOUR


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("", "the schedule leaves out vessel 3"),
        ("2,1,7", "line 4: vessel 2 is repeated"),
        ("0,1,7", "line 4: vessel 0 is not from 1 to 3"),
        ("3,1,7.5", "line 4: a schedule has whole numbers"),
        ("3,1,7,5", "line 4: a schedule has whole numbers"),
        ("3,0,7", "vessel 3 at berth 0: that berth cannot take it"),
        ("3,1,6", "vessels 1 and 3 overlap at berth 1"),
    ],
)
def test_faults_of_a_schedule(quay, saved, row, message):
    with pytest.raises(InputError, match=f"file: {message}"):
        read_schedule(saved(TABLE.replace("3,1,7", row)), quay)


def test_a_failed_write_keeps_the_old_file(cities, quay, saved):
    path = saved("old")
    with pytest.raises(InputError, match="repeats city 0"):
        write_tour(path, cities, [0, 0, 1, 2, 3])
    with pytest.raises(InputError, match="vessels once"):
        write_schedule(path, quay, SCHEDULE[:2])
    with pytest.raises(InputError, match="cannot write"):
        write_tour(path / "a.tour", cities, TOUR)
    assert path.read_text() == "old"
