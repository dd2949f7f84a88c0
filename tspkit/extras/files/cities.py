"""Cities from a table: which rows are data, and which columns are names, ids or numbers."""

import re
from itertools import groupby, pairwise

import numpy as np

from tspkit.errors import InputError
from tspkit.extras.files.grid import SAMPLE_LINES, SPACES, TOTAL, Grid, is_units
from tspkit.extras.files.numbers import DASHES, is_number, plain, stands_for_number
from tspkit.problems.readers import checks
from tspkit.problems.readers.text import Row, guess, shown
from tspkit.problems.tsp import TSP

_ROLES = {
    "x": "x|east(?:ing)?",
    "y": "y|north(?:ing)?",
    "z": "z",
    "latitude": "lat|latitud[eo]?|latitudine|breite(?:ngrad)?|breedtegraad|szerokość|enlem|lintang"
    "|широта|[纬緯]度|위도",
    "longitude": "lon|lng|long|longitud[eo]?|longitudine|l(?:ä|ae)nge(?:ngrad)?|lengtegraad|długość"
    "|boylam|bujur|долгота|[经經経]度|경도",
    "name": "names?|label|(?:city|stop)(?:name)?|town|place|location|site|customer",
    "id": "(?:city|node|point|stop|cust|customer)?(?:id|no|nr|number|index)|node|point|#",
}
_ENDS = re.compile(  # the headings of an edge's two ends
    r"from.* to.*|(?:source|src|origin).* (?:target|dest|dst).*|(?:start|tail) (?:end|head)|u v|i j"
    r"|(?:city|node) ?_?[1a] (?:city|node) ?_?[2b]"
)
_BLANKS = DASHES | {""}
_ADVICE = "name the coordinate columns x and y (and z), or latitude and longitude"


def _role(heading: str) -> str | None:
    word = re.sub(r"[(\[].*|co-?ord(?:inate)?s?|pos(?:ition)?", "", heading.lower())
    word = re.sub(r"[ _](?:k?m|deg|degrees|dd)$|[\W_](?<!^#)", "", word.strip())
    return next((role for role, names in _ROLES.items() if re.fullmatch(names, word)), None)


def _roles(header: list[str]) -> list[str | None]:
    """Each heading's role. Angles also count as one word of several, as in stop_lat, stop_lon."""
    roles = [_role(heading) for heading in header]
    angles = {"latitude", "longitude"}
    words = (re.findall("[A-Z]?[a-z]+|[A-Z]+(?![a-z])", heading) for heading in header)
    within = [next((role for role in map(_role, each) if role in angles), None) for each in words]
    if _has_axes(roles) or not _has_axes(within):
        return roles
    return [angle or role for angle, role in zip(within, roles, strict=True)]


def _has_axes(roles: list[str | None]) -> bool:
    return {"x", "y"} <= set(roles) or {"latitude", "longitude"} <= set(roles)


def is_matrix(values: np.ndarray) -> bool:
    """Whether bare numbers are distances. Only 2 x 2 and 3 x 3 could also be coordinates."""
    n, width = values.shape
    if n != width or n not in (2, 3):
        return n == width
    hollow, symmetric = not values.diagonal().any(), (values == values.T).all()
    if n == 3 and symmetric and checks.has_large_diagonal(values):
        return True
    if n == 2 and hollow and symmetric and values.any():
        guess(f"2 x 2 numbers were read as distances; if they are coordinates, {_ADVICE}")
    return bool(hollow and (symmetric or n == 3))


def read_cities(grid: Grid, name: str) -> TSP:
    """The coordinates or the distance matrix in a table."""
    table = _Table(grid)
    if axes := table.named_axes():
        spherical = table.roles[axes[0]] == "latitude"
        return table.points(name, axes, "GREAT_CIRCLE" if spherical else "UNROUNDED")
    return table.without_named_axes(name)


