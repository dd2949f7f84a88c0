"""Numbers as people write them: 1234.5, 1,234.5, 1.234,5, 1 234,5 or 1.2345e3."""

import re
import unicodedata
from collections.abc import Callable, Sequence

from tspkit.errors import InputError
from tspkit.problems.readers.text import PLAIN, guess, shown

DASHES = frozenset({"-", "--", "---", "–", "—", "−", "‐", "‒", "―"})
MISSING = DASHES | {"n/a", "n.a.", "na", "nan", "null", "none", "#n/a", "?"}

NO_VALUE = "#FORMULA!"  # stands for a spreadsheet's formula whose value was not stored

_FORMS = {
    mark: re.compile(
        rf"[-+]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}([{group} '’])[0-9]{{3}}(?:\1[0-9]{{3}})*"
        rf"|[1-9][0-9]?(?:{re.escape(group)}[0-9]{{2}})+{re.escape(group)}[0-9]{{3}})"  # 1,08,159
        rf"(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][-+]?[0-9]{{1,3}})?"
    )
    for mark, group in (".,", ",.")
}
_EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_NOT_FINITE = re.compile(r"[-+]?(?:inf|infinity|∞)|#[a-z/0]+[!?]")


class Stored(str):
    """A number that a spreadsheet or a frame held as one, so that its point is a decimal point."""


def _tidy(text: str) -> str:
    if text.isascii():
        return text
    # Full-width digits become plain ones, but a footnote's superscript must not.
    text = re.sub(r"[\s\uff0b-\uff19]", lambda m: unicodedata.normalize("NFKC", m[0]), text)
    return text.replace("−", "-").replace("–", "-")


def is_number(text: str, mark: str | None = None) -> bool:
    """Whether the text is a number with this decimal mark, or else with either."""
    text = _tidy(text)
    if mark:
        return bool(_FORMS[mark].fullmatch(text))
    return bool(_FORMS["."].fullmatch(text) or _FORMS[","].fullmatch(text))


def is_ambiguous(text: str) -> bool:
    """Whether a number's one separator could mark decimals or thousands, as in 1,234."""
    return not isinstance(text, Stored) and bool(_EITHER.fullmatch(_tidy(text)))


def stands_for_number(text: str) -> bool:
    """Whether the text is a number, or what people and programs write in place of one."""
    return is_number(text) or text.lower() in MISSING or bool(_NOT_FINITE.fullmatch(text.lower()))


def why_no_number(cell: str, expected: str = "a finite number") -> str:
    """What is wrong with a cell, for a message."""
    if cell == NO_VALUE:
        return "a formula has no stored value; open the workbook in a spreadsheet and save it"
    return f"{shown(cell)} is not {expected}" if cell else "a number is missing"


def with_mark(text: str, mark: str) -> str:
    """A number with this decimal mark, as Python spells it."""
    return re.sub(r"[ '’,]" if mark == "." else r"[ '’.]", "", _tidy(text)).replace(",", ".")


def plain(
    cells: Sequence[str], where: Callable[[int], str], separator: str, mark: str | None = None
) -> Sequence[str]:
    """All of a table's numbers as Python spells them, with one decimal mark for the table.

    1,234 and 1.234 follow the other cells, then `mark` if the caller has evidence for one, then
    the column separator. `where` names a cell by its index.
    """
    if mark != "," and _already_plain(cells, separator):
        return cells
    shows: dict[str, int] = {}
    doubtful = None
    for index, cell in enumerate(cells):
        fits = [each for each, form in _FORMS.items() if form.fullmatch(_tidy(cell))]
        if not fits:
            raise InputError(f"{where(index)}: {why_no_number(cell)}")
        if isinstance(cell, Stored):
            continue
        if len(fits) == 1:
            shows.setdefault(fits[0], index)
        elif doubtful is None and is_ambiguous(cell):
            doubtful = index
    if len(shows) == 2:
        first, second = sorted(shows.values())
        raise InputError(
            f"{where(second)}: {shown(cells[second])} has another decimal mark than "
            f"{shown(cells[first])} ({where(first)}); use one mark throughout"
        )
    mark = next(iter(shows), mark)
    if mark is None and doubtful is not None:
        mark = likely_mark(cells[doubtful], where(doubtful), separator)
    return [cell if isinstance(cell, Stored) else with_mark(cell, mark or ".") for cell in cells]


def _already_plain(cells: Sequence[str], separator: str) -> bool:
    """The quick test for the usual case, in which no point can be a thousands separator."""
    if not all(map(re.compile(PLAIN).fullmatch, cells)):
        return False
    pointed = [cell for cell in cells if "." in cell and not isinstance(cell, Stored)]
    return separator == "," or not pointed or not all(map(_EITHER.fullmatch, pointed))


def likely_mark(cell: str, where: str, separator: str) -> str:
    """The decimal mark of a number such as 1,234, by the table's column separator."""
    mark = "," if "," in cell else "."
    whole, decimal = cell.replace(mark, ""), f"{cell}0"
    if (mark, separator) in ((".", ","), (",", ";")):
        return mark
    if mark == "." and separator != ";":
        guess(f"{where}: {cell} was read as a decimal; if it means {whole}, drop the points")
        return mark
    raise InputError(
        f"{where}: {cell} is ambiguous, as its {mark!r} may mark decimals or thousands; "
        f"write {decimal} or {whole}, and likewise in the other cells"
    )
