"""The experiments of the bird mating paper. Algorithms are spelt as in data/published."""

from collections.abc import Sequence
from functools import partial

from tspkit.papers import NO_ANIMAL, NO_SEARCH, WHOLE, Ablation
from tspkit.papers.bmo import CITATION
from tspkit.papers.bmo.choices import CHOICES, ROUNDS
from tspkit.papers.bmo.claims import CLAIMS, HYBRIDS, WALKS
from tspkit.papers.bmo.quoted import LIKENESSES
from tspkit.paths import DATA
from tspkit.study.functions import Entrant
from tspkit.study.paper import Conclusion, Experiment, Paper

_BERTHS = [f"i{k:02}" for k in range(1, 31)]
_TOURS = """
    eil51 st70 eil76 pr76 kroA100 kroB100 kroC100 kroD100 kroE100 rd100 eil101 lin105 ch130
    ch150 kroA150 kroB150 d198 kroA200 kroB200 lin318
""".split()
_LARGE = ["rat575", "rat783", "fl1400"]  # only Table 16 has them
_experiment = partial(Experiment, sample_runs=4)


def _own(*headings: str) -> dict[str, Entrant]:
    return {heading: heading.lower() for heading in headings}


def _tuned(generations: Sequence[int]) -> dict[str, Entrant]:
    return {f"BMO {count} generations": ("bmo", {"iterations": count}) for count in generations}


EXPERIMENTS = [
    _experiment(
        "2 4 7 8 11 12 15",
        _own("BMO", *HYBRIDS),
        30,
        name="berth",
        sample="gen01 gen02",
    ),
    _experiment(
        "3 5 6 9 13 14 16",
        _own("BMO", *HYBRIDS),
        30,
        name="tsp",
        instances=[*_TOURS, *_LARGE],
        sample="eil51 pr76 kroA100",
    ),
    _experiment(
        "10",
        _tuned([500, 1000, 1500, 2000, 3000]),
        10,
        name="berth-tuning",
        instances="i01 i10 i15 i20 i25",
        sample="gen01",
        column="BMO on berths",
    ),
    _experiment(
        "10",
        _tuned([1000, 2000, 4000, 6000, 8000]),
        10,
        name="tsp-tuning",
        instances="eil51 lin105 ch130 kroA200 lin318",
        sample="eil51",
        column="BMO on tours",
    ),
    # Exhibits. No choice bears on them, so they have the methods' defaults, which depart from the
    # paper: BMO alone climbs to a local optimum, and the searches on berths use vacancies and ties.
    Experiment((), {}, 30, name="berth-defaults", instances=_BERTHS, controls=_own("BMO", *WALKS)),
    Experiment((), {}, 30, name="tsp-defaults", instances=_TOURS, controls=_own("BMO")),
]

CONCLUSION = Conclusion(
    "Adding a local search does improve the birds, but the size of the gain depends on which of "
    "the paper's two very different baselines is meant.",
    "The hybrids beat BMO on both problems. The claimed gain on berths comes out under one "
    "reading, and on tours ours is far larger, because no single BMO of ours matches both Table 3 "
    "and Table 10. The paper's winners do not win here: iterated greedy leads on berths, and late "
    "acceptance on tours. The paper limits its searches by the clock, so their budgets are ours.",
    "partly replicated",
    {1: "supported", 2: "depends", 3: "not-supported", 4: "untestable"}
    | {7: "not-supported", 12: "not-supported"},
    reproduced=2,
)

PAPER = Paper(
    "bmo",
    DATA / "published" / "bmo.csv",
    title="Bird mating (hybrid BMO)",
    citation=CITATION,
    experiments=EXPERIMENTS,
    claims=CLAIMS,
    choices=CHOICES,
    rounds=ROUNDS,
    switch_runs=3,
    likenesses=LIKENESSES,
    proposed=HYBRIDS,
    not_comparable={("3", "eil76"): "BMO's mean in this row, 675.7, is that of eil101."},
    conclusion=CONCLUSION,
)

# For the contest: the method whole, and without each of its halves. The birds alone climb as
# little as those of the hybrids do.
ABLATION: Ablation = {
    WHOLE: ("bmo-hc", {}),
    NO_ANIMAL: ("bmo-hc", {"mating": False}),
    NO_SEARCH: ("bmo", {"climb": "first-failure"}),
}
