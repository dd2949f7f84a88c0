"""A table as LaTeX floats, each of which fits a page."""

from collections.abc import Sequence
from itertools import groupby

from pylatexenc.latexencode import unicode_to_latex

from tspkit.show.layout import Layout

MOST_ROWS = 44
NARROW = 60  # characters in a row that surely fits the line
MOST_CHARACTERS = 100  # up to this, a float is shrunk to the line and stays legible
_SHRUNK = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}"
_SIGNS = {
    **{sign: f"{{{sign}}}" for sign in "[]*"},  # after \\ they would be read as its options
    **{"`": r"\textasciigrave{}", '"': "''", "|": r"\textbar{}", "−": "$-$", "\n": " "},
    **{"▼": r"$\blacktriangledown$", "▲": r"$\blacktriangle$", "✓": r"$\checkmark$"},
    **{"✗": r"$\times$", "≁": r"$\nsim$", "◐": r"$\circledcirc$", "∅": r"$\emptyset$"},
}


def escaped(text: str) -> str:
    """Characters that LaTeX has no command for, such as Chinese ones, stay as they are."""
    return "".join(
        _SIGNS.get(sign) or unicode_to_latex(sign, unknown_char_warning=False) for sign in text
    )


def floats(layout: Layout, caption: str) -> str:
    """A `table*` for each block of rows and columns, with the row labels repeated in each."""
    parts = []
    for columns in _blocks(layout):
        for start in range(0, len(layout.rows), MOST_ROWS):
            parts.append(_float(layout, caption, columns, start))
            caption = f"{caption.split('. ')[0].removesuffix(' (continued)')} (continued)"
    text = "\n".join(parts)
    engine = "" if text.isascii() else " Some of its characters need XeLaTeX and a font with them."
    packages = "booktabs, graphicx" if _SHRUNK in text else "booktabs"
    return f"% Needs the packages {packages} and amssymb.{engine}\n{text}"


def _widths(layout: Layout) -> list[int]:
    return [max(map(len, column)) + 2 for column in zip(*layout.heads, *layout.rows, strict=True)]


def _blocks(layout: Layout) -> list[list[int]]:
    """The columns of each float. Those under one heading stay together if they fit."""
    widths = _widths(layout._replace(heads=layout.heads[-1:]))
    labels = list(range(layout.keys))
    blocks = [list(labels)]
    for _, group in groupby(range(layout.keys, len(widths)), layout.heads[0].__getitem__):
        columns = list(group)
        fits = sum(widths[k] for k in labels + columns) <= MOST_CHARACTERS
        for piece in [columns] if fits else [[k] for k in columns]:
            if (
                blocks[-1] != labels
                and sum(widths[k] for k in blocks[-1] + piece) > MOST_CHARACTERS
            ):
                blocks.append(list(labels))
            blocks[-1] += piece
    return blocks


def _float(layout: Layout, caption: str, columns: Sequence[int], start: int) -> str:
    def line(cells: Sequence[str]) -> str:
        return " & ".join(cells) + r" \\"

    heads = [
        line([rf"\multicolumn{{{n}}}{{c}}{{{escaped(text)}}}" for text, n in spans])
        for spans in layout.spans(columns)
    ]
    rows = [layout.heads[-1], *layout.sparse(start, start + MOST_ROWS)]
    head, *body = (line([escaped(row[k]) for k in columns]) for row in rows)
    widths = _widths(layout)
    lines = [
        r"\begin{table*}[tp]\centering\footnotesize",
        rf"\caption{{{escaped(caption)}}}",
        _SHRUNK + "{%" if sum(widths[k] for k in columns) > NARROW else "{%",
        rf"\begin{{tabular}}{{{'l' * layout.keys}{'r' * (len(columns) - layout.keys)}}}\toprule",
        *heads,
        rf"{head} \midrule",
        *body,
        r"\bottomrule\end{tabular}}",
        r"\end{table*}",
    ]
    return "\n".join([*lines, ""])
