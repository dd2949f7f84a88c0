"""Tables whose columns are parted only by spaces, as in text that was copied from a PDF."""

import re
from collections import Counter
from itertools import takewhile

from tspkit.extras.audit import table_words as words
from tspkit.extras.audit.captions import last_caption, own_captions
from tspkit.extras.audit.documents import aligned
from tspkit.extras.audit.documents.blocks import (
    ACCENTS,
    LIGATURES,
    blocks,
    instance_of_row,
    is_value,
    split_line,
    words_in,
)
from tspkit.extras.audit.documents.pasted_header import column_kinds, fitting_header, top_of_header
from tspkit.extras.files.grid import RULE, SPACES, Grid, trimmed
from tspkit.problems.readers.text import Row

_HARD_SPACE = re.compile(r"(?<![0-9])[\xa0\u202f]|[\xa0\u202f](?![0-9]{3}\b)")  # but not in 7 542
_LOOSE_ACCENT = re.compile(f"[{ACCENTS.replace('`', '')}]")
_GARBLED_SIGN = re.compile(r"[Â¬]±|¡[À¾]|(?<=[0-9] )\ufffd\S?(?= [0-9])")  # in other code pages
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?: [0-9]{3})+(?:[.,][0-9]+)?")
_UNKNOWN_INSTANCE = re.compile(r"([A-Za-z]{2,}[0-9]{2,}) (.+)")  # and a method: "town40 GA"
_CAPTION_LINES = 5
_MOST_WRAPPED = 16  # lines of one row


def tables(lines: list[tuple[int, str]], known_only: bool = False) -> list[Grid]:
    """The tables in numbered lines. `known_only` keeps those near the name of a known instance."""
    lines = [
        (n, _mended(text)) for n, text in lines if text.strip() and not RULE.fullmatch(text[:2000])
    ]
    lines = _unwrapped([(n, text) for n, text in lines if words_in(text) and text.split()])
    split = [split_line(text) for _, text in lines]
    places, around, done = [], [], 0
    for block in blocks(split):
        top = top_of_header(split, done, block.start)
        above = _caption([text for _, text in lines[max(done, top - _CAPTION_LINES) : top]])
        done = block.stop
        if known_only and top == block.start and len(block) < 3:  # too few to tell from prose
            continue
        places.append((top, block))
        around.append((above, lines[done][1] if done < len(lines) else ""))
    grids = []
    for (top, block), caption in zip(places, own_captions(around), strict=True):
        kept = [k for k in block if len(split[k]) > 1 or not is_value(split[k][0])]
        header, body = lines[top : block.start], [lines[k] for k in kept]
        mentioned = words.instances_in(" ".join([caption, *(text for _, text in header + body)]))
        if known_only and not (mentioned and (header or len(body) > 2)):
            continue
        rows = _with_thousands([Row(lines[k][0], _cells(split[k])) for k in kept])
        grid = _by_position(header, body, rows) or _by_count(header, rows)
        grid.captions = [caption] if caption else []
        grids.append(grid)
    return grids


def _mended(text: str) -> str:
    """A line without what copying does to spaces, accents and the sign ±."""
    text = _HARD_SPACE.sub(" ", text.expandtabs().translate(LIGATURES))
    return _GARBLED_SIGN.sub("±", _LOOSE_ACCENT.sub("", text))


