"""What a study asks for, and what it keeps of each run."""

import dataclasses
import hashlib
import json
import threading
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from tspkit._compiler.sources import code_digest, read
from tspkit.errors import RunError
from tspkit.problems import catalogue
from tspkit.problems.berths import Berths
from tspkit.problems.named import load_named, with_metric
from tspkit.problems.optima import known_optimum, optimum_of
from tspkit.problems.tsp import TSP
from tspkit.search.budget import UNLIMITED
from tspkit.search.method import Method
from tspkit.study.solve import run


class Run(NamedTuple):
    """One finished run. If it gave no solution, `error` says why and `cost` is NaN."""

    cost: float
    evaluations: int
    seconds: float
    trace: np.ndarray | None = None
    solution: np.ndarray | None = None
    error: str = ""
    marks: tuple[str, ...] = ()  # what was unfair about a run of a user's function


@dataclass(frozen=True, eq=False)
class Series:
    """Runs that differ only in their seed.

    `source` is a catalogue name, which needs no file until a run is made, or an instance.
    """

    source: str | TSP | Berths
    metric: str
    method: Method
    values: Mapping[str, Any] = field(default_factory=dict)
    evaluations: int | None = None
    seconds: float | None = None

    @property
    def name(self) -> str:
        return self.source if isinstance(self.source, str) else self.source.name

    @property
    def problem(self) -> str:
        return self._described.problem

    @property
    def size(self) -> int:
        return self._described.size

    @property
    def _described(self) -> catalogue.Entry | TSP | Berths:
        return catalogue.entry(self.source) if isinstance(self.source, str) else self.source

    @property
    def optimum(self) -> float | None:
        if isinstance(self.source, str):
            return known_optimum(self.source, self.metric)
        return optimum_of(self.source)

    @property
    def available(self) -> bool:
        return not isinstance(self.source, str) or catalogue.available(self.source)

    @cached_property
    def instance(self) -> TSP | Berths:
        if isinstance(self.source, str):
            return load_named(catalogue.entry(self.source).name, self.metric)
        return with_metric(self.source, self.metric)

    @cached_property
    def settings(self) -> dict[str, Any]:
        """All settings in force."""
        return self._in_force(self.values)

    def _in_force(self, values: Mapping[str, Any]) -> dict[str, Any]:
        if self.method.module and _are_plain(values):
            spelt = dict(_spelt(self.method, self.problem, **values))
        else:
            spelt = self.method.spelt(self.problem, values)
        if (self.evaluations or self.seconds) and "iterations" not in values:
            spelt.pop("iterations", None)
        return spelt

    @cached_property
    def changes(self) -> dict[str, Any]:
        """The least `values` that give these settings."""
        usual = self._in_force({})
        return {key: value for key, value in self.settings.items() if usual.get(key) != value}

    @cached_property
    def label(self) -> str:
        """The same for any two series that ask for the same runs."""
        method = self.method.name if self.method.module else f"function {self.method.name}"
        asked = self.name, self.metric, method, self.changes
        return json.dumps([*asked, self.evaluations, self.seconds])

    @property
    def code(self) -> str:
        return code_of(self.method)

    @cached_property
    def key(self) -> str:
        """A digest of everything that decides a run but its seed."""
        asked = [self.method.name, self.settings, self.evaluations, self.seconds]
        runner, _ = read("tspkit.study.solve")
        parts = json.dumps(asked), self.code, runner, _digest(self.instance)
        return hashlib.sha256("\n".join(parts).encode()).hexdigest()[:32]

    def compute(
        self, seed: int, cancel: threading.Event | None = None, until: int = UNLIMITED
    ) -> Run:
        """Make one run. A failure of the method is a result; bad input is an error."""
        limits = self.evaluations, self.seconds, cancel, until
        try:
            result = run(self.instance, self.method, self.values, seed, *limits)
        except RunError as error:
            return Run(np.nan, 0, 0.0, error=str(error))
        numbers = result.cost, result.evaluations, result.seconds
        return Run(*numbers, result.trace, result.solution, marks=result.marks)


def code_of(method: Method) -> str:
    """A digest of all the code that a run of a built-in method can reach."""
    return code_digest("tspkit.search.packing", str(method.module))


def _are_plain(values: Mapping[str, Any]) -> bool:
    return all(isinstance(k, str) and isinstance(v, str | int | float) for k, v in values.items())


@lru_cache(maxsize=8192, typed=True)
def _spelt(method: Method, problem: str, /, **values: Any) -> dict[str, Any]:
    """A screening asks for the same few settings thousands of times."""
    return method.spelt(problem, values)


@lru_cache(maxsize=256)
def _digest(instance: TSP | Berths) -> str:
    digest = hashlib.sha256()
    for name in (each.name for each in dataclasses.fields(instance)):
        value = getattr(instance, name)
        digest.update(value.tobytes() if isinstance(value, np.ndarray) else repr(value).encode())
    return digest.hexdigest()


@lru_cache(maxsize=65536)
def seed_of(base: int, instance: str, index: int) -> int:
    """The seed of a study's run number `index` on an instance, the same for every method."""
    return int.from_bytes(hashlib.sha256(f"{base} {instance} {index}".encode()).digest()[:4]) >> 1


class Job(NamedTuple):
    """One run that is asked for."""

    series: Series
    seed: int

    @property
    def label(self) -> tuple[str, int]:
        return self.series.label, self.seed
