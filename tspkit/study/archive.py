"""The archived runs of the paper profile (data/results; docs/studies.md gives the format).

A series is served only if today's code would give it: no code that it reaches has changed, or else
its witnesses repeat (witnesses.py).
"""

import gzip
import json
import math
import platform
import zlib
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property
from importlib.metadata import version
from operator import itemgetter
from pathlib import Path
from typing import Any

import numpy as np

from tspkit import __version__
from tspkit.errors import InputError
from tspkit.paths import DATA, replacing
from tspkit.problems import catalogue
from tspkit.search.method import Method
from tspkit.study import witnesses
from tspkit.study.series import Job, Run, Series

FORMAT = 2
FOLDER = DATA / "results"
QUOTED = "quoted"  # the file that holds the reconstructions of all papers' quoted columns
TRACED = 10  # the runs of a series that keep their trace, and so the most that a curve draws on
FIELDS = set(
    "instance metric method max_evaluations settings code seeds costs evaluations seconds traces "
    "best_seed best".split()
)

Record = Mapping[str, Any]


def series_of(record: Record, method: Method) -> Series:
    """The series that a record holds. Settings that it predates get the values of its time."""
    earlier = {name: value for name, value in method.earlier.items() if name not in method.hidden}
    values = earlier | record["settings"]
    return Series(record["instance"], record["metric"], method, values, record["max_evaluations"])


def runs_of(record: Record) -> dict[int, Run]:
    """A record's runs by seed. The first have a trace, and the best has its solution."""
    runs = {}
    for k, seed in enumerate(record["seeds"]):
        trace = np.array(record["traces"][k], float).T if k < len(record["traces"]) else None
        best = np.array(record["best"], np.int32) if seed == record["best_seed"] else None
        numbers = record["costs"][k], record["evaluations"][k], record["seconds"][k]
        runs[seed] = Run(*numbers, trace, best)
    return runs


class Archive:
    """One file, NAME.jsonl.gz, for each study: a header, and then a record for each series.

    It reads the files of `folder`, or `only` some of them, and then those of the folders `also`.
    With `doubting`, it asks for witnesses even where the code has not changed.
    """

    def __init__(
        self,
        folder: Path = FOLDER,
        only: Collection[str] = (),
        also: Iterable[Path] = (),
        doubting: bool = False,
    ) -> None:
        self.folder, self._only, self._doubting = folder, only, doubting
        self._others = [Archive(other) for other in also]
        self._read: dict[str, list[dict[str, Any]]] = {}
        self._indexed: dict[tuple, dict[frozenset, list[Record]]] = {}
        self._attested: dict[tuple, bool] = {}

    @property
    def studies(self) -> list[str]:
        names = sorted(path.name.split(".")[0] for path in self.folder.glob("[!.]*.jsonl.gz"))
        return [name for name in names if name in self._only or not self._only]

    def _lines(self, study: str) -> list[dict[str, Any]]:
        if study not in self._read:
            self._read[study] = _read_file(self.folder / f"{study}.jsonl.gz")
        return self._read[study]

    def header(self, study: str) -> dict[str, Any]:
        """Format, versions and hardware; empty if the study is not archived."""
        return self._lines(study)[0] if study in self.studies else {}

    def records(self, study: str) -> list[dict[str, Any]]:
        return self._lines(study)[1:]

    def _grouped(self, key: Callable[[Record], tuple]) -> dict[tuple, list[Record]]:
        groups: dict[tuple, list[Record]] = {}
        for study in self.studies:
            for record in self.records(study):
                groups.setdefault(key(record), []).append(record)
        return groups

    @cached_property
    def _by_request(self) -> dict[tuple, list[Record]]:
        return self._grouped(itemgetter("instance", "metric", "method", "max_evaluations"))

    @cached_property
    def _by_kind(self) -> dict[tuple, list[Record]]:
        return self._grouped(witnesses.kind_of)

    @cached_property
    def _by_method(self) -> dict[tuple, list[Record]]:
        return self._grouped(lambda r: (r["method"], catalogue.entry(r["instance"]).problem))

    def _matching(self, series: Series) -> list[Record]:
        request = series.name, series.metric, series.method.name, series.evaluations
        if request not in self._indexed:
            index = self._indexed[request] = {}
            for record in self._by_request.get(request, []):
                settings = series_of(record, series.method).settings
                index.setdefault(frozenset(settings.items()), []).append(record)
        return self._indexed[request].get(frozenset(series.settings.items()), [])

    def get(self, series: Series) -> dict[int, Run]:
        """The archived runs of a series that still hold, by seed."""
        runs: dict[int, Run] = {}
        if not isinstance(series.source, str) or series.seconds or not series.method.module:
            return runs
        for archive in (self, *self._others):
            for record in archive._matching(series):
                if runs.keys() >= set(record["seeds"]) and archive is not self:
                    continue
                unchanged = record["code"] == series.code and not self._doubting
                if unchanged or archive.is_attested(record, series.method):
                    for seed, run in runs_of(record).items():
                        if seed not in runs or run.solution is not None:
                            runs[seed] = run
        return runs

    def is_attested(self, record: Record, method: Method) -> bool:
        """Whether a record has witnesses, and today's code repeats all of them."""
        kind = witnesses.kind_of(record)
        if kind not in self._attested:
            chosen = witnesses.choose(self._by_kind[kind])
            repeated = (each.repeats(series_of(each.record, method)) for each in chosen)
            self._attested[kind] = bool(chosen) and all(repeated)
        return self._attested[kind]

    def estimate(self, series: Series) -> float | None:
        """Roughly the seconds of one run, from the most similar record of the same method.

        Its mean time is scaled by the budget, and by the size of the instance to the power 1.5.
        """
        records = self._by_method.get((series.method.name, series.problem))
        if series.seconds or not records or not series.method.module:
            return series.seconds

        def growth(record: Record) -> float:
            return (series.size / catalogue.entry(record["instance"]).size) ** 1.5

        def distance(record: Record) -> tuple[bool, float]:
            differing = sum(series.settings.get(k) != v for k, v in record["settings"].items())
            other_budget = bool(series.evaluations) != bool(record["max_evaluations"])
            return other_budget, abs(math.log(growth(record))) + differing / 4

        record = min(records, key=distance)
        seconds = float(np.mean(record["seconds"])) * growth(record)
        if series.evaluations:
            budget = record["max_evaluations"] or float(np.mean(record["evaluations"]))
            return seconds * series.evaluations / budget
        for name in {"iterations", "population"} & {*series.settings} & {*record["settings"]}:
            seconds *= series.settings[name] / record["settings"][name]
        return seconds

    def write(
        self,
        study: str,
        jobs: Iterable[Job],
        runs: Mapping[tuple[str, int], Run],
        screened: Iterable[Job] = (),
    ) -> None:
        """Replace a study's file with these runs. A series that is only `screened` keeps less."""
        by_series: dict[str, tuple[Series, dict[int, Run], int]] = {}
        for some, traced in ((jobs, TRACED), (screened, 1)):
            for job in some:
                held = by_series.setdefault(job.series.label, (job.series, {}, traced))
                held[1][job.seed] = runs[job.label]
        lines = [{"format": FORMAT, **machine()}]
        lines += [_record(*held) for held in by_series.values()]
        text = "\n".join(json.dumps(line, separators=(",", ":"), allow_nan=False) for line in lines)
        with replacing(self.folder / f"{study}.jsonl.gz") as scratch:
            scratch.write_bytes(gzip.compress(text.encode(), mtime=0))


