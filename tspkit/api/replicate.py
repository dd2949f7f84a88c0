"""Rerun a paper and judge it."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from tspkit.api import parameters, studies
from tspkit.api.parameters import given
from tspkit.api.request import request
from tspkit.errors import unknown
from tspkit.paths import cache_folder
from tspkit.search.settings import number
from tspkit.study.archive import QUOTED, Archive
from tspkit.study.carry_out import Request, carry_out
from tspkit.study.defaults import Runs
from tspkit.study.files import Terms, homes_for
from tspkit.study.paper import Paper, Source
from tspkit.study.plan import PROFILES, Collector
from tspkit.study.replication import Replication
from tspkit.study.runner import Runner, is_watched
from tspkit.study.store import Store


def replicate(
    paper: str | Paper,
    profile: str | None = "quick",
    *,
    instances: str | Iterable[str] | None = None,
    runs: int | None = None,
    seed: int = 0,
    reading: str | Mapping[str, Any] | None = None,
    results: Source | None = None,
    jobs: int | None = None,
    out: str | os.PathLike[str] | None = None,
    figures: str | None = None,
    scheduler: str | None = None,
    store: str | os.PathLike[str] | None = None,
    recompute: bool = False,
) -> Replication:
    """Rerun a paper and judge it.

    Parameters
    ----------
    paper
        "woa", "gwo", "bwo", "wfa", "bmo" or "contest", or a `Paper`.
    profile
        "quick" computes a small sample. "paper" is the full study, read from the archive where
        that has it. None, as in the notebooks, is "quick" with `instances` or `runs`, and "paper"
        with `reading` or `results`. Otherwise it is "paper" unless `seed`, `out` or `recompute` is
        set. The environment's TSPKIT_PROFILE may name another.
    instances, runs
        In place of the profile's own. Fewer than the paper's make a sample. An instance that is
        named is run however long it takes, after a line that says how long.
    seed
        The study's seed, from which that of each run is derived.
    reading
        "plain", "fitted", or some choices as a dict or as text such as "child=both,cycle=once".
        The study is then made under that reading alone. Choices that it does not name keep their
        fitted values. It may name any setting of the paper's methods, and any value of it.
    results
        A file or frame of an author's runs, with the columns instance, algorithm and cost, and
        perhaps table. They are audited, and stand in for ours in the columns that they cover.
    jobs, scheduler
        The runs made at a time, by default one for each core; or the address of a Dask scheduler.
    out, figures
        The folder in which `save` and the displays write reports/ and figures/; and "pdf" or "svg"
        to have figures in that format too.
    store
        A file that keeps finished runs, so that a killed study resumes.
    recompute
        Leave the archive unused.

    Returns
    -------
    Replication
        It has the `verdict` on the paper with its `answers`, and the frames `runs`, `cells`,
        `columns`, `claims`, `orders`, `readings`, `choices`, `audit` and `changes`. A sample gives
        no verdict on a claim or on the paper.

    Examples
    --------
    >>> import tspkit
    >>> study = tspkit.replicate("gwo", instances="eil51", runs=5)
    >>> study.columns[["table", "algorithm", "cells"]].values.tolist()
    [['2', 'A-GWO', 1], ['4', 'A-GWO', 1]]
    """
    parameters.refuse_misspelt()
    checked, is_built_in = studies.checked(paper), studies.is_built_in(paper)
    chosen = [checked.instance(each).name for each in parameters.names(instances)]
    runs = None if given(runs) is None else number("runs", runs, Runs)
    recompute, folder = parameters.truth("recompute", recompute), parameters.path(out)
    formats, asked = parameters.formats(figures), request(checked, seed, reading, results)
    name, terms = checked.paper.name, asked.terms

    if given(profile) is None:
        usual = terms.seed == 0 and not folder and not recompute
        full = not chosen and runs is None and (usual or terms.reading or terms.results)
        profile = os.environ.get("TSPKIT_PROFILE") or ("paper" if full else "quick")
    if profile not in PROFILES:
        raise unknown("profile", profile, PROFILES)
    home = None
    if folder:
        home = homes_for(folder, profile, [name], terms, formats)[name]
        if home.reports.name != profile:
            print(f"This study has a folder of its own: {home.reports.relative_to(folder)}")

    archive = Archive(only=(name, QUOTED) if is_built_in else ())
    archived = profile == "paper" and not recompute
    kept = parameters.path(store) or (cache_folder() / "runs.sqlite" if archived else None)
    where = given(jobs), given(scheduler), Store(kept) if kept else None
    runner = Runner(*where, archive if archived else None, is_watched())
    collector = Collector(name, runner, bool(chosen), profile == "paper" and terms != Terms())
    study = carry_out(asked, collector, profile, chosen, runs)
    if is_built_in and not study.standard and not study.sample and not study.published.empty:
        published = Collector(name, replace(runner, archive=archive))
        study.original = carry_out(Request(checked), published)
    study.home = home
    return study
