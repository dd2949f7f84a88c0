"""The experiments of the black widow paper. Algorithms are spelt as in data/published."""

from collections.abc import Mapping
from typing import Any

from tspkit.papers import NO_ANIMAL, NO_SEARCH, WHOLE, Ablation
from tspkit.papers.bwo import CITATION
from tspkit.papers.bwo.choices import CHOICES, ROUNDS
from tspkit.papers.bwo.claims import CLAIMS, HYBRID, NO_RESTART
from tspkit.papers.bwo.quoted import LIKENESSES
from tspkit.paths import DATA
from tspkit.study.paper import Conclusion, Experiment, Paper

_STATED = {"children": 0, "mothers": "exposed"}


def _affordable(instance: Any, heading: str, settings: Mapping[str, Any]) -> int:
    """The runs that take hours in all, and not days. The notebook has the cost of the others."""
    is_quick = settings.get("descent") == "first" and settings.get("restart") != "fresh"
    if heading == "VND":
        return 50 if is_quick or instance.size <= 400 else 0
    if heading == HYBRID:
        return 50 if instance.size <= (1291 if is_quick else 400) else 0
    if instance.size > 400:
        return 0
    return 50 if is_quick and heading == NO_RESTART else 10  # the paper states no runs for these


_CONTROLS: dict[str, Any] = {
    "VND": "vnd",
    "BWO": ("bwo", _STATED),
    NO_RESTART: ("hybrid-bwo", _STATED | {"limit": 10**9, "restart": "pop"}),
}
EXPERIMENTS = [
    Experiment(
        table,
        {HYBRID: ("hybrid-bwo", _STATED)},
        50,
        "rounded",
        sample=sample,
        sample_runs=3,
        controls=_CONTROLS,
        affordable=_affordable,
    )
    for table, sample in (("3", "berlin52"), ("4", "att48"))
]

CONCLUSION = Conclusion(
    "The method leads on the small problems, but no version that we tried gives the printed "
    "numbers, and the largest problems take too long to run as stated.",
    "Read plainly, with a thorough local search, the method has the shortest tours of Table 3 as "
    "often as the paper says, and the local search improves it. No reading gives the printed "
    "numbers: a thorough search does better on small instances, and a search by random moves "
    "falls far behind on larger ones. The lead in Table 4 stays open. The plain reading has it on "
    "six of the eight instances that we ran, and the last two take too long to run as stated. The "
    "restart as the pseudocode has it changed none of our results, while one from new random tours "
    "helps.",
    "partly replicated",
    {1: "supported", 2: "untestable", 3: "untestable", 4: "supported", 5: "supported"},
)

PAPER = Paper(
    "bwo",
    DATA / "published" / "bwo.csv",
    title="Black widow (hybrid BWO)",
    citation=CITATION,
    experiments=EXPERIMENTS,
    claims=CLAIMS,
    choices=CHOICES,
    rounds=ROUNDS,
    switch_runs=3,
    likenesses=LIKENESSES,
    conclusion=CONCLUSION,
)

# For the contest: the method whole, and without each of its parts.
ABLATION: Ablation = {
    WHOLE: ("hybrid-bwo", {}),
    NO_ANIMAL: ("vnd", {}),
    NO_SEARCH: ("bwo", {}),
    "no cannibalism": ("hybrid-bwo", {"cannibalism": 0}),
    "no mutation": ("hybrid-bwo", {"mutation_rate": 0}),
    "no restart": ("hybrid-bwo", {"limit": 10**9}),
    "sampled VND": ("hybrid-bwo", {"descent": "sampled"}),
}
