"""The other kinds of test that claims need, beside `leads` (docs/evidence.md).

Each test runs on the printed numbers, and on our runs, where quoted columns keep their printed
values. `tables` has the tables' numbers, parted by spaces; `only` names some of their instances.
"""

import math
from collections.abc import Collection, Sequence

import numpy as np
from scipy import special, stats

from tspkit.errors import InputError, unknown
from tspkit.evidence import ranks
from tspkit.evidence.counts import noun_of
from tspkit.evidence.facts import Facts
from tspkit.evidence.outcomes import RARE, Outcome, Test, listed, not_tested, rerun_range
from tspkit.evidence.printed import PrintedRow
from tspkit.problems.gaps import gain_pct

QUARTER = 0.25  # a claim of size must be met within this share of it, from either side
ROUNDING = 0.02  # the same in print, where averages are rounded
MOST_PARTS = 3  # of `all_of`, whose evidence is given
_NO_NUMBERS = not_tested("The paper prints no such numbers.")
_NO_SIGNIFICANCE = "Printed means alone cannot show that a difference is significant."


def untestable(reason: str) -> Test:
    """A claim that no numbers can settle."""
    return lambda _: not_tested(reason)


def all_of(*tests: Test) -> Test:
    """Every one of several things. Bonferroni's rule allows for their number."""
    if not tests or not all(map(callable, tests)):
        raise InputError("all_of takes one or more tests, such as leads(...)")

    def test(facts: Facts) -> Outcome:
        outcomes = [each(facts) for each in tests]
        short = [outcome for outcome in outcomes if not outcome.reached]
        told = short or outcomes
        if len(tests) <= MOST_PARTS:
            evidence = " ".join(dict.fromkeys(outcome.evidence for outcome in outcomes))
        else:
            told.sort(key=lambda outcome: 1 if outcome.chance is None else outcome.chance)
            evidence = f"Of its {len(tests)} parts, {len(tests) - len(short)} come out."
            evidence += f" The weakest: {told[0].evidence}"
        chances = [outcome.chance for outcome in told if outcome.chance is not None]
        chance = min(len(tests) * min(chances, default=1.0), 1.0)
        if short and len(chances) < len(short) and chance >= RARE:
            return not_tested(evidence)
        return Outcome(not short, chance, evidence)

    return test


def _unrun(rows: Sequence[PrintedRow]) -> str:
    return f" We lack runs on {listed([row.instance for row in rows])}." if rows else ""


def _side(gain: float) -> str:
    return f"{abs(gain):.2f}% {'below' if gain >= 0 else 'above'}"


def beats(tables: str, first: str, second: str, *, only: Collection[str] = ()) -> Test:
    """`first` gives significantly lower costs than `second`, over all instances together.

    If either is quoted, there are no runs to test, and the claim is that of `gains` with no size.
    """
    names, by_means = [first, second], gains(tables, first, second, 0, only=only)

    def test(facts: Facts) -> Outcome:
        rows = [row for row in facts.rows(tables, names, only) if not row.apart]
        if not all(facts.is_own(row, name) for row in rows for name in names):
            return by_means(facts)
        if facts.in_print:
            found = by_means(facts)
            return not_tested(f"{found.evidence} {_NO_SIGNIFICANCE}") if found.reached else found
        samples = {row: (facts.sample(row, first), facts.sample(row, second)) for row in rows}
        duels = {row: ranks.duel(a.costs, b.costs) for row, (a, b) in samples.items() if a and b}
        unrun = [row for row in rows if row not in duels]
        if not duels:
            return not_tested("We have too few runs.")
        p_values, _, gain = np.array(list(duels.values())).T
        p = ranks.stouffer(p_values)
        evidence = (
            f"The paper says that {first} improves on {second}. Its mean is lower on "
            f"{(gain > 0).sum()} of {len(gain)} instances and higher on {(gain < 0).sum()}, and "
            f"lies {_side(gain.mean())} on average (one-sided p "
            f"{'< 0.001' if p < 0.001 else f'= {p:.3f}'}).{_unrun(unrun)}"
        )
        # An instance that was not run might have given the clearest result, for either side.
        clearest = special.ndtr([-math.sqrt(3 * row.runs**2 / (2 * row.runs + 1)) for row in unrun])
        at_best, at_worst = (ranks.stouffer(np.r_[p_values, z]) for z in (clearest, 1 - clearest))
        chance = 1.0 if gain.mean() > 0 else 1 - at_best
        reached = at_worst < ranks.ALPHA / 2
        if unrun and not reached and chance >= RARE:
            return not_tested(f"{evidence} Those could decide it.")
        return Outcome(reached, chance, evidence)

    return test


