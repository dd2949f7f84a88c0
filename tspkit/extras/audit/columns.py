"""The columns of a table, and what their headings and their words say that they hold."""

import re
from collections import Counter
from dataclasses import dataclass

from tspkit.extras.audit import table_words as words
from tspkit.extras.audit.cells import COSTS, GAPS
from tspkit.extras.audit.headings import Headings
from tspkit.extras.audit.sections import Section, spread
from tspkit.extras.audit.table_words import has_number, is_known
from tspkit.extras.files.grid import SAMPLE_LINES
from tspkit.extras.files.numbers import NO_VALUE
from tspkit.problems.readers.text import Row

_LEFT_OUT = {
    "size": "it gives the instances' sizes",
    "label": "it only labels the rows",
    "table": "it only labels the rows",
    "run": "it numbers the runs",
    "bound": "no rule applies to lower bounds",
    "text": "it holds text",
    "ignore": "you asked to ignore it",
}
_JOINT = re.compile(r"\s*(?<!\+)[|/_;]\s*")  # between two numbers in a cell


@dataclass(eq=False)
class TableColumn:
    """A column, and what it was taken for.

    Attributes
    ----------
    labels
        Its heading in each row of the header, from the top.
    role
        "results", "optimum", "instance", "algorithm", "statistic", "note", or why it is left out.
    algorithm, statistics
        What the heading says of a column of results.
    reason
        Why the column is left out, or "".
    told
        Whether the user gave its meaning, which its values then do not overrule.
    passed_over
        How many of its cells hold numbers, if it is left out and may have held results.
    part
        1 or 2 if it is only that number of cells such as "1.02 | 435"; else 0.
    """

    index: int
    labels: list[str]
    role: str = "results"
    algorithm: str = ""
    statistics: tuple[str, ...] = ()
    reason: str = ""
    told: bool = False
    passed_over: int = 0
    part: int = 0

    @property
    def heading(self) -> str:
        text = " ".join(dict.fromkeys(filter(None, self.labels))) or f"column {self.index + 1}"
        return f"{text} (number {self.part})" if self.part else text

    def cell(self, row: Row) -> str:
        """What the column holds in this row."""
        cell = row.at(self.index)
        if not self.part:
            return cell
        if pair := _two_numbers(cell):
            return pair[self.part - 1]
        return cell if self.part == 1 else ""

    def leave_out(self, role: str, reason: str = "") -> None:
        self.role, self.reason = role, reason or _LEFT_OUT[role]


