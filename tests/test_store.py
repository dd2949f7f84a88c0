"""Nothing lost and nothing stale: the runner, the store, the archive and `verify`."""

import dataclasses
import gzip
import json
import os
import shutil
import sqlite3
import subprocess
import sys
import time

import pytest

from tspkit import paths
from tspkit._compiler import sources
from tspkit.api.studies import built_in
from tspkit.api.verify import verify
from tspkit.cli import main
from tspkit.errors import InputError, RunError
from tspkit.extras.files.load import load
from tspkit.methods.table import METHODS
from tspkit.problems import catalogue
from tspkit.study import store as stores
from tspkit.study import witnesses
from tspkit.study.archive import Archive
from tspkit.study.plan import jobs_of, plan
from tspkit.study.runner import Runner
from tspkit.study.series import Job, Series
from tspkit.study.store import Store

STUDY = """
import sys, pathlib
from tspkit.methods.table import METHODS
from tspkit.study.runner import Runner
from tspkit.study.series import Job, Series
from tspkit.study.store import Store
series = Series("eil51", "native", METHODS["a-gwo"])
Runner(1, store=Store(pathlib.Path(sys.argv[1]))).collect(Job(series, k) for k in range(60))
"""


def wolves(count, instance="eil51", **values):
    series = Series(instance, "native", METHODS["a-gwo"], values)
    return [Job(series, seed) for seed in range(count)]


def outcomes(runs):
    return {label: (run.cost, run.evaluations) for label, run in runs.items()}


def stored(path):
    return Store(path).get(wolves(1)[0].series)


def test_runs_depend_on_neither_workers_nor_order_nor_company():
    jobs = wolves(8, iterations=30)
    assert outcomes(Runner(1).collect(jobs)) == outcomes(Runner(3).collect(jobs[::-1]))
    few, many = (
        plan(built_in("woa"), instances=names, runs=3) for names in (["st70"], ["eil51", "st70"])
    )
    assert {job.label for job in jobs_of(few)} < {job.label for job in jobs_of(many)}


def test_a_killed_study_resumes_to_the_same_result(tmp_path):
    path = tmp_path / "runs.sqlite"
    study = subprocess.Popen([sys.executable, "-c", STUDY, path])
    while len(stored(path)) < 3 and study.poll() is None:
        time.sleep(0.01)
    study.kill()
    study.wait()
    kept = stored(path)
    assert 3 <= len(kept) < 60
    resumed = Runner(store=Store(path)).collect(jobs := wolves(60))
    assert outcomes(resumed) == outcomes(Runner().collect(jobs))
    assert all(resumed[jobs[seed].label].seconds == run.seconds for seed, run in kept.items())


def test_two_studies_share_a_store(tmp_path):
    path = tmp_path / "runs.sqlite"
    studies = [subprocess.Popen([sys.executable, "-c", STUDY, path]) for _ in range(2)]
    assert [study.wait() for study in studies] == [0, 0]
    fresh = Runner().collect(jobs := wolves(60))
    assert {k: run.cost for k, run in stored(path).items()} == {
        job.seed: fresh[job.label].cost for job in jobs
    }


def test_a_full_disk_stops_the_study_and_keeps_its_runs(tmp_path, monkeypatch):
    path, connect = tmp_path / "runs.sqlite", sqlite3.connect

    def cramped(*arguments, **options):
        database = connect(*arguments, **options)
        database.execute("PRAGMA max_page_count = 5")  # SQLite then reports a full disk
        return database

    with monkeypatch.context() as patch:
        patch.setattr(stores.sqlite3, "connect", cramped)
        with pytest.raises(RunError, match="disk is full. Finished runs are kept"):
            Runner(1, store=Store(path)).collect(wolves(30))
    assert 0 < len(stored(path)) < 30
    resumed = Runner(store=Store(path)).collect(wolves(30))
    assert outcomes(resumed) == outcomes(Runner().collect(wolves(30)))


