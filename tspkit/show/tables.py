"""A paper's tables, with our values below the printed ones."""

from collections.abc import Iterator, Sequence

import pandas as pd

from tspkit.evidence.printed import AVERAGE, CELL
from tspkit.problems import catalogue
from tspkit.show import page
from tspkit.show.items import Item, Stack, Table
from tspkit.show.words import CELLS, COLUMNS, IN_SAMPLE, number
from tspkit.study.replication import Replication

SIDES = ["printed", "ours", "mark"]  # the columns of `values` that `beside` takes
_ON_OURS = [CELLS[verdict].symbol for verdict in ("better", "worse", "not-run")]
_FROM_RUNS = {
    **{"best": ("cost", "min"), "mean": ("cost", "mean"), "worst": ("cost", "max")},
    **{"std": ("cost", "std"), "seconds": ("seconds", "mean"), "best_gap_pct": ("gap_pct", "min")},
}


def _parts(study: Replication, table: str) -> list[str]:
    return [each.name for each in study.paper.experiments if table in each.tables]


def runs(study: Replication, table: str) -> pd.DataFrame:
    """The finished runs behind a table's own columns, each under the reading of its verdict."""
    own = study.values[(study.values.table == table) & (study.values.origin == "paper")]
    found = [study.runs[:0]]
    for algorithm, reading in own.groupby("algorithm", sort=False).reading.first().items():
        made = study.by_reading[reading]
        found.append(made[made.part.isin(_parts(study, table)) & (made.algorithm == algorithm)])
    return pd.concat(found).dropna(subset="cost")


def values(study: Replication, table: str) -> pd.DataFrame:
    """A row for each number of a table, in the paper's order, on the instances of this study.

    It has the `instance`, `algorithm` and `statistic`, the text as `printed`, that as a `value`,
    `ours`, and a `mark`. A quoted column has no value of ours. Ours is marked as lower or higher
    only in a column that is not reproduced. A sample also gets rows for its unprinted instances.
    """
    made = runs(study, table)
    judged = study.values[[*CELL, "ours", "origin", "column", "verdict"]]
    rows = study.published[study.published.table == table].merge(judged, how="left", on=CELL)
    own = rows[rows.origin == "paper"]
    optima = rows.instance.map(made.groupby("instance").optimum.first()).astype(float)
    rows["ours"] = own.ours.reindex(rows.index).mask(rows.statistic == "optimum", optima)
    rows["mark"] = rows.verdict.map({name: mark.symbol for name, mark in CELLS.items()}).fillna("")
    columns = study.columns[study.columns.table == table]
    differing = rows.column.isin(columns.algorithm[columns.verdict != "reproduced"])
    rows.loc[~differing & rows.verdict.isin(["better", "worse"]), "mark"] = ""
    unprinted = made[~made.instance.isin(rows.instance)]
    if study.sample:
        rows = rows[rows.instance.isin([*made.instance.unique(), ""])]
    rows = rows[["instance", "algorithm", "statistic", "value", *SIDES]]
    if not study.sample or unprinted.empty or set(own.instance) == {AVERAGE}:
        return rows
    ours = unprinted.groupby(["instance", "algorithm"], sort=False).agg(**_FROM_RUNS)
    ours = ours.rename_axis(columns="statistic").stack().rename("ours").reset_index()
    ours = ours.merge(own[["algorithm", "statistic"]].drop_duplicates())
    return pd.concat([rows, ours.assign(printed="", mark="")], ignore_index=True)


def beside(
    study: Replication,
    wide: pd.DataFrame,
    table: str,
    caption: str,
    note: str = "",
    *,
    part: str = "",
    digits: int | None = None,
) -> Item:
    """Show one of the paper's tables with each row twice, and write it with our values alone.

    The outer columns of `wide` are "printed", "ours" and perhaps "mark", as from
    `values(...).pivot_table(SIDES, ...)`. `part` tells apart two pieces of one table.
    """
    name = ", ".join(filter(None, [table and f"Table {table}", part]))
    title = f"{name}. {caption}" if name else caption
    sides = [] if wide.empty else [_side(wide, side) for side in SIDES]
    if not sides or all((side.isna() | side.eq("")).all(axis=None) for side in sides):
        absent = [each for each in _instances(study, table) if not catalogue.available(each)]
        return page.missing(title, "The command tspkit data fetch gets its data." if absent else "")
    printed, ours, marks = sides
    if not (alone := ours.dropna(how="all").dropna(how="all", axis=1)).empty:
        page.keep(study, Table(title, alone.infer_objects(), digits=digits))
    marks = marks.astype(object).fillna("").astype(str)
    legend = [f"{mark}." for mark in CELLS.values() if (marks == mark.symbol).any(axis=None)]
    notes = [" ".join([note, *legend]), *_about(study, table)]
    both = _interleaved(printed, ours, marks, digits)
    shown = Table(title, both, "\n".join(filter(str.strip, notes)))
    return Stack([shown, *([] if part else _likenesses(study, table))])


