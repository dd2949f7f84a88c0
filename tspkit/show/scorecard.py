"""The answers on one paper: its verdict, its columns, its claims and what is wrong in print.

The functions that take frames serve the report too, which reads them from CSV files.
"""

import re
from collections.abc import Iterator, Mapping
from os.path import commonprefix
from typing import Any

import pandas as pd

from tspkit.evidence.columns import MARGIN
from tspkit.show import figures, page, words
from tspkit.show.items import Item, Note, Picture, Stack, Table, Text, escape
from tspkit.show.references import REFERENCES
from tspkit.show.words import ANSWERS, CLAIMS, COLUMNS, claim_mark
from tspkit.study.replication import Replication

COLUMN_TERMS = (
    "A gap is how far a cost lies above the optimum. Misfit says how far our gaps are from the "
    "printed ones, row by row: 0 if they are equal, 1 if one side always finds the optimum. Noise "
    "is the misfit between two reruns of ours. A column is reproduced if, on the instances that "
    f"played no part in fitting a reading, its misfit exceeds the noise by at most {MARGIN}. Doing "
    "better than the paper is not reproducing it."
)
_IN_PRINT = {"supported": "bear it out", "not-supported": "contradict it"}


def verdict_box(verdict: str, answers: Mapping[str, str], conclusion: str) -> Text:
    """The verdict, the three answers that always go with it, and the reasons."""
    lines = [f"**{verdict.capitalize()}.**"]
    lines += [f"**{ask}** {escape(answers[key])}" for key, ask in ANSWERS.items() if key != "why"]
    lines.append(escape(conclusion or answers["why"]))
    return Text("> " + "\n>\n> ".join(lines))


def opening(report: Replication) -> Stack:
    """The paper's reference, our verdict with its three answers, and what has changed."""
    reference = REFERENCES.get(report.name)
    cited = reference and reference.authors[0].split(",")[0] in report.paper.citation
    items: list[Item] = [
        Text(reference.to_markdown() if reference and cited else escape(report.paper.citation))
    ]
    why = words.SAMPLE if report.sample else report.conclusion
    if not report.verdict and not report.sample:
        why = "A paper gets one only if a claim of it is marked as a headline."
    items.append(verdict_box(report.verdict or "no verdict", report.answers, why))
    terms = [f"{name} {value}" for name, value in report.terms._asdict().items() if value]
    if terms:
        items.append(Note([("This is not the published study.", f"It has {', '.join(terms)}.")]))
    if report.original is not None:
        items.append(_changes(report.changes))
    return Stack(items)


def _changes(changes: pd.DataFrame) -> Item:
    if changes.empty:
        return Note(["Every verdict is the same as in the published study."])
    said = {name: str(mark) for name, mark in (COLUMNS | CLAIMS).items()}
    said["untestable"] = "too close to call, or not tested"
    frame = changes[["what", "published", "now"]].fillna("no verdict").replace(said)
    return Table("Changes. Verdicts that differ from the published ones", frame, prose=True)


def columns_table(columns: pd.DataFrame, note: str = "") -> Table:
    """A row for each of a paper's columns."""
    notes = {text: "*" * k for k, text in enumerate(filter(None, columns.note.unique()), 1)}
    frame = pd.DataFrame(
        {
            "table": columns.table,
            "method": columns.algorithm,
            "verdict": [
                f"{COLUMNS[c.verdict]}{notes.get(c.note, '')}" for c in columns.itertuples()
            ],
            "costs differ by, %": columns.difference_pct,
            "reading": columns.reading,
            "misfit": columns.misfit_others,
            "noise": columns.noise_others,
        }
    )
    frame = frame.set_index(["table", "method"])
    frame = frame if columns.table.any() else frame.droplevel("table")
    lines = [*note.splitlines(), *(f"{stars} {text}" for text, stars in notes.items())]
    return Table("Columns. Does each come out as printed?", frame, "\n".join(lines), digits=2)


def columns(report: Replication) -> Item:
    """The verdict on each column, its mean gap beside the printed one, and the methods' order."""
    if report.columns.empty:
        return page.missing("Columns. Does each come out as printed?")
    found = report.columns.round(3)  # as in columns.csv, so that the report has the same digits
    titles = {heading: method.title for (_, heading), method in report.checked.methods.items()}
    names = [f"{name}: {titles[name]}." for name in found.algorithm.unique() if titles.get(name)]
    note = f"A column is one method's results in one table. {COLUMN_TERMS}\n{' '.join(names)}"
    note += f"\n{words.IN_SAMPLE}" if report.sample else ""
    over = "Each bar is the mean over a column's judged values, on all instances that we ran."
    bars = Picture.of("Gaps. The paper's results beside ours", figures.column_bars(found), over)
    return Stack([columns_table(found, note), page.keep(report, bars), *_orders(report)])


