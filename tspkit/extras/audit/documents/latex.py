"""The tables of LaTeX source. It is read as text: no macro is run, and no \\input is followed."""

import re
from bisect import bisect
from collections.abc import Iterator
from functools import lru_cache

from tspkit.extras.files.grid import Grid, trimmed

MAX_SPAN = 200
_LONGEST_CELL = 2000

_TABULAR = (
    r"(?:tabular[x*y]?|longtable\*?|supertabular|xltabular|(?:long)?(?:tabu|tblr)|NiceTabular)"
)
_FLOAT = r"(?:sideways|wrap)?(?:table|(?P<figure>figure))\*?"
_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"  # with two more levels of braces inside
_OPTION = r"(?:\s*\[[^\[\]]{0,200}\])"

_HIDDEN = re.compile(r"\\\\|\\%|%.*|\\begin\{(comment|verbatim|lstlisting)\}|\\iffalse\b")
_LANDMARK = re.compile(
    rf"\\(?P<edge>begin|end)\s*\{{(?:(?P<tabular>{_TABULAR})|{_FLOAT})\}}"
    rf"|\\(?P<title>caption(?:of\{{table\}})?|(?:sub)*section|paragraph)\*?{_OPTION}?\s*(?P<text>{_GROUP})"
)
_WIDTH = r"(?:\s*(?:to|spread)\b\s*[^\s\[{]{1,40}\s*)"  # as tabu has it
_ARGUMENTS = re.compile(rf"{_WIDTH}?(?:{_OPTION}|[ \t]*{_GROUP})*(?:(?<!\}})\s*{_GROUP})?")
_OPENING = re.compile(rf"\\begin\s*\{{{_TABULAR}\}}{_ARGUMENTS.pattern}")
_DEFINITION = re.compile(
    rf"\\(?:newcommand\*?|def)\s*\{{?(\\[a-zA-Z]+)\}}?\s*(?:\[1\]|#1)?\s*({_GROUP})"
)
_BREAK = re.compile(rf"\\\\\*?{_OPTION}?|\\tabularnewline|\\(?:begin|end)\b|\\.|[{{}}&]")
_RULES = re.compile(
    r"\\(?:hline|[a-z]{3,6}rule(?<!cmidrule)(?<!specialrule)|addlinespace|end(?:first|last)?(?:head|foot))"
    rf"\b{_OPTION}?|\\(?:cmidrule|cline|hhline|specialrule|noalign|rowcolor|label|caption)\*?"
    rf"{_OPTION}?(?:\([lr]*\))?(?:\s*{_GROUP})+"
)
_MULTICOLUMN = re.compile(rf"\\multicolumn\s*\{{\s*([0-9]{{1,6}})\s*\}}\s*{_GROUP}")
# What shapes a cell or hangs on it, and is no part of its text.
_DECORATION = re.compile(
    rf"\\multirow{_OPTION}?\s*{_GROUP}{_OPTION}?\s*(?:{_GROUP}|\*){_OPTION}?"
    r"|\\(?:(?:cell|text)?color|colorbox|cite[a-z]*|footnote|tnote|textsuperscript|[hv]?phantom"
    rf"|[hv]space\*?|rotatebox|parbox|raisebox|scalebox|label|ref|hyperlink){_OPTION}*\s*{_GROUP}"
    rf"|\\footnotemark{_OPTION}?|\\rule{_OPTION}?(?:{_GROUP})*"
    rf"|\\begin\{{{_TABULAR}\}}{_OPTION}?{_GROUP}|\\end\{{{_TABULAR}\}}"
    r"|\\(?:bf|bfseries)\b"
)
_WHITE = r"\\textcolor\{white\}\{[0-9.,]+\}"
_PADDING = re.compile(rf"{_WHITE}(?=[0-9])|(?<=[0-9]){_WHITE}")
_WRAPPER = re.compile(rf"\\[a-zA-Z]{{2,}}\*?{_OPTION}?\s*(?=\{{[^}}])")  # as in \mbox{410}
_RAISED = re.compile(rf"(?<=[0-9}}$])\^\s*(?:{_GROUP}|\\[a-zA-Z]+|.)")
_POWER = re.compile(r"[\s$]*\\(?:times|cdot)[\s$]*10\$?\^\{?([-+]?[0-9]+)\}?")
_MEAN = re.compile(r"\\(?:bar|overline)\s*(?:\{([^{}]*)\}|(\w))")


def tables(source: str) -> list[Grid]:
    """Each tabular with its caption."""
    text = _visible(source)
    breaks = [found.start() for found in re.finditer("\n", text)]
    macros = dict(_DEFINITION.findall(text))
    grids = []
    for start, end, captions in list(_tabulars(text)) or [(0, len(text), [])]:
        grid = Grid([], "&", captions=[_plain(caption, macros) for caption in captions])
        for offset, cells in _rows(text, start, end):
            row = []
            for cell in cells:
                span = _MULTICOLUMN.search(cell)
                grid.spans = grid.spans or bool(span and int(span[1]) > 1)
                width = min(int(span[1]), MAX_SPAN) if span else 1
                row += [_plain(_MULTICOLUMN.sub("", cell), macros)] * width
            grid.rows += trimmed([(bisect(breaks, offset - 1) + 1, row)])
        if len(grid.rows) > 1:
            grids.append(grid)
    return grids


def unopened(source: str) -> list[str]:
    """A remark on the files that the source takes in, if there are any."""
    others = re.findall(r"\\(?:input|include|subfile)\s*\{([^{}]{1,200})\}", _visible(source))
    return [f"Not opened, so audit them on their own: {', '.join(others)}"] if others else []


