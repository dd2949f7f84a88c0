"""What the numbers in a table's columns show them to be, where headings fail or mislead."""

import re
from itertools import product

from tspkit.extras.audit import table_words as words
from tspkit.extras.audit.cells import COSTS, GAPS
from tspkit.extras.audit.column_numbers import ANY_TOUR, ColumnNumbers
from tspkit.extras.audit.columns import Layout, TableColumn
from tspkit.extras.audit.sections import statistic_of_panel
from tspkit.extras.files.grid import SPACES

NOT_UNDERSTOOD = "the heading is not understood, and the numbers do not look like costs"

_MAY_BE_A_BOUND = re.compile(r"\b(mst|hk|held|karp|tree|bounds?|lp|relax\w*|dual)\b", re.I)
_NEIGHBOURS = 8  # the columns of costs that a column of gaps is tried against


def settle_by_values(layout: Layout) -> None:
    """Give each column the role and the statistic that its numbers bear out."""
    _rename_parts(layout)
    untold = [column for column in layout.having("optimum", "results") if not column.told]
    samples = {c: ColumnNumbers(layout.numbers(c)) for c in layout.having("optimum", "results")}
    for column in untold:
        if column.role == "optimum":
            _check_optimum(column, samples[column])
    results = [column for column in untold if column.role == "results"]
    if layout.having("statistic"):
        for column in results:
            if not any(column.labels):
                column.algorithm = column.heading
        return
    wary = _doubts_unknown_headings(layout)
    for column in results:
        if _is_taken_for_costs(column):
            _check_costs(layout, column, samples[column], wary)
        elif samples[column].are_surely_costs():  # "GRASP_ITER" counts no iterations
            column.algorithm, column.statistics = column.heading, ("value",)
    if any(map(statistic_of_panel, set(layout.section.panels))):
        return
    if kind := _kind_in_caption(layout):
        for column in results:
            if not column.statistics and not samples[column].are_surely_costs():
                column.statistics = (kind,)
    taken = list(filter(_is_taken_for_costs, samples))
    costs = [column for column in taken if column.told or samples[column].may_be_costs()]
    _find_gaps(layout, [column for column in results if column not in costs], costs, samples)
    _doubt_the_odd_ones(taken, costs, samples)


def _rename_parts(layout: Layout) -> None:
    """Give a row that was run on part of an instance, such as 20 cities, a name of its own."""
    for sizes in layout.having("size"):
        source = layout.nearest("instance", sizes) or sizes
        rows = [
            (row, words.instance(source.cell(row))[0], sizes.cell(row))
            for row in layout.section.body
            if words.is_known(source.cell(row)) and sizes.cell(row).isdecimal()
        ]
        whole = {name for _, name, size in rows if words.is_whole(name, size)}
        if 2 * len(whole) < len({name for _, name, _ in rows}):  # "N" may be a population's size
            continue
        for (row, name, size), column in product(rows, layout.having("instance")):
            if not words.is_whole(name, size) and words.instance(column.cell(row))[0] == name:
                row.cells[column.index] = f"{name} ({size} cities)"


def _kind_in_caption(layout: Layout) -> str:
    """The statistic of a table whose caption speaks only of times, or only of counts; else ""."""
    kinds = layout.section.kinds
    return kinds[0] if kinds in (["time"], ["other"]) else ""


def _stated(column: TableColumn) -> str:
    """The first statistic that the column is taken for, or ""."""
    return column.statistics[0] if column.statistics else ""


def _is_taken_for_costs(column: TableColumn) -> bool:
    return column.role == "results" and _stated(column) in ("", *COSTS)


def _doubts_unknown_headings(layout: Layout) -> bool:
    """Whether an unknown heading is more likely a setting or a count than an algorithm."""
    if not layout.section.header or layout.instance or layout.having("algorithm"):
        return True
    if layout.section.grid.separator == SPACES:  # where any line may have been taken for a header
        labels = (label for column in layout.columns for label in column.labels)
        if not any(words.role(label) or words.statistics(label) for label in labels):
            return True
    costs = (c for c in layout.having("results") if _stated(c) in COSTS)
    # A bare "Best" or "Cost" shows that the headings name statistics.
    return any(c.labels and not words.split_heading(c.labels[-1])[0] for c in costs)


def _check_optimum(column: TableColumn, sample: ColumnNumbers) -> None:
    """A column called "Opt" may also count an algorithm's hits, or be its best."""
    enough = len(sample.numbers) > 2
    if sample.share((0.009, 2.0)) < 0.5 or (enough and sample.share((0.5, 2)) < 0.3):
        column.leave_out("other", "its numbers are not of the size of optima")
    elif enough and sample.share((0, 1.001)) < 1 / 3 < sample.share((1.001, 2)):
        column.role, column.algorithm = "results", column.heading
        column.statistics = ("value",)