class Layout:
    """The columns of one table. `instance` is the one that its caption names, if no column does."""

    def __init__(self, section: Section, headings: Headings) -> None:
        self.section = section
        step = max(1, len(section.body) // SAMPLE_LINES)
        # Whole stretches of rows, since a name may stand once for several of them.
        self.sampled = [k for k in range(len(section.body)) if k // 20 % step == 0]
        self.rows = [section.body[k] for k in self.sampled]
        width = max(len(row.cells) for row in [*self.rows, *section.header[-1:]])
        every = (TableColumn(c, [row.at(c) for row in section.header]) for c in range(width))
        filled = (column for column in every if self.cells(column))
        self.columns = [part for column in filled for part in self._parts(column, headings)]
        for column in self.columns:
            self._find_role(column)
        self._spread_headings()
        for column in self.columns:
            self._apply(headings, column)
        self.instance = self._find_instances()
        self._find_algorithms()
        for column in self.having("results"):
            self._read_heading(column)
        self._name_groups()

    def cells(self, column: TableColumn) -> list[str]:
        """A sample of the column's cells that are not blank."""
        return [cell for row in self.rows if (cell := column.cell(row))]

    def having(self, *roles: str) -> list[TableColumn]:
        return [column for column in self.columns if column.role in roles]

    def nearest(self, role: str, column: TableColumn) -> TableColumn | None:
        """The nearest such column on the left, as two tables may stand side by side."""
        found = self.having(role)
        on_the_left = [other for other in found if other.index <= column.index]
        return on_the_left[-1] if on_the_left else next(iter(found), None)

    def known_instances(self) -> list[str]:
        """The known instances that a sample of the rows names."""
        cells = (cell for column in self.having("instance") for cell in self.cells(column))
        return list(dict.fromkeys(words.instance(cell)[0] for cell in cells if is_known(cell)))

    def _parts(self, column: TableColumn, headings: Headings) -> list[TableColumn]:
        """Two columns for one whose cells hold two numbers, unless its heading names both."""
        cells = [cell for cell in self.cells(column) if any(map(str.isdigit, cell))]
        *above, label = column.labels or [""]
        is_named = len(words.statistics(words.split_heading(label)[1])) == 2
        is_told = any(name.lower() in headings.meanings for name in _names(column))
        if is_named or is_told or 2 * sum(bool(_two_numbers(cell)) for cell in cells) <= len(cells):
            return [column]
        first, second = column.labels, column.labels
        halves = re.fullmatch(r"(.* )?(\w+) ?[|/] ?(\w+)", label)  # "GA ratio/time"
        if halves and words.statistic(halves[2]) and words.statistic(halves[3]):
            first, second = ([*above, (halves[1] or "") + half] for half in halves.groups()[1:])
        return [
            TableColumn(column.index, list(first), part=1),
            TableColumn(column.index, list(second), part=2),
        ]

    def _find_role(self, column: TableColumn) -> None:
        cells = self.cells(column)
        role = words.role(next(filter(None, reversed(column.labels)), ""))
        filled = [cell for cell in cells if words.figures(cell) != words.Figures("")]
        is_text = 4 * sum(has_number(cell) or cell == NO_VALUE for cell in cells) < len(filled)
        if any(map(is_known, cells)):
            column.role = "instance"
        elif is_text and _are_statistics(cells, self.section.header):
            column.role = "statistic"
        elif role == "note" or (role in ("instance", "algorithm", "statistic") and is_text):
            column.role = role
        elif role in _LEFT_OUT:
            column.leave_out(role)
        elif is_text:
            column.leave_out("text")
        elif role == "optimum":
            column.role = role
        elif column.index == 0 and len(cells) > 1 and cells[:20] in _counting(min(len(cells), 20)):
            column.leave_out("label")

    def _spread_headings(self) -> None:
        """Give a heading that was printed once for several columns to each of them."""
        results = [c for c in self.columns if c.role == "results" or c.labels[-1:] != [""]]
        results = [c for c in results if c.role in ("results", "optimum", "text")]
        for level in reversed(range(len(self.section.header) - 1)):
            below = [c for c in results if any(c.labels[level + 1 :])]
            names = [c.labels[level] for c in below]
            labels = [c.labels[level + 1] for c in below]
            if not self.section.grid.spans:
                names = _rejoined(spread(names, labels), labels)
            for column, name in zip(below, names, strict=True):
                column.labels[level] = name

    def _apply(self, headings: Headings, column: TableColumn) -> None:
        if not (meaning := headings.meaning(*_names(column))):
            return
        column.told, column.reason = True, ""
        column.role = "ignore" if meaning == "ignore" else words.role(meaning) or "results"
        if column.role in _LEFT_OUT:
            column.leave_out(column.role)
        elif column.role == "results":
            column.algorithm, stated = words.split_heading(meaning)
            column.statistics = words.statistics(stated)
            if not column.algorithm:  # the heading's other parts still name it
                others = (n for n in column.labels if n.lower() not in headings.meanings)
                names_left = (words.split_heading(label)[0] for label in dict.fromkeys(others))
                is_whole = column.heading.lower() in headings.meanings
                column.algorithm = "" if is_whole else " ".join(filter(None, names_left))

    def _find_instances(self) -> str:
        """Settle where the instances are named, and return the caption's if that is where."""
        named = self.having("instance")
        known = [c for c in named if c.told or any(map(is_known, self.cells(c)))]
        for column in named if known else named[1:]:
            if column not in known:
                column.leave_out("text")
        if known or any(words.instances_in(panel) for panel in set(self.section.panels)):
            return ""
        in_header = " ".join(cell for row in self.section.header for cell in row.cells)
        mentioned = map(words.instances_in, [in_header, *self.section.captions])
        found = next(filter(None, mentioned), set())
        names_rows = named and named[0].heading.lower() not in ("name", "names")
        if len(found) == 1 and not names_rows:
            for column in named[:1]:
                column.leave_out("text")
            return found.pop()
        if not named and (texts := self.having("text")):
            texts[0].role, texts[0].reason = "instance", ""
        return ""

    def _find_algorithms(self) -> None:
        """Where an instance has several rows, a column of text says whose results they are."""
        for column in self.having("algorithm")[len(self.having("instance")) or 1 :]:
            column.leave_out("text")
        names = [cell for column in self.having("instance")[:1] for cell in self.cells(column)]
        if not self.having("algorithm", "statistic") and len(set(names)) < len(self.rows):
            for column in self.having("text"):
                cells = self.cells(column)
                are_names = all(re.search(r"[^\W\d]", cell) for cell in cells)
                if are_names and len(set(cells)) > 1 and len(cells) == len(self.rows):
                    column.role, column.reason = "algorithm", ""
                    break

    def _read_heading(self, column: TableColumn) -> None:
        if column.told:
            return
        labels = [label for label in dict.fromkeys(column.labels) if label]
        parts = [words.split_heading(label) for label in labels]
        names = (name for name, _ in parts if name and (len(parts) == 1 or not words.role(name)))
        column.algorithm = " ".join(name for name in names if not is_known(name))
        stated = [text for _, text in parts if text]
        if stated:
            column.statistics = words.statistics(" ".join(stated)) or words.statistics(stated[-1])
        # As in "avg_start_best_cost", where an unknown word parts the two.
        is_averaged = words.statistic(re.split(r"[\W_]", column.algorithm)[0]) == "mean"
        if is_averaged and column.statistics in (("best",), ("worst",)):
            column.statistics = ("mean",)
        numbers = [found for cell in self.cells(column) if (found := words.figures(cell))]
        if 2 * sum(found.is_time for found in numbers) > len(numbers):
            column.statistics = ("time",)

    def _name_groups(self) -> None:
        """Tell apart the columns that have one heading, and tie a deviation to its mean."""
        results = [column for column in self.having("results") if not (column.told or column.part)]
        counts = Counter((c.algorithm, c.statistics) for c in results)
        repeated = [c for c in results if c.statistics and counts[c.algorithm, c.statistics] > 1]
        nameless = [column for column in repeated if not column.algorithm]
        owner, before, group = "", None, 0
        for column in results:
            if column.statistics == ("std",) and before and before.algorithm == column.algorithm:
                if "seconds" in "".join(before.statistics):
                    column.statistics = (f"{before.statistics[0]}_std",)
            if column in nameless and len(self.having("instance")) < 2:
                if column.statistics == nameless[0].statistics:
                    group += 1
                column.algorithm = owner or f"group {group}"
            else:
                owner = column.algorithm
            before = column

    def numbers(self, column: TableColumn) -> dict[int, tuple[str, str]]:
        """By sampled row, the known instance and the column's number for it."""
        source, found = self.nearest("instance", column), {}
        name = self.instance
        for k, row in zip(self.sampled, self.rows, strict=True):
            if source and (label := words.instance(row.at(source.index))[0]):
                name = label
            elif not source and (in_panel := words.instances_in(self.section.panels[k])):
                name = min(in_panel)
            number = words.figures(column.cell(row))
            if number and number.first and words.optima_of(name):
                found[k] = name, number.first
        return found


def _names(column: TableColumn) -> list[str]:
    """What the user may call a column."""
    if column.part:
        return [column.heading]
    return [column.heading, *filter(None, reversed(column.labels)), f"column {column.index + 1}"]


def _two_numbers(cell: str) -> list[str]:
    """The numbers in a cell such as "1.02 | 435" or "435/0.2s", or none."""
    parts = _JOINT.split(cell) if len(cell) <= words.LONGEST else []
    return parts if len(parts) == 2 and all(map(has_number, parts)) else []


def _are_statistics(labels: list[str], header: list[Row]) -> bool:
    """Whether most labels name a statistic. Under headings such as "Length", one must be a cost."""
    named = [stated[0] for label in labels if (stated := words.statistics(label))]
    headings = (words.split_heading(cell)[1] for row in header for cell in row.cells)
    if any("cost" in (words.meanings(heading) or ()) for heading in headings):
        named = named if set(named) & {*COSTS, *GAPS, "std"} else []
    return 2 * sum(name != "success" for name in named) > len(labels)  # which is a run's status


def _counting(count: int) -> list[list[str]]:
    return [[str(k + first) for k in range(count)] for first in (0, 1)]


def _rejoined(names: list[str], labels: list[str]) -> list[str]:
    """Join names that copying has cut at the columns: "Fire" and "fly" above Best and Mean."""
    size = len(set(labels))
    blocks = [range(k, k + size) for k in range(0, len(labels), size or 1)]
    periodic = len(blocks) > 1 and labels == labels[:size] * len(blocks)
    if size < 2 or not periodic or not all(map(words.statistics, labels)):
        return names
    joined = [" ".join(dict.fromkeys(names[k] for k in block)).strip() for block in blocks]
    return [name for name in joined for _ in range(size)]
