"""Cities from an array, a nested list or a DataFrame."""

from typing import Any

import numpy as np

from tspkit.errors import InputError
from tspkit.extras.files import grid
from tspkit.extras.files.cities import is_matrix, read_cities
from tspkit.problems.readers import checks
from tspkit.problems.readers.text import guess
from tspkit.problems.tsp import TSP

NAME = "cities"


def _cell(row: int, column: int) -> str:
    return f"row {row}, column {column} (counting from 0)"


def read_array(source: Any) -> TSP:
    """Coordinates, one city a row, or a square matrix of distances. The data are copied."""
    if hasattr(source, "columns") and hasattr(source, "index"):
        return _read_frame(source)
    if not isinstance(source, list | tuple) and not hasattr(source, "__array__"):
        raise InputError(
            "an instance is a catalogue name, a path, an array, a list of rows or a DataFrame, "
            f"not {type(source).__name__}"
        )
    try:
        values = np.asarray(source)
    except ValueError:
        raise InputError("the rows of the list differ in length") from None
    checks.check_size(len(values) if values.ndim else 1)
    if values.ndim != 2 or values.dtype.kind not in "iufOU":
        raise InputError(
            "an array must have rows and columns of real numbers, "
            f"not shape {values.shape} and type {values.dtype}"
        )
    if values.dtype.kind in "OU":
        return _read_rows(grid.from_rows(source), len(values))
    n, width = values.shape
    if width != n and width not in (2, 3):
        raise InputError(
            f"an array of shape {values.shape} is neither coordinates, (n, 2) or (n, 3), nor a "
            "square matrix of distances"
        )
    checks.check_size(n, matrix=n == width)
    values = np.where(np.ma.getmaskarray(source), np.nan, values.astype(float))
    if is_matrix(values):
        return checks.from_matrix(NAME, values, _cell)
    if width == 3 and n > 2 and any((values[:, 0] == np.arange(n) + k).all() for k in (0, 1)):
        guess("the array was read as x, y, z; if its first column holds ids, leave it out")
    return checks.from_points(NAME, "UNROUNDED", values, _cell)


def _read_frame(frame: Any) -> TSP:
    n, width = frame.shape
    checks.check_size(n, matrix=n == width)
    columns = [str(column) for column in frame.columns]
    if all(kind.kind in "iuf" for kind in frame.dtypes):
        values = frame.to_numpy(float, na_value=np.nan)
        if columns == [str(k) for k in range(width)] and frame.index.dtype.kind in "iu":
            return read_array(values)
        if columns == [str(label) for label in frame.index]:
            cities = checks.from_matrix(
                NAME, values, lambda r, c: f"row {columns[r]!r}, column {columns[c]!r}"
            )
            return checks.labelled(cities, columns, lambda r: f"row {r}")
    return _read_rows(grid.from_frame(frame), n)


def _read_rows(table: grid.Grid, count: int) -> TSP:
    """Cities in `count` rows of mixed values, where a blank row may also be a city that is lost."""
    cities = read_cities(table, NAME)
    if blank := set(range(count)) - {row.line for row in table.rows}:
        guess(f"row {min(blank)} (counting from 0) holds only NaN or blanks and was left out")
    return cities