def test_other_data_or_settings_are_other_runs():
    square = [[0, 0], [0, 1], [1, 1], [1, 0], [2, 2], [3, 1]]
    loaded = load(square), load([*square[:5], [3, 2]]), load(square, "rounded")
    keys = [Series(source, source.metric, METHODS["a-gwo"]).key for source in loaded]
    keys += [Series(loaded[0], "native", METHODS["a-gwo"], {"population": k}).key for k in (9, 100)]
    assert len(set(keys[:4])) == 4
    assert keys[4] == keys[0]


def test_an_unusable_store_is_named_and_left_alone(tmp_path):
    (path := tmp_path / "runs.sqlite").write_text("notes " * 99)
    with pytest.raises(InputError, match="runs.sqlite is damaged"):
        Store(path)
    assert path.read_text() == "notes " * 99
    sqlite3.connect(later := tmp_path / "later.sqlite").execute("PRAGMA user_version = 2")
    with pytest.raises(InputError, match="format 2"):
        Store(later)


def test_an_edit_to_a_shared_kernel_is_masked_by_no_cache_store_or_archive(tmp_path):
    ignored = shutil.ignore_patterns("__pycache__", "results")
    shutil.copytree(paths.PACKAGE, tmp_path / "tspkit", ignore=ignored)
    shutil.copytree(paths.DATA, tmp_path / "data", ignore=ignored)
    script = STUDY.replace("a-gwo", "random").rpartition("Runner(1")[0] + (
        "from tspkit.study.archive import Archive\n"
        "archive, jobs = Archive(), [Job(series, 0)]\n"
        "served = bool(archive.get(series))\n"
        "runs = Runner(1, None, Store(pathlib.Path('runs.sqlite')), archive).collect(jobs)\n"
        "archive.studies or archive.write('x', jobs, runs)\n"
        "print(served, *[run.cost for run in runs.values()])"
    )

    def after(old, new):
        kernel = tmp_path / "tspkit" / "search" / "random.py"
        kernel.write_text(kernel.read_text().replace(old, new))
        env = os.environ | {"TSPKIT_CACHE": str(tmp_path / "cache")}
        command = [sys.executable, "-B", "-c", script]
        return subprocess.check_output(command, cwd=tmp_path, env=env, text=True).split()

    _, cost = after("", "")
    assert after("below(rng, i + 1)", "below(rng, 1 + i)") == ["True", cost]  # a refactoring
    served, changed = after("below(rng, 1 + i)", "below(rng, max(i, 1))")
    assert served == "False"
    assert changed != cost


@pytest.fixture
def archive(tmp_path):
    jobs = wolves(4, iterations=20)
    Archive(tmp_path).write("small", jobs, Runner().collect(jobs))
    return Archive(tmp_path)


def altered(archive, change):
    path = archive.folder / "small.jsonl.gz"
    header, record = map(json.loads, gzip.decompress(path.read_bytes()).splitlines())
    change(header, record)
    path.write_bytes(gzip.compress(f"{json.dumps(header)}\n{json.dumps(record)}".encode()))
    return Archive(archive.folder)


def test_verify_passes_a_true_archive_and_catches_an_altered_cost(archive):
    found = verify(9, 0, Runner(), archive)
    assert (found.runs, found.solutions, found.faults) == (4, 1, [])

    def flatter(_, record):
        record["costs"][record["costs"].index(max(record["costs"]))] -= 1

    [fault] = verify(9, 0, Runner(), altered(archive, flatter)).faults
    assert "a-gwo on eil51" in fault


@pytest.mark.parametrize(("other", "words"), [(None, "not feasible"), (25, "best solution costs")])
def test_verify_catches_an_altered_solution(archive, other, words):
    def spoil(_, record):
        best = record["best"]
        best[0], best[other or 1] = best[other or 1], best[0] if other else best[1]

    [fault] = verify(0, 0, Runner(), altered(archive, spoil)).faults
    assert words in fault


