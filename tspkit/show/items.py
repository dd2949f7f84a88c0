"""What a page is made of. Each item has an HTML and a Markdown form, and its text stays text."""

import base64
import html
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

import mistune
import pandas as pd

from tspkit.drawing import style
from tspkit.show import latex
from tspkit.show.layout import Layout
from tspkit.show.words import TINTS

_PLAIN = 'class="tex2jax_ignore mathjax_ignore"'  # so that a notebook leaves $ alone
_MARKED = re.compile(f"<(td|strong)([^>]*)>([{''.join(TINTS)}]) ")
_STICKY = "position:sticky;text-align:left;background:var(--jp-layout-color0,#fff)"
_WIDE = 700  # pixels, above which a phone scrolls a picture sideways rather than shrink it


def escape(text: Any) -> str:
    """Text that Markdown shows as it is."""
    escaped = re.sub(r"([\\|*_`<>\[\]$&#~])", r"\\\1", " ".join(str(text).split()))
    return re.sub(r"^(\d*)([-+.)=])(?= |\2|$)", r"\1\\\2", escaped)


def anchor(title: str) -> str:
    """A title's words up to the first full stop: "Fig. 3. Tours" gives "fig-3"."""
    return "-".join(re.findall(r"[^\W_]+", title.replace("Fig.", "Fig").split(". ")[0].lower()))


def _tinted(markup: str) -> str:
    return _MARKED.sub(
        lambda m: f'<{m[1]}{m[2]} style="background:{TINTS[m[3]]}30">{m[3]}\u00a0', markup
    )


def image(png_base64: str, text: str) -> str:
    width = int.from_bytes(base64.b64decode(png_base64[:32])[16:20])  # from the PNG's header
    tag = f'<img alt="{html.escape(text)}" src="data:image/png;base64,{png_base64}">'
    return f'<figure class="wide">{tag}</figure>' if width > _WIDE else f"<figure>{tag}</figure>"


def _captioned(title: str, note: str, body: str, folded: bool = False) -> str:
    start = f'{_PLAIN} id="{anchor(title)}"'
    bold = f"<b>{html.escape(title)}</b>"
    notes = "".join(f"<p><small>{html.escape(line)}</small></p>" for line in note.splitlines())
    if folded:
        return f"<details {start}><summary>{bold}</summary>{notes}{body}</details>"
    return f"<div {start}><p>{bold}</p>{notes}{body}</div>"


@dataclass(frozen=True)
class Text:
    """Markdown, in which every word that is not ours has been through `escape`."""

    markdown: str
    anchor: str = ""

    def __repr__(self) -> str:
        return re.sub(r"\\(.)|\*\*", r"\1", self.markdown)

    def _repr_html_(self) -> str:
        named = self.anchor and f' id="{self.anchor}"'
        return f"<div {_PLAIN}{named}>{_tinted(str(mistune.html(self.markdown)))}</div>"

    def to_markdown(self) -> str:
        return self.markdown


class Note(Text):
    """Paragraphs of plain text. A pair is a paragraph with a bold start."""

    def __init__(self, paragraphs: Sequence[str | tuple[str, str]], anchor: str = "") -> None:
        lines = (
            escape(each) if isinstance(each, str) else f"**{escape(each[0])}** {escape(each[1])}"
            for each in paragraphs
        )
        super().__init__("\n\n".join(lines), anchor)


@dataclass(frozen=True, eq=False)
class Table:
    """A frame below a title and a `note` that says how to read it. Its index names the rows.

    A `prose` table wraps its lines, and is written to no file. A `folded` one shows only its title
    until that is clicked. Floats get `digits` decimals, or those that are worth reading.
    """

    title: str
    frame: pd.DataFrame
    note: str = ""
    prose: bool = False
    folded: bool = False
    digits: int | None = None

    def __repr__(self) -> str:
        return f"<{self.title}>"

    def _repr_html_(self) -> str:
        layout = Layout.of(self.frame, self.digits)
        table = _prose_html(layout) if self.prose else _numbers_html(layout)
        return _captioned(self.title, self.note, _tinted(table), self.folded)

    def to_latex(self) -> str:
        """LaTeX numbers its own tables, so the caption drops a number of ours."""
        title = re.sub(r"^Table [^.]*\. ", "", self.title)
        caption = ". ".join(filter(None, [title, self.note]))
        return latex.floats(Layout.of(self.frame, self.digits), caption)

    def to_markdown(self) -> str:
        layout = Layout.of(self.frame, self.digits)
        head, *rows = ([*map(escape, row)] for row in (layout.flat_head(), *layout.sparse()))
        rule = ["---" if self.prose or k < layout.keys else "--:" for k in range(len(head))]
        lines = "\n".join(f"| {' | '.join(row)} |" for row in (head, rule, *rows))
        table = "\n\n".join([*map(escape, self.note.splitlines()), lines])
        if self.folded:
            return f"<details><summary>{html.escape(self.title)}</summary>\n\n{table}\n\n</details>"
        return f"**{escape(self.title)}**\n\n{table}"


