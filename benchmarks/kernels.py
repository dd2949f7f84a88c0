"""The two kernels that take most of the archive's time, beside bare loops (docs/speed.md).

Times are processor nanoseconds, the least of three.
"""

from typing import Any

from speed import bare, price_children, price_moves

import tspkit

BROODS = 4000 * 28  # two of the 30 birds have no mate


def quickest(*arguments: Any, **settings: Any) -> Any:
    runs = (tspkit.solve(*arguments, **settings) for _ in range(3))
    return min(runs, key=lambda run: run.seconds)


def descents() -> None:
    """The widow's first iteration, whose descents start from random tours, for each evaluation."""
    for name in ("kroA100", "rd400", "pr1002"):
        for descent in ("first", "sampled"):
            run = quickest(name, "hybrid-bwo", descent=descent, children=0, evaluations=10**7,
                           iterations=1)  # fmt: skip
            print(f"{name}, {descent}: {1e9 * run.seconds / run.evaluations:.1f}")
        print(f"{name}, bare loop: {bare(price_moves, name, 10**7):.1f}")


def breeding() -> None:
    """A whole run of the birds without a search, for each city of each brood."""
    for name in ("lin318", "rat783", "fl1400"):
        run = quickest(name, "bmo", climb="first-failure")
        ours, loop = 1e9 * run.seconds / BROODS, bare(price_children, name, 10**4)
        print(f"{name}: {ours / run.instance.size:.1f}; bare loop: {loop / run.instance.size:.1f}")


if __name__ == "__main__":
    descents()
    breeding()
