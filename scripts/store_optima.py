"""Fill data/optima/proofs.json with the optima and bounds that the papers and the audit need.

    python scripts/store_optima.py [--seconds T] [--retry] [NAME[:METRIC] ...]

Each result is stored at once, and a second call skips what is stored. With --retry, bounds are
worked on again, starting from their stored tours. The berth instances need `tspkit data fetch`.
"""

import argparse
import json
import time
from typing import Any

from tspkit.extras.files.load import load
from tspkit.extras.proofs.exact import prove
from tspkit.paths import replacing
from tspkit.problems import optima
from tspkit.problems.catalogue import CATALOGUE, available
from tspkit.problems.tsp import TSP

# Instances whose unrounded lengths one of the papers prints, or may print.
UNROUNDED = """
    eil51 berlin52 st70 eil76 rat99 kroA100 eil101 bier127 kroA150 pr76 kroB100 kroC100 kroD100
    kroE100 rd100 lin105 pr107
""".split()
MOST_CITIES_TO_PROVE = 130


def wanted() -> list[tuple[str, str]]:
    """What TSPLIB does not publish and no published optimum bounds, and `UNROUNDED`."""
    tasks = [(name, "euclidean") for name in UNROUNDED]
    for name in CATALOGUE:
        if optima.weight_type(name) in ("GEO", "ATT", "EXPLICIT"):
            tasks += [(name, metric) for metric in optima.possible_metrics(name)[1:]]
    tasks += [("oliver30", "native"), ("oliver30", "euclidean")]
    tasks += [(name, "native") for name, entry in CATALOGUE.items() if entry.problem == "berth"]
    return sorted(tasks, key=lambda task: CATALOGUE[task[0]].size)


def store(name: str, metric: str, seconds: float, retry: bool) -> None:
    """Solve one instance under one metric, unless that has been done."""
    stored = optima.read_stored("proofs.json")
    before = stored.get(name, {}).get("results", {}).get(metric, {})
    if before and (before["proven"] or not retry):
        return
    instance, began = load(name, metric=metric), time.monotonic()
    start = optima.known_tour(name, metric)
    found = prove(instance, seconds, start)
    elapsed = time.monotonic() - began
    result: dict[str, Any] = {
        "proven": found.proven,
        "cost": found.cost,
        "lower_bound": max(found.lower_bound, before.get("lower_bound", 0)),
        "seconds": round(elapsed, 1),
    }
    if found.tour is not None:
        result["tour"] = (found.tour + 1).tolist()
    elif found.schedule is not None:
        result["schedule"] = [[v.vessel + 1, v.berth + 1, v.start] for v in found.schedule]
    facts: dict[str, Any] = {"weight_type": optima.BERTHS, "coordinates": False}
    if isinstance(instance, TSP):
        facts = {"weight_type": instance.weight_type, "coordinates": True, "cities": instance.size}
    stored.setdefault(name, {**facts, "results": {}})["results"][metric] = result
    lines = [f'"{key}": {json.dumps(stored[key])}' for key in CATALOGUE if key in stored]
    text = f'{{"format": {optima.FORMAT}, "instances": {{\n' + ",\n".join(lines) + "\n}}\n"
    with replacing(optima.FOLDER / "proofs.json") as scratch:
        scratch.write_text(text, encoding="utf-8")
    print(f"{name} {metric}: {found} ({elapsed:.1f} s)", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tasks", nargs="*", metavar="NAME[:METRIC]")
    parser.add_argument("--seconds", type=float, default=60.0)
    parser.add_argument("--retry", action="store_true")
    arguments = parser.parse_args()
    chosen = [(*task.split(":"), "native")[:2] for task in arguments.tasks]
    for name, metric in chosen or wanted():
        if available(name):
            hopeless = CATALOGUE[name].size > MOST_CITIES_TO_PROVE  # settle for a bound
            seconds = min(arguments.seconds, 2.0) if hopeless else arguments.seconds
            store(name, optima.distinct_metric(name, metric), seconds, arguments.retry)
        else:
            print(f"{name}: not available", flush=True)


if __name__ == "__main__":
    main()
