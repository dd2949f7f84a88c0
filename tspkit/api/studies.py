"""The five papers and the contest by name, and any `Paper` made ready to run."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Any

import pandas as pd

from tspkit import papers
from tspkit.errors import InputError, unknown
from tspkit.extras.audit.audit import examine
from tspkit.extras.audit.causes import causes
from tspkit.extras.audit.cells import Finding
from tspkit.extras.audit.results_table import read_results
from tspkit.extras.contest.protocol import contest
from tspkit.extras.files.load import load
from tspkit.extras.finished import runs as finished
from tspkit.methods.table import METHODS, as_method
from tspkit.problems.berths import Berths
from tspkit.problems.tsp import TSP
from tspkit.study.checked import CheckedPaper
from tspkit.study.defaults import as_printed, with_defaults
from tspkit.study.paper import Paper

STUDIES = (*papers.NAMES, "contest")
_LONG = ["table", "instance", "algorithm", "statistic", "value", "printed"]


def paper(name: str) -> Paper:
    """One of the five papers, as a `Paper` that `replicate` takes.

    Parameters
    ----------
    name
        "woa", "gwo", "bwo", "wfa" or "bmo".

    Returns
    -------
    Paper
        Its experiments, open choices and claims. `dataclasses.replace` gives a changed copy.

    Examples
    --------
    >>> import tspkit
    >>> [each.runs for each in tspkit.paper("gwo").experiments if each.tables]
    [10, 50, 10]
    """
    if str(name).lower() not in STUDIES:
        raise unknown("paper", name, STUDIES)
    return _paper(name.lower())


@cache
def _paper(name: str) -> Paper:
    return contest(METHODS) if name == "contest" else papers.paper(name)


@cache
def built_in(name: str) -> CheckedPaper:
    """One of the `STUDIES`. The tests check these, so no reader waits for that."""
    return _prepared(paper(name))


def is_built_in(given: str | Paper) -> bool:
    return not isinstance(given, Paper) or (given.name in STUDIES and given is paper(given.name))


def checked(given: str | Paper) -> CheckedPaper:
    """A paper by its name or its description, or an error that names the first fault in that."""
    if is_built_in(given):
        return built_in(given.name if isinstance(given, Paper) else paper(given).name)
    assert isinstance(given, Paper)
    if given.table is None:
        raise InputError("a paper needs a table: a file or a frame with its printed results")
    if str(given.name).lower() in STUDIES:  # its rows and files must not replace the published
        given = replace(given, name=f"{given.name} (yours)")
    found = _prepared(given)
    found.check()
    return found


def _prepared(given: Paper) -> CheckedPaper:
    find = partial(as_method, endless=True)
    if given.table is None:
        nothing = pd.DataFrame(columns=_LONG, dtype=str)
        audit = pd.DataFrame(columns=list(Finding._fields))
        return CheckedPaper(with_defaults(given, nothing, {}), nothing, audit, find)
    published = read_results(given.table, given.headings)
    filled = with_defaults(given, published, _own_instances(given, published))
    headings = [name for name in published.algorithm.unique() if name]
    own = {name for each in filled.experiments for name in each.methods}
    names = [] if given.results is None else finished.read(given.results).algorithm.unique()
    declared = tuple(dict.fromkeys(as_printed(name, headings, "column") for name in names))
    for name in own.intersection(declared):
        raise InputError(f"the column {name} has both a method and finished runs; keep one")
    quoted = set(headings) - own - set(declared)
    # The audit is not told the metric, which is part of our reading.
    audit = examine(
        given.table,
        runs={table: each.runs for each in filled.experiments for table in each.tables},
        quoted=quoted,
        headings=given.headings,
        together=[each.tables for each in filled.experiments if given.experiments and each.tables],
    )
    told = str(audit.account), causes(audit.findings, quoted)
    return CheckedPaper(filled, published, audit.findings, find, declared, *told)


def _own_instances(paper: Paper, published: pd.DataFrame) -> dict[str, TSP | Berths]:
    if isinstance(paper.instances, Mapping):
        loaded = [(name, load(source)) for name, source in paper.instances.items()]
    else:
        is_list = isinstance(paper.instances, list | tuple)
        sources: Any = paper.instances if is_list else [paper.instances]
        loaded = [(each.name, each) for each in map(load, sources)]
    own = {}
    for given, instance in loaded:
        name = as_printed(given, list(published.instance.unique()), "instance of the table")
        if name != instance.name:
            instance = replace(instance, name=name, catalogued=False)
        own[name] = instance
    return own