def _prose_html(layout: Layout) -> str:
    """A phone shows each row as a card, with each cell's `data-label` in place of the head."""
    head, left = [html.escape(name) for name in layout.flat_head()], 'align="left"'
    rows = ["".join(f"<th {left}>{name}</th>" for name in head)]
    for row in layout.rows:
        cells = zip(head, map(html.escape, row), strict=True)
        rows.append("".join(f'<td {left} data-label="{name}">{text}</td>' for name, text in cells))
    return _table("table prose cards", rows[:1], rows[1:])


def _numbers_html(layout: Layout) -> str:
    """The labels of the rows stay in view when the table scrolls sideways."""
    longest = [
        max(len(row[k]) for row in (*layout.heads, *layout.rows)) for k in range(layout.keys)
    ]
    widths = [min(characters, 13) + 1 for characters in longest]  # a phone wraps a longer one
    looks = [
        f'style="{_STICKY};left:{0.62 * left:.1f}em;min-width:{0.62 * width:.1f}em"'
        for left, width in zip(accumulate([0, *widths]), widths, strict=False)
    ]

    def labels(row: Sequence[str]) -> str:
        return "".join(f"<th {look}>{html.escape(row[k])}</th>" for k, look in enumerate(looks))

    def cells(row: Sequence[str], tag: str) -> str:
        return labels(row) + "".join(f"<{tag}>{html.escape(t)}</{tag}>" for t in row[layout.keys :])

    heads = [
        labels(layout.heads[0])
        + "".join(f'<th colspan="{n}">{html.escape(t)}</th>' for t, n in spans)
        for spans in layout.spans(range(layout.keys, len(layout.heads[0])))
    ]
    body = [cells(row, "td") for row in layout.sparse()]
    return _table("table", [*heads, cells(layout.heads[-1], "th")], body)


def _table(kind: str, heads: Sequence[str], rows: Sequence[str]) -> str:
    head, body = ("".join(f"<tr>{row}</tr>\n" for row in part) for part in (heads, rows))
    table = f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"
    return f'<div class="{kind}" style="overflow:auto">{table}</div>'


@dataclass(frozen=True)
class Picture:
    """A finished figure: as PNG, and as the matplotlib `figure` that `save` writes."""

    title: str
    png: bytes = field(repr=False)
    figure: Any
    note: str = ""
    folded: bool = False

    @classmethod
    def of(cls, title: str, figure: Any, note: str = "", folded: bool = False) -> "Picture":
        return cls(title, style.encode(figure), figure, note, folded)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the figure as PDF, SVG or PNG, by the file's suffix."""
        style.save(self.figure, path)

    def __repr__(self) -> str:
        return f"<{self.title}>"

    def _repr_html_(self) -> str:
        body = image(base64.b64encode(self.png).decode(), self.title)
        return _captioned(self.title, self.note, body, self.folded)

    def _ipython_display_(self) -> None:
        """The image is an output of its own, which every viewer of notebooks shows."""
        from IPython.display import display

        caption = self._repr_html_() if self.folded else _captioned(self.title, self.note, "")
        display({"text/html": caption, "text/plain": repr(self)}, raw=True)
        if not self.folded:
            data = {"image/png": base64.b64encode(self.png).decode(), "text/plain": repr(self)}
            display(data, metadata={"image/png": {"alt": self.title}}, raw=True)


@dataclass(frozen=True)
class Stack:
    """Several items, one below the other."""

    items: Sequence["Item"]

    def __repr__(self) -> str:
        return "\n".join(map(repr, self.items))

    def _repr_html_(self) -> str:
        return "\n".join(item._repr_html_() for item in self.items)

    def _ipython_display_(self) -> None:
        from IPython.display import display

        display(*self.items)

    def to_markdown(self) -> str:
        return "\n\n".join(it.to_markdown() for it in self.items if not isinstance(it, Picture))


Item = Text | Table | Picture | Stack