def _unwrapped(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """The lines, with a row put together again where a break within a cell has parted it."""
    whole: list[tuple[int, str]] = []
    width, k = 0, 0  # the cells of the last row
    while k < len(lines):
        number, text = lines[k]
        k += 1
        if words.is_known(text.split()[0]):
            rest = [line for _, line in lines[k : k + _MOST_WRAPPED]]
            count = _lines_to_fill(text, rest, width)
            if words.is_known(text.strip()) and not count:  # each cell may have a line of its own
                cells_below = map(split_line, rest)
                count = len(list(takewhile(lambda c: len(c) == 1 and is_value(c[0]), cells_below)))
            text, k = " ".join([text, *rest[:count]]), k + count
            if (cells := len(split_line(text))) > 2:  # and not a title
                width = cells
        whole.append((number, text))
    return whole


def _lines_to_fill(text: str, rest: list[str], width: int) -> int:
    """How many of the next lines give a short row just the numbers that it lacks."""
    for count in range(len(rest) + 1):
        cells = split_line(" ".join([text, *rest[:count]]))
        if len(cells) >= width and not cells[-1].endswith("±"):
            is_full = len(cells) == width and all(map(is_value, cells[len(split_line(text)) :]))
            return count if is_full else 0
    return 0


def _caption(above: list[str]) -> str:
    """The caption in the lines above a table, to its end; failing that, a short title."""
    title = above[-1] if above and len(above[-1]) < 100 else ""
    return last_caption(above) or title


def _cells(line: list[str]) -> list[str]:
    """A row's words as cells: "Ant Colony" is one, but an instance or a statistic stands alone."""
    cells: list[str] = []
    is_open = False
    for word in line:
        alone = is_value(word) or words.is_known(word)
        if cells and words.is_known(f"{cells[-1]} {word}") and not words.is_known(cells[-1]):
            cells[-1], alone = f"{cells[-1]} {word}", True
        elif (
            is_open
            and not alone
            and not (words.statistics(word) and not words.statistics(cells[-1]))
        ):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
        is_open = not alone
    return cells


def _with_thousands(rows: list[Row]) -> list[Row]:
    """The rows with "21 282" as one cell, if most that can have costs of that size do so."""
    large = [row for row in rows if _optimum(row.cells) >= 10_000]
    split = [row for row in large if _thousands_joined(row.cells) != row.cells]
    if len(split) < 2 or 2 * len(split) <= len(large):
        return rows
    return [Row(line, _thousands_joined(cells)) for line, cells in rows]


def _optimum(cells: list[str]) -> float:
    """The optimum of the instance that a row names, or 0."""
    name = instance_of_row(cells)
    return words.optima_of(name)[0] if name else 0


def _thousands_joined(cells: list[str]) -> list[str]:
    """A row in which two or three groups of digits are one cell where they make a cost."""
    optimum, whole, k = _optimum(cells), list[str](), 0
    while k < len(cells):
        count = 1
        for each in (2, 3):
            text = " ".join(cells[k : k + each])
            is_size = k > 0 and cells[k - 1].removesuffix(".tsp").endswith(cells[k])
            if _GROUPED.fullmatch(text) and not is_size:
                count = each if 0.9 * optimum < min(words.sizes(text)) < 2 * optimum else count
        whole.append(" ".join(cells[k : k + count]))
        k += count
    return whole


def _by_position(
    header: list[tuple[int, str]], body: list[tuple[int, str]], rows: list[Row]
) -> Grid | None:
    """The table, if it is typed with its columns in line."""
    placed = [(number, aligned.typed_phrases(text)) for number, text in body]
    columns = aligned.columns([phrases for _, phrases in placed])
    width = max(len(row.cells) for row in rows)
    above = [(number, aligned.typed_phrases(text)) for number, text in header]
    if len(columns) < width or (above and len(above[-1][1]) > len(columns)):
        return None
    if above and 2 * len(above[-1][1]) < len(columns):
        return None
    return aligned.grid(above, placed)


def _by_count(header: list[tuple[int, str]], rows: list[Row]) -> Grid:
    """The table, from the number of cells in its rows. A row that lacks a cell is left out."""
    named = [row for row in rows if len(row.cells) > 1 and any(map(words.is_known, row.cells[:2]))]
    named = [row for row in named if any(map(is_value, row.cells))]
    widths = Counter(len(row.cells) for row in named or rows)
    width = max(widths, key=lambda each: (each > 1, widths[each], each))
    usual = next(row for row in rows if len(row.cells) == width)
    filled = (Row(line, _filled(cells, usual.cells)) for line, cells in _in_groups(rows, width))
    body = [row for row in filled if row.cells]
    top = trimmed(fitting_header(header, column_kinds(body, width)))
    return Grid([*top, *body], SPACES, spans=True)


def _in_groups(rows: list[Row], width: int) -> list[Row]:
    """The rows with their instance, if each is named once, at the top of equally many rows."""
    starts = [k for k, row in enumerate(rows) if words.is_known(row.cells[0])]
    size = len(rows) // max(len(starts), 1)
    if len(starts) < 2 or size < 2 or starts != list(range(0, len(rows), size)):
        return rows
    filled = []
    for k, (line, cells) in enumerate(rows):
        lacks_name = k % size and len(cells) == width - 1 and is_value(cells[0])
        filled.append(Row(line, [rows[k - k % size].cells[0], *cells] if lacks_name else cells))
    return filled


def _filled(cells: list[str], usual: list[str]) -> list[str]:
    """A row as wide as the usual one, if all that it lacks is a name given in a row above."""
    short = len(usual) - len(cells)
    if short == 0 or len(cells) == 1:
        return cells
    padded = [""] * short + cells
    is_label = short > 0 and not is_value(cells[0]) and not is_value(usual[short])
    unknown = _UNKNOWN_INSTANCE.fullmatch(cells[0])
    if is_label and unknown and words.is_known(usual[0]):
        padded[0], padded[short] = unknown.groups()
    return padded if is_label and not words.is_known(cells[0]) else []
