"""The tables of a PDF, from the places of its words. PDFium reads the file, and runs no script."""

import math
import re
from collections.abc import Iterator
from itertools import filterfalse, takewhile
from threading import Lock
from typing import Any, NamedTuple

from tspkit.errors import InputError
from tspkit.extras.audit import table_words as words
from tspkit.extras.audit.captions import is_caption, last_caption, own_captions
from tspkit.extras.audit.documents import aligned
from tspkit.extras.audit.documents.aligned import Phrase
from tspkit.extras.audit.documents.blocks import ACCENTS, LIGATURES, belongs_to, blocks, is_value
from tspkit.extras.audit.sections import MOST_HEADER_ROWS, names_instance
from tspkit.extras.files.grid import Grid

MAX_BYTES = 100_000_000
MAX_PAGES = 500
MAX_CHARACTERS = 100_000  # on one page
_MOST_CENTRED = 3  # cells that stand side by side for several rows: a name, a size and an optimum

# In heights of the type.
_SPACE = 0.5  # a wider gap parts two cells
_SAME_LINE = 0.7
_NEXT_LINE = 3.0  # a line that is further away belongs to something else
_TALLEST_CELL = 12.0  # the most that a cell beside several rows lies below the first
_APART = 10_000.0  # points between texts that run in different directions

_PDFIUM = Lock()  # it may crash if two threads call it, even on different files


class _Word(NamedTuple):
    """`middle` grows down the page."""

    text: str
    left: float
    right: float
    middle: float
    height: float


def tables(data: bytes) -> tuple[list[Grid], list[tuple[str, str]], list[str]]:
    """The tables and the lines on pages that name a known instance, and a remark on blank pages."""
    import pypdfium2 as pdfium

    if len(data) > MAX_BYTES:
        raise InputError(f"the PDF is above the limit of {MAX_BYTES // 10**6} MB")
    grids: list[Grid] = []
    blank, lines = [], []
    try:
        with _PDFIUM, pdfium.PdfDocument(data) as document:
            if (count := len(document)) > MAX_PAGES:
                raise InputError(f"{count:,} pages are above the limit of {MAX_PAGES}")
            for number, page in enumerate(document, 1):
                letters = page.get_textpage()
                if letters.count_chars() > MAX_CHARACTERS:
                    raise InputError(f"page {number} has over {MAX_CHARACTERS:,} characters")
                text = letters.get_text_range()
                if len(text.strip()) < 10:
                    blank.append(number)
                elif words.instances_in(text):
                    found = _lifted(list(_words(letters)))
                    for line in _lines(found):
                        text = " ".join(word.text for word in line)
                        lines.append((f"page {number}", words.unmarked_line(text)))
                    for grid in _on_page(found, number):
                        _add(grids, grid)
                page.close()
    except pdfium.PdfiumError as error:
        fault = "locked with a password" if "password" in str(error) else "damaged or cut short"
        raise InputError(f"the PDF is {fault}") from None
    if len(blank) == count:
        raise InputError("the PDF is a scan: it has pictures and no text; run it through OCR first")
    remark = f"Pages without text, which may be scanned: {', '.join(map(str, blank))}"
    return grids, lines, [remark] if blank else []


def _add(grids: list[Grid], grid: Grid) -> None:
    """Add a table, or else add its rows to the last one, if they go on from it without a header."""
    if names_instance(grid.rows[0]) and any(map(is_value, grid.rows[0].cells)):
        last = grids[-1] if grids else None
        is_near = last is not None and grid.rows[0].line - last.rows[-1].line <= 1
        if last and is_near and _width(last) == _width(grid) and _is_same_table(last, grid):
            last.rows += grid.rows
            return
        if len(grid.rows) < 3:  # too few to tell from prose
            return
    grids.append(grid)


def _width(grid: Grid) -> int:
    return max(len(row.cells) for row in grid.rows)


def _is_same_table(first: Grid, second: Grid) -> bool:
    """Whether no two captions set them apart."""
    return not all(any(map(is_caption, grid.captions)) for grid in (first, second))


