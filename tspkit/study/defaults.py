"""Fill in what a `Paper` leaves to its defaults, and refuse one that does not fit its table."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any

import pandas as pd

from tspkit.errors import InputError, unknown
from tspkit.evidence.outcomes import Claim
from tspkit.problems import catalogue
from tspkit.problems.berths import Berths
from tspkit.problems.metrics import METRICS
from tspkit.problems.tsp import TSP
from tspkit.search.settings import Range, number
from tspkit.study.paper import Experiment, Paper
from tspkit.study.readings import Choice, Round
from tspkit.study.solve import Evaluations

Runs = Annotated[int, Range(1, 100_000)]
SAMPLED = 3  # instances of the quick profile
_KINDS = {"experiments": Experiment, "claims": Claim, "choices": Choice, "rounds": Round}


def words(names: str | Sequence[Any]) -> list[str]:
    """Names from a list, or from text in which spaces part them."""
    return [str(name) for name in names] if isinstance(names, list | tuple) else str(names).split()


def as_printed(name: str, printed: Collection[str], kind: str) -> str:
    """A name as the table spells it."""

    def letters(text: str) -> str:
        return "".join(filter(str.isalnum, str(text).casefold())) or str(text)

    for spelling in (str, str.casefold, letters):
        if len(alike := [each for each in printed if spelling(each) == spelling(str(name))]) == 1:
            return alike[0]
    raise unknown(kind, name, printed)


def with_defaults(paper: Paper, published: pd.DataFrame, own: Mapping[str, TSP | Berths]) -> Paper:
    """The paper in the long form, with its `own` instances and every list of names made."""
    for name, kind in _KINDS.items():
        values = getattr(paper, name)
        if not isinstance(values, list | tuple) or not all(isinstance(v, kind) for v in values):
            raise InputError(f"a paper's `{name}` are a list of `{kind.__name__}`")
    if not isinstance(paper.name, str) or not paper.name.strip():
        raise InputError(f"a paper's name is some text, not {paper.name!r}")
    if paper.experiments and (paper.methods or paper.runs or paper.evaluations):
        raise InputError("give a paper either `experiments`, or `methods` and `runs`, not both")
    usable = published[published.instance.isin([*own, *catalogue.CATALOGUE])]
    if usable.empty and paper.table is not None:
        raise InputError(
            "the table has no instance of the catalogue (`tspkit data list`); give yours as "
            "`Paper(..., instances={name: file})`"
        )
    experiments = paper.experiments or _from_short_form(paper, usable, own)
    experiments = [_filled(each, published, usable, own) for each in experiments]
    for plural, some in (("experiments", experiments), ("choices", paper.choices)):
        names = [each.name for each in some]
        for name in (name for name in names if names.count(name) > 1):
            raise InputError(f"two {plural} have the name {name!r}; give each its own")
    rounds = paper.rounds or [Round([choice.name for choice in paper.choices])]
    return replace(
        paper,
        methods={},
        runs=None,
        evaluations=None,
        experiments=experiments,
        proposed=[paper.proposed] if isinstance(paper.proposed, str) else paper.proposed,
        title=paper.title or paper.name,
        calibration=words(paper.calibration),
        rounds=rounds if paper.choices else [],
        instances=own,
    )


def _from_short_form(paper: Paper, usable: pd.DataFrame, own: Mapping) -> list[Experiment]:
    """One experiment for all tables, or one for each problem if they have both."""
    if paper.runs is None:
        raise InputError("a paper needs `methods` and `runs`, or `experiments`")
    by_problem: dict[str, list[str]] = {}
    for name in usable.instance.unique():
        by_problem.setdefault((own.get(name) or catalogue.entry(name)).problem, []).append(name)
    terms = list(usable.table.unique()), paper.methods, paper.runs, paper.metric, paper.evaluations
    return [
        Experiment(*terms, name=problem if len(by_problem) > 1 else "all", instances=names)
        for problem, names in by_problem.items()
    ]


def _filled(
    experiment: Experiment, published: pd.DataFrame, usable: pd.DataFrame, own: Collection[str]
) -> Experiment:
    tables = [""] if experiment.tables == "" else words(experiment.tables)
    for table in (table for table in tables if table not in set(published.table)):
        raise unknown("table", table, (each or '""' for each in published.table.unique()))
    if experiment.metric not in METRICS:
        raise unknown("metric", experiment.metric, METRICS)
    if not isinstance(experiment.methods, Mapping) or not isinstance(experiment.controls, Mapping):
        raise InputError("a paper's `methods` are a dict, by the headings of its table's columns")
    headings = [name for name in published[published.table.isin(tables)].algorithm.unique() if name]
    for heading in (each for each in experiment.methods if tables and each not in headings):
        raise unknown("column", heading, headings)
    for heading in (each for each in experiment.controls if each in headings):
        raise InputError(f"{heading} has a printed column, so it is a method and no control")

    def known(names: str | Sequence[str]) -> list[str]:
        return [name if name in own else catalogue.entry(name).name for name in words(names)]

    rows = list(usable.instance[usable.table.isin(tables)].unique())
    if not (instances := known(experiment.instances) or rows):
        raise InputError("an experiment needs `instances`, or tables that have some")
    evaluations = experiment.evaluations
    return replace(
        experiment,
        tables=tables,
        runs=number("runs", experiment.runs, Runs),
        evaluations=None
        if evaluations is None
        else number("evaluations", evaluations, Evaluations),
        name=experiment.name or (tables[0] if tables else "") or "all",
        instances=instances,
        sample=known(experiment.sample) or (instances[:SAMPLED] if tables else []),
    )
