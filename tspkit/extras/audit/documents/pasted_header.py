"""The header of a table whose columns are parted only by spaces: its lines, and its headings."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import takewhile

from tspkit.extras.audit import table_words as words
from tspkit.extras.audit.captions import is_caption
from tspkit.extras.audit.cells import COSTS
from tspkit.extras.audit.documents import aligned
from tspkit.extras.audit.documents.blocks import instance_of_row, joined, split_line, words_in
from tspkit.extras.audit.sections import MOST_HEADER_ROWS
from tspkit.extras.audit.table_words import has_number
from tspkit.extras.files.grid import SAMPLE_LINES
from tspkit.problems.readers.text import Row

_MOST_WRAPPED = 16  # lines of one header
_MOST_WORDS = 6  # in one heading
_MOST_COLUMNS = 60  # beyond it, a header's words are not sorted into headings


def _heads_instances(line: list[str]) -> bool:
    """Whether a line starts as a header does: "Instance", perhaps after "No."."""
    return "instance" in takewhile(bool, map(words.role, line[:2]))


def top_of_header(lines: list[list[str]], floor: int, start: int) -> int:
    """Where the header above `start` begins. Wrapped headings may give it many short lines."""
    top = start
    while top > max(floor, start - MOST_HEADER_ROWS) and _may_be_header(lines[top - 1]):
        top -= 1
    if not any(map(_heads_instances, lines[top:start])):
        for k in reversed(range(max(floor, start - _MOST_WRAPPED), top)):
            if _heads_instances(lines[k]) and _may_be_header(lines[k]):
                return k
            if len(lines[k]) > 1 and not _may_be_header(lines[k]):
                break
    return top


def _may_be_header(line: list[str]) -> bool:
    text = " ".join(line)
    understood = sum(bool(words.role(w) or words.statistics(w) or words.is_known(w)) for w in line)
    is_sentence = text.endswith(":") or sum(word.islower() for word in line) > 4
    if is_caption(text) or text.startswith("#") or (len(line) == 1 and not words.role(text)):
        return False
    if sum(has_number(word) and "." in word for word in line) > 1:  # a row, whatever is beside it
        return False
    return not (is_sentence or text.endswith(".")) or 2 * understood >= len(line)


def column_kinds(rows: list[Row], width: int) -> list[str]:
    """Whether each column holds "text", "small" numbers, or numbers that may be "costs"."""
    votes = [Counter[str]() for _ in range(width)]
    for row in rows[:SAMPLE_LINES]:
        name = instance_of_row(row.cells)
        floor = 0.8 * words.lowest(name) if name else 0
        for kinds, cell in zip(votes, row.cells, strict=False):
            if (found := words.figures(cell)) is None:
                kinds["text"] += 1
            elif found.first:
                kinds["costs" if max(words.sizes(found.first)) > floor else "small"] += 1
    return [max(kinds, key=kinds.__getitem__, default="costs") for kinds in votes]


def fitting_header(lines: list[tuple[int, str]], kinds: list[str]) -> list[tuple[int, list[str]]]:
    """The header, with as few of its last lines joined into one as lets it suit the columns.

    Failing that there is none, unless a line has a word for each column. Values then decide.
    """
    starts = [k for k, (_, text) in enumerate(lines) if _heads_instances(text.split())]
    start = max(starts, default=0)
    for first in reversed(range(start, len(lines))):
        is_joined = first < len(lines) - 1
        above = [word for _, text in lines[start:first] for word in text.split()]
        if is_joined and any(map(words.statistic, above)):  # they belong to these headings too
            continue
        text = " ".join(text for _, text in lines[first:])
        header = list(_header([*lines[:first], (lines[first][0], text)], kinds))
        if header and _suits(header, kinds, is_joined):
            return header
    header = list(_header(lines, kinds))
    labels = header[-1][1] if header else []
    is_guessed = any(len(split_line(label)) > 1 for label in labels)
    is_belied = "costs" in kinds and any(map(_belies, labels, kinds))
    return [] if is_guessed and (is_belied or any(map(_is_jumbled, labels))) else header


def _is_jumbled(label: str) -> bool:
    """Whether a heading seems to be several, as where the rows have fewer cells than the header."""
    return bool(words.split_heading(label)[1]) and _sense(split_line(label)) < 1


def _suits(header: list[tuple[int, list[str]]], kinds: list[str], is_joined: bool) -> bool:
    """Whether each column of numbers has a heading that fits it, and that makes sense if joined."""
    labels = [low or top for top, low in zip(header[0][1], header[-1][1], strict=True)]
    of_numbers = [label for label, kind in zip(labels, kinds, strict=True) if kind != "text"]
    if not all(of_numbers) or any(map(_belies, labels, kinds)) or any(map(_is_jumbled, labels)):
        return False
    return not is_joined or all(_sense(split_line(label)) >= 1.5 for label in of_numbers)


def _header(lines: list[tuple[int, str]], kinds: list[str]) -> Iterator[tuple[int, list[str]]]:
    """The last two lines above the rows as headings, or nothing if they do not fit the columns."""
    if not lines:
        return
    width, (number, text) = len(kinds), lines[-1]
    spaced = [phrase.text for phrase in aligned.typed_phrases(text)]
    last = spaced if len(spaced) == width else joined(words_in(text.replace(", ", " ")))
    last = [word.strip('"') for word in last]
    top = words_in(lines[-2][1]) if len(lines) > 1 else []
    leading = list(takewhile(words.role, top))
    has_start = bool(words.role(last[0])) and (words.role(last[0]) != "optimum" or not leading)
    if len(last) == width and not leading and not words.split_heading(last[0])[1]:
        has_start = True  # a word for each column, though the first is unknown
    named = width if has_start else width - max(len(leading), 1)
    if len(last) < named and not all(map(words.statistics, last)) or named > _MOST_COLUMNS:
        return
    labels = _headings(last, kinds[width - min(named, len(last)) :])
    labels = [""] * (width - len(labels)) + labels
    names = top[len(leading) :]
    upper = aligned.by_blocks(names, labels)
    if upper or leading and not has_start:
        upper = upper or [""] * width
        if not has_start:
            upper[: len(leading)] = leading
        yield lines[-2][0], upper
    yield number, labels


def _headings(line: Sequence[str], kinds: list[str]) -> list[str]:
    """The words of a header as one heading for each column, in the way that makes most sense."""

    @cache
    def best(start: int, left: int) -> tuple[float, tuple[str, ...]]:
        if left == 0 or len(line) - start < left:
            return (0.0 if start == len(line) and left == 0 else -float("inf")), ()
        ways = []
        for end in range(start + 1, min(start + _MOST_WORDS, len(line)) + 1):
            score, rest = best(end, left - 1)
            heading = " ".join(line[start:end])
            score += _sense(line[start:end])
            if _belies(heading, kinds[-left]):
                score -= 2
            ways.append((score, (heading, *rest)))
        return max(ways, key=lambda way: way[0])

    score, found = best(0, len(kinds))
    return list(found) if score > -float("inf") else []


def _belies(heading: str, kind: str) -> bool:
    """Whether a column of this kind is not what the heading says."""
    stated = words.statistics(words.split_heading(heading)[1])
    if words.role(heading) in ("instance", "algorithm"):
        return kind != "text"
    if words.role(heading) == "optimum" or set(stated[:1]) & set(COSTS):
        return kind != "costs"
    return kind == "costs" and "gap" in "".join(stated[:1])


def _sense(part: Sequence[str]) -> float:
    """How much like one heading some words are."""
    text = " ".join(part)
    if words.role(text) or words.is_known(text):
        return 3.0
    name, stated = words.split_heading(text)
    if not stated:
        return 1.0 if len(part) == 1 else 0.0
    kinds = [words.statistic(word) for word in part]
    qualifiers = [kind for kind in kinds if kind in ("best", "mean", "worst", "median", "std")]
    score = 2.0 if name else 3.0
    if name and words.split_heading(name)[1]:  # "GAP (%) Average Time" is two headings
        score -= 2
    if len(qualifiers) > 1 and len(words.statistics(stated)) < 2:  # "Best Mean"
        score -= 2
    if any(map(words.role, part)):
        score -= 2
    if len(set(kinds) - {*qualifiers, None}) > 1:  # a cost and a gap, or a gap and a time
        score -= 1.5
    if kinds.count("value") > 1 and kinds[-2:] != ["value", "value"]:  # "Length Mean Length"
        score -= 1
    if (name and text.startswith(stated)) or (not name and part[1:] and kinds[-1] in qualifiers):
        score -= 0.3  # "best GA" and "Length Mean" are the less usual order
    return score
