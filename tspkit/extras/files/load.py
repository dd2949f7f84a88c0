"""One door for every instance: a catalogue name, a file, an array or a frame."""

import os
import re
from pathlib import Path
from typing import Any

import numpy as np

from tspkit.errors import InputError, unknown
from tspkit.extras.files import grid, workbook
from tspkit.extras.files.arrays import read_array
from tspkit.extras.files.cities import read_cities
from tspkit.problems import catalogue, metrics
from tspkit.problems.berths import Berths
from tspkit.problems.metrics import METRICS
from tspkit.problems.named import load_named, recognised, with_metric
from tspkit.problems.readers import checks
from tspkit.problems.readers.quay import is_berth_file, read_berths
from tspkit.problems.readers.text import decode, guess, naming, read_bytes
from tspkit.problems.readers.tsplib import is_tsplib, read_tsplib
from tspkit.problems.tsp import TSP


def load(source: Any, metric: str | None = None) -> TSP | Berths:
    """The instance that `source` names or holds.

    Parameters
    ----------
    source
        A catalogue name in any letter case; the path of a TSPLIB, berth, CSV, text or xlsx file;
        an array, list of rows or DataFrame of coordinates or distances; a tsplib95 problem; or a
        loaded instance.
    metric
        "native", "euclidean" (unrounded) or "rounded". By default a loaded instance keeps its
        metric, and any other gets "native".

    Returns
    -------
    A `TSP` or a `Berths`.

    Examples
    --------
    >>> import tspkit
    >>> tspkit.load("eil51")
    TSP('eil51', 51 cities, EUC_2D, metric='native')
    >>> tspkit.load([(0, 0), (3, 0), (3, 4), (0, 4)]).cost([0, 1, 2, 3])
    14.0
    """
    if metric is not None and metric not in METRICS:
        raise unknown("metric", metric, METRICS)
    if isinstance(source, str) and (name := _catalogue_name(source)):
        return load_named(name, metric or "native")
    if isinstance(source, TSP | Berths):
        return with_metric(source, metric)
    if isinstance(source, str | os.PathLike):
        instance = _read_file(Path(source))
    elif type(source).__module__.startswith("tsplib95.") and hasattr(source, "render"):
        with naming("the tsplib95 problem"):
            instance = recognised(read_tsplib(source.render(), "cities"))
    else:
        instance = read_array(source)
    instance = with_metric(instance, metric)
    if isinstance(instance, TSP) and not instance.catalogued:
        _warn_of_rounding(instance)
    return instance


def _warn_of_rounding(cities: TSP) -> None:
    """Warn if neighbours lie less than a unit apart, so that whole distances say little."""
    if cities.rule in (None, metrics.UNROUNDED, metrics.GEO, metrics.GREAT_CIRCLE):
        return
    assert cities.coordinates is not None
    spacing = np.ptp(cities.coordinates, axis=0).max() / np.sqrt(cities.size)
    if 0 < spacing < 1 and (cities.coordinates != cities.coordinates.round()).any():
        guess(
            f"{cities.name}'s cities lie less than 1 apart, but its distances are rounded to whole "
            "numbers; use --metric euclidean (in Python, metric='euclidean') to keep the fractions"
        )


def _catalogue_name(text: str) -> str | None:
    """The catalogue instance that a string means, or None if it means a file."""
    name = catalogue.canonical(text)
    if name is None:
        if not os.path.exists(text) and not re.search(r"[./\\]", text):
            raise catalogue.unknown_instance("instance or file", text)
    elif os.path.isfile(text):
        if not catalogue.available(name):
            return None
        guess(f"{text} was taken from the catalogue; for the file of that name, write ./{text}")
    return name


def _read_file(path: Path) -> TSP | Berths:
    with naming(path):
        data = read_bytes(path)
        instance = _parse(data, Path(re.sub(r"\.gz$", "", path.name, flags=re.I)).stem)
    return recognised(instance, data)


def _parse(data: bytes, name: str) -> TSP | Berths:
    """The instance in a file, whose kind is told by its content alone."""
    if workbook.is_workbook(data):
        first, *others = workbook.sheets(data)
        if others:
            guess(f"several sheets hold numbers; the first, {first.sheet!r}, was read")
        return read_cities(first, name)
    text = decode(data)
    if is_tsplib(text):
        return read_tsplib(text, name)
    if is_berth_file(text):
        return read_berths(text, name)
    if text.lstrip().startswith(("{", "<")):
        raise InputError("JSON and XML are not read; use TSPLIB, CSV, text or xlsx")
    _refuse_huge_table(text)
    return read_cities(grid.from_text(text), name)


def _refuse_huge_table(text: str) -> None:
    """Refuse what is clearly past a limit, before the time and memory are spent to split it."""
    rows = len(re.findall(r"^[^0-9\n]*[0-9]", text, re.M))
    if rows > checks.MAX_CITIES + grid.SAMPLE_LINES:
        checks.check_size(rows)
    last = text.rstrip().rpartition("\n")[2]
    if rows > checks.MAX_MATRIX + 1 and len(re.findall(r"[^\s,;|]+", last)) >= rows - 1:
        checks.check_size(rows, matrix=True)
