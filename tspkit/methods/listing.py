"""`tspkit.methods`. It is imported with the package, so it imports the rest only when called."""

from typing import TYPE_CHECKING, overload

if TYPE_CHECKING:
    import pandas as pd

    from tspkit.show.description import Description


@overload
def methods(name: None = None) -> "pd.DataFrame": ...
@overload
def methods(name: str) -> "Description": ...
def methods(name: str | None = None) -> "pd.DataFrame | Description":
    """List the built-in methods, or describe one of them.

    Parameters
    ----------
    name
        A method's name, in any letter case.

    Returns
    -------
    DataFrame or Description
        Without a name, a row for each method with its name, problems, origin, source and title.
        With one, its `title` and `source`, and the frame `settings`, which gives each setting's
        default, values and meaning.

    Examples
    --------
    >>> import tspkit
    >>> "a-gwo" in set(tspkit.methods().name)
    True
    >>> tspkit.methods("chained-lk").settings.loc["width", "values"]
    '4 to 16'
    """
    import pandas as pd

    from tspkit.methods.table import METHODS, find_method
    from tspkit.show.description import describe

    if name is not None:
        return describe(find_method(name))
    rows = [(m.name, list(m.problems), m.origin, m.source, m.title) for m in METHODS.values()]
    return pd.DataFrame(rows, columns=["name", "problems", "origin", "source", "title"])