def _join_words(row: Row) -> Row:
    """In a table parted by spaces, "New York" is one cell."""
    if not any(map(is_number, row.cells)):
        return row
    runs = groupby(row.cells, stands_for_number)
    return Row(
        row.line, [c for numeric, run in runs for c in (run if numeric else [" ".join(run)])]
    )


def _first_data_row(rows: list[Row]) -> int:
    """The row below the one that names the axes, or else below the last title without numbers."""
    start = named = 0
    for k, row in enumerate(rows[:SAMPLE_LINES]):
        numbers = sum(map(stands_for_number, row.cells))
        if _has_axes(_roles(row.cells[:SAMPLE_LINES])):
            named = k + 1
        elif not numbers:
            start = k + 1
        elif named:
            break
        elif numbers > 1 and not row.cells[0].endswith(":"):
            # A title may hold numbers too, as in "Survey 3 of 12".
            below = rows[k + 1].cells[:SAMPLE_LINES] if k + 1 < len(rows) else []
            if numbers == len(row.cells) or not _has_axes(_roles(below)):
                break
    return named or start


def _split_header(grid: Grid) -> tuple[list[str], list[Row]]:
    """The column names, if any, and the rows of data, without titles, units or a count."""
    rows = grid.rows[:-1] if grid.rows and grid.rows[-1].cells == ["EOF"] else grid.rows
    start = _first_data_row(rows)
    header, body = rows[start - 1].cells if start else [], rows[start:]
    if header and len(body) > 1 and is_units(body[0]):
        body = body[1:]
    if len(body) > 1 and len(body[0].cells) == 1 and (count := checks.whole(body[0].cells[0])):
        if len(body[1].cells) == 1 < len(body[-1].cells):
            raise InputError(
                f"{grid.where(body[1])}: {shown(body[1].cells[0])} stands alone below the count "
                "of cities; if it is an optimum or the like, remove the line"
            )
        if count != len(body) - 1:
            raise InputError(f"{grid.where(body[0])}: {count} cities, but {len(body) - 1} follow")
        body = body[1:]
    if len(body) > 1 and _is_header_of_ids(body):
        ids = [cell for cell in body[0].cells if stands_for_number(cell)]
        if not header and ids and checks.counting_order(ids) is None:
            guess(f"{grid.where(body[0])} was read as the cities' ids, and not as distances")
        header, body = body[0].cells, body[1:]
    if not body:
        raise InputError("there are no cities: no row holds numbers")
    if any(TOTAL.fullmatch(cell) or cell.lower() == "average" for cell in body[-1].cells):
        raise InputError(f"{grid.where(body[-1])}: a row of totals is not a city; remove it")
    if grid.separator == SPACES and not all(stands_for_number(row.cells[0]) for row in body):
        body = [_join_words(row) for row in body]
    return header if sum(map(bool, header)) > 1 else [], body


def _is_header_of_ids(rows: list[Row]) -> bool:
    """Whether a first row of numbers only numbers the columns."""
    first, below = rows[0].cells, rows[1 : checks.MAX_MATRIX + 2]
    left = next(k for k, cell in enumerate(below[0].cells) if cell)  # the table may be indented
    ids = [cell for cell in first[left:] if cell]
    margin = [row.at(left) for row in below]
    if len(ids) < 2:
        return False
    if not rows[0].at(left) or not stands_for_number(ids[0]):
        counted = [str(k) for k in range(len(ids))]
        return margin in (ids, ids[1:]) or (not rows[0].at(left) and ids == counted)
    if len(ids) != len(below) or len(ids) < 3:
        return False
    shift = left + (ids == margin and len(below[0].cells) > len(first))
    hollow = all(checks.whole(row.at(shift + k)) == 0 for k, row in enumerate(below))
    return hollow and (shift > left or checks.counting_order(ids) is not None)