def _words(letters: Any) -> Iterator[_Word]:
    """A page's words in the order of the file, turned upright, without footnote marks."""
    from pypdfium2 import raw

    word, is_ended = None, False
    for index in range(letters.count_chars()):
        code = raw.FPDFText_GetUnicode(letters, index)
        letter = LIGATURES.get(code) or (chr(code) if 32 < code < 0xD800 else " ")
        if letter.isspace() or letter in ACCENTS:
            is_ended = is_ended or letter.isspace()
            continue
        turns = round(raw.FPDFText_GetCharAngle(letters, index) / (math.pi / 2)) % 4
        left, bottom, right, top = letters.get_charbox(index, loose=True)
        for _ in range(turns):
            left, bottom, right, top = -top, left, -bottom, right
        new = _Word(letter, left, right, turns * _APART - (top + bottom) / 2, top - bottom)
        if word is None:
            word = new
        elif word.text[-1].isdigit() and _is_raised(new, word) and not _is_apart(word, new):
            if not re.fullmatch(r"(.*[×·x])?10(\^[0-9]+)?", word.text):
                continue
            word = word._replace(
                text=word.text + "^" * ("^" not in word.text) + letter, right=right
            )
        elif is_ended or _is_apart(word, new):
            yield word
            word = new
        else:
            word = word._replace(text=word.text + letter, right=right)
        is_ended = False
    if word:
        yield word


def _is_apart(word: _Word, letter: _Word) -> bool:
    is_beside = word.left < letter.right and letter.left < word.right + _SPACE * word.height
    return not (is_beside and _on_one_line(word, letter))


def _is_raised(letter: _Word, word: _Word) -> bool:
    return letter.height < 0.85 * word.height and letter.middle < word.middle - 0.1 * word.height


def _on_one_line(first: _Word, second: _Word) -> bool:
    return abs(first.middle - second.middle) < _SAME_LINE * max(first.height, second.height)


def _lifted(found: list[_Word]) -> list[_Word]:
    """The words, with an instance that is centred beside several rows moved up to the first.

    Files give its name, and perhaps its size and optimum, and then the higher cells of that row.
    """
    found = list(found)
    for k in (k for k, word in enumerate(found) if words.may_be_instance(word.text)):
        name, end = found[k], k + 1
        for word in found[k + 1 : k + _MOST_CENTRED + 1]:
            rise = (name.middle - word.middle) / (name.height or 1)
            if word.left < found[end - 1].right:
                break
            if 0.4 < rise < _TALLEST_CELL and _starts_row(found[end : end + 20]):
                found[k:end] = [each._replace(middle=word.middle) for each in found[k:end]]
            if abs(rise) > 0.1 or not is_value(word.text):
                break
            end += 1
    return found


def _starts_row(found: list[_Word]) -> bool:
    """Whether these words start with several cells in a line, and not with one wrapped cell."""
    line = takewhile(lambda word: abs(word.middle - found[0].middle) < 0.3 * word.height, found)
    return len(_phrases(list(line))) > 1


def _goes_on(line: list[_Word], word: _Word) -> bool:
    """Whether a word is in this line, or in a cell of it that is wrapped around its middle."""
    first = line[0]
    if _on_one_line(first, word):
        return word.left > first.left
    return (
        len(line) > 1
        and word.left > line[1].right
        and abs(word.middle - first.middle) < first.height
    )


def _lines(found: list[_Word]) -> list[list[_Word]]:
    lines: list[list[_Word]] = []
    for word in found:
        if lines and _goes_on(lines[-1], word):
            lines[-1].append(word)
        else:
            lines.append([word])
    return lines


def _by_height(found: list[_Word]) -> list[list[_Word]]:
    """Lines from the top down, whatever the order of the file."""
    lines: list[list[_Word]] = []
    for word in sorted(found, key=lambda word: word.middle):
        if lines and word.middle - lines[-1][0].middle < 0.4 * max(
            word.height, lines[-1][0].height
        ):
            lines[-1].append(word)
        else:
            lines.append([word])
    return [sorted(line, key=lambda word: word.left) for line in lines]


def _phrases(line: list[_Word]) -> list[Phrase]:
    phrases: list[Phrase] = []
    for word in line:
        if phrases and _continues(phrases[-1], word):
            text, left, right = phrases.pop()
            phrases.append(
                Phrase(f"{text} {word.text}", min(left, word.left), max(right, word.right))
            )
        else:
            phrases.append(Phrase(*word[:3]))
    return phrases