def test_a_study_of_some_archived_runs_gets_its_own_best_solution_and_traces(tmp_path):
    jobs = wolves(14, iterations=20)
    Archive(tmp_path).write("many", jobs, Runner().collect(jobs))
    for job in jobs[-2:]:  # neither has a trace, and at most one has a solution
        served = Runner(archive=Archive(tmp_path)).collect([job])
        Archive(tmp_path).write(f"seed{job.seed}", [job], served)
    assert verify(0, 0, Runner(), Archive(tmp_path)).faults == []
    assert Archive(tmp_path).records("seed13")[0]["traces"][0][0][0] == 1


def test_an_archive_of_other_defaults_or_a_later_format_is_not_served(archive):
    series = wolves(1, iterations=20)[0].series
    assert len(archive.get(series)) == 4
    assert not altered(archive, lambda _, r: r["settings"].update(population=50)).get(series)
    with pytest.raises(InputError, match="format 3"):
        altered(archive, lambda header, _: header.update(format=3)).get(series)


def test_witnesses_decide_for_each_method_and_its_settings_alone(tmp_path, monkeypatch):
    short, long = wolves(3, iterations=20), wolves(3, iterations=40)
    elsewhere = wolves(3, "st70", iterations=40)
    jobs = [*short, *long, *elsewhere]
    Archive(tmp_path).write("small", jobs, Runner().collect(jobs))
    compute, made = Series.compute, []

    def changed_late(series, seed, **how):
        """As a search that ends as it did, but by another way once it runs long."""
        made.append(run := compute(series, seed, **how))
        run.trace[-2, 1] += series.settings["iterations"] > 30
        return run

    monkeypatch.setenv("TSPKIT_CACHE", str(tmp_path))
    monkeypatch.setattr(Series, "compute", changed_late)
    assert [len(Archive(tmp_path).get(job.series)) for job in jobs[::3]] == [3, 3, 3]
    assert not made  # the code is the same, so nothing is asked of it
    monkeypatch.setattr(Series, "code", "edited")
    fresh = [dataclasses.replace(job.series) for job in jobs[::3]]
    assert [len(Archive(tmp_path).get(series)) for series in fresh] == [3, 0, 0]
    monkeypatch.setattr(catalogue, "available", lambda _: False)
    assert not Archive(tmp_path).get(fresh[0])  # without a witness nothing is taken on trust


def ignoring(monkeypatch, setting):
    """Plant a bug: from now on, runs take no notice of a setting."""
    compute = Series.compute

    def faulty(series, seed, **how):
        values = {key: value for key, value in series.values.items() if key != setting}
        return compute(dataclasses.replace(series, values=values), seed, **how)

    monkeypatch.setattr(Series, "compute", faulty)


def test_a_bug_shows_though_the_quickest_witness_repeats(tmp_path, monkeypatch):
    monkeypatch.setattr(witnesses, "cache_folder", lambda: tmp_path)
    values = {"q": 1.5, "iterations": 3}  # so near the default that only some runs differ
    series = Series("eil51", "native", METHODS["as"], values)
    usual = dataclasses.replace(series, values={"iterations": 3})
    repeats = {k: series.compute(k).cost == usual.compute(k).cost for k in range(200)}
    lucky, unlucky = ([k for k in repeats if repeats[k] is same] for same in (True, False))
    jobs = [Job(series, seed) for seed in (*lucky[:3], unlucky[0])]
    Archive(tmp_path).write("small", jobs, Runner(1).collect(jobs))
    assert len(Archive(tmp_path, doubting=True).get(series)) == 4
    shutil.rmtree(tmp_path / "witnesses")
    ignoring(monkeypatch, "q")
    assert len(Archive(tmp_path).get(series)) == 4  # by the digest, which this bug leaves alone
    assert not Archive(tmp_path, doubting=True).get(series)


