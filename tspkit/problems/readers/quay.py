"""Berth instances in Cordeau's layout, its short form, and Lalla-Ruiz's."""

import re
from itertools import islice

import numpy as np

from tspkit.errors import InputError
from tspkit.problems.berths import Berths
from tspkit.problems.readers.checks import whole
from tspkit.problems.readers.text import Row, guess, shown

MAX_VESSELS, MAX_BERTHS = 5_000, 250
MAX_TIME, MAX_WEIGHT = 10_000_000, 10_000  # so that every cost is exact as a float
FORBIDDEN = 99999


def is_berth_file(text: str) -> bool:
    """Whether the text opens with the numbers of vessels and berths, and then longer rows."""
    lines = [line[0].split() for line in islice(re.finditer(r"\S.*", text), 10 + MAX_BERTHS)]
    if len(lines) < 2:
        return False
    sizes = lines[0] if len(lines[0]) == 2 else lines[0] + lines[1]
    if len(sizes) != 2 or not all(re.fullmatch("0*[1-9][0-9]*", size) for size in sizes):
        return False
    if not re.fullmatch(r"[-0-9 ]+", " ".join(lines[1][:3])):
        return False
    n, m = (int(size[:9]) for size in sizes)
    widths = [len(line) for line in lines]
    if widths[0] == 1 and set(widths[2:]) in ({2}, {3}) and (n > 3 or len(lines) == n + 2):
        return False  # cities, below their count and some other number
    if widths[0] == 1 or widths[1] > 2 or widths[1] == n == 1:
        return True
    # Rows of two numbers are coordinates, unless Cordeau's rows of three follow for two vessels.
    if n == 2 and widths == [2] * (2 * m + 3):
        guess("the file was read as coordinates; for two vessels, use Lalla-Ruiz's berth layout")
    return n == 2 and widths[: 2 * m + 1] == [2] * (m + 1) + [3] * m


class _Numbers:
    """A file's rows in turn. A row may run over several lines, but must end with one."""

    def __init__(self, text: str) -> None:
        lines = enumerate(text.split("\n"), 1)
        self.left = [Row(number, line.split()) for number, line in lines if line.strip()][::-1]

    def width(self, ahead: int = 0) -> int:
        """How many numbers the next line has, or a later one."""
        return len(self.left[-1 - ahead].cells) if ahead < len(self.left) else 0

    def take(self, count: int, what: str, most: int = MAX_TIME, ends_line: bool = True) -> list:
        """The next `count` numbers, which messages call `what`."""
        taken: list[int] = []
        first = self.left[-1].line if self.left else 0
        while len(taken) < count:
            if not self.left:
                raise InputError(
                    f"the berth file is truncated: it ends after {len(taken)} of {count} {what}"
                )
            line, words = self.left.pop()
            needed = count - len(taken)
            if len(words) > needed and ends_line:
                raise InputError(
                    f"line {first}: a berth file needs {count} {what} here, "
                    f"but the line has {len(taken) or len(words)} numbers"
                )
            if len(words) > needed:
                self.left.append(Row(line, words[needed:]))
            for word in words[:needed]:
                if (number := whole(word)) is None or not 0 <= number <= most:
                    raise InputError(
                        f"line {line}: {what} must be whole numbers from 0 to {most:,}, "
                        f"not {shown(word)}"
                    )
                taken.append(number)
        return taken

    def finish(self) -> None:
        """Refuse numbers that the layout has no place for."""
        if self.left:
            raise InputError(f"line {self.left[-1].line}: more numbers than the berth layout has")


def read_berths(text: str, name: str) -> Berths:
    """The instance in a berth file, whose layout is told by the lengths of its lines."""
    numbers = _Numbers(text)
    apart = numbers.width() == 1
    n, m = numbers.take(2, "sizes (vessels and berths)")
    if n > MAX_VESSELS or m > MAX_BERTHS:
        raise InputError(
            f"{n:,} vessels and {m:,} berths are above the limits of {MAX_VESSELS:,} and "
            f"{MAX_BERTHS}"
        )
    # After a row of n numbers, Lalla-Ruiz has m openings, where Cordeau has n more, or a window.
    second = numbers.width(1)
    told = numbers.width() == n != m and second in (n, m) and m > 1
    lalla_ruiz = second == m if told else apart
    handling, *vectors = (_lalla_ruiz if lalla_ruiz else _cordeau)(numbers, n, m)
    times = np.array(handling, np.int64, order="C")
    times[times == FORBIDDEN] = 0
    arrival, deadline, weight, opens, closes = (np.array(each, np.int64) for each in vectors)
    return _checked(Berths(name, times, arrival, deadline, weight, opens, closes))


def _cordeau(numbers: _Numbers, n: int, m: int) -> tuple:
    handling = [numbers.take(n, f"handling times of berth {b + 1}") for b in range(m)]
    short = numbers.width() == 2
    windows = [numbers.take(3 - short, f"opening times of berth {b + 1}") for b in range(m)]
    arrival, deadline = numbers.take(n, "arrivals"), numbers.take(n, "latest departures")
    if short:  # the long form goes on with the quay's geometry, which this problem ignores
        numbers.finish()
    opens, closes = np.transpose(windows)[:2]
    return np.transpose(handling), arrival, deadline, [1] * n, opens, closes


def _lalla_ruiz(numbers: _Numbers, n: int, m: int) -> tuple:
    arrival, opens = numbers.take(n, "arrivals"), numbers.take(m, "berth openings")
    handling = [numbers.take(m, f"handling times of vessel {v + 1}") for v in range(n)]
    closes = numbers.take(m, "berth closings")
    deadline = numbers.take(n, "latest departures", ends_line=False)
    weight = numbers.take(n, "vessel weights", MAX_WEIGHT) if numbers.left else [1] * n
    numbers.finish()
    return handling, arrival, deadline, weight, opens, closes


def _checked(quay: Berths) -> Berths:
    for berth in np.flatnonzero(quay.closes < quay.opens):
        raise InputError(f"berth {berth + 1} closes before it opens")
    ends = np.maximum.outer(quay.arrival, quay.opens) + quay.handling
    fits = (quay.handling > 0) & (ends <= np.minimum.outer(quay.deadline, quay.closes))
    for vessel in np.flatnonzero(~fits.any(axis=1)):
        why = "all are forbidden"
        if quay.handling[vessel].any():
            why = (
                f"none is open long enough between its arrival at {quay.arrival[vessel]} and its "
                f"latest departure at {quay.deadline[vessel]}, so no schedule is feasible"
            )
        raise InputError(f"no berth can take vessel {vessel + 1}: {why}")
    return quay
