"""The front page of a folder of reports, made from its CSV files, and the pages that it links."""

from collections.abc import Mapping
from pathlib import Path

import nbformat
import pandas as pd

from tspkit import papers
from tspkit.show import readings, scorecard, summary, words
from tspkit.show.items import Item, Note, Stack, Table, Text
from tspkit.show.references import REFERENCES
from tspkit.show.site import notebook_html, write_page, write_twins
from tspkit.study.files import read_manifest, read_rows, slug

CONTEST = "06_head_to_head"
NOTEBOOKS = {**papers.NOTEBOOKS, "contest": CONTEST}
_FILES = {
    "papers.csv": "the verdict on each paper, and its answers",
    "changes.csv": "the verdicts that differ from the published ones",
    "claims.csv": "each claim, its verdict and the evidence",
    "columns.csv": "each method in each table, and whether it comes out",
    "cells.csv": "each printed value, and ours",
    "orders.csv": "whether a paper's methods fall in the printed order",
    "choices.csv": "what each paper leaves open, and the questions for its authors",
    "readings.csv": "each way of filling that in which we tried, and how well it fits",
    "audit.csv": "what is amiss in the printed tables",
    "runs.csv": "every run, with its settings and seed",
    "tables/": "the papers' tables with our values, as CSV and LaTeX",
}


def read_papers(folder: Path) -> dict[str, dict[str, str]]:
    """The rows of papers.csv by name, each with the `stem` of its page. Version 1.0 wrote none."""
    path, studies = folder / "papers.csv", read_manifest(folder)
    rows = (
        {row["paper"]: row for row in read_rows(path).to_dict("records")} if path.exists() else {}
    )
    found = {}
    for name in read_rows(folder / "cells.csv").paper.unique():
        stem = NOTEBOOKS.get(name) or f"paper_{studies.get(name, {}).get('stem', slug(name))}"
        found[name] = {"paper": name, **rows.get(name, {}), "stem": stem}
        if name in papers.NAMES and not found[name].get("title"):
            found[name]["title"] = papers.paper(name).title
    return found


def answers_markdown(folder: Path, prefix: str = "notebooks/") -> str:
    """The front page's table for a Markdown file elsewhere. `prefix` leads to the notebooks."""
    found = read_papers(folder)
    pages = {name: f"{prefix}{row['stem']}.ipynb" for name, row in found.items()}
    return summary.answers(found.values(), pages).markdown


def _page(folder: Path, stem: str) -> str:
    """A paper's notebook if it has one, which GitHub renders, or else its page, if it has one."""
    files = (f"{stem}.{kind}" for kind in ("ipynb", "html"))
    return next((file for file in files if (folder / file).exists()), "")


def links_of(folder: Path, found: Mapping[str, Mapping[str, str]], new: str = "") -> dict[str, str]:
    """The bar at the top of each page, by file name. The paper `new` is about to get its page."""
    links = {"index.html": "tspkit"}
    for name, row in found.items():
        if name == new or _page(folder, row["stem"]):
            links[f"{row['stem']}.html"] = summary.short_name(row)
    if (folder / f"{CONTEST}.ipynb").exists():
        links[f"{CONTEST}.html"] = "Head to head"
    if all(
        found.get(name, {}).get("verdict") and found[name].get("in_print") for name in papers.NAMES
    ):
        links["report.html"] = "Report"
    return links


def write_index(out: Path, name: str) -> Path:
    """In reports/NAME, write index.html and README.md, each notebook's page, and the report."""
    folder = out / "reports" / name
    found = read_papers(folder)
    links = links_of(folder, found)
    for page, title in links.items():
        notebook = (folder / page).with_suffix(".ipynb")
        if notebook.exists():
            body = notebook_html(nbformat.v4.reads(notebook.read_text("utf-8")))
            body += f'<p>This page is made from <a href="{notebook.name}">a notebook</a>.</p>'
            write_page(folder / page, title, body, links)
    pages = {paper: _page(folder, row["stem"]) for paper, row in found.items()}
    shared = {"answers": summary.answers(found.values(), pages), "leaders": _leaders(folder)}
    write_twins(
        "index.md",
        folder / "index.html",
        folder / "README.md",
        links,
        **shared,
        five=set(found) == set(papers.NAMES),
        sample=name.startswith("quick") and not any(row.get("verdict") for row in found.values()),
        full=(out / "reports" / "paper" / "index.html").exists(),
        files={file: what for file, what in _FILES.items() if (folder / file).exists()},
    )
    if "report.html" in links:
        write_twins(
            "report.md",
            folder / "report.html",
            folder / "report.md",
            links,
            **shared,
            **_report(folder, found, pages),
        )
    return folder / "index.html"


def _leaders(folder: Path) -> Item | None:
    """The contest's own table, from the file that its notebook wrote."""
    path = folder / "tables" / "contest_leaders.csv"
    if not path.exists():
        return None
    frame = pd.read_csv(path, index_col=0)
    note = (
        "A gap is how far a tour lies above the shortest, and a rank is a method's place on one "
        "problem. Each paper is shown by the best method that it proposes. The time is short and "
        "of our choosing, so this is no verdict on a paper."
    )
    title = "In equal time: the papers' methods beside the best classical ones"
    verdicts = read_rows(folder / "papers.csv")
    written = list(filter(None, verdicts.conclusion[verdicts.paper == "contest"]))
    return Stack([Table(title, frame, note, prose=True, digits=2), Note(written)])


def _report(
    folder: Path, found: Mapping[str, Mapping[str, str]], pages: Mapping[str, str]
) -> dict[str, object]:
    """What the report's template takes."""
    columns, claims, choices, tried = (
        read_rows(folder / f"{name}.csv") for name in ("columns", "claims", "choices", "readings")
    )
    for name in ("difference_pct", "misfit_others", "noise_others"):
        columns[name] = pd.to_numeric(columns[name])
    claims["headline"] = claims.headline == "True"
    sections = []
    for name in papers.NAMES:
        row, its_choices = found[name], choices[choices.paper == name]
        items: list[Item] = [
            Text(REFERENCES[name].to_markdown()),
            scorecard.verdict_box(row["verdict"], row, row["conclusion"]),
            scorecard.columns_table(columns[columns.paper == name]),
            Text("### Claims"),
            scorecard.claims_list(claims[claims.paper == name], its_choices, linked=False),
            Text("### Questions for the authors"),
            readings.questions_list(its_choices),
        ]
        sections.append((row["title"], pages[name], Stack(items)))
    runs = read_rows(folder / "runs.csv")
    return {
        "sections": sections,
        "words": words,
        "column_terms": scorecard.COLUMN_TERMS,
        "runs": f"{runs.paper.isin(NOTEBOOKS).sum():,}",
        "readings": f"{len(tried[tried['round'] != ''].drop_duplicates(['paper', 'reading'])):,}",
        "cells": read_rows(folder / "cells.csv").verdict.value_counts(),
        "references": sorted(REFERENCES.values(), key=lambda each: (each.authors, each.year)),
    }
