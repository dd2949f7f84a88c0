"""The command line, as a user meets it."""

import json
import signal
import subprocess
import sys
import time

import pandas as pd
import pytest

from tspkit import paths
from tspkit.cli import main
from tspkit.problems import catalogue

TOWNS = (
    "name,lat,lon\nOslo,59.9,10.7\nBern,46.9,7.4\nRome,41.9,12.5\n$\\x{,48.2,16.4\nRiga,56.9,24.1\n"
)


@pytest.fixture
def tspkit(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(line, status=0):
        assert main(line.split()) == status
        out, err = capsys.readouterr()
        return err if status == 2 else json.loads(out) if "--json" in line else out

    return call


def test_solve_writes_a_tour_that_evaluate_prices(tspkit):
    line = "solve EIL51 --method a-gwo --seed 3 --metric euclidean --set iterations=50 --json"
    found = tspkit(f"{line} --tour a.tour --plot a.png")
    assert (found["instance"], found["seed"], found["metric"]) == ("eil51", 3, "euclidean")
    assert sorted(found["tour"]) == list(range(1, 52))
    assert found["optimum"] == pytest.approx(428.8718, abs=1e-4)
    assert found["gap_pct"] == pytest.approx(100 * (found["cost"] / found["optimum"] - 1))
    assert tspkit("evaluate eil51 a.tour --metric euclidean --json")["cost"] == found["cost"]
    assert open("a.png", "rb").read(4) == b"\x89PNG"


def test_solve_on_berths(tspkit):
    found = tspkit("solve gen01 --method bmo-hc --json --tour quay.csv --plot quay.svg")
    assert [visit["vessel"] for visit in found["schedule"]] == list(range(1, 61))
    assert {visit["berth"] for visit in found["schedule"]} <= set(range(1, 14))
    assert tspkit("evaluate gen01 quay.csv --json")["cost"] == found["cost"]


def test_names_appear_in_results_and_plots(tspkit, tmp_path):
    (tmp_path / "towns.csv").write_text(TOWNS)
    assert "Oslo > " in tspkit("solve towns.csv --method woa --plot towns.svg")
    assert "$\\x{" in (tmp_path / "towns.svg").read_text()
    found = tspkit("solve towns.csv --method woa --json")
    assert (found["optimum"], found["gap_pct"], found["names"][0]) == (None, None, "Oslo")
    assert "is the instance itself" in tspkit("solve towns.csv --method woa --tour towns.csv", 2)
    assert (tmp_path / "towns.csv").read_text() == TOWNS
    tspkit("solve gr17 --method sa --plot matrix.png")


def test_files_are_written_though_nobody_reads_the_output(tmp_path):
    line = "solve eil51 --method sa --tour a.tour".split()
    command = [sys.executable, "-u", "-m", "tspkit", *line]
    process = subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE)
    process.stdout.close()
    process.wait()
    assert "TOUR_SECTION" in (tmp_path / "a.tour").read_text()


def test_optimum(tspkit):
    found = tspkit("optimum burma14 --metric euclidean --json")
    assert found["proven"]
    assert found["cost"] == found["lower_bound"] == pytest.approx(30.8785, abs=1e-4)


def test_audit_exits_with_1_on_a_finding(tspkit, tmp_path):
    (tmp_path / "clean.csv").write_text("instance,A best,A mean\neil51,426,430.1\nmine,5,6\n")
    assert [row["rule"] for row in tspkit("audit clean.csv --json")] == ["unchecked"]
    found = tspkit(f"audit {paths.DATA / 'published' / 'bmo.csv'} --json", 1)
    assert ("pr76", "BMO-SA", "mean", "below-optimum") in {
        (row["instance"], row["algorithm"], row["statistic"], row["rule"]) for row in found
    }


