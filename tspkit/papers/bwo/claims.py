"""What the black widow paper claims, in our words."""

from tspkit.evidence.claims import beats
from tspkit.evidence.counts import leads
from tspkit.evidence.outcomes import Claim

HYBRID, NO_RESTART = "Hybrid BWO", "Hybrid BWO without restart"

CLAIMS = [
    Claim(
        "The hybrid has the shortest tour, ties included, on 6 of the 8 instances of Table 3.",
        leads("3", HYBRID, ["ABO", "ACO", "ABC"], "best", 6, ties=True),
        "Abstract and Section 4",
        headline=True,
        remark="It comes out with a VND that searches until no move gains. That search finds "
        "shorter tours than the paper prints.",
    ),
    Claim(
        "The hybrid has the shortest tour, ties included, on 8 of the 10 instances of Table 4.",
        leads("4", HYBRID, ["ABO", "PSO", "ACO", "HPSACO"], "best", 8, ties=True),
        "Abstract and Section 4",
        headline=True,
    ),
    Claim(
        "The hybrid beats VND alone on every instance.",
        leads("3 4", HYBRID, ["VND"], "mean"),
        "Section 4 and Fig. 6",
        remark="The paper gives VND alone no budget. Ours is one descent from a random tour.",
    ),
    Claim("VND improves BWO.", beats("3 4", HYBRID, "BWO"), "Section 5"),
    Claim(
        "The restart on stagnation improves BWO.",
        beats("3 4", HYBRID, NO_RESTART),
        "Section 5",
        remark="Only a restart from new random tours helps, as the prose has it and the fitted "
        "reading does. That of Fig. 5, in the plain reading, changed no run that we also made "
        "without it, so there the claim compares a search with itself.",
    ),
]