def _instances(study: Replication, table: str) -> set[str]:
    names = {row.instance for row in study.checked.tables.rows if row.table == table}
    return names.difference(study.paper.instances)


def _side(wide: pd.DataFrame, side: str) -> pd.DataFrame:
    """One side, with all columns. `pivot_table` drops those in which a side has no value."""
    columns = wide.columns.droplevel(0).unique()
    first = wide["printed"].columns if "printed" in wide else columns
    found = wide[side] if side in wide else pd.DataFrame(index=wide.index)
    return found.reindex(columns=first.append(columns.difference(first, sort=False)))


def _interleaved(
    printed: pd.DataFrame, ours: pd.DataFrame, marks: pd.DataFrame, digits: int | None = None
) -> pd.DataFrame:
    rows, labels = [], []
    sides = (side.astype(object).values for side in (printed, ours, marks))
    for label, theirs, mine, signs in zip(printed.index, *sides, strict=True):
        for source, cells in (("paper", theirs), ("ours", mine)):
            shown = [sign * ((sign in _ON_OURS) == (source == "ours")) for sign in signs]
            row = [f"{s} {number(c, digits)}".strip() for s, c in zip(shown, cells, strict=True)]
            if any(row):
                rows.append(row)
                labels.append((*(label if printed.index.nlevels > 1 else [label]), source))
    index = pd.MultiIndex.from_tuples(labels, names=[*printed.index.names, ""])
    return pd.DataFrame(rows, index, printed.columns)


def _about(study: Replication, table: str) -> Iterator[str]:
    """The lines above a table: its columns' verdicts, our runs, and rows that are set aside."""
    by_verdict: dict[str, list[str]] = {}
    for column in study.columns[study.columns.table == table].itertuples():
        under = f" ({column.reading} reading)" if study.paper.choices else ""
        by_verdict.setdefault(f"{COLUMNS[column.verdict]}{under}", []).append(column.algorithm)
    verdicts = [f"{', '.join(names)}: {verdict}." for verdict, names in by_verdict.items()]
    yield " ".join([IN_SAMPLE, *verdicts] if study.sample and verdicts else verdicts)
    cells, lines = study.values[study.values.table == table], []
    if len(counts := runs(study, table).groupby(["algorithm", "instance"]).size()) and len(cells):
        span = " to ".join(map(str, sorted({counts.min(), counts.max()})))
        lines.append(f"Our runs on each instance: {span}.")
    if quoted := list(cells.algorithm[cells.origin != "paper"].unique()):
        lines.append(f"Quoted from other work, and not judged: {', '.join(quoted)}.")
    if "seconds" in set(cells.statistic):
        lines.append("Times come from other machines and languages, and get no verdict.")
    made = study.runs[study.runs.part.isin(_parts(study, table))]
    lines += [f"A run failed: {error}." for error in made.error[made.error != ""].unique()[:3]]
    yield " ".join(lines)
    apart = cells[(cells.note != "") & cells.instance.isin(study.runs.instance)]
    by_reason: dict[str, list[str]] = {}
    for name, reason in apart.groupby("instance", sort=False).note.first().items():
        by_reason.setdefault(reason.replace(name, "the instance"), []).append(name)
    for reason, names in by_reason.items():
        yield f"{', '.join(names)}: {reason}"


def _likenesses(study: Replication, table: str) -> list[Table]:
    """Our versions of a table's quoted methods, folded away."""
    rows = study.values[(study.values.table == table) & (study.values.origin != "paper")]
    rows = rows[rows.algorithm.isin(rows.algorithm[rows.ours.notna()])]
    if rows.empty:
        return []
    wide = rows.pivot_table(SIDES[:2], "instance", ["algorithm", "statistic"], "first", sort=False)
    printed, ours, marks = (_side(wide, side) for side in SIDES)
    notes = ["Each was tuned towards the quoted values, and is no evidence about the original."]
    for (its_table, name), likeness in study.paper.likenesses.items():
        remarks = likeness if isinstance(likeness, str) else likeness.remarks
        notes += [f"{name}: {remarks}"] if its_table == table and remarks else []
    title = f"Likenesses for Table {table}. Our versions of the quoted methods"
    both = _interleaved(printed, ours, marks.astype(object).fillna(""))
    return [Table(title, both, "\n".join(notes), folded=True)]


def results(report: Replication, table: str, caption: str, statistics: Sequence[str] = ()) -> Item:
    """Any table in one call, with a row for each instance; or some `statistics` of it."""
    rows = values(report, table)
    rows = rows[rows.statistic.isin(statistics or rows.statistic)]
    wide = rows.pivot_table(SIDES, "instance", ["algorithm", "statistic"], "first", sort=False)
    return beside(report, wide, table, caption, part=" and ".join(statistics) if table else "")