def _orders(report: Replication) -> list[Item]:
    orders = report.orders
    if orders.empty:
        return []
    orders = orders.assign(pair=orders["first"] + " below " + orders.second)
    wins = {"in print": orders.printed_wins, "ours": orders.our_wins}
    sides = [
        orders.assign(
            side=side if side == "in print" else "ours, " + orders.reading,
            wins=count.astype(str) + " of " + orders.instances.astype(str),
        )
        for side, count in wins.items()
    ]
    rows = ["table", "pair"] if orders.table.any() else ["pair"]
    frame = pd.concat(sides).pivot_table("wins", rows, "side", "first", sort=False)
    note = (
        "For two of a table's own methods: on how many instances the first has the lower mean, or "
        "the lower best where no mean is printed. Instances that are tied in print are left out."
    )
    title = "Order. Do the methods fall in the printed order?"
    return [Table(title, frame, note, folded=len(frame) > 10)]


def _evidence(claim: Any, values: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """The lines beneath a claim. What both readings say first is said once."""
    if claim.evidence_plain in ("", claim.evidence):
        yield "Our runs." if claim.outcome != "not-tested" else "Why not.", claim.evidence
    else:
        shared = commonprefix([claim.evidence, claim.evidence_plain]).partition("We get")[0]
        said = "".join(shared.rpartition(". ")[:2])
        yield "The test.", said
        yield "Fitted reading.", claim.evidence.removeprefix(said)
        yield "Plain reading.", claim.evidence_plain.removeprefix(said)
    deciding = re.sub(r"[^\s,]+", lambda name: values.get(name[0], name[0]), claim.depends_on)
    yield "What decides it.", deciding.replace(" + ", " together with ")
    yield "Remark.", claim.remark
    if claim.in_print in _IN_PRINT:
        yield f"Its own tables {_IN_PRINT[claim.in_print]}.", claim.print_evidence
    elif claim.print_evidence != claim.evidence:
        yield "Its own tables do not settle it.", claim.print_evidence


def claims_list(claims: pd.DataFrame, choices: pd.DataFrame, linked: bool = True) -> Stack:
    """Each claim with its verdict, and its evidence directly beneath it."""
    values = {
        each.choice: f"{each.choice} (plain: {each.plainest}; fitted: {each.best})"
        for each in choices.itertuples()
    }
    items = []
    for claim in claims.itertuples():
        name = f"Claim {claim.number}{', a main claim' if claim.headline else ''}"
        where = f" ({claim.where})" if claim.where else ""
        head = f"**{name}.** {escape(claim.claim + where)}"
        if claim.evidence:
            head += f"<br>**{claim_mark(claim)}**"
        lines = [f"- *{lead}* {escape(text)}" for lead, text in _evidence(claim, values) if text]
        anchor = f"claim-{claim.number}" if linked else f"claim-{claim.paper}-{claim.number}"
        items.append(Text("\n".join([head, "", *lines]), anchor))
    return Stack(items)


def claims(report: Replication) -> Item:
    if report.claims.empty:
        return Note(["No claims are listed for this paper."])
    if report.sample:
        lead = "A sample tests the claims on the paper's own printed numbers alone."
        found = report.claims.assign(evidence="")
    else:
        lead, found = f"{words.READINGS} {words.CLAIM_TERMS}", report.claims
    return Stack(
        [Text(f"<small>{escape(lead)}</small>"), *claims_list(found, report.choices).items]
    )


def contradicted(claims: pd.DataFrame) -> Note:
    """The claims that the paper's own tables contradict."""
    return Note(
        [
            (
                f"The paper's own tables contradict claim {c.number}.",
                f"{c.claim} {c.print_evidence}",
            )
            for c in claims[claims.in_print == "not-supported"].itertuples()
        ]
    )


def audit(report: Replication) -> Stack:
    """What is wrong in print: contradicted claims, findings by cause, and folded, one by one."""
    found, causes = report.audit, report.checked.causes
    items: list[Item] = [Note([report.answers["in_print"]]), contradicted(report.claims)]
    if len(causes):
        whose = causes.concerns.map({"own": "its own", "quoted": "quoted"})
        frame = pd.DataFrame({"cause": causes.cause, "columns": whose})
        frame = frame.assign(findings=causes.findings, example=causes.example)
        note = (
            "These checks use only the printed numbers and the proven optima. One slip can break a "
            "rule in many cells. A finding is a fact about numbers, and says nothing of how they "
            "came about."
        )
        items.append(Table("Findings. What is amiss in the tables", frame, note, prose=True))
    cells = [
        ", ".join(
            filter(None, (r.table and f"Table {r.table}", r.instance, r.algorithm, r.statistic))
        )
        for r in found.itertuples()
    ]
    frame = pd.DataFrame({"cell": cells, "rule": list(found.rule), "why": list(found.message)})
    title = "Audit. What was checked, and all its findings and notes"
    return Stack([*items, Table(title, frame, report.checked.account, prose=True, folded=True)])