def _continues(phrase: Phrase, word: _Word) -> bool:
    gap = (word.left - phrase.right) / (word.height or 1)
    if belongs_to(phrase.text, word.text) and gap < 2 * _SPACE:
        return True
    if is_value(word.text) and (is_value(phrase.text) or words.is_known(phrase.text)):
        thousands = re.fullmatch(
            r"[0-9]{1,3}( [0-9]{3})+([.,][0-9]+)?", f"{phrase.text} {word.text}"
        )
        return bool(thousands) and gap < 0.7 * _SPACE
    return gap < _SPACE


def _on_page(found: list[_Word], page: int) -> list[Grid]:
    """The tables by the order of the file, unless reading from the top down finds more of them.

    Most files give a table row by row, which also keeps it apart from a column of prose.
    """
    stored, placed = (list(_grids(lines(found), found, page)) for lines in (_lines, _by_height))
    is_no_wider = max(map(_width, placed), default=0) <= max(map(_width, stored), default=math.inf)
    has_more = _count(placed) > _count(stored) or not stored
    return placed if has_more and (is_no_wider or not _count(stored)) else stored


def _count(grids: list[Grid]) -> int:
    """How many numbers stand beside the name of an instance."""
    rows = (row for grid in grids for row in grid.rows if names_instance(row))
    return sum(words.has_number(cell) for row in rows for cell in row.cells)


def _grids(lines: list[list[_Word]], found: list[_Word], page: int) -> Iterator[Grid]:
    phrases = [_phrases(line) for line in lines]
    cells = [[phrase.text for phrase in line] for line in phrases]
    floor = -math.inf
    grids, around = [], []
    for block in blocks(cells):
        body = [word for k in block for word in lines[k]]
        left, right = min(word.left for word in body), max(word.right for word in body)
        first = lines[block.start][0]
        reach = 12 * first.height
        beside = [
            w for w in found if w.right > left - 2 * w.height and w.left < right + 2 * w.height
        ]
        beside = list(filterfalse(set(body).__contains__, beside))
        floor = floor if floor < first.middle else -math.inf
        top = max(floor, first.middle - reach)
        above = _by_height([w for w in beside if top < w.middle < first.middle - first.height / 2])
        floor = lines[block.stop - 1][0].middle + first.height / 2
        below = _by_height([w for w in beside if floor < w.middle < floor + 4 * first.height])
        rows = [(page, phrases[k]) for k in block]
        header = _header(above, first, aligned.columns([row for _, row in rows]))
        texts = [" ".join(word.text for word in line) for line in above[: len(above) - len(header)]]
        grid = aligned.grid([(page, line) for line in header], rows, unit="page")
        if header or names_instance(grid.rows[0]) or len(rows) > 2:
            grids.append(grid)
            around.append(_around(texts, [" ".join(word.text for word in line) for line in below]))
    for grid, caption, (_, foot) in zip(grids, own_captions(around), around, strict=True):
        caption = caption if is_caption(caption) else foot or caption
        grid.captions = [caption] if caption else []
        named = " ".join([caption, *(cell for row in grid.rows for cell in row.cells)])
        if words.instances_in(named):
            yield grid


def _header(
    above: list[list[_Word]], first: _Word, spans: list[aligned.Span]
) -> list[list[Phrase]]:
    """The lines above the first row, up to a caption, a title, a sentence or a gap."""
    header: list[list[Phrase]] = []
    below = first.middle
    for line in reversed(above[-MOST_HEADER_ROWS:]):
        phrases = _phrases(line)
        is_far = below - line[0].middle > _NEXT_LINE * first.height
        is_prose = any(len(phrase.text.split()) > 7 for phrase in phrases)
        if len(phrases) == 1 and not words.role(phrases[0].text):
            is_prose = (
                is_prose or phrases[0].left < spans[0][1] or phrases[0].text.endswith((".", ":"))
            )
        is_title = len(phrases) == 1 and len(header) > 1 and len(phrases[0].text.split()) > 2
        is_row = words.is_known(phrases[0].text)
        if (
            is_far
            or is_prose
            or is_title
            or is_row
            or is_caption(" ".join(word.text for word in line))
        ):
            break
        header.insert(0, phrases)
        below = line[0].middle
    return header


def _around(above: list[str], below: list[str]) -> tuple[str, str]:
    """The caption or else a short title above a table, and the caption below it."""
    title = above[-1] if above and len(above[-1].split()) < 8 else ""
    return last_caption(above[-6:]) or title, last_caption(below)
