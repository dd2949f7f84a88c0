"""What a user asks of a study beyond its paper: a seed, a reading, and an author's runs."""

from pathlib import Path
from typing import Any

import pandas as pd

from tspkit.api.parameters import given
from tspkit.extras.finished.placing import placed
from tspkit.search.settings import number
from tspkit.study.carry_out import Request
from tspkit.study.checked import CheckedPaper
from tspkit.study.files import Terms, digest
from tspkit.study.readings import name_of, parse_reading
from tspkit.study.solve import Seed


def request(checked: CheckedPaper, seed: Any, reading: Any, results: Any) -> Request:
    """The three as this paper takes them, and spelt in one way however they were given."""
    label, results, named, file = given(reading) or "", given(results), None, ""
    if label:
        checked, named = checked.with_reading(label)
    if label not in ("", "plain", "fitted"):
        label = name_of(dict(sorted(parse_reading(label).items())), ",")
    finished = _finished(checked, results)
    if results is not None and finished is not None:
        content = finished[["part", "algorithm", "instance", "cost", "seconds"]].to_csv()
        file = "runs" if isinstance(results, pd.DataFrame) else Path(str(results)).name
        file += f" {digest(content)}"
    terms = Terms(number("seed", given(seed) or 0, Seed), label, file)
    return Request(checked, terms, named, finished)


def _finished(checked: CheckedPaper, results: Any) -> pd.DataFrame | None:
    """The runs that were made elsewhere: those given now, and the paper's own for other columns."""
    sources = results, checked.paper.results
    frames = [placed(each, checked) for each in sources if each is not None]
    if len(frames) == 2:
        frames[1] = frames[1][~frames[1].algorithm.isin(frames[0].algorithm)]
    return pd.concat(frames, ignore_index=True) if frames else None
