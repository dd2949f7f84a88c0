"""The catalogue's instances, read by name, and how a copy of one is known."""

import dataclasses
import hashlib
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np

from tspkit.errors import InputError, MissingData
from tspkit.problems import catalogue
from tspkit.problems.berths import Berths
from tspkit.problems.generated import generate
from tspkit.problems.readers.quay import read_berths
from tspkit.problems.readers.text import decode, naming, read_bytes
from tspkit.problems.readers.tsplib import read_tsplib
from tspkit.problems.tsp import TSP

_DATA = {
    "tsp": ("weight_type", "coordinates", "weights"),
    "berth": ("handling", "arrival", "deadline", "weight", "opens", "closes"),
}


def load_named(name: str, metric: str = "native") -> TSP | Berths:
    """The instance of a name, spelt as the catalogue spells it."""
    generated = catalogue.CATALOGUE[name].origin == "generated"
    return _read_named(name, None if generated else catalogue.locate(name), metric)


@cache
def _read_named(name: str, path: Path | None, metric: str) -> TSP | Berths:
    if metric != "native":
        return with_metric(load_named(name), metric)
    instance: TSP | Berths
    if path is None:
        instance = generate(name, seed=int(name.removeprefix("gen")))
    else:
        with naming(path):
            data = read_bytes(path)
        if catalogue.CATALOGUE[name].origin == "download" and not _is_download(name, data):
            command = catalogue.fetch_command(name)
            raise MissingData(f"{path} has the wrong checksum; `{command}` replaces it")
        read = read_tsplib if catalogue.CATALOGUE[name].problem == "tsp" else read_berths
        instance = read(decode(data), name)
    return dataclasses.replace(instance, name=name, catalogued=True)


def _is_download(name: str, data: bytes) -> bool:
    entry = catalogue.CATALOGUE[name]
    digest = hashlib.sha256(data).hexdigest()
    return entry.origin == "download" and digest == catalogue.checksum(entry)


def with_metric(instance: TSP | Berths, metric: str | None) -> TSP | Berths:
    """The same instance under another metric; None leaves its own."""
    if metric is None or metric == instance.metric:
        return instance
    if isinstance(instance, Berths):
        raise InputError(f"{instance.name} is a berth instance, so its only metric is 'native'")
    return dataclasses.replace(instance, metric=metric)


def recognised(instance: TSP | Berths, data: bytes = b"") -> TSP | Berths:
    """The instance, marked as the catalogue's if it has both the name and the numbers of one."""
    name = catalogue.canonical(instance.name)
    with suppress(MissingData):
        if name and (_is_download(name, data) or fingerprint(instance) == _fingerprint_of(name)):
            return dataclasses.replace(instance, name=name, catalogued=True)
    return instance


def _fingerprint_of(name: str) -> str:
    return catalogue.fingerprints().get(name) or fingerprint(load_named(name))


def fingerprint(instance: TSP | Berths) -> str:
    """A SHA-256 of an instance's numbers, which is the same however its file is laid out."""
    digest = hashlib.sha256()
    for field in _DATA[instance.problem]:
        value = getattr(instance, field)
        is_array = isinstance(value, np.ndarray)
        digest.update((value + 0.0).astype("<f8").tobytes() if is_array else str(value).encode())
    return digest.hexdigest()
