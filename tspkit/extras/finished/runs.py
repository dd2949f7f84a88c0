"""Runs that were made elsewhere: read, audited, and put in the shape of our own."""

import os
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from tspkit.errors import InputError
from tspkit.extras.audit.audit import examine
from tspkit.extras.audit.cells import Finding
from tspkit.extras.audit.runs_table import read_runs
from tspkit.extras.audit.table_words import instance as spelling
from tspkit.problems.gaps import gap_pct
from tspkit.study.plan import RUN_COLUMNS

_RULES = ("below-optimum", "above-longest", "not-whole")  # those that fault a single cost


class Known(NamedTuple):
    """What a study knows of one of its instances. `optimum` is NaN if none is stored."""

    size: int
    metric: str
    optimum: float
    catalogued: bool


def read(source: str | os.PathLike[str] | pd.DataFrame) -> pd.DataFrame:
    """The runs in a file or frame, with the columns instance, algorithm, cost and any others."""
    runs = read_runs(source)
    if not np.isfinite(runs.cost).all() or (runs.cost < 0).any():
        raise InputError("the cost of a finished run must be a finite number, and not negative")
    return runs


def on_instances(runs: pd.DataFrame, known: Mapping[str, Known]) -> pd.DataFrame:
    """The runs on a study's instances, in the columns of `tabulate` but for paper and part.

    A column `table` is kept too, as text.
    """
    names = {spelling(name)[0].casefold(): name for name in known}
    found = runs.instance.str.casefold().map(names)
    found = runs.instance.where(runs.instance.isin(known), found)
    if found.isna().all():
        listed = ", ".join(runs.instance.unique()[:5])
        raise InputError(f"no finished run is on {', '.join(known)}; they are on {listed}")
    runs = runs.assign(instance=found).dropna(subset="instance").reset_index(drop=True)
    about = pd.DataFrame([known[name] for name in runs.instance])
    _check_metrics(runs, about.metric)
    frame = runs[["instance", "algorithm", "cost"]].assign(
        method=runs.algorithm,
        metric=about.metric,
        size=about["size"],
        optimum=about.optimum,
        gap_pct=gap_pct(runs.cost, about.optimum),
        seed=_seeds(runs),
        evaluations=_numbers(runs, "evaluations").round().astype("Int64"),
        max_evaluations=pd.array([None] * len(runs), dtype="Int64"),
        seconds=_numbers(runs, "seconds"),
        settings="{}",
        quoted=False,
        trace=None,
        solution=None,
    )
    frame = frame.assign(**{name: "" for name in RUN_COLUMNS if name not in frame})[RUN_COLUMNS]
    if "table" in runs:
        frame["table"] = runs.table.fillna("").astype(str).str.removesuffix(".0")
    return frame


def _check_metrics(runs: pd.DataFrame, ours: pd.Series) -> None:
    if "metric" in runs and not pd.api.types.is_numeric_dtype(runs.metric):
        differs = (runs.metric != "") & (runs.metric.str.lower() != ours)
        if differs.any():
            k = differs.idxmax()
            raise InputError(
                f"a finished run on {runs.instance[k]} has the metric {runs.metric[k]!r}, but the "
                f"study's is {ours[k]!r}; give the study that metric, or leave the run out"
            )


def _numbers(runs: pd.DataFrame, name: str) -> pd.Series:
    """A column that declares a budget, with NaN where a run declares none."""
    if name not in runs:
        return pd.Series(np.nan, runs.index)
    numbers = pd.to_numeric(runs[name], errors="coerce")
    faulty = runs[runs[name].notna() & (runs[name] != "") & ~numbers.between(0, 1e18)]
    if len(faulty):
        run = faulty.iloc[0]
        raise InputError(
            f"a finished run of {run.algorithm} on {run.instance} has {str(run[name])!r} as its "
            f"{name}; give a number from 0, or nothing"
        )
    return numbers


def _seeds(runs: pd.DataFrame) -> pd.Series:
    """A seed for each row, which two rows share only if they list the same run.

    If an algorithm has one seed with two costs, its seeds do not name its runs, so its rows are
    numbered instead.
    """
    keys = [name for name in ("table", "instance", "algorithm") if name in runs]
    numbers = runs.groupby(keys, dropna=False).cumcount()
    if "seed" not in runs:
        return numbers
    seeds = runs.seed.replace("", np.nan)
    costs = runs.assign(seed=seeds).groupby([*keys, "seed"], dropna=False).cost.transform("nunique")
    numbered = (seeds.isna() | (costs > 1)).groupby(runs.algorithm).transform("any")
    named = seeds[~numbered]
    if not pd.api.types.is_numeric_dtype(named) or (named.abs() >= 2**53).any() or any(named % 1):
        named = pd.Series(pd.factorize(named)[0], named.index)
    return numbers.mask(numbered.eq(False), named).astype(int)


def audited(runs: pd.DataFrame, known: Mapping[str, Known]) -> pd.DataFrame:
    """What cannot be true in each algorithm's best and worst, as `tspkit.audit` gives it."""
    found = []
    checkable = runs[[known[name].catalogued for name in runs.instance]]
    for metric, own in checkable.groupby("metric"):
        extremes = own.groupby(["instance", "algorithm"]).cost.agg(best="min", worst="max")
        table = extremes.melt(var_name="statistic", ignore_index=False).reset_index()
        findings = examine(table, str(metric)).findings
        found += findings[findings.rule.isin(_RULES)].values.tolist()
    # The audit passes over a column that does not look like costs. Here each number is one.
    accused = {(instance, algorithm) for _, instance, algorithm, *_ in found}
    below = runs[runs.gap_pct < -0.5].sort_values("cost")
    for run in below.drop_duplicates(["instance", "algorithm"]).itertuples():
        if (run.instance, run.algorithm) not in accused:
            message = f"{run.cost:.10g} is below the optimum, {run.optimum:.10g}"
            found.append(["", run.instance, run.algorithm, "best", "below-optimum", message])
    return pd.DataFrame(found, columns=list(Finding._fields))
