"""Measure the contest's equal-time budgets: `python scripts/pace.py [METHOD ...]`.

It measures the methods that are named, and those that have no budget yet. The others keep theirs,
so a machine that is slower than the one that measured those gives the new ones longer in turn.
"""

import argparse
import json
from collections.abc import Callable, Mapping
from statistics import median

from tspkit.extras.contest.protocol import PACE, PACE_FORMAT, SECONDS, TIMED, paces
from tspkit.extras.files.load import load
from tspkit.methods.table import METHODS
from tspkit.search.method import Method
from tspkit.study.solve import run

TOLERANCE = 0.1  # of SECONDS
TRIALS = 12
REFERENCES = "2-opt chained-lk sa woa wfa-vns a-gwo random".split()


def fit(spend: Callable[[int], tuple[int, float]], evaluations: int) -> int:
    """The budget that takes SECONDS, from a first guess. `spend` gives evaluations and seconds.

    Evaluations differ in price, and a method may divide its run by its budget, so a rate from one
    run does not carry over to another. Each trial is therefore a run as the contest makes it.
    """
    short, long = (0, 0.0), None  # the last trials that took too little time, and too much
    misses = {}
    for trial in range(TRIALS):
        spent, seconds = spend(evaluations)
        if spent < evaluations and seconds <= SECONDS:  # it has nothing left to try
            return spent
        misses[evaluations] = abs(seconds / SECONDS - 1)
        if misses[evaluations] <= TOLERANCE:
            break
        if seconds < SECONDS:
            short = spent, seconds
        else:
            long = spent, seconds
        if long is None:
            rate = spent / max(seconds, SECONDS / 100)
        else:
            rate = (long[0] - short[0]) / (long[1] - short[1])
        evaluations = max(round(short[0] + rate * (SECONDS - short[1])), 1)
        if long is not None and trial % 2:  # where the price jumps, interpolating only creeps up
            evaluations = (short[0] + long[0] + 1) // 2
    return min(misses, key=misses.__getitem__)


def slowness(kept: Mapping[str, Mapping[str, int]], name: str) -> float:
    """How many times SECONDS the budgets that are kept now take on an instance."""
    results = (run(load(name), METHODS[m], {}, evaluations=kept[m][name]) for m in kept)
    return median([result.seconds / SECONDS for result in results] or [1.0])


def pace(method: Method, name: str, slow: float) -> int:
    """The evaluations that a method makes on an instance in `slow` times SECONDS."""
    instance = load(name)

    def spend(evaluations: int) -> tuple[int, float]:
        result = run(instance, method, {}, evaluations=evaluations)
        return result.evaluations, result.seconds / slow

    glimpse = run(instance, method, {}, seconds=SECONDS / 4)
    rate = glimpse.evaluations / max(glimpse.seconds / slow, SECONDS / 100)
    return fit(spend, max(round(rate * SECONDS), 1))


def main() -> None:
    able = [name for name, method in METHODS.items() if "tsp" in method.problems]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("methods", nargs="*", metavar="METHOD")
    parser.add_argument("--all", action="store_true", help="measure every method anew")
    options = parser.parse_args()
    if strange := set(options.methods) - set(able):
        parser.error(f"no method for tours is called {', '.join(sorted(strange))}")
    known = paces()
    anew = [name for name in able if options.all or name in options.methods or name not in known]
    kept = {name: known[name] for name in REFERENCES if name not in anew}
    known |= {name: {} for name in anew}
    for instance in TIMED:
        slow = slowness(kept, instance)
        print(f"{instance}: the kept budgets take {slow:.2f} times {SECONDS} s", flush=True)
        for name in anew:
            known[name][instance] = pace(METHODS[name], instance, slow)
    ordered = {name: known[name] for name in able}
    content = {"format": PACE_FORMAT, "seconds": SECONDS, "evaluations": ordered}
    PACE.write_text(json.dumps(content, indent=1) + "\n", "utf-8")


if __name__ == "__main__":
    main()