def without_tabulars(text: str) -> str:
    """Text of another format, without the tabulars in it. Lines stay in place."""
    tabular = rf"\\begin\s*\{{{_TABULAR}\}}.*?(?:\\end\s*\{{{_TABULAR}\}}|\Z)"
    return re.sub(tabular, lambda found: "\n" * found[0].count("\n"), text, flags=re.S)


def without_layout(source: str) -> str:
    """The source without the commands whose numbers only shape a table. Lines stay in place."""
    text = _visible(source).replace("\\caption", "")
    macros = dict(_DEFINITION.findall(text))
    lines = (_MULTICOLUMN.sub("", _RULES.sub("", line)) for line in text.split("\n"))
    lines = (_DEFINITION.sub("", _OPENING.sub("", line)) for line in lines)
    return "\n".join(_undecorated(_expanded(line, macros)) for line in lines)


def _visible(source: str) -> str:
    """The source without comments and hidden parts. Lines keep their number."""
    parts, done = [], 0
    while found := _HIDDEN.search(source, done):
        end = found.end()
        if found[0] in ("\\\\", "\\%"):
            parts.append(source[done:end])
        else:
            if not found[0].startswith("%"):
                closing = source.find(f"\\end{{{found[1]}}}" if found[1] else "\\fi", end)
                end = len(source) if closing < 0 else closing
            parts += [source[done : found.start()], "\n" * source.count("\n", found.start(), end)]
        done = end
    return "".join([*parts, source[done:]])


def _tabulars(text: str) -> Iterator[tuple[int, int, list[str]]]:
    """Where each outermost tabular's rows start and end, and its caption and section title."""
    section, number, depth, start = "", 0, 0, 0
    spans: list[tuple[int, int]] = []  # of the float that is open
    captions: list[str] = []
    in_float = is_figure = False
    for found in _LANDMARK.finditer(text):
        if found["title"] and found["title"].startswith("caption"):
            if in_float or depth:
                captions.append(found["text"])
        elif found["title"]:
            section = found["text"]
        elif not found["tabular"]:
            in_float, is_figure = found["edge"] == "begin", bool(found["figure"])
        elif found["edge"] == "begin":
            depth += 1
            if depth == 1:
                arguments = _ARGUMENTS.match(text, found.end())
                start = arguments.end() if arguments else found.end()
        elif depth:
            depth -= 1
            if depth == 0:
                spans.append((start, found.start()))
        if not in_float and not depth and (spans or captions):
            number += bool(captions) and not is_figure
            label = f"Table {number}. " if captions and not is_figure else ""
            for k, span in enumerate(spans):
                own = captions[k] if len(captions) == len(spans) else " ".join(captions)
                yield *span, [label + own, section] if captions else [section]
            spans, captions = [], []
        is_figure = is_figure and in_float
    yield from ((*span, [section]) for span in spans)


def _rows(text: str, start: int, end: int) -> Iterator[tuple[int, list[str]]]:
    """The cells of each row, and where the row starts."""
    body = _RULES.sub(lambda found: " " * len(found[0]), text[start:end]) + " \\\\"
    cells: list[str] = []
    depth = done = first = 0
    for found in _BREAK.finditer(body):
        mark = found[0]
        if mark in ("{", "\\begin"):
            depth += 1
        elif mark in ("}", "\\end"):
            depth = max(depth - 1, 0)
        elif depth == 0 and (mark == "&" or mark.startswith(("\\\\", "\\tabularnewline"))):
            cell = body[done : found.start()]
            if not cells:
                first = start + done + len(cell) - len(cell.lstrip())
            cells.append(cell)
            done = found.end()
            if mark != "&":
                yield first, cells
                cells = []


def _plain(cell: str, macros: dict[str, str]) -> str:
    """A cell's text."""
    return _as_text(_expanded(cell.strip()[:_LONGEST_CELL], macros)[:_LONGEST_CELL])


def _expanded(text: str, macros: dict[str, str]) -> str:
    """Text with each macro of at most one argument replaced by its definition, once."""

    def expansion(found: re.Match[str]) -> str:
        body = macros[found[1]][:200]
        return body.replace("#1", found[2], 2) if "#1" in body else body + found[2]

    used = "|".join(map(re.escape, macros.keys() & set(re.findall(r"\\[a-zA-Z]+", text))))
    return re.sub(rf"({used})(?![a-zA-Z])((?:{_GROUP})?)", expansion, text) if used else text


def _undecorated(text: str) -> str:
    text = _POWER.sub(r"e\1", _DECORATION.sub("", _PADDING.sub("", text)))
    text = _MEAN.sub(lambda found: f"{found[1] or found[2]}_avg", _RAISED.sub("", text))
    text = re.sub(r"(?<=[0-9])\\[,;! ](?=[0-9])", "", text).replace("\\\\", " ")
    text = re.sub(r"\\pm(?![a-zA-Z])", "±", text).replace("\\+", "")  # this allows a line break
    return re.sub(r"(?<=[0-9])\}\{(?=[0-9])", "} {", _WRAPPER.sub("", text))


@lru_cache(maxsize=4096)
def _as_text(cell: str) -> str:
    text = _undecorated(cell)
    if "\\" in text:
        from pylatexenc.latex2text import LatexNodes2Text

        try:
            converted = LatexNodes2Text().latex_to_text(text.replace("$", ""))
        except Exception:  # its parser and its macros raise errors of many kinds
            converted = text
        # A macro that is defined elsewhere, such as \ours, stands for itself.
        text = converted.strip() or text.replace("\\", "")
    return " ".join(re.sub(r"[{}$]", "", text).replace("~", " ").split())
