"""A paper rerun: the object that its notebook holds. It gives frames, and shows nothing."""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from tspkit.evidence import answers, baseline
from tspkit.evidence.cells import TESTED, judge_cells
from tspkit.evidence.columns import counted_columns, judge_columns
from tspkit.evidence.orders import compare_orders
from tspkit.evidence.outcomes import listed
from tspkit.evidence.printed import JUDGED
from tspkit.evidence.verdicts import SAMPLE, judge_claims, paper_verdict
from tspkit.study.checked import CheckedPaper
from tspkit.study.files import Home, Terms
from tspkit.study.paper import Conclusion, Paper
from tspkit.study.reading_frames import choices_frame, readings_frame
from tspkit.study.screening import TRIED

_UNWRITTEN = ["size", "quoted", "trace", "solution"]
_SAME_RUN = ["part", "algorithm", "instance", "settings", "max_evaluations", "seed"]


@dataclass(eq=False, repr=False)
class Replication:
    """A paper's runs, and the verdicts and frames that follow from them (docs/papers.md).

    Attributes
    ----------
    runs
        A row for each run. Its `reading` is "plain", or empty for the fitted or the given one.
    shown
        The value of each choice in the runs whose `reading` is empty.
    sample
        Whether it has fewer instances or runs than the paper. It then gives no verdict on a claim.
    standard
        Whether it is the profile's own study, with nothing changed.
    tried
        The readings of the screening.
    deciders
        By a claim's number, the choices that decide it.
    original
        The published study, if this is another of the same paper.
    home
        Where it writes, if anywhere.
    """

    checked: CheckedPaper
    profile: str
    terms: Terms
    runs: pd.DataFrame
    shown: dict[str, str]
    sample: bool = False
    standard: bool = True
    tried: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=TRIED))
    deciders: dict[int, str] = field(default_factory=dict)
    original: "Replication | None" = None
    home: Home | None = None

    def __repr__(self) -> str:
        return f"Replication({self.name!r}, profile={self.profile!r}, {len(self.runs)} runs)"

    @property
    def paper(self) -> Paper:
        return self.checked.paper

    @property
    def name(self) -> str:
        return self.paper.name

    @property
    def seed(self) -> int:
        return self.terms.seed

    @property
    def reading(self) -> str:
        """The reading that was asked for, if one was."""
        return self.terms.reading

    @property
    def published(self) -> pd.DataFrame:
        """The paper's tables, a row for each number."""
        return self.checked.published

    @cached_property
    def by_reading(self) -> dict[str, pd.DataFrame]:
        """The runs under each reading that is judged. The first is the one that is shown."""
        shown = self.runs[self.runs.reading == ""]
        if self.reading:
            return {self.reading if self.reading in ("plain", "fitted") else "given": shown}
        if self.sample:
            return {"fitted": shown}
        plain = self.runs[(self.runs.reading == "plain") | self.runs.quoted]
        return {"fitted": shown, "plain": plain if self.paper.choices else shown}

    def _named(self, frame: pd.DataFrame) -> pd.DataFrame:
        return frame.assign(paper=self.name)[["paper", *frame.columns]]

    @cached_property
    def columns(self) -> pd.DataFrame:
        """The verdict on each of the paper's own columns."""
        checked = self.checked
        found = judge_columns(
            checked.tables, self.by_reading, checked.calibration, checked.proposed
        )
        if self.original is not None:
            before = self.original.columns.rename(columns={"verdict": "published"})
            found = found.merge(before[["table", "algorithm", "published"]], how="left")
        return self._named(found)

    @cached_property
    def values_by_reading(self) -> dict[str, pd.DataFrame]:
        """Each printed cost, deviation and time beside ours, under each reading."""
        tables, calibration = self.checked.tables, self.checked.calibration
        return {
            name: self._named(judge_cells(tables, runs, calibration)).assign(reading=name)
            for name, runs in self.by_reading.items()
        }

    @cached_property
    def values(self) -> pd.DataFrame:
        """The same, with each column under the reading that its verdict rests on."""
        first, *others = self.values_by_reading.values()
        verdicts = self.columns.set_index(["table", "algorithm"]).reading
        for other in others:
            places = pd.MultiIndex.from_frame(other[["table", "column"]])
            rests = verdicts.reindex(places).to_numpy() == other.reading.to_numpy()
            first = pd.concat([first[~rests], other[rests]]).sort_index()
        return first

    @cached_property
    def cells(self) -> pd.DataFrame:
        """The values that get a verdict."""
        return self.values[self.values.statistic.isin(JUDGED)].drop(columns="printed")

    @cached_property
    def orders(self) -> pd.DataFrame:
        """Whether the order of the paper's own methods comes out."""
        return self._named(compare_orders(self.checked.tables, self.by_reading))

    @cached_property
    def judged(self) -> pd.DataFrame:
        """The claims as the judge gives them, before anything is said about them."""
        runs = {} if self.sample else self.by_reading
        return judge_claims(self.paper.claims, self.checked.tables, runs)

    @cached_property
    def claims(self) -> pd.DataFrame:
        """Each claim's outcomes, verdict and evidence."""
        found = self.judged.copy()
        for k, claim in enumerate(self.paper.claims):
            found.loc[k, "depends_on"] = self.deciders.get(k + 1, "")
            if self.original is None and not self.sample:  # it was written for these runs
                found.loc[k, "remark"] = f"{claim.remark} {found.remark[k]}".strip()
        if self.original is not None:
            found["published"] = self.original.claims.verdict
        return self._named(found)

    @cached_property
    def audit(self) -> pd.DataFrame:
        """What the audit found in the printed tables, and whether each is `impossible`."""
        found, own = self.checked.audit, {name for _, name in self.checked.tables.columns}
        quoted = ~found.algorithm.isin([*own, ""])
        return self._named(
            found.assign(impossible=found.rule.isin(answers.IMPOSSIBLE), quoted=quoted)
        )

    @cached_property
    def readings(self) -> pd.DataFrame:
        """The plain and the fitted reading in full, and then each that the screening tried."""
        readings = {"fitted": self.shown, "plain": self.checked.plain}
        return self._named(
            readings_frame(self.tried, readings, self.values_by_reading, self.claims)
        )

    @cached_property
    def choices(self) -> pd.DataFrame:
        """Each open choice, with the claims that it decides and the line that answers it."""
        return self._named(choices_frame(self.paper, self.shown, self.deciders))

    def _reproduced(self, headings: Collection[str] = ()) -> list[bool]:
        """For each column, or each of some methods, whether it is. One without runs is not."""
        verdicts = self.columns.set_index(["table", "algorithm"]).verdict
        columns = counted_columns(self.checked.tables).items()
        keys = (key for key, cells in columns if cells[0].algorithm in headings or not headings)
        return [verdicts.get(key) == "reproduced" for key in keys]

    @cached_property
    def verdict(self) -> str:
        """ReScience's word. It is empty for a sample, and without runs or a headline claim."""
        if self.sample or self.runs.cost.isna().all():
            return ""
        confirmed = list(self.claims.verdict[self.claims.headline] == "supported")
        return paper_verdict(self._reproduced(self.checked.proposed), confirmed)

    @cached_property
    def answers(self) -> dict[str, str]:
        """Do the numbers come out, do the main claims, what is wrong in print, and why."""
        judged = self.cells[self.cells.verdict.isin(TESTED) & self.cells.distinct]
        reproduced = self._reproduced(), self._reproduced(self.checked.proposed)
        found = {
            "numbers": answers.numbers(*reproduced, judged.difference_pct.abs()),
            "claims": answers.main_claims(list(self.claims.verdict[self.claims.headline])),
            "in_print": answers.in_print(self.audit, self.claims),
            "why": self._written.why,
        }
        return found | ({"numbers": SAMPLE, "claims": SAMPLE} if self.sample else {})

    def disagreements(self) -> list[str]:
        """Where this study has other verdicts than the paper's conclusion was written for."""
        written = self.paper.conclusion or Conclusion("", "")
        pairs = {"the paper": (written.verdict, self.verdict)}
        reproduced = (self.columns.verdict == "reproduced").sum()
        pairs["reproduced"] = str(written.reproduced), str(reproduced)
        for claim in self.claims.itertuples():
            if claim.headline or claim.number in written.claims:
                pairs[f"claim {claim.number}"] = written.claims.get(claim.number, ""), claim.verdict
        return [f"{what}: written for {a}, found {b}" for what, (a, b) in pairs.items() if a != b]

    @property
    def _written(self) -> Conclusion:
        fits = self.standard and not self.sample and not self.disagreements()
        return self.paper.conclusion if fits and self.paper.conclusion else Conclusion("", "")

    @property
    def conclusion(self) -> str:
        """Our written conclusion, if this is the study that it was written for."""
        return self._written.text

    @cached_property
    def changes(self) -> pd.DataFrame:
        """The verdicts that differ from the published ones."""
        rows = []
        if self.original is not None:
            rows.append(("The paper", self.original.verdict, self.verdict))
            for row in self.columns.itertuples():
                rows.append((f"{row.algorithm} in Table {row.table}", row.published, row.verdict))
            rows += [
                (f"Claim {c.number}", c.published, c.verdict) for c in self.claims.itertuples()
            ]
        frame = pd.DataFrame(rows, columns=["what", "published", "now"])
        return self._named(frame[frame.published != frame.now].reset_index(drop=True))

    def check_gaps(self) -> str:
        """Hold the standard sample to data/baseline.csv; any other study is not checked."""
        if self.profile != "quick" or not self.standard:
            return ""
        checked = baseline.assert_gaps(self.runs)
        return f"The gap check passed for {listed(list(checked.algorithm.unique()), 8)}."

    def frames(self) -> dict[str, pd.DataFrame]:
        """What `save` writes, by file name. A run that both readings share is written once."""
        runs = self.runs.drop_duplicates(_SAME_RUN).drop(columns=_UNWRITTEN)
        about = {"paper": self.name, "verdict": self.verdict, "conclusion": self.conclusion}
        about |= {"title": self.paper.title, "citation": self.paper.citation}
        judged = not self.published.empty
        about |= (self.answers if judged else {}) | self.terms._asdict()
        found = {"runs": runs.round({"seconds": 5, "gap_pct": 4}), "papers": pd.DataFrame([about])}
        if judged:
            found |= {"cells": self.cells.round(6), "columns": self.columns.round(3)}
            found |= {"claims": self.claims, "readings": self.readings.round(3)}
            found |= {"choices": self.choices, "orders": self.orders, "audit": self.audit}
        if self.original is not None:
            found["changes"] = self.changes
        return found

    def save(self) -> None:
        """Put this study's rows into runs.csv and its like, in place of its earlier ones."""
        if self.home is not None:
            self.home.save(self.frames())
