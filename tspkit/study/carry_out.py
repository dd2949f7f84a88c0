"""A study from start to end: screen the readings, run the two that count, and trace the claims."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from tspkit.study.checked import CheckedPaper
from tspkit.study.files import Terms
from tspkit.study.plan import Collector, plan
from tspkit.study.readings import Reading
from tspkit.study.replication import Replication
from tspkit.study.screening import TRIED, screen
from tspkit.study.switches import deciding


class Request(NamedTuple):
    """A study that is asked for.

    `named` has the choices that a user gave, and `finished` the runs that stand in for ours.
    """

    checked: CheckedPaper
    terms: Terms = Terms()
    named: Reading | None = None
    finished: pd.DataFrame | None = None


def carry_out(
    request: Request,
    collector: Collector,
    profile: str = "paper",
    instances: Sequence[str] = (),
    runs: int | None = None,
) -> Replication:
    """A sample, and a study under a named reading, run one reading alone."""
    checked, terms, named, finished = request
    paper, seed = checked.paper, terms.seed
    fewer = runs is not None and any(runs < each.runs for each in paper.experiments)
    sample = profile == "quick" or bool(instances) or fewer
    fitted, tried = checked.adopted, pd.DataFrame(columns=TRIED)
    if not sample and named is None:
        fitted, tried = screen(checked, collector, seed)
    elif not sample and all(each.fitted is None for each in paper.choices):
        is_whole = (named or {}).keys() >= fitted.keys()
        fitted = fitted if is_whole else screen(checked, collector, seed)[0]
    shown = {**fitted, **(named or {})}

    arms = plan(checked, profile, shown, instances, runs, seed)
    both = named is None and not sample and bool(paper.choices)
    if both:
        judged = {each.name for each in paper.experiments if each.tables}
        plain = plan(checked, profile, checked.plain, instances, runs, seed)
        arms += [a._replace(reading="plain") for a in plain if a.part in judged and not a.quoted]
    covered = (
        set() if finished is None else set(zip(finished.part, finished.algorithm, strict=True))
    )
    frame = collector.frame([arm for arm in arms if (arm.part, arm.algorithm) not in covered])
    if finished is not None:
        given = [finished, finished.assign(reading="plain")] if both else [finished]
        frame = pd.concat([frame, *given] if len(frame) else given, ignore_index=True)

    standard = terms == Terms() and not instances and runs is None
    study = Replication(checked, profile, terms, frame, shown, sample, standard, tried)
    for number in study.judged.number[study.judged.verdict == "depends"] if both else ():
        claim = paper.claims[number - 1]
        study.deciders[number] = deciding(
            claim, checked, shown, study.by_reading, collector, seed, covered
        )
    return study
