"""Measure chained-lk: beside fast-tsp, beside elkai (LKH), and on large random instances.

The first two need the extra `bench`. Time limits read the wall clock, so a row is fair only if its
processor time is close to its wall time. Compilation and distance matrices are not timed.
"""

import argparse
import time
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from tspkit.extras.files.load import load
from tspkit.methods.table import METHODS
from tspkit.problems.gaps import gap_pct
from tspkit.problems.optima import optimum_of
from tspkit.problems.tsp import TSP
from tspkit.study.solve import run

INSTANCES = """
    kroA100 lin318 pcb442 rat783 pr1002 pcb1173 d1291 fl1400 fl1577 d1655 vm1748 u1817 rl1889
""".split()

Search = Callable[[int], Sequence[int] | np.ndarray]  # from a seed to a tour


def chained_lk(instance: TSP, seconds: float) -> Search:
    method = METHODS["chained-lk"]
    run(instance, method, {}, evaluations=1)  # compiles
    return lambda seed: run(instance, method, {}, seed, seconds=seconds).solution


def fast_tsp(instance: TSP, seconds: float) -> Search:
    """It takes no seed."""
    from fast_tsp import find_tour

    matrix = instance.matrix().astype(np.int64)
    return lambda _: find_tour(matrix, seconds, max_threads=1)


def elkai(instance: TSP, _: float) -> Search:
    """One run of LKH. It takes no seed and no time limit."""
    from elkai import DistanceMatrix

    matrix = DistanceMatrix(instance.matrix().astype(np.int64).tolist())
    return lambda _: matrix.solve_tsp(runs=1)[:-1]


SOLVERS = {"chained-lk": chained_lk, "fast-tsp": fast_tsp, "elkai": elkai}


def contest(names: Iterable[str], solvers: Iterable[str], seconds: float, runs: int) -> None:
    """Print each solver's gaps and mean times on each instance."""
    print("instance  solver      mean gap %  worst gap %  wall s   CPU s")
    means: dict[str, list[float]] = {solver: [] for solver in solvers}
    for name in names:
        instance = load(name)
        if not isinstance(instance, TSP) or not (optimum := optimum_of(instance)):
            raise SystemExit(f"{name} has no known optimal tour")
        for solver in means:
            search = SOLVERS[solver](instance, seconds)
            wall, cpu = time.perf_counter(), time.process_time()
            tours = [search(seed) for seed in range(runs)]
            wall, cpu = (time.perf_counter() - wall) / runs, (time.process_time() - cpu) / runs
            gaps = [gap_pct(instance.cost(tour), optimum) for tour in tours]
            means[solver].append(mean := sum(gaps) / runs)
            figures = f"{mean:11.3f} {max(gaps):12.3f} {wall:7.2f} {cpu:7.2f}"
            print(f"{name:9} {solver:10} {figures}", flush=True)
    for solver, gaps in means.items():
        print(f"{'mean':9} {solver:10} {np.mean(gaps):11.3f}")


def scale(size: int) -> None:
    """Print the cost of a default run on random cities, and the peak memory (Linux)."""
    import resource

    method, rng = METHODS["chained-lk"], np.random.default_rng(0)
    run(load(rng.random((2000, 2))), method, {}, evaluations=1)  # compiles
    instance = load(rng.random((size, 2)))
    for values in ({"iterations": 1}, {}):
        result = run(instance, method, values)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(
            f"{size} cities, {result.settings['iterations']} kicks: {result.seconds:.1f} CPU s, "
            f"length {result.cost / size**0.5:.4f} sqrt(n), peak memory {peak:.0f} MiB"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="*", default=INSTANCES)
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=["chained-lk", "fast-tsp"])
    parser.add_argument("--seconds", type=float, default=1.0)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--random", type=int, metavar="N", help="time a run on N random cities")
    options = parser.parse_args()
    if options.random:
        scale(options.random)
    else:
        contest(options.instances, options.solvers, options.seconds, options.runs)


if __name__ == "__main__":
    main()
