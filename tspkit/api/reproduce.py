"""Make the reports: each study's runs, then its notebook, then the front page."""

import os
import sys
import threading
from collections.abc import Iterable, Mapping
from concurrent.futures import Future
from contextlib import suppress
from pathlib import Path
from typing import Any

import nbformat
from tqdm import tqdm

from tspkit import paths
from tspkit.api import parameters
from tspkit.api.notebooks import Kernel, kernel_in
from tspkit.api.request import request
from tspkit.api.studies import STUDIES, built_in
from tspkit.errors import InputError, unknown
from tspkit.methods.table import METHODS
from tspkit.papers import NAMES, WHOLE, ablation
from tspkit.show.index import NOTEBOOKS, write_index
from tspkit.study.archive import QUOTED, Archive
from tspkit.study.carry_out import Request, carry_out
from tspkit.study.drafts import draft_folder, publish
from tspkit.study.files import Terms, homes_for, write
from tspkit.study.plan import PROFILES, Collector, jobs_of, plan
from tspkit.study.precompile import compile_all, compiling, result_of, uncompiled
from tspkit.study.runner import Runner
from tspkit.study.series import Series, code_of
from tspkit.study.store import Store


def reproduce(
    papers: str | Iterable[str] = (),
    profile: str | None = None,
    *,
    out: str | os.PathLike[str] = ".",
    seed: int = 0,
    reading: str | Mapping[str, Any] | None = None,
    results: str | os.PathLike[str] | None = None,
    figures: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    recompute: bool = False,
) -> Path:
    """Rerun papers, and write their notebooks, pages, tables and figures.

    Parameters
    ----------
    papers
        Some of "woa", "gwo", "bwo", "wfa" and "bmo". With none, all five and the contest; or
        those that `reading` and `results` apply to.
    profile
        "quick" computes a small sample. "paper" is the full study, read from the archive where
        that has it. The default is "quick", but "paper" with `reading` or `results`.
    out
        The folder for reports/PROFILE and figures/PROFILE. A study that would replace one of
        another seed, reading or file gets folders of its own beside these.
    seed, reading, results
        Another seed, other choices, or a file of an author's runs, as for `replicate`.
    figures
        "pdf" or "svg", to have the figures in that format too.
    jobs, scheduler
        The runs made at a time, by default one for each core; or the address of a Dask scheduler.
    recompute
        Leave the archive unused, and so repeat the screening of the readings too.

    Returns
    -------
    pathlib.Path
        The front page, index.html.

    Examples
    --------
    >>> import tspkit
    >>> tspkit.reproduce("whale")
    Traceback (most recent call last):
    tspkit.errors.InputError: unknown paper 'whale'; valid ones: woa, gwo, bwo, wfa, bmo
    """
    reading, file = parameters.given(reading) or None, parameters.path(results)
    names = _chosen([name.lower() for name in parameters.names(papers)], reading, file)
    profile = profile or ("paper" if reading or file else "quick")
    if profile not in PROFILES:
        raise unknown("profile", profile, PROFILES)
    requests = {name: request(built_in(name), seed, reading, file) for name in names}
    terms, top = requests[names[0]].terms, Path(out).expanduser()
    values = {
        "profile": profile,
        "seed": terms.seed,
        "reading": terms.reading or None,
        "results": file and str(file.resolve()),
        "figures": ",".join(parameters.formats(figures)) or None,
        "jobs": jobs,
        "recompute": bool(recompute),
    }
    homes = homes_for(top, profile, names, terms)
    archive = Archive() if profile == "paper" and not recompute else None
    with draft_folder(top / ".tspkit") as drafts, kernel_in(drafts) as kernel:
        store = Store(top / ".tspkit" / "runs.sqlite")
        runner = Runner(jobs, scheduler, store, archive, progress=True, shares_compiling=False)
        finished: dict[str, Path] = {}
        try:
            series = _run(requests, runner, kernel, values, finished)
        finally:
            publish({homes[name]: draft for name, draft in finished.items()})
    index = write_index(top, homes[names[0]].reports.name)
    if archive is None:  # the next study computes again
        store.forget(series)
    elif terms == Terms():
        _offer_the_rest(names, archive)
    return index


