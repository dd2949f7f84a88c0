"""Finished runs from any program, a row each."""

import os
import re
from pathlib import Path

import pandas as pd

from tspkit.errors import InputError
from tspkit.extras.audit import table_words as words
from tspkit.extras.audit.documents.formats import LIMITS, limited_text
from tspkit.extras.files import grid as grids
from tspkit.extras.files import workbook
from tspkit.extras.files.grid import Grid, is_units
from tspkit.extras.files.numbers import MISSING, is_number, plain
from tspkit.problems.readers.text import Row, naming, read_bytes

REQUIRED = ("instance", "algorithm", "cost")

_OTHER_NAMES = {
    "cost": r"(best_|final_|tour_|total_)*(cost|length|distance|objective|fitness)|value|result",
    "seconds": r"(cpu_|run_?|wall_|elapsed_)?(time|seconds)(_s|_secs?|_seconds)?",
    "evaluations": r"evals|nfe|fes",
}


def read_runs(source: str | os.PathLike[str] | pd.DataFrame) -> pd.DataFrame:
    """The runs in a CSV, text or xlsx file, or in a frame.

    The columns are `instance` (spelt as in the catalogue, if it is there), `algorithm`, `cost`
    (a float), and then the file's others in lower case, as floats where they hold only numbers.
    A column `table` stays text.
    Usual headings such as "Problem", "Method", "Length" and "Time (s)" get our names.
    """
    if isinstance(source, pd.DataFrame):
        LIMITS.check(len(source), source.size)
        return _runs(grids.from_frame(source))
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"runs are a path or a DataFrame, not {type(source).__name__}")
    with naming(source):
        data = read_bytes(Path(source))
        if workbook.is_workbook(data):
            return _runs(workbook.sheets(data, LIMITS)[0])
        return _runs(grids.from_text(limited_text(data)))


def _names(header: Row) -> list[str]:
    """Our name for each column. The exact name wins over another word for it."""
    names = [re.sub(r"\W+", "_", cell.lower()).strip("_") for cell in header.cells]
    for k, cell in enumerate(header.cells):
        others = (name for name, form in _OTHER_NAMES.items() if re.fullmatch(form, names[k]))
        ours = next(others, words.role(cell))
        if ours in (*REQUIRED, *_OTHER_NAMES) and ours not in names:
            names[k] = ours
    return names


def _runs(grid: Grid) -> pd.DataFrame:
    top = grid.rows[: grids.SAMPLE_LINES]
    start = next((k for k, row in enumerate(top) if set(REQUIRED) <= set(_names(row))), None)
    if start is None:
        raise InputError("runs need a header with the columns instance, algorithm and cost")
    header, names = top[start], _names(top[start])
    body = [row for row in grid.rows[start + 1 :] if row.cells != header.cells]
    body = body[1:] if body and is_units(body[0]) else body
    LIMITS.check(len(body), len(body) * len(names))
    if not body:
        raise InputError("there are no runs below the header")
    for row in body:
        if len(row.cells) > len(names):
            fault = f"{len(row.cells)} cells, but the header has {len(names)}"
            raise InputError(f"{grid.where(row)}: {fault}")
        for name in REQUIRED:
            if not row.at(names.index(name)):
                raise InputError(f"{grid.where(row)}: the run has no {name}")
    frame: dict[str, list[str] | list[float]] = {}
    for name in dict.fromkeys([*REQUIRED, *filter(None, names)]):
        if names.count(name) > 1:
            raise InputError(f"{grid.where(header)}: two columns are called {name}")
        frame[name] = _column(grid, body, names.index(name), name)
    return pd.DataFrame(frame)


def _column(grid: Grid, body: list[Row], column: int, name: str) -> list[str] | list[float]:
    cells = [row.at(column) for row in body]
    if name == "instance":
        return [words.instance(words.unmarked(cell))[0] for cell in cells]
    filled = [k for k, cell in enumerate(cells) if cell and cell.lower() not in MISSING]
    if name == "cost":
        filled = list(range(len(cells)))
    elif name in ("algorithm", "table") or not all(is_number(cells[k]) for k in filled):
        return [str(cell) for cell in cells]
    texts = [cells[k] for k in filled]
    spelt = plain(texts, lambda k: grid.where(body[filled[k]], column), grid.separator)
    numbers = dict(zip(filled, map(float, spelt), strict=True))
    return [numbers.get(k, float("nan")) for k in range(len(cells))]
