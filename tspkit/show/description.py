"""A method as a reader meets it, gathered from its line in the table and its settings' help."""

import html
import inspect
import re
import textwrap
from dataclasses import dataclass
from enum import EnumMeta
from typing import Any, get_args

import pandas as pd

from tspkit.search.method import Method
from tspkit.search.settings import declared, spell

_USUAL = {
    "iterations": "The number of rounds of the main loop.",
    "population": "The number of solutions that are kept at a time.",
}
_PROBLEMS = {"tsp": "tours", "berth": "berths"}


@dataclass(frozen=True, eq=False, repr=False)
class Description:
    """`settings` has a row for each setting, with its default, values and meaning.

    A method that has other defaults on berths than on tours also has the column `berth_default`.
    """

    name: str
    title: str
    source: str
    origin: str
    problems: tuple[str, ...]
    settings: pd.DataFrame

    @property
    def about(self) -> str:
        """Its source, its origin and what it solves, in a line."""
        solves = " and ".join(_PROBLEMS[problem] for problem in self.problems)
        source = f"Source: {self.source}. " if self.source else ""
        return f"{source}Origin: {self.origin}. It solves {solves}."

    def rows(self) -> list[tuple[str, str, str, str]]:
        """Each setting's name, default, values and meaning, as text."""
        rows = []
        for name, row in self.settings.iterrows():
            default = written(row["default"])
            if row.get("berth_default", row["default"]) != row["default"]:
                default += f" (berths: {written(row['berth_default'])})"
            rows.append((str(name), default, row["values"], row["meaning"]))
        return rows

    def to_dict(self) -> dict[str, Any]:
        """All of it, as JSON can hold it."""
        fields = {name: getattr(self, name) for name in "name title source origin problems".split()}
        return {**fields, "settings": self.settings.reset_index().to_dict("records")}

    def __repr__(self) -> str:
        lines = [f"{self.name}: {self.title}", self.about]
        for name, default, values, meaning in self.rows():
            lines += ["", f"{name} = {default}  [{values}]"]
            lines += textwrap.wrap(meaning, 96, initial_indent="    ", subsequent_indent="    ")
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        def row(tag: str, cells: tuple[str, ...]) -> str:
            marked = (re.sub(r"`([^`]+)`", r"<code>\1</code>", html.escape(c)) for c in cells)
            inner = "".join(f'<{tag} style="text-align:left">{cell}</{tag}>' for cell in marked)
            return f"<tr>{inner}</tr>"

        head = row("th", ("setting", "default", "values", "meaning"))
        body = "\n".join(row("td", (f"`{name}`", *rest)) for name, *rest in self.rows())
        return (
            f"<p><b>{html.escape(self.title)}</b> (<code>{self.name}</code>). "
            f"{html.escape(self.about)}</p>\n"
            f'<div class="table" style="overflow:auto"><table><thead>{head}</thead>\n'
            f"<tbody>{body}</tbody></table></div>"
        )


def written(value: Any) -> str:
    """A setting's value as the command line takes it."""
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:g}" if isinstance(value, float) else str(value)


def _values(annotation: Any) -> str:
    if annotation is bool:
        return "true, false"
    if isinstance(annotation, EnumMeta):
        return ", ".join(map(spell, annotation))
    low, high = get_args(annotation)[1]
    if high < 10**9:
        return f"{low:g} to {high:g}"
    return "above 0" if 0 < low <= 1e-9 else f"{low:g} or more"


def meanings(settings: type) -> dict[str, str]:
    """What each setting means, from the `Attributes` of its class's docstring.

    A choice that several classes share is explained once, by the docstring of its enum.
    """
    _, _, section = inspect.cleandoc(settings.__doc__ or "").partition("Attributes\n----------\n")
    found = dict(_USUAL)
    for name, annotation in declared(settings).items():
        if isinstance(annotation, EnumMeta):
            found[name] = " ".join((annotation.__doc__ or "").split())
    for names, text in re.findall(r"^(\w[^\n]*)\n((?: +[^\n]*(?:\n|$))+)", section, re.M):
        for name in names.partition(":")[0].split(","):
            found[name.strip()] = " ".join(text.split())
    return found


def describe(method: Method) -> Description:
    """A built-in method and the settings that a user can change."""
    kind: Any = type(method.settings(method.problems[0], {}))
    defaults, *others = (method.spelt(problem, {}) for problem in method.problems)
    annotations, said = declared(kind), meanings(kind)
    columns = {"default": list(defaults.values())}
    if others and others[0] != defaults:
        columns["berth_default"] = list(others[0].values())
    columns["values"] = [_values(annotations[name]) for name in defaults]
    columns["meaning"] = [said.get(name, "") for name in defaults]
    frame = pd.DataFrame(columns, index=pd.Index(list(defaults), name="setting"), dtype=object)
    title = method.title or method.name
    return Description(method.name, title, method.source, method.origin, method.problems, frame)
