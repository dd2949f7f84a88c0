"""The sheets of an xlsx workbook, as grids."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from tspkit.errors import InputError
from tspkit.extras.files.grid import SAMPLE_LINES, Grid, Limits, cell_text, trimmed
from tspkit.extras.files.numbers import NO_VALUE, is_number
from tspkit.problems.readers.text import check_bytes

_LARGEST = Limits(1_000_000 + SAMPLE_LINES, 26_000_000)  # room for the largest instance


def is_workbook(data: bytes) -> bool:
    """Whether a file's content is a zip archive, as an xlsx file is."""
    return data.startswith(b"PK\x03\x04")


def sheets(data: bytes, limits: Limits = _LARGEST, as_printed: bool = False) -> list[Grid]:
    """The visible sheets that hold numbers; `as_printed` leaves out hidden rows and columns."""
    import openpyxl

    try:
        _check_archive(zipfile.ZipFile(io.BytesIO(data)), limits)
        with warnings.catch_warnings(action="ignore"):  # about styles that it does not keep
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True)
            visible = (sheet for sheet in book.worksheets if sheet.sheet_state == "visible")
            grids = [_grid(sheet, limits, as_printed) for sheet in visible]
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML parsers raise
        raise InputError("this is not an xlsx workbook, or it is damaged") from None
    tables = [grid for grid in grids if _holds_numbers(grid)] or [g for g in grids if g.rows][:1]
    if not tables:
        raise InputError("the workbook is empty")
    return tables


def _check_archive(archive: zipfile.ZipFile, limits: Limits) -> None:
    """Refuse another kind of document, or too large a one, before any XML is parsed."""
    if "word/document.xml" in archive.namelist():
        raise InputError("this is a Word document; save it as PDF to audit it, or a table as CSV")
    check_bytes(sum(part.file_size for part in archive.filelist))
    parts = [archive.read(name) for name in archive.namelist() if "worksheets/" in name]
    filled = re.compile(rb"</(?:\w+:)?(?:v|is)>")
    rows = (row for part in parts for row in re.split(rb"</(?:\w+:)?row>", part))
    cells = sum(part.count(b"<c ") for part in parts)
    limits.check(sum(bool(filled.search(row)) for row in rows), cells)


def _grid(sheet: Any, limits: Limits, as_printed: bool) -> Grid:
    grid, size, hidden = Grid([], unit="row", sheet=sheet.title), 0, 0
    for number, row in _filled_cells(sheet):
        shown = {column: text for column, text, is_hidden in row if not (as_printed and is_hidden)}
        hidden += len(row) - len(shown)
        size += (width := max(shown, default=0))
        limits.check(number if shown else 0, size)
        grid.rows += trimmed([(number, [shown.get(column + 1, "") for column in range(width)])])
    if hidden:
        grid.remarks.append(f"Hidden cells of sheet {sheet.title!r}, which were left out: {hidden}")
    return grid


def _filled_cells(sheet: Any) -> Iterator[tuple[int, list[tuple[int, str, bool]]]]:
    """Each row's number, and the column and text of its cells, with whether they are hidden.

    openpyxl's public rows are padded up to the last styled cell, do not tell what is hidden, and
    give a formula without a stored value as empty. So its parser is used directly.
    """
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    class Parser(WorkSheetParser):
        def parse_cell(self, element: Any) -> dict[str, Any]:
            cell = super().parse_cell(element)
            if cell["value"] is None and cell["data_type"] != "str":
                cell["value"] = None if element.find(FORMULA_TAG) is None else NO_VALUE
            return cell

    def is_hidden(dimensions: dict[str, str]) -> bool:
        return dimensions.get("hidden") in ("1", "true")

    dates = sheet.parent._date_formats
    parser = Parser(sheet._get_source(), sheet._shared_strings, data_only=True, date_formats=dates)
    columns = None
    for number, row in parser.parse():
        if columns is None:  # they are described before the first row
            spans = filter(is_hidden, parser.column_dimensions.values())
            columns = {
                k for s in spans for k in range(int(s["min"]), min(int(s["max"]), 2**14) + 1)
            }
        in_row = is_hidden(parser.row_dimensions.pop(str(number), {}))
        cells = (ReadOnlyCell(sheet, **cell) for cell in row if cell["value"] is not None)
        texts = ((cell.column, cell_text(cell.value, cell.number_format or "")) for cell in cells)
        yield number, [(column, text, in_row or column in columns) for column, text in texts]


def _holds_numbers(grid: Grid) -> bool:
    cells = (cell for row in grid.rows[:SAMPLE_LINES] for cell in row.cells)
    return sum(is_number(cell.split(" ")[0]) for cell in cells) > 1
