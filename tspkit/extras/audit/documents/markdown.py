"""Tables among prose whose cells are parted by bars, as in Markdown, by tabs or by commas."""

import re

from tspkit.extras.audit.captions import may_be_title
from tspkit.extras.files.grid import RULE, Grid, trimmed

_HEADING = re.compile(r"(#{1,6})\s+(.*)")
_BOX = str.maketrans("│┃║─━═┼┌┐└┘├┤┬┴╞╪╡╒╤╕╘╧╛", "|||---" + "+" * 18)


def has_table(text: str) -> bool:
    """Whether the text has the rule of dashes and bars below a Markdown table's header."""
    return bool(re.search(r"-:? ?\| ?:?-|─[┼┬]─", text))


def tables(text: str) -> tuple[list[Grid], list[tuple[int, str]]]:
    """The tables, and the numbered lines that are in none of them."""
    lines = text.translate(_BOX).split("\n")
    grids: list[Grid] = []
    rest: list[tuple[int, str]] = []
    headings: dict[int, str] = {}
    before, grid = "", None
    for number, line in enumerate(lines, 1):
        separator = _separator(line)
        if _is_rule(line):
            continue
        if not line.strip():
            rest.append((number, ""))
        elif separator and not _HEADING.match(line):
            is_header = number < len(lines) and _is_rule(lines[number])
            after_blank = number > 1 and not lines[number - 2].strip()
            if grid is None or grid.separator != separator or (is_header and after_blank):
                nearest_first = [headings[level] for level in sorted(headings, reverse=True)]
                grid = Grid([], separator, captions=list(filter(None, [before, *nearest_first])))
                grids.append(grid)
                before = ""
            grid.rows += trimmed([(number, _cells(line, separator))])
        else:
            rest.append((number, line))
            before, grid = "", None
            if heading := _HEADING.match(line):
                level = len(heading[1])
                headings = {k: v for k, v in headings.items() if k < level} | {level: heading[2]}
            elif may_be_title(line):
                before = line
    return [grid for grid in grids if len(grid.rows) > 1], rest


def _is_rule(line: str) -> bool:
    return "-" in line and len(line) < 5000 and bool(RULE.fullmatch(line))


def _separator(line: str) -> str:
    if "|" in line:
        return "|"
    if "\t" in line.strip():
        return "\t"
    return "," if re.match(r"[^\s,]*,[^\s,]+,\S", line.strip()) else ""


def _cells(line: str, separator: str) -> list[str]:
    if separator == "|":
        cells = re.split(r"(?<!\\)\|", line.strip().removeprefix("|"))
    else:
        cells = line.split(separator)
    return [" ".join(cell.split()) for cell in cells]
