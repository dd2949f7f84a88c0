"""The tables of an HTML page."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from tspkit.errors import InputError
from tspkit.extras.audit.captions import may_be_title
from tspkit.extras.files.grid import Grid, Limits, trimmed

MAX_SPAN = 200

_GRID = ("table", "tr", "td", "th")
_CODE = ("script", "style", "template")
_UNSEEN = (*_CODE, "sup", "annotation", "annotation-xml")
_TAG = re.compile(r"<(/?)([a-zA-Z][\w:-]*)((?:[^<>\"]|\"[^\"<]*+\")*+)>|<!--.*?(?:-->|\Z)", re.S)
_HIDING = r"display\s*:\s*none|visibility\s*:\s*hidden|(?:font-size|opacity)\s*:\s*0(?![.\d])"
_HIDDEN_CLASS = re.compile(rf"(?<![\w.]\s)\.([\w-]++)\s*\{{[^{{}}]{{0,500}}?(?:{_HIDING})")
_CLASS = re.compile(r"class\s*=\s*(\"[^\"]*|'[^']*|\S+)")
_EXPONENT = re.compile(r"(?<=10)<sup>([-+−]?[0-9]+)</sup>")
_TITLES = ("caption", "figcaption", "p", "h1", "h2", "h3", "h4", "h5", "h6")


@dataclass
class _Table:
    """A table that is being read. `hanging` has the cells that reach down into later rows."""

    grid: Grid
    line: int = 0
    cells: list[str] = field(default_factory=list)
    hanging: dict[int, tuple[str, int]] = field(default_factory=dict)
    text: list[str] | None = None
    span: tuple[int, int] = (1, 1)

    def fill(self) -> None:
        while (column := len(self.cells)) in self.hanging:
            text, rows = self.hanging.pop(column)
            self.cells.append(text)
            if rows > 1:
                self.hanging[column] = text, rows - 1

    def end_cell(self) -> None:
        if self.text is None:
            return
        text, (across, down) = " ".join("".join(self.text).split()), self.span
        self.fill()
        for _ in range(across):
            if down > 1:
                self.hanging[len(self.cells)] = text, down - 1
            self.cells.append(text)
        self.grid.spans = self.grid.spans or across > 1
        self.text = None

    def end_row(self) -> None:
        self.end_cell()
        if self.cells:
            self.fill()
            self.grid.rows += trimmed([(self.line, self.cells)])
        self.cells = []


class _Parser(HTMLParser):
    def __init__(self, limits: Limits) -> None:
        super().__init__()
        self.limits = limits
        self.grids: list[Grid] = []
        self.open: list[_Table] = []
        self.title: list[str] | None = None
        self.heading = self.paragraph = ""
        self.count = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        table = self.open[-1] if self.open else None
        if tag == "table":
            captions = list(filter(None, [self.paragraph, self.heading]))
            self.open.append(_Table(Grid([], "\t", captions=captions)))
            self.grids.append(self.open[-1].grid)
            self.paragraph = ""
        elif table and tag == "tr":
            self.count += len(table.cells)
            self.limits.check(0, self.count)
            table.end_row()
            table.line = self.getpos()[0]
        elif table and tag in ("td", "th"):
            table.end_cell()
            given = dict(attrs)
            table.text, table.span = [], (_span(given.get("colspan")), _span(given.get("rowspan")))
        elif table and table.text is not None:
            table.text.append({"br": " ", "p": " ", "div": " ", "sub": "_"}.get(tag, ""))
        elif tag in _TITLES:
            self.title = []

    def handle_endtag(self, tag: str) -> None:
        table = self.open[-1] if self.open else None
        if table and tag == "table":
            self.open.pop().end_row()
        elif table and tag in ("td", "th"):
            table.end_cell()
        elif tag in _TITLES and self.title is not None:
            text, self.title = " ".join("".join(self.title).split()), None
            if table:
                table.grid.captions.insert(0, text)
            elif tag.startswith("h"):
                self.heading, self.paragraph = text, ""
            elif may_be_title(text):
                self.paragraph = text

    def handle_data(self, data: str) -> None:
        if self.open and self.open[-1].text is not None:
            self.open[-1].text.append(data)
        elif self.title is not None:
            self.title.append(data)


def _span(text: str | None) -> int:
    digits = re.match(r"\s*([0-9]{1,6})", text or "")
    return min(max(int(digits[1]), 1), MAX_SPAN) if digits else 1


def visible(text: str) -> tuple[str, list[str]]:
    """Text without what HTML does not show, and a remark on hidden numbers. Lines stay in place.

    A hidden cell stays as an empty one, and so do the cells of a hidden row.
    """
    if "</" not in text and "<!--" not in text and "<t" not in text:
        return text, []
    text = _EXPONENT.sub(r"^\1", text)
    classes = {"sortkey", "sr-only", "visually-hidden", "d-none", *_HIDDEN_CLASS.findall(text)}
    # In Markdown, a tag that is never closed is only being spoken of.
    closed = {name.lower() for name in re.findall(r"</([\w:-]+)", text)}
    closed |= {*_GRID, "sup"} if "<td" in text.lower() else set()
    parts, done, hiding, depth, lost = [], 0, "", 0, 0
    for tag in _TAG.finditer(text):
        between, done, name = text[done : tag.start()], tag.end(), (tag[2] or "").lower()
        parts.append("\n" * between.count("\n") if hiding else between)
        lost += bool(hiding and hiding not in _UNSEEN and re.search("[0-9]", between))
        was_hiding = hiding
        if hiding and name == hiding:
            depth += -1 if tag[1] else 1
        if depth == 0 or _ends(hiding, name):
            hiding = ""
        if not hiding and name in closed and not tag[1] and _is_hidden(name, tag[3], classes):
            hiding, depth = name, 1
        is_kept = hiding not in _CODE if name in _GRID else name and not (hiding or was_hiding)
        parts.append(tag[0] if is_kept else "\n" * tag[0].count("\n"))
    remarks = [f"Hidden pieces of text with digits, which were left out: {lost}"] if lost else []
    return "".join([*parts, text[done:]]), remarks


def _is_hidden(name: str, attributes: str, classes: set[str]) -> bool:
    named = re.findall(r"[\w-]+", " ".join(_CLASS.findall(attributes)))
    is_marked = re.search(rf"\shidden(?![\w;\"'-])|{_HIDING}", attributes, re.I)
    is_hidden = name in _UNSEEN or is_marked or classes.intersection(named)
    return bool(is_hidden) and not attributes.endswith("/")


def _ends(hiding: str, name: str) -> bool:
    """Whether a table's tag ends a hidden element, whose own end tag may be left out."""
    if hiding in ("tr", "td", "th", "sup", "span"):
        return name in ("tr", "table") or (hiding != "tr" and name in ("td", "th"))
    return False


def without_tags(text: str) -> str:
    """The text that a page shows, with a bar between cells. Lines stay in place."""
    parting = {"td": " | ", "th": " | ", "br": " ", "p": " ", "div": " "}
    return _TAG.sub(lambda t: parting.get((t[2] or "").lower(), "") + "\n" * t[0].count("\n"), text)


def tables(text: str, limits: Limits) -> list[Grid]:
    """Each table, with a cell that spans rows or columns repeated in each of them."""
    parser = _Parser(limits)
    try:
        parser.feed(text)
        parser.close()
    except AssertionError as error:  # how the parser refuses a broken declaration
        raise InputError(f"line {parser.getpos()[0]}: the HTML is damaged ({error})") from None
    for table in parser.open:
        table.end_row()
    return [grid for grid in parser.grids if len(grid.rows) > 1]
