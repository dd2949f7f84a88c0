"""Tours and schedules in files. Files count from 1, Python from 0."""

import json
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tspkit.errors import InputError
from tspkit.extras.files import grid, workbook
from tspkit.extras.files.grid import Grid
from tspkit.paths import replacing
from tspkit.problems.berths import Berths, Visit
from tspkit.problems.readers.checks import whole
from tspkit.problems.readers.text import Row, decode, naming, read_bytes, shown
from tspkit.problems.readers.tsplib import Parts, is_tsplib
from tspkit.problems.tsp import TSP

AnyPath = str | os.PathLike[str]

_CITY_HEADINGS = ("tour", "city", "node", "name", "label", "id", "path", "route", "stop")
_RESULT_LINE = re.compile(r"^(?:tspkit: |.{1,300} metric, seed [0-9]+\): ).*", re.M)  # of `solve`
_BETWEEN_NUMBERS = re.compile(r"->|[→>]|(?<=[0-9])-(?=[0-9])|\s-\s|[\s,;\[\]()\"]")


def read_tour(path: AnyPath, instance: TSP) -> np.ndarray:
    """The tour in a TSPLIB .tour file, a list of numbers or names, or `tspkit solve`'s output."""
    with naming(path):
        data = read_bytes(Path(path))
        if workbook.is_workbook(data):
            rows = workbook.sheets(data)[0].rows
        elif (text := decode(data)).lstrip().startswith("{"):
            return instance.check(_from_json(text, "tour"), first=1)
        elif is_tsplib(text):
            return _tour(_tour_section(Parts(text)), instance)
        else:
            text = _RESULT_LINE.sub("", text)
            rows = _split_list(text, instance)
            header = _header(rows, instance)
            if header and len(rows[header[0]].cells) > 1:  # a table, whose empty cells count
                rows = grid.from_text(text).rows
        return _tour(_listed(rows, instance), instance)


def _from_json(text: str, key: str) -> list[Any]:
    try:
        found = json.loads(text).get(key)
    except (ValueError, RecursionError) as error:
        raise InputError(f"the JSON is damaged: {error}") from None
    if not isinstance(found, list):
        raise InputError(f"the JSON object has no list called {key!r}")
    return found


def _tour_section(parts: Parts) -> list[tuple[int, str]]:
    words = [(row.line, word) for row in parts.rows("TOUR_SECTION") for word in row.cells]
    while words and words[-1][1] == "-1":
        words.pop()
    for line, word in words:
        if word == "-1":
            raise InputError(f"line {line}: another tour follows; keep one tour in the file")
    closed = len(words) > 1 and words[0][1] == words[-1][1] and len(words) != parts.dimension()
    parts.expect("TOUR_SECTION", len(words) - closed, parts.dimension(), "cities")
    return words


def _split_list(text: str, instance: TSP) -> list[Row]:
    """Rows of cells, which are whole lines where those are names, commas and all."""
    names, rows = set(instance.labels or ()), []
    for number, line in enumerate(text.split("\n"), 1):
        line = " ".join(line.replace("\t", ";").split())
        if line.strip('"') in names:
            cells = [line.strip('"')]
        elif set(line.split(" > ")) <= names:
            cells = line.split(" > ")
        elif line.startswith("#") or line == "EOF":
            continue
        else:
            pieces = re.findall(r'\s*"[^"]*"|(?:(?!->)[^,;→>])+', line.replace("->", "→"))
            cells = [piece.strip().strip('"') for piece in pieces]
            cells = [c for p in cells for c in ([p] if p in names else _words(p, names))]
        if cells := [cell for cell in cells if cell]:
            rows.append(Row(number, cells))
    return rows


def _words(piece: str, names: set[str]) -> list[str]:
    words = [word for word in _BETWEEN_NUMBERS.split(piece) if word]
    return words if all(word in names or whole(word) is not None for word in words) else [piece]


def _header(rows: list[Row], instance: TSP) -> tuple[int, int] | None:
    """The row and column of the heading of the cities, which may stand below a title."""
    names = set(instance.labels or ())
    for k, row in enumerate(rows[: grid.SAMPLE_LINES]):
        cells = ["" if cell in names else cell.lower() for cell in row.cells]
        if heading := next((word for word in _CITY_HEADINGS if word in cells), None):
            return k, cells.index(heading)
        if any(cell in names or whole(cell) is not None for cell in row.cells):
            break
    return None


def _is_city(cell: str, instance: TSP) -> bool:
    return whole(cell) is not None or cell in (instance.labels or ())


def _listed(rows: list[Row], instance: TSP) -> list[tuple[int, str]]:
    """The cities of a list, or of the column of cities in a table, each with its line."""
    if header := _header(rows, instance):
        k, column = header
        if len(rows[k].cells) > 1:
            return [(row.line, row.at(column)) for row in rows[k + 1 :]]
        rows = rows[k + 1 :]
    elif len(rows) > 1 and not any(_is_city(cell, instance) for cell in rows[0].cells):
        if sum(len(row.cells) for row in rows[1:]) >= instance.size:  # a heading of another word
            rows = rows[1:]
    return [(row.line, cell) for row in rows for cell in row.cells if cell]


