"""An author's runs in the place of ours: each in its experiment, and audited in its metric."""

import pandas as pd

from tspkit.errors import InputError, unknown
from tspkit.extras.finished import runs as finished
from tspkit.study.checked import CheckedPaper
from tspkit.study.defaults import as_printed
from tspkit.study.paper import Experiment, Source


def placed(source: Source, checked: CheckedPaper) -> pd.DataFrame:
    """The runs as rows of a study, if the audit finds nothing in them."""
    runs = _under_their_headings(_of_this_paper(finished.read(source), checked), checked)
    tables = [table for each in checked.paper.experiments for table in each.tables]
    for table in (name for name in _text(runs, "table").unique() if name not in ("", *tables)):
        raise unknown("table of the finished runs", table, tables)
    claimed = {each: _belongs(runs, each, checked) for each in checked.paper.experiments}
    _refuse_if_ambiguous(runs, claimed, checked)
    frames = [_audited(runs[own], each, checked) for each, own in claimed.items() if own.any()]
    if not frames:
        some = runs.drop_duplicates(["algorithm", "instance"]).head(3)
        found = ", ".join(f"{run.algorithm} on {run.instance}" for run in some.itertuples())
        raise InputError(
            "no finished run is of one of the paper's own columns, on one of its instances and in "
            f"its metric; they are of {found}"
        )
    return pd.concat(frames, ignore_index=True)


def _text(runs: pd.DataFrame, name: str) -> pd.Series:
    """A column that a file may lack."""
    if name not in runs:
        return pd.Series("", runs.index)
    return runs[name].fillna("").astype(str).str.removesuffix(".0")


def _of_this_paper(runs: pd.DataFrame, checked: CheckedPaper) -> pd.DataFrame:
    """A report's runs.csv has several papers and readings; this paper's shown ones are meant."""
    for name, wanted in (("paper", checked.paper.name), ("reading", "")):
        if (chosen := _text(runs, name) == wanted).any():
            runs = runs[chosen]
    if _text(runs, "changes").groupby([runs.algorithm, runs.instance]).nunique().max() > 1:
        raise InputError("the finished runs mix settings (see their column changes); keep one")
    return runs


def _under_their_headings(runs: pd.DataFrame, checked: CheckedPaper) -> pd.DataFrame:
    """Algorithms may be named in any letter case, or by the built-in method of a column."""
    printed = [name for name in checked.published.algorithm.unique() if name]
    headings = list(dict.fromkeys([*printed, *(heading for _, heading in checked.methods)]))
    by_method: dict[str, set[str]] = {}
    for (_, heading), method in checked.methods.items():
        if heading in printed:
            by_method.setdefault(method.name, set()).add(heading)
    names = {name: min(found) for name, found in by_method.items() if len(found) == 1}
    for name in runs.algorithm.unique():
        if name in headings or name not in names:
            names[name] = as_printed(name, headings, "column")
    return runs.assign(algorithm=runs.algorithm.map(names))


def _belongs(runs: pd.DataFrame, experiment: Experiment, checked: CheckedPaper) -> pd.Series:
    """Which runs are of an experiment. Those of a quoted column are of none."""
    own = [heading for part, heading in checked.tables.columns if part == experiment.name]
    metrics = {
        name.casefold(): checked.source(experiment, name)[1] for name in experiment.instances
    }
    table, part, metric = (_text(runs, name) for name in ("table", "part", "metric"))
    ours = runs.instance.str.casefold().map(metrics)
    is_named = table.isin(experiment.tables) & (table != "") | (part == experiment.name)
    is_free = (table == "") & (part == "") & bool(experiment.tables)
    if len({each.metric for each in checked.paper.experiments}) > 1:
        is_free &= (metric == "") | (metric.str.lower() == ours)
    return runs.algorithm.isin(own) & ours.notna() & (is_named | is_free)


def _refuse_if_ambiguous(
    runs: pd.DataFrame, claimed: dict[Experiment, pd.Series], checked: CheckedPaper
) -> None:
    """One run may stand in two experiments only if they ask for the same."""
    shared = runs[sum(claimed.values()) > 1].drop_duplicates(["algorithm", "instance"])
    for k, run in shared.iterrows():
        some = [each for each, belongs in claimed.items() if belongs[k]]
        name = as_printed(run.instance, some[0].instances, "instance")
        asked = {
            checked.series(each, run.algorithm, name, checked.adopted).label
            if (each.name, run.algorithm) in checked.methods
            else checked.source(each, name)[1]
            for each in some
        }
        if len(asked) > 1:
            raise InputError(
                f"{run.algorithm} on {name} has other terms in each of the tables "
                f"{', '.join(each.tables[0] for each in some)}; give the runs a column `table`"
            )


def _audited(runs: pd.DataFrame, experiment: Experiment, checked: CheckedPaper) -> pd.DataFrame:
    known = {}
    for name in experiment.instances:
        source, metric = checked.source(experiment, name)
        catalogued = isinstance(source, str) or source.catalogued
        size, optimum = checked.instance(name).size, checked.optimum(experiment, name)
        known[name] = finished.Known(size, metric, optimum, catalogued)
    runs = finished.on_instances(runs, known).drop_duplicates(["instance", "algorithm", "seed"])
    if len(found := finished.audited(runs, known)):
        first = found.iloc[0]
        raise InputError(
            f"the finished runs cannot all be true, so they judge no table. "
            f"Findings: {len(found)}; the first is {first.algorithm} on {first.instance}: "
            f"{first.message}"
        )
    runs = runs.drop(columns="table", errors="ignore")
    return runs.assign(paper=checked.paper.name, part=experiment.name)
