"""The judge as an instrument. `python tests/judge_simulation.py` prints its error rates.

A trial parts the published runs of an experiment at random into halves. One half poses as a paper,
whose table it fills, and the other as our replication.
"""

import functools
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tspkit import claims, paths
from tspkit.evidence.cells import TESTED, judge_cells
from tspkit.evidence.columns import judge_columns
from tspkit.evidence.facts import Facts
from tspkit.evidence.printed import Printed, PrintedRow, Tables
from tspkit.evidence.samples import samples_of
from tspkit.problems.gaps import gain_pct

EXPERIMENTS = {  # a paper, an experiment and a reading
    "tours": ("bmo", "tsp", "plain"),
    "berths": ("bmo", "berth", "plain"),
    "5 runs": ("woa", "1", ""),
}
MEASURES = {"best": np.min, "mean": np.mean, "std": functools.partial(np.std, ddof=1)}


@functools.cache
def published_runs():
    path = paths.NOTEBOOKS.parent / "reports" / "paper" / "runs.csv"
    runs = pd.read_csv(path, dtype={"part": str, "reading": str, "error": str})
    return runs.fillna({"reading": ""})


def printed_rows(paper):
    printed = pd.read_csv(paths.DATA / "published" / f"{paper}.csv")
    return printed.instance[printed.statistic == "mean"]


@functools.cache
def pools(experiment):
    """The metric, each instance's optimum, and the costs by instance and algorithm."""
    paper, part, reading = EXPERIMENTS[experiment]
    runs = published_runs().query("paper == @paper and part == @part and reading == @reading")
    counts = runs.groupby("algorithm").size()
    own = counts.index[counts == counts.max()]
    runs = runs[runs.algorithm.isin(own) & runs.instance.isin(printed_rows(paper))]
    costs = {key: cost.to_numpy() for key, cost in runs.groupby(["instance", "algorithm"]).cost}
    return runs.metric.iloc[0], dict(runs.groupby("instance").optimum.first().round(9)), costs


@dataclass
class Halves:
    tables: Tables
    theirs: dict
    ours: dict
    optima: dict

    def runs(self, change=lambda costs, optimum: costs):
        rows = [
            ("p", name, algorithm, cost, 0.0, self.optima[name])
            for (name, algorithm), costs in self.ours.items()
            for cost in change(costs, self.optima[name])
        ]
        return pd.DataFrame(rows, columns="part instance algorithm cost seconds optimum".split())

    def columns(self, *change):
        """As in a study, every third instance is left out of the test."""
        return judge_columns(self.tables, {"fitted": self.runs(*change)}, list(self.optima)[::3])

    def consistent(self):
        verdicts = judge_cells(self.tables, self.runs()).verdict
        return (verdicts[verdicts.isin(TESTED)] == "consistent").mean()

    @functools.cached_property
    def facts(self):
        return Facts.of(self.tables).under(samples_of(self.runs()))

    def printed(self, algorithm, statistic):
        measure = MEASURES[statistic]
        return np.array([measure(self.theirs[name, algorithm]) for name in self.optima]).round(7)

    def by_strength(self):
        """The algorithms, from the lowest mean gap in print to the highest."""
        optima = np.array(list(self.optima.values()))
        names = {algorithm for _, algorithm in self.ours}
        return sorted(names, key=lambda name: ((self.printed(name, "mean") / optima).mean(), name))


def trial(experiment, seed):
    metric, optima, costs = pools(experiment)
    rng = np.random.default_rng(seed)
    halves = {key: np.split(rng.permutation(each.round(9)), 2) for key, each in costs.items()}
    theirs, ours = ({key: half[k] for key, half in halves.items()} for k in (0, 1))
    runs = len(next(iter(ours.values())))
    rows = {name: PrintedRow("1", name, "p", runs, metric, optima[name]) for name in optima}
    cells = [
        Printed("1", name, own, statistic, measure(each), "", rows[name], own, optima[name])
        for (name, own), each in theirs.items()
        for statistic, measure in MEASURES.items()
    ]
    tables = Tables(list(rows.values()), cells, {("p", own): own for _, own in costs}, {})
    found = Halves(tables, theirs, ours, optima)
    rival = found.by_strength()[1]  # the runner-up's printed values serve as a quoted column too
    cells += [
        Printed(**vars(cell) | {"algorithm": "Q", "column": "", "standing": "quoted"})
        for cell in cells
        if cell.algorithm == rival
    ]
    return found