def _chosen(names: list[str], reading: Any, results: Path | None) -> list[str]:
    """The studies to run, in their order."""
    for name in names:
        if name not in NAMES:
            raise unknown("paper", name, NAMES)
    if not (reading or results):
        return [name for name in STUDIES if name in names or not names]
    if results and not results.is_file():
        raise InputError(f"there is no file {results}")
    able = []
    for name in (name for name in NAMES if name in names or not names):
        with suppress(*([] if names else [InputError])):
            request(built_in(name), 0, reading, results)
            able.append(name)
    if not able:
        raise InputError("no paper takes that reading or those results; name one to learn why")
    if results and len(able) > 1:
        raise InputError(f"results belong to one paper; name one of {', '.join(able)}")
    return able


def _run(
    requests: Mapping[str, Request],
    runner: Runner,
    kernel: Kernel,
    values: Mapping[str, Any],
    finished: dict[str, Path],
) -> list[Series]:
    """Execute each study's notebook once its runs are made, and give the series of all.

    Meanwhile a thread makes the runs of the later studies, and other processes compile for the
    last. `finished` gets the folder of each notebook that came to its end.
    """
    profile, made = values["profile"], {name: Future[list[Series]]() for name in requests}
    needed = [series for name, asked in requests.items() for series in _lesson(name, asked)]
    if runner.archive is None and not runner.scheduler:
        needed = [arm.series for each in requests.values() for arm in plan(each.checked, profile)]
    with compiling(uncompiled(needed)[:0:-1], runner.workers - 1):
        threading.Thread(
            target=_compute, args=(requests, runner, profile, made), daemon=True
        ).start()
        try:
            for name in requests:
                result_of(made[name])
                file = f"{NOTEBOOKS[name]}.ipynb"
                tqdm.write(file, sys.stderr)
                where = {"out": name, "store": "../runs.sqlite"}
                notebook = kernel.execute(paths.NOTEBOOKS / file, **where, **values)
                for cell in notebook.cells:  # its copy lies one folder deeper
                    if cell.cell_type == "markdown":
                        cell.source = cell.source.replace("](../", "](../../")
                write(kernel.folder / name / file, nbformat.writes(notebook) + "\n")
                finished[name] = kernel.folder / name
        finally:
            runner.halt.set()
    return [series for future in made.values() for series in future.result()]


def _compute(
    requests: Mapping[str, Request], runner: Runner, profile: str, made: Mapping[str, Future]
) -> None:
    """Put each study's runs into the store, where its notebook finds them."""
    for name, asked in requests.items():
        collector = Collector(name, runner, announce=profile == "paper")
        try:
            if runner.halt.is_set():
                raise KeyboardInterrupt
            if not (
                runner.archive and asked.terms == Terms() and _is_archived(name, runner.archive)
            ):
                carry_out(asked, collector, profile)
            made[name].set_result([arm.series for arm in collector.arms if arm.series.available])
            compile_all(_lesson(name, asked))
        except BaseException as error:
            for waiting in made.values():
                if not waiting.done():
                    waiting.set_exception(error)
            return


def _lesson(name: str, asked: Request) -> list[Series]:
    """What a paper's notebook needs compiled for the run that it makes before the reader's eyes."""
    if name not in NAMES:
        return []
    instance = asked.checked.paper.experiments[0].sample[0]
    return [Series(instance, "native", METHODS[ablation(name)[WHOLE][0]])]


def _is_archived(name: str, archive: Archive) -> bool:
    """Whether this very code made a study's runs, so that its notebook has nothing to wait for."""
    if not {name, QUOTED} <= set(archive.studies):
        return False
    stamps = {(r["method"], r["code"]) for each in (name, QUOTED) for r in archive.records(each)}
    return all(method in METHODS and code == code_of(METHODS[method]) for method, code in stamps)


def _offer_the_rest(names: Iterable[str], archive: Archive) -> None:
    """Name the command that makes the stated runs which we could not afford."""
    for checked in map(built_in, names):
        if dear := [e.name for e in checked.paper.experiments if e.affordable and e.tables]:
            arms = [*plan(checked, "paper"), *plan(checked, "paper", checked.plain)]
            arms = [arm for arm in arms if arm.part in dear and not arm.quoted]
            jobs = jobs_of(arms, everything=True)
            have = {arm.series.label: archive.get(arm.series) for arm in arms}
            if left := {job.label for job in jobs if job.seed not in have[job.series.label]}:
                print(
                    f"{len(left):,} runs of {checked.paper.name} and its controls took too long "
                    "for us to make. In a clone, `python scripts/archive.py "
                    f"{checked.paper.name} --everything --scheduler ADDRESS` makes them on a Dask "
                    "cluster.",
                    file=sys.stderr,
                )
