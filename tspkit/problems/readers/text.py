"""From a path to clean text: gzip, encodings and line ends are dealt with here alone."""

import codecs
import gzip
import locale
import re
import unicodedata
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from tspkit.errors import InputError

MAX_BYTES = 250_000_000
PLAIN = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?"  # a number

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_UTF8 = re.compile("[\udc80-\udcff]+")
_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\0\x1a\ufeff\u200b]")
_CONTROL = re.compile("[\x01-\x08\x0e-\x19]")
_COMMENT = re.compile(r"^[ \t]*(?:COMMENT\s*:|# ).*", re.I | re.M)
_FENCE = re.compile(r"^```.*$", re.M)


class Row(NamedTuple):
    """Trimmed cells, up to the last one that is not empty."""

    line: int
    cells: list[str]

    def at(self, column: int) -> str:
        """The cell in this column, or "" beyond the row's end."""
        return self.cells[column] if column < len(self.cells) else ""


class GuessWarning(UserWarning):
    """A source that can be read in two ways, of which one is far more likely and was taken."""


def guess(message: str) -> None:
    """Tell the user which of two readings was taken."""
    warnings.warn(message, GuessWarning, stacklevel=2)


def shown(text: str) -> str:
    """A piece of a file, fit for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


@contextmanager
def naming(source: object) -> Iterator[None]:
    """Put the source's name before the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def read_bytes(path: Path) -> bytes:
    """A file's content, unpacked if it is gzipped."""
    try:
        with path.expanduser().open("rb") as file:
            packed = file.peek(2).startswith(b"\x1f\x8b")
            data = (gzip.GzipFile(fileobj=file) if packed else file).read(MAX_BYTES + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError("the gzip file is damaged or cut short") from None
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot be read ({getattr(error, 'strerror', error)})") from None
    check_bytes(len(data))
    return data


def check_bytes(size: int) -> None:
    """Refuse a file that would not fit in memory once it is split into cells."""
    if size > MAX_BYTES:
        raise InputError(f"the file is above the limit of {MAX_BYTES // 10**6} MB, unpacked")


def decode(data: bytes) -> str:
    """Text with \\n line ends, composed accents and no invisible marks. Lines keep their number."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "this is an old or encrypted Excel file, or Word file; save it as xlsx or CSV"
        )
    start = data[:2000]
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and start.count(0) > len(start) / 3:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding, "surrogateescape" if encoding == "utf-8" else "strict")
    except UnicodeDecodeError:
        raise InputError(f"the file is not text, or is {encoding} that is cut short") from None
    text = _INVISIBLE.sub("", text.replace("\r\n", "\n").replace("\r", "\n"))
    # Text that was copied from a PDF has a control character here and there, for a formula's signs.
    if 50 * len(_CONTROL.findall(text[:2000])) > len(text[:2000]):
        raise InputError("the file is not text, gzipped text or xlsx")
    if not text.isascii():
        text = unicodedata.normalize("NFC", _from_code_page(text))
    if not text.strip():
        raise InputError("the file is empty")
    return _FENCE.sub("", text) if "```" in text else text


def _from_code_page(text: str) -> str:
    """Read the bytes that were not UTF-8 in this machine's Windows code page, or the Western."""
    if _NOT_UTF8.search(text):  # nothing depends on a comment, whatever its code page
        text = _COMMENT.sub(lambda line: _NOT_UTF8.sub("?", line[0]), text)
    if not (first := _NOT_UTF8.search(text)):
        return text
    page = locale.getencoding() if locale.getencoding().startswith("cp125") else "cp1252"
    # Western words have an accent here and there; a long run is another script.
    foreign = page == "cp1252" and re.search("[\udc80-\udcff]{4}", text)
    line = text.count("\n", 0, (foreign or first).start()) + 1
    if foreign:
        raise InputError(f"line {line} is in an unknown code page; save the file as UTF-8")
    guess(f"line {line} is not UTF-8 and was read as {page}; if names look wrong, save as UTF-8")
    return _NOT_UTF8.sub(
        lambda run: run[0].encode("utf-8", "surrogateescape").decode(page, "replace"), text
    )