def test_a_long_run_is_witnessed_by_its_start(tmp_path, monkeypatch):
    monkeypatch.setattr(witnesses, "cache_folder", lambda: tmp_path)
    [job] = wolves(1, iterations=200, population=60)
    run = job.series.compute(job.seed)
    Archive(tmp_path).write("small", [job], {job.label: run._replace(seconds=10.0)})
    [witness] = witnesses.choose(Archive(tmp_path).records("small"))
    assert witness.seconds == 0.1
    assert witness.repeats(job.series)
    shutil.rmtree(tmp_path / "witnesses")
    ignoring(monkeypatch, "population")
    assert not witness.repeats(job.series)


def test_a_run_can_be_broken_off_unawares():
    [job] = wolves(1, iterations=10**9)
    assert job.series.compute(0, until=5000).evaluations > 5000


def test_a_small_sample_leaves_out_long_runs(archive):
    slow = altered(archive, lambda _, record: record.update(seconds=[1, 300, 300, 2]))
    assert [verify(sample, 0, Runner(), slow).runs for sample in (20, 300)] == [2, 4]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[: len(data) // 2],
        lambda data: data[:20] + bytes(50) + data[70:],
        lambda data: b"",
        lambda data: gzip.compress(b"[]"),
        lambda data: gzip.compress(gzip.decompress(data) + b"\n7"),
        lambda data: gzip.compress(gzip.decompress(data).replace(b'"seeds":[0,', b'"seeds":[')),
        lambda data: gzip.compress(gzip.decompress(data).replace(b'"best_seed"', b'"x"')),
    ],
)
def test_a_damaged_archive_is_named(archive, damage):
    path = archive.folder / "small.jsonl.gz"
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(InputError, match="small.jsonl.gz"):
        Archive(archive.folder).get(wolves(1)[0].series)


def test_the_forecast_scales_the_times_of_the_nearest_record(archive):
    runner = Runner(2, archive=altered(archive, lambda _, r: r.update(seconds=[30, 50, 40, 40])))
    assert runner.forecast(wolves(4, iterations=20)).jobs == []
    longer = runner.forecast([*wolves(6, iterations=20), *wolves(3, iterations=60)])
    assert (len(longer.jobs), longer.seconds, longer.unknown) == (5, 2 * 40 + 3 * 120, 0)
    assert str(longer) == "5 runs to compute, in roughly 4 minutes on 2 cores"
    larger = runner.forecast(wolves(1, "kroA200", iterations=20))
    assert larger.seconds == pytest.approx(40 * (200 / 51) ** 1.5)
    assert runner.forecast([Job(Series("eil51", "native", METHODS["sa"]), 0)]).unknown == 1


@pytest.mark.parametrize(
    ("line", "reached"),
    [
        ("from . import b", "tspkit.a.b"),
        ("from .b import x", "tspkit.a.b"),
        ("from tspkit.a import x", "tspkit.a"),
        ("from ..a import x", "tspkit.a"),
    ],
)
def test_the_digest_follows_relative_imports_and_package_files(
    line, reached, tmp_path, monkeypatch
):
    (tmp_path / "a").mkdir()
    for name, text in {"__init__": "x = 1", "b": "x = 2", "c": line}.items():
        (tmp_path / "a" / f"{name}.py").write_text(text)
    monkeypatch.setattr(sources, "PACKAGE", tmp_path)
    assert sources.read.__wrapped__("tspkit.a.c")[1] == {reached}
    assert "value=1" in sources.read.__wrapped__("tspkit.a")[0]


def test_the_shipped_archive_was_made_or_attested_by_this_code():
    """Otherwise each reader would recompute its witnesses. scripts/archive.py mends it."""
    archive = Archive()
    stamps = {(r["method"], r["code"]) for study in archive.studies for r in archive.records(study)}
    assert stamps == {(name, Series("", "", METHODS[name]).code) for name, _ in stamps}


def test_a_sample_of_the_shipped_archive_verifies(capsys):
    assert main(["verify", "--sample", "8", "--seed", "1"]) == 0
    assert "runs recomputed: 8" in capsys.readouterr().out