def gains(
    tables: str,
    first: str,
    second: str,
    pct: float,
    statistic: str = "mean",
    *,
    only: Collection[str] = (),
) -> Test:
    """The statistic of `first`, averaged over instances, is `pct` per cent below that of `second`.

    With a `pct` of 0 it is merely lower. If some rows are set aside, the gain to meet is that
    which the paper prints on the others.
    """
    names, what = [first, second], f"the average {noun_of(statistic)} of {first} is"

    def gain(facts: Facts, rows: Sequence[PrintedRow]) -> np.ndarray | None:
        values = [facts.values(row, names, statistic) for row in rows]
        if not values or any(each is None for each in values):
            return None
        return gain_pct(*np.sum(np.array(values), axis=0).clip(1e-12))  # a deviation may be 0

    def is_sound(facts: Facts, row: PrintedRow) -> bool:
        cells = {name: facts.cell(row, name, statistic) for name in names}
        if row.apart or any(cell and cell.below_optimum for cell in cells.values()):
            return False
        return all(cell or facts.is_own(row, name) for name, cell in cells.items())

    def in_print(facts: Facts, everything: list[PrintedRow]) -> Outcome:
        rows = [row for row in everything if gain(facts, [row]) is not None]
        if (found := gain(facts, rows)) is None:
            return _NO_NUMBERS
        evidence = f"In print, {what} {_side(found[0])} that of {second}"
        reached = found[0] > 0 and found[0] >= (1 - ROUNDING) * pct
        if len(rows) == len(everything):
            return Outcome(bool(reached), float(reached), f"{evidence}.")
        return not_tested(f"{evidence}, on the {len(rows)} instances that we can read.")

    def test(facts: Facts) -> Outcome:
        everything = facts.rows(tables, names, only)
        if facts.in_print:
            return in_print(facts, everything)
        sound, target = [row for row in everything if is_sound(facts, row)], pct
        evidence = (
            f"The paper says that {what} {f'{pct:g}% ' if pct else ''}below that of {second}."
        )
        if aside := [row.instance for row in everything if row not in sound]:
            evidence += (
                f" We set aside {listed(aside)}, where a value is not comparable or possible."
            )
            if pct and (printed := gain(facts.under(None), sound)) is not None:
                target = max(printed[0], 0)
                evidence += f" On the other rows the paper prints {printed[0]:.2f}%."
        rows = [row for row in sound if gain(facts, [row]) is not None]
        if (found := gain(facts, rows)) is None:
            return not_tested(f"{evidence} We have too few runs.")
        low, high = rerun_range(found)
        evidence += f" Ours is {_side(found[0])}, and reruns give {_side(low)} to {_side(high)}."
        if unrun := [row for row in sound if row not in rows]:
            return not_tested(f"{evidence}{_unrun(unrun)} Those could decide it.")
        enough, too_much = found > 0, np.zeros(len(found), bool)
        if target:
            least, most = (1 - QUARTER) * target, (1 + QUARTER) * target
            enough, too_much = found >= least, found > most
            evidence += f" From {least:.2f}% to {most:.2f}% below would do."
        chance = min(enough[1:].mean(), 1 - too_much[1:].mean())
        return Outcome(bool(enough[0] and not too_much[0]), float(chance), evidence)

    return test


def ranks_first(
    tables: str, first: str, field: Sequence[str], ahead_of: Sequence[str] = ()
) -> Test:
    """By Friedman's rank of the means, `first` leads the `field`.

    With `ahead_of`, the claim is instead that Holm's test puts it significantly ahead of those.
    """
    names = [first, *(name for name in field if name != first)]
    for name in (name for name in ahead_of if name not in names[1:]):
        raise unknown("rival", name, names[1:])
    behind = [names.index(name) - 1 for name in ahead_of]
    what = f"is significantly ahead of {listed(ahead_of)}" if behind else "ranks first"

    def test(facts: Facts) -> Outcome:
        rows = [row for row in facts.rows(tables, names) if facts.in_print or not row.apart]
        values = [each for row in rows if (each := facts.values(row, names, "mean")) is not None]
        if not values or len(values) < len(rows):
            return _NO_NUMBERS if facts.in_print else not_tested("We have too few runs.")
        order = stats.rankdata(np.round(values, 7), axis=1).mean(axis=0)  # (algorithms, studies)
        lead, k = order[1:] - order[0], len(names)
        ahead = reached = (lead >= 0).all(axis=0) & (lead > 0).any(axis=0)
        if behind:
            z = lead / math.sqrt(k * (k + 1) / (6 * len(rows)))
            significant = ranks.holm(2 * stats.norm.sf(np.abs(z))) < ranks.ALPHA
            ahead = (lead > 0)[behind].all(axis=0)
            reached = ahead & significant[behind].all(axis=0)
        places = sorted(zip(order[:, 0], names, strict=True))
        mean_ranks = f"mean ranks are {', '.join(f'{name} {rank:.2f}' for rank, name in places)}."
        if facts.in_print and behind and ahead[0]:
            return not_tested(f"In print, the {mean_ranks} {_NO_SIGNIFICANCE}")
        if facts.in_print:
            return Outcome(bool(ahead[0]), float(ahead[0]), f"In print, the {mean_ranks}")
        chance = float(reached[1:].mean())
        evidence = f"The paper says that {first} {what}. Our {mean_ranks}"
        return Outcome(bool(reached[0]), chance, f"{evidence} Of reruns, {chance:.1%} bear it out.")

    return test