def test_compare_writes_a_report(tspkit, tmp_path):
    out = tspkit("compare eil51 gr24 --method sa 2-opt --method random --runs 3 --evaluations 900")
    assert out.index("2-opt") < out.index("random")
    runs = pd.read_csv(tmp_path / "reports/compare/runs.csv")
    assert (len(runs), runs.evaluations.max(), runs.seed.nunique()) == (18, 900, 6)
    assert (tmp_path / "reports/compare/index.html").read_text("utf-8").count("<img") == 4


def test_compare_takes_variants_and_finished_runs(tspkit, tmp_path, monkeypatch):
    monkeypatch.setattr("tspkit.show.comparison.pictures", lambda *_: [])
    (tmp_path / "mine.csv").write_text("instance,algorithm,cost\nGR24,Mine,1300\ngr24,Low,1200\n")
    out = tspkit("compare --results mine.csv --method random:iterations=2 --runs 1", 1)
    assert out.index("\nMine ") < out.index("\nrandom:iterations=2 ") < out.index("Not ranked. Low")


def test_a_printed_tour_starts_at_the_first_city_and_the_clock_is_named(tspkit):
    line, tour = tspkit("solve gr24 --method random").splitlines()
    assert "s of processor time" in line and tour.startswith("1 ")
    assert tspkit("solve gr24 --method random --json")["tour"] == list(map(int, tour.split()))


def test_version(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == "tspkit 1.2.0\n"


def test_lists(tspkit):
    described = tspkit("methods chained-lk --json")
    assert {row["setting"]: row["default"] for row in described["settings"]}["depth"] == 3
    listed = {m["name"]: (m["problems"], m["origin"]) for m in tspkit("methods --json")}
    assert listed["chained-lk"] == (["tsp"], "yardstick")
    assert listed["bmo-hc"] == (["tsp", "berth"], "paper")
    assert ["eil51", "tsp", "51", "426", "shipped"] in map(
        str.split, tspkit("data list").split("\n")
    )


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve eil52 --method woa", "eil51"),
        ("solve nowhere.tsp --method woa", "nowhere.tsp"),
        ("solve eil51 --method whale", "woa-nn"),
        ("solve eil51 --method woa --set pods=3", "population"),
        ("solve eil51 --method woa --set population", "KEY=VALUE"),
        ("solve eil51 --method woa --metric taxi", "rounded"),
        ("solve eil51 --method woa --seconds nan", "seconds must be"),
        ("solve eil51 --method woa --plot tour.doc", "png, svg"),
        ("solve eil51 --method woa --tour .", "is a folder"),
        ("optimum eil51 --seconds 0", "seconds must be"),
        ("compare eil51 --method woa --runs 0", "runs must be"),
        ("compare eil51 gen01 --method woa", "does not solve gen01"),
        ("reproduce whale", "woa, gwo, bwo, wfa, bmo"),
        ("reproduce --profile slow", "quick, paper"),
        ("reproduce --jobs 0", "jobs must be"),
        ("verify --sample -1", "sample must be"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(tspkit, line, words):
    assert words in tspkit(line, 2)


def test_help_imports_nothing_heavy():
    code = "import sys, tspkit.cli; tspkit.cli.parser(); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "numba", "pandas"} & set(modules)


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a POSIX signal")
def test_ctrl_c_ends_a_compiled_loop():
    import psutil

    line = "solve eil51 --method a-gwo --set iterations=1e12".split()
    process = psutil.Popen(
        [sys.executable, "-m", "tspkit", *line],
        stderr=subprocess.PIPE,
        text=True,
        # A background job would pass on that it ignores the signal.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        while process.cpu_times().user < 3 and process.poll() is None:
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60)[1] == "tspkit: interrupted\n"
    finally:
        if process.poll() is None:
            process.kill()
    assert process.returncode == 130


@pytest.mark.skipif(not catalogue.available("brd14051"), reason="needs `tspkit data fetch`")
def test_large_instances_have_no_matrix():
    from tspkit.extras.files.load import load
    from tspkit.search.packing import pack

    arrays = [part for part in pack(load("brd14051")) if hasattr(part, "nbytes")]
    assert sum(array.nbytes for array in arrays) < 100 * 14051