class _Table:
    """The rows of data, and what each column holds."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.header, self.body = _split_header(grid)
        checks.check_size(len(self.body))
        width = max(len(row.cells) for row in self.body)
        checks.check_size(min(width - 1, len(self.body)) or 1, matrix=True)
        sample = self.body[: max(SAMPLE_LINES * 10 // width, 9)]
        self.numeric, self.textual = [], []
        for column in range(width):
            kinds = [stands_for_number(row.at(column)) for row in sample if row.at(column)]
            if 2 * sum(kinds) < len(kinds):
                self.textual.append(column)
            elif kinds or any(row.at(column) for row in self.body):
                self.numeric.append(column)
        # R and pandas leave out the heading of a first column of names.
        if self.header and len(self.header) == width - 1 == len(self.body[0].cells) - 1:
            names = 0 in self.textual or self.counts(0) or self.column(0) == self.header
            if names and self.header[0] and _role(self.header[0]) not in ("name", "id"):
                self.header = ["", *self.header]
        self.roles = dict(enumerate(_roles(self.header)))

    def column(self, column: int) -> list[str]:
        return [row.at(column) for row in self.body]

    def cells(self, columns: list[int]) -> list[str]:
        """These columns' cells, row by row."""
        width = max(columns) + 1
        padded = (row.cells + [""] * (width - len(row.cells)) for row in self.body)
        return [cells[column] for cells in padded for column in columns]

    def counts(self, column: int) -> bool:
        return checks.counting_order(self.column(column)) is not None

    def having(self, role: str) -> list[int]:
        return [column for column, found in self.roles.items() if found == role]

    def margin(self) -> int | None:
        """The column that repeats the header, as a matrix's names do."""
        first, last = min(self.numeric + self.textual), max(self.numeric + self.textual)
        for column, names in ((first, self.header[first + 1 :]), (last, self.header[first:last])):
            if names and sorted(names) == sorted(self.column(column)):
                return column
        return None

    def named_axes(self) -> list[int]:
        """The columns that the header calls coordinates."""
        if self.margin() is not None:
            return []
        for axes in (("latitude", "longitude"), ("x", "y", "z"), ("x", "y")):
            found = [self.having(axis) for axis in axes]
            if all(found):
                if max(map(len, found)) > 1:
                    raise InputError(f"several columns are called {' or '.join(axes)}")
                return [columns[0] for columns in found]
        for axis, other in (("x", "y"), ("latitude", "longitude")):
            if len(self.body) != len(self.numeric) and self.having(axis) + self.having(other):
                raise InputError(f"the header needs both {axis} and {other}, but has only one")
        return []

    def without_named_axes(self, name: str) -> TSP:
        """Tell coordinates from distances, and ids from either, by the numbers themselves."""
        n, margin = len(self.body), self.margin()
        if margin is not None:
            first = min(self.numeric + self.textual)
            in_order = [c for c in range(first, first + n + 1) if c != margin]
            places = {self.header[c]: c for c in in_order}
            columns = [places[label] for label in self.column(margin)]
            return self.matrix(name, columns if len(places) == n else in_order, margin)
        self.refuse_edges()
        self.check_names()
        columns = [c for c in self.numeric if self.roles.get(c) not in ("id", "name")]
        ids = next((c for c in self.numeric if c not in columns), None)
        if ids is None and len(columns) > 2 and not self.hollow(columns):
            if self.counts(columns[0]) and (len(columns) < 5 or len(columns) == n + 1):
                ids = columns.pop(0)
        if len(columns) == n == 3 and not self.hollow(columns) and self.is_symmetric(columns):
            if is_matrix(self.numbers(columns)):
                return self.matrix(name, columns, self.textual[0] if self.textual else ids)
        if len(columns) == n and (n > 3 or self.hollow(columns)):
            if n > 2 or is_matrix(self.numbers(columns, blank=np.eye(n, dtype=bool))):
                return self.matrix(name, columns, self.textual[0] if self.textual else ids)
        self.check_widths()
        if len(columns) == 3 and (self.header or (ids is None and self.might_be_ids(columns))):
            raise InputError(f"three columns of numbers may be id, x, y or x, y, z; {_ADVICE}")
        if len(columns) not in (2, 3):
            raise InputError(
                f"from {self.grid.where(self.body[0])} on, {n:,} rows of {len(columns):,} numbers "
                f"are neither coordinates nor a square matrix of distances; {_ADVICE}"
            )
        if len(columns) == 3:
            guess(
                f"three columns without a header were read as x, y, z; if they are not, {_ADVICE}"
            )
        if (self.grid.separator or self.grid.sheet) and not self.header and ids is None and n > 1:
            self.doubt_first_row()
        cities = self.points(name, columns, "UNROUNDED", ids)
        if len(columns) == 2:
            self.announce_plane(columns, cities)
        return cities

    def doubt_first_row(self) -> None:
        """Warn of a first row that may number the columns, or count the rows below it."""
        first, second = ([checks.whole(cell) for cell in row.cells] for row in self.body[:2])
        is_header = first == [0, 1] and set(second) == {None}
        if is_header or (None not in first and first[0] == len(self.body) - 1 > 2):
            what = "is a header" if is_header else "counts the cities"
            row = " and ".join(self.body[0].cells)
            guess(f"the first row, {row}, was read as a city; if it {what}, remove it")

    def refuse_edges(self) -> None:
        """Refuse a list of roads, whose lengths and times would pass for coordinates."""
        pairs = (" ".join(pair).lower() for pair in pairwise(self.header[:SAMPLE_LINES]))
        is_edges = any(map(_ENDS.fullmatch, pairs))
        if len(self.textual) > 1:
            starts, ends = (set(self.column(column)) for column in self.textual[:2])
            share_names = 2 * len(starts & ends) >= max(len(starts), len(ends))
            differ = all(row.at(self.textual[0]) != row.at(self.textual[1]) for row in self.body)
            is_edges = is_edges or (share_names and differ)
        if is_edges:
            raise InputError(
                "this is a list of edges (from, to, length), which is not read; give coordinates, "
                "or a square matrix of distances with a large number for each missing road"
            )

    def announce_plane(self, columns: list[int], cities: TSP) -> None:
        """Say that two columns were taken for x and y, wherever they may well be something else."""
        assert cities.coordinates is not None
        headings = [self.header[c] for c in columns if c < len(self.header)]
        advice = "for places on the globe, head the columns latitude and longitude"
        near, far = sorted(np.abs(cities.coordinates).max(axis=0))
        is_precise = far > 1 and (cities.coordinates.round(3) != cities.coordinates).any()
        if any(heading and not is_number(heading) for heading in headings):
            named = " and ".join(map(shown, headings))
            guess(f"the columns {named} were taken for x and y in a plane; {advice}")
        elif len(self.textual) > 1 or (near <= 90 and far <= 180 and (self.textual or is_precise)):
            guess(f"two columns without a header were taken for x and y in a plane; {advice}")

    def is_symmetric(self, columns: list[int]) -> bool:
        cells = [[row.at(column) for column in columns] for row in self.body]
        return cells == [list(column) for column in zip(*cells, strict=True)]

    def hollow(self, columns: list[int]) -> bool:
        """Whether these columns are square, with nothing but zeros on the diagonal."""
        cells = (row.at(column) for row, column in zip(self.body, columns, strict=True))
        return len(columns) == len(self.body) and all(
            cell in DASHES or re.fullmatch(r"[0.,]*(?:e\+0+)?", cell) for cell in cells
        )

    def check_names(self) -> None:
        """Refuse a matrix whose rows and columns share only some of their names."""
        if self.textual:
            rows = set(self.column(self.textual[0])) - {""}
            columns = {self.header[c] for c in self.numeric if c < len(self.header)} - {""}
            if rows & columns and rows != columns:
                odd = min(rows - columns or columns - rows)
                has, lacks = ("row", "column") if odd in rows else ("column", "row")
                raise InputError(f"the matrix has a {has} {shown(odd)}, but no such {lacks}")

    def might_be_ids(self, columns: list[int]) -> bool:
        whole = all(checks.whole(cell) is not None for cell in self.column(columns[0]))
        return whole or self.counts(columns[-1])

    def check_widths(self) -> None:
        """Refuse a row with more cells than the header, or without one, unlike the first row."""
        width = len(self.header or self.body[0].cells)
        for row in self.body:
            extra = any(map(is_number, row.cells[width:]))
            if extra and (self.header or len(row.cells) > max(width, 2)):
                raise InputError(
                    f"{self.grid.where(row)}: {len(row.cells)} cells, but the "
                    f"{'header' if self.header else 'first row'} has {width}"
                )

    def numbers(
        self, columns: list[int], mark: str | None = None, blank: np.ndarray | None = None
    ) -> np.ndarray:
        """These columns as an array. Cells that `blank` marks are 0 if empty, a dash or inf."""
        cells = self.cells(columns)
        for k in [] if blank is None else np.flatnonzero(blank):
            if cells[k] in _BLANKS or cells[k].lower() in ("inf", "infinity", "∞"):
                cells[k] = "0"
        where = self.where(columns)
        spelt = plain(cells, lambda k: where(*divmod(k, len(columns))), self.grid.separator, mark)
        return np.fromiter(map(float, spelt), float, len(cells)).reshape(-1, len(columns))

    def where(self, columns: list[int]) -> checks.Where:
        def place(row: int, index: int) -> str:
            column = columns[index]
            heading = self.header[column] if column < len(self.header) else ""
            if heading and self.grid.unit == "row" and not self.grid.sheet:
                return f"{self.grid.where(self.body[row])}, column {shown(heading)}"
            return self.grid.where(self.body[row], column)

        return place

    def points(self, name: str, axes: list[int], weight_type: str, ids: int | None = None) -> TSP:
        self.check_widths()
        mark = None
        if weight_type == "GREAT_CIRCLE":  # no angle has thousands
            mark = "," if any("," in row.at(axis) for row in self.body for axis in axes) else "."
        values = self.numbers(axes, mark)
        cities = checks.from_points(name, weight_type, values, self.where(axes))
        others = [c for c in sorted(self.numeric + self.textual) if c not in axes]
        names = [c for c in self.having("name") + self.having("id") + others if c in self.textual]
        unnamed = [c for c in others[:1] if self.header[c : c + 1] == [""] and self.counts(c)]
        numbered = [c for c in self.having("id") + self.having("name") + unnamed if c in others]
        ids = next((c for c in numbered if c in self.numeric), ids)
        names = [c for c in names if c in others and (ids is None or self.names_cities(c, ids))]
        return self.labelled(cities, ids, names[0] if names else None)

    def names_cities(self, column: int, ids: int) -> bool:
        """Whether a column of text should label the cities, though they have ids."""
        return self.roles.get(column) == "name" or len(set(self.column(column))) == len(self.body)

    def matrix(self, name: str, columns: list[int], margin: int | None) -> TSP:
        """A square matrix, of which one triangle may be left empty."""
        n = len(columns)
        checks.check_size(n, matrix=True)
        headings = [self.header[c] for c in columns if c < len(self.header) and self.header[c]]
        if self.header:
            self.check_widths()
        empty = np.array([*map(_BLANKS.__contains__, self.cells(columns))]).reshape(n, n)
        upper = ~np.tri(n, dtype=bool)
        absent = next((half for half in (upper, upper.T) if empty[half].all()), upper & False)
        weights = self.numbers(columns, blank=absent | np.eye(n, dtype=bool))
        cities = checks.from_matrix(name, np.where(absent, weights.T, weights), self.where(columns))
        if margin is None and len(headings) == n:
            return checks.labelled(cities, headings, lambda k: f"column {columns[k] + 1}")
        return self.labelled(cities, margin, None)

    def labelled(self, cities: TSP, ids: int | None, names: int | None) -> TSP:
        given = [None if column is None else self.column(column) for column in (ids, names)]
        return checks.labelled(cities, given[0], lambda k: self.grid.where(self.body[k]), given[1])