def _read_file(path: Path) -> list[dict[str, Any]]:
    """The header and the records."""
    try:
        lines = [json.loads(line) for line in gzip.decompress(path.read_bytes()).splitlines()]
        if (found := lines[0]["format"]) > FORMAT:
            raise InputError(f"{path} has format {found}, which needs a later tspkit")
        for number, record in enumerate(lines[1:], 2):
            counts = {len(record.get(k, ())) for k in ("seeds", "costs", "evaluations", "seconds")}
            if not FIELDS <= record.keys() or len(counts) > 1:
                raise ValueError(f"line {number} is incomplete")
    except InputError:
        raise
    except (
        OSError,
        EOFError,
        zlib.error,
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
    ) as error:
        raise InputError(
            f"cannot read the archive {path} ({error}); restore it with git or install tspkit again"
        ) from error
    return lines


def _record(series: Series, runs: Mapping[int, Run], traced: int) -> dict[str, Any]:
    least = min(run.cost for run in runs.values())
    tied = [seed for seed, run in runs.items() if run.cost == least]
    best = next((seed for seed in tied if runs[seed].solution is not None), tied[0])
    # Runs from a record of other seeds may lack what this one must keep.
    bare = {seed for seed in list(runs)[:1] if runs[seed].trace is None}
    if runs[best].solution is None:
        bare.add(best)
    runs = {**runs, **{seed: series.compute(seed) for seed in bare}}
    traces = []
    for run in list(runs.values())[:traced]:
        if run.trace is None:
            break
        traces.append(witnesses.stored_trace(run.trace))
    return {
        "instance": series.name,
        "metric": series.metric,
        "method": series.method.name,
        "max_evaluations": series.evaluations,
        "settings": series.settings,
        "code": series.code,
        "seeds": list(runs),
        "costs": [run.cost for run in runs.values()],
        "evaluations": [run.evaluations for run in runs.values()],
        "seconds": [float(f"{run.seconds:.3g}") for run in runs.values()],
        "traces": traces,
        "best_seed": best,
        "best": np.asarray(runs[best].solution).tolist(),
    }


def machine() -> dict[str, Any]:
    """The versions and the hardware at hand."""
    processor, info = platform.processor(), Path("/proc/cpuinfo")
    for line in info.read_text().splitlines() if info.exists() else []:
        processor = line.partition(":")[2].strip() if line.startswith("model name") else processor
    versions = {name: version(name) for name in ("numba", "llvmlite", "numpy", "scipy")}
    return {
        "versions": {"python": platform.python_version(), "tspkit": __version__, **versions},
        "hardware": f"{processor}, {platform.system()} {platform.machine()}",
    }
