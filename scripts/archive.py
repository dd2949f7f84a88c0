"""Bring data/results up to date: `python scripts/archive.py [STUDY ...]`.

Archived runs that still hold are kept and the others are computed. It resumes after a kill. The
study "quoted" has our likenesses of all papers' quoted columns.
"""

import argparse
from pathlib import Path

from tspkit import papers
from tspkit.api.studies import STUDIES, built_in
from tspkit.study.archive import QUOTED, Archive
from tspkit.study.carry_out import Request, carry_out
from tspkit.study.plan import Arm, Collector, jobs_of, plan
from tspkit.study.readings import name_of
from tspkit.study.runner import Runner
from tspkit.study.series import Job
from tspkit.study.store import Store


def made(arms: list[Arm], collector: Collector) -> list[Job]:
    """The runs to keep. Every affordable one must have a result."""
    for job in jobs_of(arms, collector.everything):
        if job.label not in collector.runs or collector.runs[job.label].error:
            raise SystemExit(f"{job.label} gave no result; is `tspkit data fetch` needed?")
    return [job for job in jobs_of(arms, everything=True) if job.label in collector.runs]


def archive_quoted(collector: Collector) -> None:
    arms = [arm for name in papers.NAMES for arm in plan(built_in(name), "paper") if arm.quoted]
    collector.collect(arms)
    Archive().write(QUOTED, [], collector.runs, made(arms, collector))


def archive_study(collector: Collector) -> None:
    checked = built_in(collector.name)
    study = carry_out(Request(checked), collector)
    drawn = [arm for arm in plan(checked, "paper", study.shown) if not arm.quoted]
    others = [arm for arm in collector.arms if not arm.quoted]
    Archive().write(study.name, made(drawn, collector), collector.runs, made(others, collector))
    print(f"{study.name}: the fitted reading is {name_of(study.shown) or 'the only one'}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="*", default=[*STUDIES, QUOTED])
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--scheduler")
    parser.add_argument("--everything", action="store_true", help="make unaffordable runs too")
    parser.add_argument("--doubt", action="store_true", help="ask witnesses of unchanged code too")
    parser.add_argument("--recompute", action="store_true", help="keep no archived run")
    parser.add_argument("--also", type=Path, action="append", default=[], metavar="FOLDER",
                        help="take runs from this archive too")  # fmt: skip
    options = parser.parse_args()
    store = Store(Path(".tspkit/runs.sqlite"))
    for name in options.studies:
        source = None if options.recompute else Archive(also=options.also, doubting=options.doubt)
        runner = Runner(options.jobs, options.scheduler, store, source, True)
        collector = Collector(name, runner, options.everything, announce=True)
        if name == QUOTED:
            archive_quoted(collector)
        else:
            archive_study(collector)


if __name__ == "__main__":
    main()
