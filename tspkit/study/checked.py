"""A `Paper` with its table read and its methods found, checked whole before the first run."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tspkit.errors import InputError, unknown
from tspkit.evidence.facts import Facts
from tspkit.evidence.printed import PrintedRow, Tables, printed_tables
from tspkit.problems import catalogue
from tspkit.problems.named import with_metric
from tspkit.problems.optima import known_optimum, optimum_of, possible_metrics
from tspkit.problems.tsp import TSP
from tspkit.search.method import Method
from tspkit.study.calibration import every_third
from tspkit.study.defaults import as_printed
from tspkit.study.functions import with_settings
from tspkit.study.paper import Experiment, Paper
from tspkit.study.readings import Choice, Reading, parse_reading, value_of
from tspkit.study.series import Series

Place = tuple[str, str]  # an experiment's name, and an algorithm in it


@dataclass(frozen=True, eq=False)
class CheckedPaper:
    """What follows from a paper's description, before any run.

    Attributes
    ----------
    paper
        With its defaults filled in.
    published, audit
        Its tables in the long layout, and what the audit found in them.
    find
        Gives the method of a name or a function, and a heading.
    declared
        The headings of the columns whose runs the paper's `results` hold.
    account, causes
        What the audit read and checked, in words, and the likely causes of its findings.
    overruled
        The settings that a user's reading names, beyond the paper's choices.
    """

    paper: Paper
    published: pd.DataFrame
    audit: pd.DataFrame
    find: Callable[[Any, str], Method]
    declared: tuple[str, ...] = ()
    account: str = ""
    causes: pd.DataFrame = field(default_factory=pd.DataFrame)
    overruled: tuple[str, ...] = ()
    _loaded: dict[tuple[str, str], Any] = field(default_factory=dict)

    def check(self) -> None:
        """Raise an error for the first fault in the description."""
        for experiment, heading in self.entrants():
            for name in experiment.instances:
                series = self.series(experiment, heading, name, self.plain)
                if series.problem not in series.method.problems:
                    raise InputError(f"{series.method.name} cannot solve {name}")
                _ = series.settings
        places = [row[:2] for row in self.tables.rows]
        for table, name in (place for place in places if places.count(place) > 1):
            raise InputError(f"two experiments both run {name} for table {table}; keep one")
        names = [choice.name for choice in self.paper.choices]
        screened = [name for each in self.paper.rounds for name in each.choices]
        for name in (name for name in screened if name not in names):
            raise unknown("choice of a round", name, names)
        for choice in self.paper.choices:
            if len(choice.labels) > 1 and choice.name not in screened:
                raise InputError(f"no round screens the choice {choice.name!r}")
        for table, instance in self.paper.not_comparable:
            if (table, instance) not in places:
                raise InputError(f"not_comparable names {instance}, which table {table} lacks")
        _ = self.proposed, self.calibration

    def entrants(self) -> Iterator[tuple[Experiment, str]]:
        for experiment in self.paper.experiments:
            for heading in (*experiment.methods, *experiment.controls):
                yield experiment, heading

    def instance(self, name: str) -> Any:
        """An instance, or the catalogue's line on it. Both have `name`, `size` and `problem`."""
        own: Any = self.paper.instances
        return own[name] if name in own else catalogue.entry(name)

    def source(self, experiment: Experiment, name: str) -> tuple[Any, str]:
        """The instance as a `Series` takes it, and its metric in an experiment."""
        if name not in self.paper.instances:
            return name, "native" if possible_metrics(name) == ("native",) else experiment.metric
        instance = self.instance(name)
        if isinstance(instance, TSP) and instance.coordinates is not None:
            key = name, experiment.metric
            instance = self._loaded[key] = self._loaded.get(key) or with_metric(instance, key[1])
        return instance, instance.metric

    def optimum(self, experiment: Experiment, name: str) -> float:
        """The proven optimum under the experiment's metric, or NaN."""
        source, metric = self.source(experiment, name)
        found = known_optimum(name, metric) if isinstance(source, str) else optimum_of(source)
        return found or np.nan

    @cached_property
    def methods(self) -> dict[Place, Method]:
        return {
            (each.name, heading): self.find(with_settings(_entrant(each, heading))[0], heading)
            for each, heading in self.entrants()
        }

    def series(self, experiment: Experiment, heading: str, name: str, reading: Reading) -> Series:
        """One algorithm on one instance. Its own settings come before those of the reading."""
        instance, place = self.instance(name), (experiment.name, heading)
        method = self.methods[place]
        values: dict[str, Any] = {}
        for choice in self.paper.choices:
            if place in self.touched[choice.name]:
                values |= choice.settings_for(reading[choice.name], instance)
        own = with_settings(_entrant(experiment, heading), instance)[1]
        values |= {
            key: own[key] for key in own if key not in values or self._holds(experiment, key)
        }
        evaluations = values.pop("evaluations", None) if method.module else None
        source, metric = self.source(experiment, name)
        return Series(source, metric, method, values, evaluations or experiment.evaluations)

    def _holds(self, experiment: Experiment, setting: str) -> bool:
        """A user's setting overrules what the paper states, but not what marks out a control."""
        if setting not in self.overruled or not experiment.tables:
            return True
        instance = self.instance(experiment.instances[0])
        return all(
            setting not in with_settings(e, instance)[1] for e in experiment.methods.values()
        )

    @property
    def plain(self) -> dict[str, str]:
        return {choice.name: choice.labels[0] for choice in self.paper.choices}

    @property
    def adopted(self) -> dict[str, str]:
        """The reading that the description gives as the fitted one."""
        return {choice.name: choice.adopted for choice in self.paper.choices}

    @cached_property
    def touched(self) -> dict[str, set[Place]]:
        """Where each choice applies."""
        return {choice.name: self._touched(choice) for choice in self.paper.choices}

    def _touched(self, choice: Choice) -> set[Place]:
        for kind, names, k in (("experiment", choice.parts, 0), ("column", choice.algorithms, 1)):
            known = dict.fromkeys(place[k] for place in self.methods)
            for name in (name for name in names if name not in known):
                raise unknown(f"{kind} of the choice {choice.name!r}:", name, known)
        able, faults = set(), []
        for experiment, heading in self.entrants():
            if experiment.name not in (choice.parts or [experiment.name]):
                continue
            if heading not in (choice.algorithms or [heading]):
                continue
            try:
                self._try(choice, experiment, heading)
                able.add((experiment.name, heading))
            except InputError as fault:
                faults.append(str(fault))
        if not able or set(choice.algorithms) - {heading for _, heading in able}:
            cause = "; ".join(dict.fromkeys(faults)) or "the paper has no method to run"
            raise InputError(f"the choice {choice.name!r} cannot be applied: {cause}")
        return able

    def _try(self, choice: Choice, experiment: Experiment, heading: str) -> None:
        instance = self.instance(experiment.instances[0])
        own = with_settings(_entrant(experiment, heading), instance)[1]
        method, names = self.methods[experiment.name, heading], set[str]()
        for values in (choice.settings_for(label, instance) for label in choice.labels):
            names |= values.keys()
            if method.module:
                values.pop("evaluations", None)
            method.settings(instance.problem, values)
        names -= set(self.overruled)
        if experiment.tables and heading in experiment.methods and names & own.keys():
            raise InputError(f"`methods` already sets {min(names & own.keys())} for {heading}")

    def with_reading(self, given: str | Mapping[str, Any]) -> tuple["CheckedPaper", dict[str, str]]:
        """The choices that a user names, and the paper with any other setting as a new choice."""
        if given in ("plain", "fitted"):
            return self, self.plain if given == "plain" else {}
        named, known = parse_reading(given), list(self.plain)
        added = [Choice(name, [value_of(named[name])]) for name in named if name not in known]
        named |= {choice.name: choice.labels[0] for choice in added}
        paper = replace(self.paper, choices=[*self.paper.choices, *added])
        wider = replace(self, paper=paper, overruled=tuple(choice.name for choice in added))
        for choice in added:
            try:
                wider._touched(choice)
            except InputError as fault:
                raise InputError(f"{fault}. The paper's choices are {', '.join(known)}") from None
        for experiment, heading in wider.entrants():
            name = experiment.instances[0]
            _ = wider.series(experiment, heading, name, wider.adopted | named).settings
        return wider, named

    @cached_property
    def tables(self) -> Tables:
        """The printed side, for the judge."""
        rows, columns = [], []
        for each in self.paper.experiments:
            for table in each.tables:
                printed = set(self.published.instance[self.published.table == table])
                # A table of ranks or counts prints no instance, and sums up all of them.
                for name in [name for name in each.instances if name in printed] or each.instances:
                    metric, optimum = self.source(each, name)[1], self.optimum(each, name)
                    apart = self.paper.not_comparable.get((table, name), "")
                    rows.append((table, name, each.name, each.runs, metric, optimum, apart))
            columns += [(each.name, name, each.column or name) for name in each.methods]
            columns += [(each.name, name, name) for name in (*each.controls, *self.declared)]
        return printed_tables(
            self.published,
            pd.DataFrame(rows, columns=list(PrintedRow._fields)),
            pd.DataFrame(columns, columns=["part", "algorithm", "column"]),
            self.audit,
        )

    @cached_property
    def calibration(self) -> list[str]:
        """The instances on which readings are screened. A paper without choices has none."""
        rows = list(dict.fromkeys(row.instance for row in self.tables.rows))
        given = [as_printed(name, rows, "calibration instance") for name in self.paper.calibration]
        return (given or every_third(self.tables, self.instance)) if self.paper.rounds else []

    @cached_property
    def proposed(self) -> list[str]:
        """The headings that the verdict rests on. Finding them tries every claim on the print."""
        own = list(dict.fromkeys(cell.algorithm for cell in self.tables.cells if cell.column))
        for name in (name for name in self.paper.proposed if name not in own):
            raise unknown("proposed column", name, own)
        printed, subjects = Facts.of(self.tables), []
        for k, claim in enumerate(self.paper.claims, 1):
            if not callable(claim.test):
                raise InputError(f"claim {k} needs a test, such as leads(...)")
            try:
                claim.test(facts := printed.under(None))
            except InputError as fault:
                raise InputError(f"claim {k} ({claim.text}): {fault}") from None
            subjects += facts.subjects if claim.headline else []
        return list(self.paper.proposed) or [name for name in own if name in subjects] or own


def _entrant(experiment: Experiment, heading: str) -> Any:
    return {**experiment.methods, **experiment.controls}[heading]
