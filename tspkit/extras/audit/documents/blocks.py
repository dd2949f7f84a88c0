"""Which lines of running text are the rows of a table."""

import re
from collections.abc import Iterator, Sequence

from tspkit.extras.audit import table_words as words
from tspkit.extras.audit.captions import is_caption
from tspkit.extras.audit.sections import is_header
from tspkit.extras.files.grid import WORD
from tspkit.problems.readers.text import Row

ACCENTS = "ˆ´˜¸¨`˝ˇ"  # TeX sets them as letters of their own
# Ligatures as Unicode has them, and as TeX's fonts do if a PDF does not say what they stand for.
LIGATURES = str.maketrans({"ﬁ": "fi", "ﬂ": "fl", "\x1c": "fi", "\x1d": "fl"})
_MOST_WORDS = 5  # in a row, beside fewer numbers than that


def is_value(word: str) -> bool:
    """Whether a word is a number, a pair of them, or a dash in place of one."""
    return words.figures(words.unmarked(word)) is not None


def belongs_to(before: str, word: str) -> bool:
    """Whether a word is in one cell with the word before: "426 ± 3", "Gap (%)", "2.1 s"."""
    if word.startswith(("±", "+/-", "(", "[", "%", "×")) or before.endswith(("±", "+/-", " ×")):
        return True
    if before.count("(") > before.count(")") and len(before) < 40:
        return True
    return word in ("s", "ms", "sec", "*", "†", "‡") and before[-1:].isdigit()


def joined(line: Sequence[str]) -> list[str]:
    """A line's words, with those of one cell joined."""
    cells: list[str] = []
    for word in line:
        if cells and belongs_to(cells[-1], word):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def words_in(text: str) -> list[str]:
    """A line's words. Quotes and hard spaces hold several together."""
    return WORD.findall(text)


def split_line(text: str) -> list[str]:
    """A line of text as the words of its cells."""
    return joined([word.strip('"') for word in words_in(text)])


def instance_of_row(cells: list[str]) -> str:
    """The known instance that one of a row's first cells names, or ""."""
    return next((words.instance(cell)[0] for cell in cells[:3] if words.is_known(cell)), "")


def _is_row(line: list[str]) -> bool:
    values = [is_value(word) for word in line]
    numbers, text = sum(values), len(line) - sum(values)
    if len(line) < 2 or not numbers or any(word.count(" ") > 7 for word in line):
        return False
    if any(re.match(r"\$|--?[a-zA-Z]|\./\w+$", word) for word in line):  # a command
        return False
    if text > max(_MOST_WORDS, numbers):
        return False
    if is_caption(" ".join(line[:2])) or is_header(Row(0, line)):
        return False
    names_first = any(map(words.is_known, line[:2]))
    return values[-1] or numbers >= text or (names_first and numbers + 2 >= text)


def _is_panel(line: list[str], is_first: bool) -> bool:
    """Whether a line only names an instance or, below other rows, a statistic."""
    text = " ".join(line)
    if is_first or len(line) > 2:
        return words.is_known(text)
    return words.is_known(text) or len(words.statistics(text)) == 1


def blocks(lines: list[list[str]]) -> Iterator[range]:
    """The runs of lines that are rows. A lone instance or statistic may stand among them."""
    rows = [_is_row(line) for line in lines]
    named = [bool(line) and words.is_known(line[0]) for line in lines]
    for k in range(1, len(lines) - 1):  # a row of words, such as "out of memory", amid others
        if rows[k - 1] and all(named[k - 1 : k + 2]):
            rows[k] = True
        if rows[k - 1] and rows[k + 1] and len(lines[k]) == 1 and is_value(lines[k][0]):
            rows[k] = True  # a cell beside several rows, or a page's number
    start = None
    for k, is_row in enumerate([*rows, False]):
        leads_rows = not is_row and k + 1 < len(rows) and rows[k + 1]
        if is_row or (leads_rows and _is_panel(lines[k], start is None)):
            start = k if start is None else start
        elif start is not None:
            yield range(start, k)
            start = None