def _tour(listed: list[tuple[int, str]], instance: TSP) -> np.ndarray:
    n, labels = instance.size, instance.labels or ()
    if listed and listed[-1][1] == "-1" and "-1" not in labels:
        listed = listed[:-1]
    if len(listed) == n + 1:
        if listed[0][1] == listed[-1][1]:  # it returns to its start
            listed = listed[:-1]
        elif whole(listed[0][1]) == n and listed[0][0] < listed[1][0]:  # a count, as Concorde's
            listed = listed[1:]
    words, numbers = [word for _, word in listed], [whole(word) for _, word in listed]
    places = {label: place for place, label in enumerate(labels, 1)}
    by_number = None not in numbers and set(numbers) == set(range(1, n + 1))
    if labels and not by_number and (None in numbers or all(word in places for word in words)):
        if len(places) < n:
            raise InputError(f"{instance.name} repeats a name, so list its cities by number")
        numbers = [places.get(word) for word in words]
    first = int(0 not in numbers or n in numbers)
    seen: dict[int, int] = {}
    for (line, word), number in zip(listed, numbers, strict=True):
        if number is None or not first <= number < first + n:
            raise InputError(f"line {line}: {shown(word)} is none of {instance.name}'s {n} cities")
        if number in seen:
            raise InputError(f"line {line}: the tour repeats city {word} of line {seen[number]}")
        seen[number] = line
    return instance.check(list(seen), first)


def write_tour(path: AnyPath, instance: TSP, tour: ArrayLike) -> None:
    """Write a tour that counts from 0 as a TSPLIB .tour file."""
    cities = instance.check(tour)
    lines = [
        f"NAME : {'_'.join(instance.name.split())}.tour",
        f"COMMENT : Length = {instance.cost(cities):.15g} ({instance.metric} metric)",
        "TYPE : TOUR",
        f"DIMENSION : {instance.size}",
        "TOUR_SECTION",
    ]
    _write(path, [*lines, *map(str, (cities + 1).tolist()), "-1", "EOF"])


def read_schedule(path: AnyPath, instance: Berths) -> list[Visit]:
    """The feasible schedule in a table of vessel, berth and start, or `tspkit solve`'s JSON."""
    with naming(path):
        data = read_bytes(Path(path))
        text = "" if workbook.is_workbook(data) else decode(data)
        if text.lstrip().startswith("{"):
            visits = [v if isinstance(v, dict) else {} for v in _from_json(text, "schedule")]
            rows = [Visit._fields, *([v.get(key, "?") for key in Visit._fields] for v in visits)]
            table = grid.from_rows(rows)
            table.unit = "visit"
        else:
            table = grid.from_text(_RESULT_LINE.sub("", text)) if text else workbook.sheets(data)[0]
        schedule = _visits(table, instance)
        instance.cost(schedule)
        return schedule


def _visits(table: Grid, instance: Berths) -> list[Visit]:
    rows, columns, width = table.rows, [0, 1, 2], 3
    for k, row in enumerate(rows[: grid.SAMPLE_LINES]):
        header = [cell.lower() for cell in row.cells]
        if set(Visit._fields) <= set(header):
            rows, width = rows[k + 1 :], len(header)
            columns = [header.index(field) for field in Visit._fields]
            break
    visits: dict[int, Visit] = {}
    for row in rows:
        vessel, berth, start = (whole(row.at(column)) for column in columns)
        if vessel is None or berth is None or start is None or len(row.cells) > width:
            raise InputError(
                f"{table.where(row)}: a schedule has whole numbers for vessel, berth and start, "
                f"not {shown(', '.join(row.cells))}"
            )
        if not 1 <= vessel <= instance.size or vessel in visits:
            fault = "is repeated" if vessel in visits else f"is not from 1 to {instance.size}"
            raise InputError(f"{table.where(row)}: vessel {vessel} {fault}")
        visits[vessel] = Visit(vessel - 1, berth - 1, start)
    if absent := set(range(1, instance.size + 1)) - set(visits):
        raise InputError(f"the schedule leaves out vessel {min(absent)}")
    return sorted(visits.values())


def write_schedule(path: AnyPath, instance: Berths, schedule: Sequence[Visit]) -> None:
    """Write a feasible schedule as CSV."""
    instance.cost(schedule)
    rows = (f"{vessel + 1},{berth + 1},{start}" for vessel, berth, start in sorted(schedule))
    _write(path, [",".join(Visit._fields), *rows])


def _write(path: AnyPath, lines: list[str]) -> None:
    try:
        with replacing(Path(path)) as scratch:
            scratch.write_text("\n".join(lines) + "\n", "utf-8", "replace", newline="\n")
    except (OSError, ValueError) as error:
        raise InputError(f"cannot write {path} ({getattr(error, 'strerror', error)})") from None
