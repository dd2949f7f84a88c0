"""A frame as rows of text, which HTML, Markdown and LaTeX each set in their own way."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import pandas as pd

from tspkit.show.words import STATISTICS, number


class Layout(NamedTuple):
    """`heads` has a row for each level of the columns. The first `keys` cells name a row."""

    heads: list[list[str]]
    rows: list[list[str]]
    keys: int

    @classmethod
    def of(cls, frame: pd.DataFrame, digits: int | None = None) -> "Layout":
        labelled = not isinstance(frame.index, pd.RangeIndex) or frame.index.name
        names = [str(name or "") for name in frame.index.names] if labelled else []
        levels = zip(*_labels(frame.columns), strict=True)
        *upper, last = [list(level) for level in levels] or [[]]
        heads = [*([""] * len(names) + level for level in upper), names + last]
        rows = [
            label[: len(names)] + [number(cell, digits) for cell in cells]
            for label, cells in zip(_labels(frame.index), frame.astype(object).values, strict=True)
        ]
        return cls(heads, rows, len(names))

    def flat_head(self) -> list[str]:
        return [" ".join(filter(None, column)) for column in zip(*self.heads, strict=True)]

    def spans(self, columns: Sequence[int]) -> Iterator[list[tuple[str, int]]]:
        """For each level but the last, its headings with the number of columns under each."""
        for level in self.heads[:-1]:
            yield [(text, len(list(same))) for text, same in groupby(level[k] for k in columns)]

    def sparse(self, start: int = 0, stop: int | None = None) -> list[list[str]]:
        """Some rows, with a label left out where it repeats the one above."""
        rows = self.rows[start:stop]
        return [
            [
                "" if k < self.keys - 1 and row[: k + 1] == above[: k + 1] else text
                for k, text in enumerate(row)
            ]
            for above, row in zip([[], *rows], rows, strict=False)
        ]


def _labels(index: pd.Index) -> list[list[str]]:
    labels = index if index.nlevels > 1 else [(label,) for label in index]
    return [[STATISTICS.get(part, number(part)) for part in label] for label in labels]
