"""Five nature-inspired TSP papers, rerun. These names are the public interface (docs/python.md).

Each is imported when it is first used, so that the command line starts at once.
"""

import importlib
from typing import TYPE_CHECKING, Any

__version__ = "1.2.0"

if TYPE_CHECKING:
    from tspkit import claims as claims
    from tspkit.api.animate import animate as animate
    from tspkit.api.compare import compare as compare
    from tspkit.api.frames import runs as runs
    from tspkit.api.frames import traces as traces
    from tspkit.api.replicate import replicate as replicate
    from tspkit.api.reproduce import reproduce as reproduce
    from tspkit.api.studies import paper as paper
    from tspkit.api.verbs import evaluate as evaluate
    from tspkit.api.verbs import optimum as optimum
    from tspkit.api.verbs import solve as solve
    from tspkit.api.verbs import verify as verify
    from tspkit.errors import InputError as InputError
    from tspkit.errors import RunError as RunError
    from tspkit.extras.audit.audit import audit as audit
    from tspkit.extras.files.load import load as load
    from tspkit.methods.listing import methods as methods
    from tspkit.problems.catalogue import fetch as fetch
    from tspkit.problems.readers.text import GuessWarning as GuessWarning
    from tspkit.study.paper import Experiment as Experiment
    from tspkit.study.paper import Paper as Paper
    from tspkit.study.readings import Choice as Choice
    from tspkit.study.solve import Result as Result
    from tspkit.study.trial import Trial as Trial
else:  # out of a type checker's sight, so that it rejects a misspelt name
    from tspkit import methods

    _HOMES = {
        "audit": "extras.audit.audit",
        "InputError": "errors",
        "RunError": "errors",
        "fetch": "problems.catalogue",
        "load": "extras.files.load",
        "GuessWarning": "problems.readers.text",
        "animate": "api.animate",
        "compare": "api.compare",
        "runs": "api.frames",
        "traces": "api.frames",
        "paper": "api.studies",
        "Paper": "study.paper",
        "Experiment": "study.paper",
        "Choice": "study.readings",
        "replicate": "api.replicate",
        "reproduce": "api.reproduce",
        "Result": "study.solve",
        "Trial": "study.trial",
        "evaluate": "api.verbs",
        "optimum": "api.verbs",
        "solve": "api.verbs",
        "verify": "api.verbs",
    }
    __all__ = ["claims", "methods", *_HOMES]

    def __getattr__(name: str) -> Any:
        if name == "claims":
            return importlib.import_module("tspkit.claims")
        if name not in _HOMES:
            raise AttributeError(f"module 'tspkit' has no attribute {name!r}")
        return getattr(importlib.import_module(f"tspkit.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
