"""Cells from where the words stand: on a PDF's page, or in text typed with its columns in line."""

import re
from collections import Counter
from typing import NamedTuple

from tspkit.extras.audit import table_words as words
from tspkit.extras.files.grid import SPACES, Grid, trimmed

Span = tuple[float, float]

_DECIMALS = re.compile(r"[0-9]+\.[0-9]+(?: [0-9]+\.[0-9]+)+")


class Phrase(NamedTuple):
    """Words that stand together, and how far they reach to the left and to the right."""

    text: str
    left: float
    right: float

    def overlap(self, span: Span) -> float:
        """The width that it shares with a span; if none, minus the distance between them."""
        return min(self.right, span[1]) - max(self.left, span[0])


Line = tuple[int, list[Phrase]]  # with its line or page number


def typed_phrases(text: str) -> list[Phrase]:
    """The stretches of a line between gaps of two spaces or more, or of one between decimals."""
    phrases = []
    for found in re.finditer(r"\S+(?: \S+)*", text):
        is_crowded = _DECIMALS.fullmatch(found[0])
        left = found.start()
        for part in found[0].split(" ") if is_crowded else [found[0]]:
            phrases.append(Phrase(part, left, left + len(part)))
            left += len(part) + 1
    return phrases


def columns(rows: list[list[Phrase]]) -> list[Span]:
    """The stretches between the gaps that run down all of the usual rows."""
    counts = Counter(map(len, rows))
    usual = max(counts, key=lambda count: (counts[count] * count, count))
    spans: list[Span] = []
    for left, right in sorted(p[1:] for row in rows if len(row) >= usual for p in row):
        if spans and left < spans[-1][1]:
            spans[-1] = spans[-1][0], max(right, spans[-1][1])
        else:
            spans.append((left, right))
    for phrase in (p for row in rows if len(row) < usual and not _is_title(row) for p in row):
        if all(phrase.overlap(span) <= 0 for span in spans):
            spans.append((phrase.left, phrase.right))
    return sorted(spans)


def _is_title(row: list[Phrase]) -> bool:
    return len(row) == 1 and not words.has_number(row[0].text)


def _placed(phrases: list[Phrase], spans: list[Span]) -> list[str]:
    """Each phrase in the column that it is nearest to."""
    cells = [""] * len(spans)
    for k, phrase in enumerate(phrases):
        if len(phrases) != len(spans) or phrase.overlap(spans[k]) <= 0:
            k = max(range(len(spans)), key=lambda column: phrase.overlap(spans[column]))
        cells[k] = f"{cells[k]} {phrase.text}".strip()
    return cells


def _parted(phrases: list[Phrase], spans: list[Span]) -> list[Phrase]:
    """Headings that touch each other as single words, placed by their share of the letters."""
    parts = []
    for phrase in phrases:
        if len(phrases) >= len(spans) or sum(phrase.overlap(span) > 0 for span in spans) < 2:
            parts.append(phrase)
            continue
        step = (phrase.right - phrase.left) / len(phrase.text)
        for word in re.finditer(r"\S+(?: [(%]\S*)?", phrase.text):
            parts.append(Phrase(word[0], *(phrase.left + step * end for end in word.span())))
    return parts


def by_blocks(names: list[str], labels: list[str]) -> list[str]:
    """A name for each column, if the labels come in as many like blocks as there are names."""
    places = [k for k, label in enumerate(labels) if label and not words.role(label)]
    starts = [k for k in places if labels[k] == labels[places[0]]]
    if not names or len(starts) != len(names) or len(places) == len(names):
        return []
    cells = [""] * len(labels)
    for k in places:
        cells[k] = names[sum(start <= k for start in starts) - 1]
    return cells


def _upper(phrases: list[Phrase], spans: list[Span], labels: list[str]) -> list[str]:
    """A line of the header above `labels`: names of several columns, or the tops of headings."""

    def heads_one_column(phrase: Phrase) -> bool:
        below = [label for label, s in zip(labels, spans, strict=True) if phrase.overlap(s) > 0]
        return below == [""] or bool(words.role(phrase.text))

    cells = _placed(list(filter(heads_one_column, phrases)), spans)
    others = [phrase for phrase in phrases if not heads_one_column(phrase)]
    in_blocks = by_blocks([phrase.text for phrase in others], labels) if len(others) > 1 else []
    names = [phrase for phrase in others if not words.split_heading(phrase.text)[1]]
    own = _placed(others, spans)
    stated = [label for label in labels if words.statistics(label)]
    # Where "Mean" comes twice, what stands above must tell them apart, even if it is "Gap".
    are_groups = names == others or len(set(stated)) < len(stated)
    for k, span in enumerate(spans):
        above = [phrase.text for phrase in others if phrase.overlap(span) > 0]
        if cells[k]:
            continue
        if in_blocks:
            cells[k] = in_blocks[k]
        elif are_groups and others and words.statistics(labels[k]):
            cells[k] = max(others, key=lambda phrase: phrase.overlap(span)).text
        else:
            cells[k] = own[k] or " ".join(above)
    return cells


def grid(header: list[Line], body: list[Line], unit: str = "line") -> Grid:
    """The table of these lines, with a heading repeated in each column that it spans."""
    spans = columns([phrases for _, phrases in body])
    rows = [(number, _placed(phrases, spans)) for number, phrases in body]
    labels: list[str] = []
    above: list[tuple[int, list[str]]] = []
    for number, phrases in reversed(header):
        cells = (
            _upper(phrases, spans, labels) if labels else _placed(_parted(phrases, spans), spans)
        )
        if labels and _is_wrapped(cells, labels):
            labels = [f"{top} {label}".strip() for top, label in zip(cells, labels, strict=True)]
            above[0] = number, labels
        else:
            labels = cells
            above.insert(0, (number, cells))
    return Grid(trimmed(above + rows), SPACES, unit, spans=True)


def _is_wrapped(cells: list[str], labels: list[str]) -> bool:
    """Whether a line only holds the first words of the headings below it."""
    filled = [cell for cell in cells if cell]
    return len(set(filled)) == len(filled) or 2 * sum(map(bool, labels)) <= len(labels)
