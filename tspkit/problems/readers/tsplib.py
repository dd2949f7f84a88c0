"""TSPLIB files (Reinelt 1995). They are checked and tidied line by line, then tsplib95 parses."""

import dataclasses
import re
from itertools import chain

import numpy as np

from tspkit.errors import InputError
from tspkit.problems import metrics
from tspkit.problems.readers import checks
from tspkit.problems.readers.text import PLAIN, Row, shown
from tspkit.problems.tsp import TSP

WEIGHT_TYPES = ("EXPLICIT", *(t for t in metrics.RULES if t not in ("UNROUNDED", "GREAT_CIRCLE")))
# Each half layout as the triangle that its numbers fill row by row, and its offset from the
# diagonal. One triangle by columns is the other by rows.
_HALVES = {
    "UPPER_ROW": (np.triu_indices, 1),
    "LOWER_ROW": (np.tril_indices, -1),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_COL": (np.tril_indices, -1),
    "LOWER_COL": (np.triu_indices, 1),
    "UPPER_DIAG_COL": (np.tril_indices, 0),
    "LOWER_DIAG_COL": (np.triu_indices, 0),
}
LAYOUTS = ("FULL_MATRIX", *_HALVES)

_KEYS = (
    "NAME|TYPE|COMMENT|DIMENSION|CAPACITY|SCALE|EOF|FIXED_EDGES"
    "|[A-Z]+_[A-Z_]*(?:TYPE|FORMAT|SECTION)"
)
_KEY = re.compile(rf"({_KEYS})\b\s*[:=]?\s*(.*)", re.I)
_SIGN = re.compile(r"^[ \t]*(?:[A-Z_]+_SECTION\b|EDGE_WEIGHT_TYPE\s*:)", re.I | re.M)
_REMARK = re.compile(r"(?:^|\s)(?:[#%!(;]|//).*")
_NUMBER = re.compile(PLAIN)


def is_tsplib(text: str) -> bool:
    """Whether the text has TSPLIB's keywords."""
    start = text[:100_000]
    return bool(_SIGN.search(start) or re.match(r"\s*NAME\s*:.*\n\s*(TYPE|COMMENT)", start, re.I))


class Parts:
    """A file's keys, as a row of words each, and its sections, as rows of words."""

    def __init__(self, text: str) -> None:
        self.keys: dict[str, Row] = {}
        self.sections: dict[str, list[Row]] = {}
        section = None
        for number, line in enumerate(map(str.strip, text.split("\n")), 1):
            if found := _KEY.match(line):
                key, line, section = found[1].upper(), found[2], None
                if key == "EOF":
                    break
                if key.endswith(("SECTION", "EDGES")):
                    if key in self.sections:
                        raise InputError(f"line {number}: a second {key}")
                    section = self.sections[key] = []
                else:
                    self._set(key, Row(number, line.split()))
                    continue
            words = _REMARK.sub("", line).split()
            if words and section is not None:
                section.append(Row(number, words))
            elif len(words) > 1 and all(map(_NUMBER.fullmatch, words)):
                raise InputError(f"line {number}: numbers outside any section of the format")

    def _set(self, key: str, row: Row) -> None:
        earlier = self.keys.get(key)
        before = self.word(key)
        self.keys[key] = row
        if earlier and key != "COMMENT" and before != self.word(key):
            raise InputError(f"line {row.line}: {key} contradicts line {earlier.line}")

    def word(self, key: str) -> str:
        """A key's value in capitals, without any remark after it, or ""."""
        first = self.keys[key].at(0) if key in self.keys else ""
        return re.split("[(#;]", first)[0].upper()

    def choice(self, key: str, valid: tuple[str, ...], default: str | None = None) -> str:
        """A key's value, which must be one of `valid`."""
        value = self.word(key) or default
        if value not in valid:
            fault = f"{key} is missing"
            if value:
                fault = f"line {self.keys[key].line}: {key} {shown(value)} is not supported"
            raise InputError(f"{fault}; valid ones: {', '.join(valid)}")
        return value

    def dimension(self) -> int | None:
        """The declared number of cities."""
        if "DIMENSION" not in self.keys:
            return None
        if (size := checks.whole(self.word("DIMENSION"))) is None:
            raise InputError(f"line {self.keys['DIMENSION'].line}: DIMENSION is no whole number")
        return size

    def expect(self, section: str, found: int, needed: int | None, what: str) -> None:
        """Refuse a section whose length disagrees with DIMENSION."""
        if needed is not None and found != needed:
            raise InputError(
                f"line {self.keys['DIMENSION'].line}: DIMENSION {self.dimension()} needs "
                f"{needed:,} {what}, but {section} has {found:,}"
            )

    def rows(self, section: str) -> list[Row]:
        """A section that must be there."""
        if section not in self.sections:
            raise InputError(f"{section} is missing")
        return self.sections[section]


