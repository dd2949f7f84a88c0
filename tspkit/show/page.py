"""What a notebook hands its own tables and figures to, which captions, anchors and writes them.

A title starts with the item's name and a full stop: "Fig. 3. The best tours". That name makes the
anchor, `#fig-3`, and the name of the file.
"""

import inspect
import textwrap
from collections.abc import Callable, Iterator, Sized
from contextlib import contextmanager
from typing import Any

import pandas as pd
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from tspkit.drawing import style
from tspkit.show.items import Item, Note, Picture, Table, Text, anchor
from tspkit.show.layout import Layout
from tspkit.study.files import csv_text


def keep(study: Any, item: Item) -> Item:
    """Write a picture, or a table of numbers as CSV and LaTeX, if the study has a `home`."""
    home = study and study.home
    if home is None or not isinstance(item, Picture | Table):
        return item
    stem = f"{home.stem}_{anchor(item.title).replace('-', '_')}"
    if isinstance(item, Picture):
        home.write(home.figures / f"{stem}.png", item.png)
        for kind in home.formats:
            home.write(home.figures / f"{stem}.{kind}", style.encode(item.figure, kind))
    elif not item.prose:
        layout = Layout.of(item.frame)
        flat = item.frame.reset_index(drop=not layout.keys, allow_duplicates=True)
        flat.columns = layout.flat_head()
        home.write(home.reports / "tables" / f"{stem}.csv", csv_text(flat.round(6)))
        home.write(home.reports / "tables" / f"{stem}.tex", item.to_latex())
    return item


def missing(title: str, cure: str = "") -> Note:
    """The line that stands for a table or figure for which a study has no runs."""
    return Note([(f"{title}.", f"This study has no runs for it. {cure}")], anchor(title))


def table(
    study: Any,
    frame: pd.DataFrame | pd.Series,
    title: str,
    note: str = "",
    *,
    digits: int | None = None,
    folded: bool = False,
    prose: bool = False,
) -> Item:
    """Show any frame, and write it. The options are those of `Table`."""
    if frame.empty:
        return missing(title)
    return keep(study, Table(title, pd.DataFrame(frame), note, prose, folded, digits))


@contextmanager
def figure(
    study: Any, title: str, rows: Sized | None = None, note: str = "", *, folded: bool = False
) -> Iterator[None]:
    """Show what the block draws with seaborn or pyplot, and write it.

    `rows` is the data that it draws. If that is empty, as it may be in a sample, a line says so,
    and whatever the block raises for want of data is passed over.
    """
    from IPython.display import display
    from matplotlib import pyplot

    pyplot.close(pyplot.figure())  # a notebook sets pyplot up now, and `styled` would undo that
    earlier, is_empty = pyplot.get_fignums(), rows is not None and not len(rows)
    try:
        with style.styled():
            yield
            if not is_empty:
                display(keep(study, Picture.of(title, pyplot.gcf(), note, folded)))
    except Exception:
        if not is_empty:
            raise
    finally:
        for number in set(pyplot.get_fignums()).difference(earlier):
            pyplot.close(number)
    if is_empty:
        display(missing(title))


def highlighted(code: str) -> str:
    """Python as HTML, which carries its own colours."""
    marked = highlight(code, PythonLexer(), HtmlFormatter(noclasses=True, nowrap=True))
    look = "background:#f6f8fa;color:#1d2329;padding:.6em;overflow:auto;white-space:pre"
    return f'<pre class="tex2jax_ignore mathjax_ignore" style="{look}">{marked}</pre>'


class Listing(Text):
    """Python code."""

    def __repr__(self) -> str:
        return self.markdown

    def _repr_html_(self) -> str:
        return highlighted(self.markdown)


def source(*parts: Callable[..., Any] | Any) -> Listing:
    """The code of a module, or of some functions, as it stands in its file."""
    plain = [getattr(part, "py_func", part) for part in parts]
    return Listing("\n\n".join(textwrap.dedent(inspect.getsource(part)) for part in plain))
