"""Runs on a real Dask cluster, on the loopback interface."""

import socket
import subprocess
import sys

import pytest

from tspkit.errors import InputError
from tspkit.extras.files.load import load
from tspkit.methods.table import METHODS
from tspkit.study import cluster
from tspkit.study.runner import Runner
from tspkit.study.series import Job, Series

distributed = pytest.importorskip("distributed")


def free_address():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return f"tcp://127.0.0.1:{server.getsockname()[1]}"


@pytest.fixture
def processes(tmp_path):
    """Starts `dask ...` in an empty folder, and kills it afterwards."""
    started = []

    def start(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0"]
        started.append(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


def test_results_equal_local_ones_though_a_worker_is_killed(processes, tmp_path):
    address = free_address()
    processes("scheduler", "--host", address)
    options = "--no-nanny", "--nthreads", "1", "--host", "127.0.0.1"
    workers = [processes("worker", address, *options) for _ in range(2)]
    with distributed.Client(address, timeout=90) as client:
        client.wait_for_workers(2, timeout=90)
    (file := tmp_path / "own.csv").write_text("".join(f"{k * k % 31},{k % 7}\n" for k in range(25)))
    own = load(file)
    file.unlink()  # the workers have no disk in common with us
    several = [Series(source, "native", METHODS["a-gwo"]) for source in ("eil51", own)]
    jobs, remote = [Job(series, seed) for series in several for seed in range(20)], {}
    for job, run in cluster.on_cluster(jobs, address):
        remote[job.label] = run
        if len(remote) == 5:
            workers[0].kill()
    remote |= Runner(scheduler=address).collect(jobs[:2])
    for label, run in Runner().collect(jobs).items():
        assert remote[label][:2] == run[:2]
        assert (remote[label].solution == run.solution).all()


def test_a_scheduler_that_does_not_answer(monkeypatch):
    monkeypatch.setattr(cluster, "WAIT_SECONDS", 1)
    with pytest.raises(InputError, match="no Dask scheduler answers at tcp://127.0.0.1"):
        Runner(scheduler=free_address()).collect([Job(Series("gr17", "native", METHODS["sa"]), 0)])