def read_tsplib(text: str, name: str) -> TSP:
    """The instance in a TSPLIB file; `name` serves if it has no NAME."""
    if early := re.search(r"^\s*DIMENSION\s*:?\s*([0-9]{1,18})\b", text[:10_000], re.I | re.M):
        explicit = re.search(r"^\s*EDGE_WEIGHT_SECTION", text[:10_000], re.I | re.M)
        checks.check_size(int(early[1]), matrix=bool(explicit))
    parts = Parts(text)
    _refuse_other_problems(parts)
    if "NAME" in parts.keys:
        written = _REMARK.sub("", " ".join(parts.keys["NAME"].cells))
        name = re.sub(r"\.tsp$", "", written, flags=re.I) or name
    has_weights = "EDGE_WEIGHT_SECTION" in parts.sections
    weight_type = parts.choice("EDGE_WEIGHT_TYPE", WEIGHT_TYPES, "EXPLICIT" * has_weights)
    if weight_type != "EXPLICIT":
        if has_weights:
            raise InputError(f"{weight_type} would ignore the EDGE_WEIGHT_SECTION; use EXPLICIT")
        return _coordinates(parts, "NODE_COORD_SECTION", name, weight_type)
    cities = _matrix(parts, name)
    for section in ("DISPLAY_DATA_SECTION", "NODE_COORD_SECTION"):
        if parts.sections.get(section):
            display = _coordinates(parts, section, name, weight_type)
            return dataclasses.replace(display, weights=cities.weights)
    return cities


def _refuse_other_problems(parts: Parts) -> None:
    if parts.word("TYPE") == "TOUR":
        raise InputError("this is a tour, not an instance")
    if parts.word("TYPE") == "ATSP":
        line = parts.keys["TYPE"].line
        raise InputError(f"line {line}: TYPE ATSP is asymmetric; only symmetric TSP is solved")
    parts.choice("TYPE", ("TSP",), "TSP")
    if parts.word("SCALE") not in ("", "1"):
        raise InputError(f"line {parts.keys['SCALE'].line}: SCALE is not supported")
    used = ("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION", "TOUR_SECTION")
    for section, rows in parts.sections.items():
        if section not in used and any(row.cells != ["-1"] for row in rows):
            what = "fixed edges" if section.startswith("FIXED") else "these data"
            raise InputError(
                f"line {rows[0].line}: {section} is not supported: the methods would ignore {what}"
            )


def _numbers(row: Row, at_least: int) -> list[str]:
    """A row's leading numbers. A remark that starts with a letter may follow them."""
    if all(map(_NUMBER.fullmatch, row.cells)):
        return row.cells
    count = next(k for k, word in enumerate(row.cells) if not _NUMBER.fullmatch(word))
    word = row.cells[count]
    if count < at_least or not word[0].isalpha() or word.lower() in ("nan", "inf", "infinity"):
        raise InputError(
            f"line {row.line}, column {count + 1}: {shown(word)} is not a finite number"
        )
    return row.cells[:count]


def _coordinates(parts: Parts, section: str, name: str, weight_type: str) -> TSP:
    rows = parts.rows(section)
    if rows and rows[-1].cells == ["-1"]:
        rows = rows[:-1]
    checks.check_size(len(rows))
    spatial = weight_type == "EXPLICIT" and parts.word("NODE_COORD_TYPE") == "THREED_COORDS"
    axes = 3 if weight_type.endswith("3D") or (spatial and section.startswith("NODE")) else 2
    lines = []
    for k, row in enumerate(rows):
        words = _numbers(row, 1 + axes)
        if len(words) != 1 + axes or checks.whole(words[0]) is None:
            raise InputError(
                f"line {row.line}: {weight_type} needs a whole id and {axes} coordinates, "
                f"not {shown(' '.join(words))}"
            )
        lines.append(f"{k} {' '.join(words[1:])}")
    parts.expect(section, len(rows), parts.dimension(), "cities")
    points = _parse("NODE_COORD_SECTION", lines).reshape(-1, axes)
    cities = checks.from_points(
        name, weight_type, points, lambda r, c: f"line {rows[r].line}, column {c + 2}"
    )
    return checks.labelled(cities, [row.cells[0] for row in rows], lambda r: f"line {rows[r].line}")


def _matrix(parts: Parts, name: str) -> TSP:
    layout = parts.choice("EDGE_WEIGHT_FORMAT", LAYOUTS)
    rows = parts.rows("EDGE_WEIGHT_SECTION")
    if (n := parts.dimension()) is None:
        raise InputError("DIMENSION is missing")
    checks.check_size(n, matrix=True)
    lines = [_numbers(row, 1) for row in rows]
    ends = np.cumsum([len(words) for words in lines])
    # For each cell, the index of its number in the file; -1 for a diagonal that is left out.
    source = np.arange(n * n, dtype=np.int32).reshape(n, n)
    if layout in _HALVES:
        triangle, offset = _HALVES[layout]
        a, b = triangle(n, offset)
        source[:] = -1
        source[a, b] = source[b, a] = np.arange(len(a))
    found = int(ends[-1]) if rows else 0
    parts.expect("EDGE_WEIGHT_SECTION", found, int(source.max()) + 1, f"numbers in {layout}")
    weights = np.append(_parse("EDGE_WEIGHT_SECTION", list(map(" ".join, lines))), 0.0)[source]
    # Some files put one large number on the diagonal. Mixed ones betray the wrong layout.
    if np.ptp(weights.diagonal()) == 0:
        np.fill_diagonal(weights, 0.0)

    def where(a: int, b: int) -> str:
        line = rows[int(np.searchsorted(ends, source[a, b], side="right"))].line
        return f"row {a + 1}, column {b + 1} (line {line})"

    return checks.from_matrix(name, weights, where)


def _parse(section: str, lines: list[str]) -> np.ndarray:
    """The numbers of a tidied section, in order, without the ids."""
    import tsplib95

    try:
        problem = tsplib95.parse("\n".join([section, *lines, "EOF\n"]))
        return np.fromiter(chain(*problem.node_coords.values(), *problem.edge_weights), float)
    except OverflowError:
        raise InputError(f"{section} has a number beyond {checks.LARGEST:g}") from None
