"""What each command does and prints. Here cities, vessels and berths count from 1."""

import gc
import json
import os
from argparse import Namespace
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import tspkit
from tspkit.errors import InputError, unknown
from tspkit.extras.audit import command as auditing
from tspkit.extras.files import solutions
from tspkit.methods.table import METHODS, find_method
from tspkit.problems import catalogue
from tspkit.problems.berths import Berths
from tspkit.problems.gaps import gap_pct
from tspkit.problems.optima import known_optimum, optimum_of
from tspkit.problems.tsp import TSP

_PICTURES = ("png", "svg", "pdf", "jpg", "jpeg", "eps")


def _print_rows(rows: Iterable[Sequence[Any]]) -> None:
    texts = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    for row in texts:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def _solution(instance: TSP | Berths, tour: Any, schedule: Any) -> dict[str, Any]:
    if schedule is not None:
        return {"schedule": [{"vessel": v + 1, "berth": b + 1, "start": t} for v, b, t in schedule]}
    if tour is None or not isinstance(instance, TSP):
        return {}
    cities = _from_first_city(tour)
    names = {"names": [instance.labels[city] for city in cities]} if instance.labels else {}
    return {"tour": [city + 1 for city in cities], **names}


def _from_first_city(tour: Iterable[int]) -> list[int]:
    cities = [int(city) for city in tour]
    first = cities.index(0)
    return cities[first:] + cities[:first]


def _check_writable(path: str | None, inputs: str) -> None:
    """Refuse before the run what would fail, or destroy the instance, after it."""
    if path is None:
        return
    folder = next(each for each in Path(path).absolute().parents if each.exists())
    if Path(path).is_dir() or not folder.is_dir() or not os.access(folder, os.W_OK):
        raise InputError(f"cannot write {path}: it is a folder, or its folder cannot be written")
    if os.path.exists(path) and os.path.exists(inputs) and os.path.samefile(path, inputs):
        raise InputError(f"{path} is the instance itself; choose another file to write")


def solve(options: Namespace) -> None:
    from tspkit.study.functions import parse_settings, with_settings
    from tspkit.study.solve import run

    name, values = with_settings((options.method, parse_settings(options.set)))
    if options.plot and (suffix := Path(options.plot).suffix[1:].lower()) not in _PICTURES:
        raise unknown("picture format", suffix, _PICTURES)
    for path in (options.tour, options.plot):
        _check_writable(path, options.instance)
    method, instance = find_method(str(name)), tspkit.load(options.instance, options.metric)
    result = run(instance, method, values, options.seed, options.evaluations, options.seconds)
    try:
        _print_result(options, instance, result)
    finally:  # a closed pipe must not cost the files
        _write_result(options, instance, result)


def _print_result(options: Namespace, instance: TSP | Berths, result: Any) -> None:
    found = _solution(instance, result.tour, result.schedule)
    if options.json:
        fields = "method seed metric cost evaluations seconds optimum gap_pct settings".split()
        numbers = {name: getattr(result, name) for name in fields}
        print(json.dumps({"instance": instance.name, **numbers, **found}))
    else:
        print(result)
        if "schedule" in found and not options.tour:
            _print_rows([list(found["schedule"][0]), *(v.values() for v in found["schedule"])])
        elif "names" in found and not options.tour:
            print(" > ".join(found["names"]))
        elif not options.tour:
            print(*found["tour"])


def _write_result(options: Namespace, instance: TSP | Berths, result: Any) -> None:
    if options.tour and isinstance(instance, TSP):
        solutions.write_tour(options.tour, instance, _from_first_city(result.solution))
    elif options.tour and isinstance(instance, Berths):
        solutions.write_schedule(options.tour, instance, instance.decode(result.solution))
    if options.plot:
        from tspkit.drawing import style

        with style.styled():
            figure, [axes] = style.panels(height=6 if isinstance(instance, TSP) else 4, width=9)
        result.plot(axes)
        style.save(figure, options.plot)


def evaluate(options: Namespace) -> None:
    instance = tspkit.load(options.instance, options.metric)
    cost, best = tspkit.evaluate(instance, options.solution), optimum_of(instance)
    gap = gap_pct(cost, best) if best else None
    if options.json:
        found = {"cost": cost, "optimum": best, "gap_pct": gap}
        print(json.dumps({"instance": instance.name, "metric": instance.metric, **found}))
    else:
        print(f"{cost:.12g}" + (f", {gap:.2f}% above the optimum" if best else ""))


def optimum(options: Namespace) -> None:
    instance = tspkit.load(options.instance, options.metric)
    found = tspkit.optimum(instance, seconds=options.seconds)
    numbers = {"cost": found.cost, "proven": found.proven, "lower_bound": found.lower_bound}
    about = {"instance": instance.name, "metric": instance.metric}
    solution = _solution(instance, found.tour, found.schedule)
    print(json.dumps(about | numbers | solution) if options.json else found)


def compare(options: Namespace) -> int:
    names = "runs evaluations seconds metric seed out figures jobs scheduler results".split()
    arguments = {name: getattr(options, name) for name in names}
    comparison = tspkit.compare(options.instances, options.method, **arguments)
    print(comparison)
    print(Path(options.out, "index.html"))
    return int(len(comparison.failures) + len(comparison.unranked) > 0)


def audit(options: Namespace) -> int:
    return auditing.run(options)


def reproduce(options: Namespace) -> None:
    gc.set_threshold(50_000)  # importing and compiling make many objects, and little garbage
    names = "out seed reading results figures jobs scheduler recompute".split()
    arguments = {name: getattr(options, name) for name in names}
    print(tspkit.reproduce(options.papers, options.profile, **arguments))


def verify(options: Namespace) -> int:
    print(verification := tspkit.verify(options.sample, options.seed, options.jobs))
    return int(bool(verification.faults))


def methods(options: Namespace) -> None:
    if options.name is not None:
        described = tspkit.methods(options.name)
        print(json.dumps(described.to_dict()) if options.json else described)
        return
    rows = [(m.name, m.problems, m.origin, m.source, m.title) for m in METHODS.values()]
    names = "name", "problems", "origin", "source", "title"
    if options.json:
        print(json.dumps([dict(zip(names, row, strict=True)) for row in rows]))
    else:
        _print_rows([names, *((name, ", ".join(kinds), *rest) for name, kinds, *rest in rows)])


def data(options: Namespace) -> None:
    named = [catalogue.entry(name).name for name in options.names]
    if options.action == "fetch":
        for name in named or (catalogue.CATALOGUE if options.all else catalogue.NEEDED):
            for path in catalogue.fetch(name):
                print(path, flush=True)
        return
    rows: list[Sequence[Any]] = [("name", "problem", "size", "optimum", "file")]
    for name in named or catalogue.CATALOGUE:
        entry = catalogue.entry(name)
        if entry.origin != "download":
            state = entry.origin
        elif catalogue.available(name):
            state = "fetched"
        else:
            state = f"missing: `{catalogue.fetch_command(name)}`"
        best = f"{cost:.0f}" if (cost := known_optimum(name)) else ""
        rows.append((name, entry.problem, entry.size, best, state))
    _print_rows(rows)