def _check_costs(layout: Layout, column: TableColumn, sample: ColumnNumbers, wary: bool) -> None:
    own_label = next(filter(None, reversed(column.labels)), "")
    is_plain = bool(own_label) and not words.split_heading(own_label)[0]  # as "Best" is
    is_twin = any(c is not column and c.algorithm == column.algorithm for c in layout.columns)
    may_be_a_bound = _MAY_BE_A_BOUND.search(column.heading) and sample.share((0, 0.9999)) > 0.5
    if sample.gives_sizes():
        column.leave_out("size")
    elif own_label.endswith(("*", "⋆", "∗")) and sample.share((0.9999, 1.0001)) > 0.9:
        column.role = "optimum"
    elif may_be_a_bound and sample.share((0.5, 1)) > 0.5:
        if sample.share((0.9999, ANY_TOUR[1])) < 0.5:
            column.leave_out("bound")
    elif is_plain and not column.part:
        if layout.instance and sample.share(ANY_TOUR) < 0.5:
            column.leave_out("other", f"its numbers are not costs of {layout.instance}")
    elif sample.is_a_setting():
        column.leave_out("other", "it holds one number throughout, like a setting")
    elif wary or not own_label or column.part:
        if not sample.look_like_costs():
            column.leave_out("other", NOT_UNDERSTOOD)
        elif not own_label and not layout.having("algorithm"):
            column.algorithm = column.heading
        elif column.part == 2:  # a heading such as "Best" may be meant for the first number alone
            column.statistics = ()
    elif (column.statistics or is_twin) and sample.share(ANY_TOUR) < 0.5:
        column.leave_out("other", NOT_UNDERSTOOD)


def _find_gaps(
    layout: Layout,
    columns: list[TableColumn],
    costs: list[TableColumn],
    samples: dict[TableColumn, ColumnNumbers],
) -> None:
    """Find the gaps among columns that hold no costs, and the costs that they are gaps of."""
    in_caption = layout.section.kinds
    has_times = any("seconds" in "".join(column.statistics) for column in columns)
    is_about_gaps = "gap_pct" in in_caption and (has_times or "time" not in in_caption)
    owners = {column.algorithm for column in costs}
    for column in columns:
        is_unexplained = column.reason == NOT_UNDERSTOOD or _is_taken_for_costs(column)
        is_nobodys_gap = _stated(column) in GAPS and column.algorithm not in owners
        if not (is_unexplained or is_nobodys_gap):
            continue
        if costs and _tie_to_costs(column, costs, samples):
            continue
        if is_about_gaps and _is_taken_for_costs(column):
            _take_for(column, "gap_pct")
        elif not costs and not _kind_in_caption(layout):
            _find_lone_gaps(layout, column, samples[column])


def _tie_to_costs(
    column: TableColumn, costs: list[TableColumn], samples: dict[TableColumn, ColumnNumbers]
) -> bool:
    """Take a column for the gaps of the costs that its numbers follow from best, if any."""
    # Of two at the same distance, the one on the left comes first, as the sort keeps their order.
    nearest_first = sorted(costs, key=lambda cost: abs(cost.index - column.index))
    fits = {cost: samples[column].gap_of(samples[cost]) for cost in nearest_first[:_NEIGHBOURS]}
    cost = max(fits, key=lambda each: fits[each][0])
    if kind := fits[cost][1]:
        column.algorithm = cost.algorithm
        _take_for(column, kind)
    return bool(kind)


def _find_lone_gaps(layout: Layout, column: TableColumn, sample: ColumnNumbers) -> None:
    """In a table without costs, take a column for gaps or ratios if its numbers look so."""
    if _stated(column).endswith(("gap_pct", "ratio")):
        return
    may_be_ratios = _stated(column) not in GAPS and "%" not in "".join(layout.cells(column))
    if may_be_ratios and sample.look_like_ratios():
        _take_for(column, "ratio")
    elif sample.look_like_gaps():
        _take_for(column, "gap_pct")
    if column.role == "results" and not any(column.labels) and not layout.having("algorithm"):
        column.algorithm = column.heading


def _take_for(column: TableColumn, kind: str) -> None:
    """Make a column one of gaps, of the best, the mean or the worst if its heading says so."""
    of = _stated(column).partition("_")[0]
    column.statistics = (f"{of}_{kind}" if of in ("best", "mean", "worst") else kind,)
    column.role, column.reason = "results", ""


def _doubt_the_odd_ones(
    taken: list[TableColumn], costs: list[TableColumn], samples: dict[TableColumn, ColumnNumbers]
) -> None:
    """Among columns of times, one may reach the size of costs. It must then look like them."""
    unnamed = [column for column in taken if not column.statistics]
    odd = [column for column in unnamed if column in costs]
    if 3 * len(odd) < len(unnamed):
        for column in odd:
            if not samples[column].look_like_costs() or len(samples[column].names) < 2:
                column.leave_out("other", NOT_UNDERSTOOD)
