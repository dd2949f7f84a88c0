"""What the project publishes follows from the archive, which needs no download."""

import functools

import judge_placebos
import nbformat
import pandas as pd
import pytest

from tspkit import papers, paths
from tspkit.api.studies import STUDIES, built_in
from tspkit.problems import catalogue
from tspkit.show.index import answers_markdown
from tspkit.study.archive import Archive
from tspkit.study.carry_out import Request, carry_out
from tspkit.study.files import read_rows
from tspkit.study.plan import Collector, jobs_of
from tspkit.study.runner import Runner

ROOT = paths.NOTEBOOKS.parent
REPORTS = ROOT / "reports" / "paper"
README = (ROOT / "README.md").read_text("utf-8")


@functools.cache
def collected(name):
    collector = Collector(name, Runner(archive=Archive(only=(name, "quoted"))))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(catalogue, "available", lambda _: False)  # so nothing can be computed
        return carry_out(Request(built_in(name)), collector), collector


def study(name):
    return collected(name)[0]


@pytest.mark.parametrize("name", STUDIES)
def test_the_archive_holds_every_affordable_run(name):
    collector = collected(name)[1]
    asked = {job.label for job in jobs_of(collector.arms)}
    assert asked and asked - collector.runs.keys() == set()


@pytest.mark.parametrize("name", papers.NAMES)
def test_samples_run_the_reading_that_the_screening_picks(name):
    assert study(name).shown == built_in(name).adopted != {}


@pytest.mark.parametrize("name", papers.NAMES)
@pytest.mark.parametrize("frame", ["papers", "claims", "columns", "cells"])
def test_the_committed_verdicts_are_those_of_the_archive(name, frame):
    committed = read_rows(REPORTS / f"{frame}.csv").query("paper == @name")
    found = [study(name).verdict] if frame == "papers" else getattr(study(name), frame).verdict
    assert committed.verdict.tolist() == list(found)


@pytest.mark.parametrize("name", papers.NAMES)
def test_written_conclusions_agree_with_the_verdicts(name):
    found = study(name)
    assert found.disagreements() == []
    committed = read_rows(REPORTS / "papers.csv").set_index("paper").loc[name]
    assert committed[list(found.answers)].to_dict() == found.answers
    for folder in (paths.NOTEBOOKS, REPORTS):
        notebook = nbformat.read(folder / f"{papers.NOTEBOOKS[name]}.ipynb", 4)
        opening = next(cell.outputs for cell in notebook.cells if cell.get("outputs"))
        text = " ".join(output.data["text/plain"] for output in opening)
        assert found.conclusion in text.replace("\\", "")


def test_the_readme_has_the_front_pages_table():
    assert answers_markdown(REPORTS).strip() in README


def test_every_column_is_judged_and_every_claim_that_depends_names_a_choice():
    columns, claims = (
        pd.concat(getattr(study(name), f) for name in papers.NAMES) for f in ("columns", "claims")
    )
    assert len(columns) == 26
    assert ((claims.verdict == "depends") == (claims.depends_on != "")).all()


@pytest.mark.parametrize("name", papers.NAMES)
def test_random_tours_are_not_replicated_and_an_exact_solver_does_not_replicate(name):
    if not all(map(catalogue.available, study(name).runs.instance.unique())):
        pytest.skip("it needs the downloaded instances")
    verdicts = [
        judge_placebos.in_the_place_of_the_proposed(study(name), solver).verdict
        for solver in (judge_placebos.random_tours, judge_placebos.exact)
    ]
    assert verdicts[0] == "not replicated" and verdicts[1] != "replicated"