def true_claims(found):
    """By kind, the strongest claim that the half in print bears out, about its closest contest."""
    names, optima = found.by_strength(), np.array(list(found.optima.values()))
    first, second, last = names[0], names[1], names[-1]

    def wins(statistic):
        return max(
            int((found.printed(first, statistic) < found.printed(second, statistic)).sum()), 1
        )

    means = pd.DataFrame({name: found.printed(name, "mean") for name in names})
    leader = means.rank(axis=1).mean().idxmin()
    gain = gain_pct(means[first].sum(), means[last].sum())
    optimal = max(int((found.printed(first, "best") <= optima + 1e-6).sum()), 1)
    tests = {
        "leads by mean": claims.leads("1", first, [second], "mean", wins("mean")),
        "leads by best": claims.leads("1", first, [second], "best", wins("best")),
        "leads by deviation": claims.leads("1", first, [second], "std", wins("std")),
        "leads a quoted column": claims.leads("1", first, ["Q"], "mean", wins("mean")),
        "finds optima": claims.leads("1", first, ["optimum"], "best", optimal),
        "beats": claims.beats("1", first, second),
        "gains": claims.gains("1", first, last, gain),
        "ranks first": claims.ranks_first("1", leader, names),
        "is significantly ahead": claims.ranks_first("1", leader, names, [last]),
    }
    # The half in print has runs too, and they tell which of these are true of it.
    theirs = Halves(found.tables, found.theirs, found.theirs, found.optima).facts
    return {kind: test for kind, test in tests.items() if test(theirs).reached}


def false_claims(found):
    """The same kinds, with the weakest method in the place of the strongest."""
    names = found.by_strength()
    first, last = names[0], names[-1]
    return {
        "leads by mean": claims.leads("1", last, [first], "mean"),
        "leads by best": claims.leads("1", last, [first], "best"),
        "leads by deviation": claims.leads("1", last, [first], "std"),
        "leads a quoted column": claims.leads("1", last, ["Q"], "mean"),
        "finds optima": claims.leads("1", last, ["optimum"], "best"),
        "beats": claims.beats("1", last, first),
        "gains": claims.gains("1", last, first, 1),
        "ranks first": claims.ranks_first("1", last, names),
        "is significantly ahead": claims.ranks_first("1", last, names, [first]),
    }


def exact(costs, optimum):
    return 0 * costs + optimum


def twice_the_gap(costs, optimum):
    return 2 * costs - optimum


def rates(experiment, trials):
    """The share of trials, cells or columns with each outcome."""
    rows = []
    for seed in range(trials):
        found = trial(experiment, seed)
        row = {"cell consistent": found.consistent()}
        for name, change in {
            "rerun": (),
            "exact": [exact],
            "twice the gap": [twice_the_gap],
        }.items():
            columns = found.columns(*change)
            row[f"reproduced: {name}"] = (columns.verdict == "reproduced").mean()
            if name != "rerun":  # columns that are themselves nearly optimal are left aside
                apart = columns[columns.published_gap_pct > 0.25]
                row[f"reproduced: {name}, gap above 0.25%"] = (apart.verdict == "reproduced").mean()
        for kind, test in true_claims(found).items():
            word = test(found.facts).word
            row[f"true, missed: {kind}"] = word == "missed"
            row[f"true, reached: {kind}"] = word == "reached"
        for kind, test in false_claims(found).items():
            row[f"false, missed: {kind}"] = test(found.facts).word == "missed"
        rows.append(row)
    return pd.DataFrame(rows).astype(float).mean().sort_index()


if __name__ == "__main__":
    print((100 * pd.DataFrame({name: rates(name, 100) for name in EXPERIMENTS})).round(1))
