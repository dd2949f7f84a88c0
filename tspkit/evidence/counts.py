"""The commonest kind of claim: that a method leads its rivals on so many instances."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from tspkit.errors import InputError, unknown
from tspkit.evidence.facts import OPTIMUM, Facts
from tspkit.evidence.outcomes import RARE, Outcome, Test, listed, not_tested, rerun_range
from tspkit.evidence.printed import AVERAGE, COSTS, PrintedRow

NOUNS = {"best": "best", "mean": "mean", "worst": "worst", "std": "deviation", "seconds": "time"}
LEVEL = 1e-7  # two numbers that differ by less are tied
Place = tuple[PrintedRow, str]  # a row and a statistic: one thing that can be won


def noun_of(statistic: str) -> str:
    if statistic not in NOUNS:
        raise unknown("statistic", statistic, NOUNS)
    return NOUNS[statistic]


def leads(
    tables: str,
    first: str,
    rivals: Sequence[str],
    statistic: str,
    count: int | None = None,
    *,
    only: Collection[str] = (),
    ties: bool = False,
    highest: bool = False,
    behind: str = "",
) -> Test:
    """`first` has a lower statistic than all `rivals` on `count` instances, by default on all.

    With `ties` it need only match them, as it must the rival "optimum". With `highest` its
    statistic is the highest. Several statistics, parted by spaces, are counted together. `only`
    names some of the instances, or is ["average"] for the average over them. With `behind`, the
    claim is also that this rival leads at least as often.
    """
    names = [first, *([rivals] if isinstance(rivals, str) else rivals)]
    statistics = str(statistic).split() or [statistic]
    for each in statistics:
        noun_of(each)
    if behind and behind not in names[1:]:
        raise unknown("rival", behind, names[1:])
    ties, sign = ties or OPTIMUM in names, -1 if highest else 1
    return _Count(tables, names, statistics, count, only, ties, sign, behind)


@dataclass(frozen=True)
class _Count:
    tables: str
    names: list[str]
    statistics: list[str]
    count: int | None
    only: Collection[str]
    ties: bool
    sign: int
    behind: str

    def __call__(self, facts: Facts) -> Outcome:
        rows = facts.rows(self.tables, self.names, self.only)
        places = [(row, statistic) for row in rows for statistic in self.statistics]
        places = [place for place in places if self._is_printed(facts, *place)] or places
        most = len(rows) * len(self.statistics)
        claimed = len(places) if self.count is None else self.count
        if not (isinstance(claimed, int | np.integer) and 1 <= claimed <= most):
            raise InputError(f"its count must be from 1 to {most}, not {claimed!r}")
        if facts.in_print:
            return self._in_print(facts, places, claimed)
        return self._on_runs(facts, places, claimed)

    def _is_printed(self, facts: Facts, row: PrintedRow, statistic: str) -> bool:
        """A row in which a quoted rival has no entry is no part of the paper's count."""
        quoted = (name for name in self.names if name != OPTIMUM and not facts.is_own(row, name))
        keys = (
            [(t, row.instance, name, statistic) for t in facts.siblings(row)] for name in quoted
        )
        return all(any(key in facts.cells for key in some) for some in keys)

    def _margins(self, facts: Facts, places: list[Place], leader: str) -> dict[Place, np.ndarray]:
        """By how much a method leads the nearest of the others, in each study."""
        found, k = {}, self.names.index(leader)
        for row, statistic in places:
            if (values := facts.values(row, self.names, statistic)) is None:
                continue
            margins = self.sign * (values - values[k])
            for j, name in enumerate(self.names):  # a quoted value is known to its last digit
                cell = None if facts.is_own(row, name) else facts.cell(row, name, statistic)
                exact = facts.in_print or not cell or cell.statistic != statistic
                margins[j, np.abs(margins[j]) <= (cell.slack if cell and not exact else LEVEL)] = 0
            found[row, statistic] = np.delete(margins, k, axis=0).min(axis=0)
        return found

    def _wins(self, margins: dict[Place, np.ndarray], ties: bool) -> np.ndarray:
        return np.atleast_1d(sum(each >= 0 if ties else each > 0 for each in margins.values()))

    def _what(self, ties: bool) -> str:
        first, rivals = self.names[0], listed(self.names[1:], 9)
        noun = listed([NOUNS[each] for each in self.statistics]).replace(" and ", " or ")
        noun = f"average {noun}" if AVERAGE in self.only else noun
        if rivals == OPTIMUM:
            return f"the {noun} of {first} is optimal"
        way = ("low" if self.sign > 0 else "high") + ("" if ties else "er")
        if ties:
            return f"{first} has at least as {way} a {noun} as {rivals}"
        return f"{first} has a {way} {noun} than {rivals}"

    def _unit(self) -> str:
        return "instances" if len(self.statistics) == 1 else "results"

    def _in_print(self, facts: Facts, places: list[Place], claimed: int) -> Outcome:
        """A tie counts for the paper, since printed values are rounded."""
        margins = self._margins(facts, places, self.names[0])
        if not margins:
            return not_tested("The paper prints no such numbers.")
        [wins], [at_most] = self._wins(margins, self.ties), self._wins(margins, True)
        unread = len(places) - len(margins)
        evidence = f"In print, {self._what(self.ties)} on {wins} of {len(margins)} {self._unit()}"
        evidence += f", with {at_most - wins} tied." if at_most > wins else "."
        [ahead] = self._wins(self._margins(facts, places, self.behind or self.names[0]), True)
        tally = self._tally(facts, places, self.names[0])
        if unread and tally is not None and wins <= tally <= at_most + unread:
            evidence += f" Its own count, {tally}, fits the {unread} that we cannot read."
            wins, at_most, unread = tally, tally, 0
            ahead = self._tally(facts, places, self.behind or self.names[0]) or 0
        if AVERAGE in self.only:
            evidence = f"In print, {self._averages(facts, places)}."
        elif at_most < claimed:
            evidence += f" The claim needs {claimed} of {len(places)}."
        if wins and at_most >= claimed and ahead >= wins:
            return Outcome(True, 1.0, evidence)
        undecided = unread and at_most + unread >= claimed
        return Outcome(False, None if undecided else 0.0, evidence)

    def _tally(self, facts: Facts, places: list[Place], name: str) -> int | None:
        """The paper's own count of a method's wins, if it is of these rivals on all instances."""
        for table in facts.siblings(places[0][0]) if not self.only and self.sign > 0 else ():
            tallies = {key[1:]: n for key, n in facts.tables.tallies.items() if key[0] == table}
            wanted = [(name, statistic) for statistic in self.statistics]
            if {each for each, _ in tallies} == set(self.names) and tallies.keys() >= set(wanted):
                return sum(tallies[key] for key in wanted)
        return None

    def _averages(self, facts: Facts, places: list[Place]) -> str:
        found = [facts.values(row, self.names, statistic) for row, statistic in places]
        lists = [
            listed(
                [f"{name} {value:.4g}" for name, value in zip(self.names, each[:, 0], strict=True)],
                9,
            )
            for each in found
            if each is not None
        ]
        return f"the averages are {'; '.join(lists)}"

    def _is_fair(self, facts: Facts, place: Place) -> bool:
        """Whether a row is comparable, and its quoted values are there and possible for us."""
        row, statistic = place
        quoted = [name for name in self.names if name != OPTIMUM and not facts.is_own(row, name)]
        cells = [facts.cell(row, name, statistic) for name in quoted]
        lowest = row.optimum if statistic in COSTS else np.nan
        return not row.apart and all(c and not c.cost + c.slack < lowest for c in cells)

    def _on_runs(self, facts: Facts, places: list[Place], claimed: int) -> Outcome:
        printed = self._margins(facts.under(None), places, self.names[0])
        # Ties count for us if the paper's count can only have come from counting them.
        strict, tied = (self._wins(printed, ties)[0] for ties in (False, True))
        ties = self.ties or (len(printed) == len(places) and 0 < strict < claimed <= tied)
        evidence = f"The paper says that {self._what(ties)}"
        if len(places) > 1:
            evidence += f" on {claimed} of {len(places)} {self._unit()}."
        else:
            evidence += "." if AVERAGE in self.only else f" on {places[0][0].instance}."

        kept = [place for place in places if self._is_fair(facts, place)]
        if not kept:
            return not_tested(f"{evidence} None of these rows is comparable with our runs.")
        [theirs] = self._wins({p: each for p, each in printed.items() if p not in kept}, ties)
        needed = len(kept) if self.count is None else min(claimed - theirs, len(kept))
        if aside := list(dict.fromkeys(row.instance for row, s in places if (row, s) not in kept)):
            evidence += (
                f" We set aside {listed(aside)}, where a row is not comparable or a quoted value "
                f"is missing or below the optimum. That leaves {max(needed, 0)} of {len(kept)}."
            )
        margins = self._margins(facts, kept, self.names[0])
        if needed <= 0 or not margins:
            return not_tested(evidence if needed <= 0 else f"{evidence} We have too few runs.")

        wins, unrun = self._wins(margins, ties), len(kept) - len(margins)
        if AVERAGE in self.only:
            evidence += f" With our runs, {self._averages(facts, kept)}."
        else:
            evidence += self._ours(facts, margins, wins, ties, unrun)
        reached, possible = wins >= needed, wins + unrun >= needed
        if self.behind:
            ahead = self._wins(self._margins(facts, kept, self.behind), ties)
            reached, possible = reached & (ahead >= wins), possible & (ahead + unrun >= wins)
            evidence += f" {self.behind}, which should lead as often, does so on {ahead[0]}."
        chance = float(possible[1:].mean())
        if unrun and not reached[0] and (possible[0] or chance >= RARE):
            return not_tested(f"{evidence} Those could decide it.")
        return Outcome(bool(reached[0]), chance, evidence)

    def _ours(
        self,
        facts: Facts,
        margins: dict[Place, np.ndarray],
        wins: np.ndarray,
        ties: bool,
        unrun: int,
    ) -> str:
        """Our count in words, with the rivals that lead elsewhere."""
        low, high = rerun_range(wins)
        text = f" We get {wins[0]}, and reruns give {low}" + (f" to {high}." if high > low else ".")
        elsewhere, tied = Counter[str](), 0
        for (row, statistic), margin in margins.items():
            values = facts.values(row, self.names, statistic)
            if margin[0] < 0 and values is not None:
                elsewhere[self.names[(self.sign * values[:, 0]).argmin()]] += 1
            elif margin[0] == 0 and not ties:
                tied += 1
        if elsewhere and OPTIMUM not in self.names:
            leaders = [f"{name} on {count}" for name, count in elsewhere.most_common()]
            text += f" Ahead of it: {listed(leaders)}."
        if tied:
            text += f" Ties, which are no wins: {tied}."
        if unrun:
            text += f" We lack runs for {unrun} of the {len(margins) + unrun}."
        return text
