"""The five papers, by the names of their folders, and the works that the report rests on."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Reference:
    """`authors` are "Family, Given names". `url` stands in for a DOI that is not confirmed."""

    key: str
    authors: tuple[str, ...]
    year: int
    title: str
    journal: str
    volume: str = ""
    number: str = ""
    pages: str = ""
    doi: str = ""
    url: str = ""

    def to_markdown(self) -> str:
        names = []
        for author in self.authors:
            family, given = author.split(", ")
            names.append(" ".join([*(f"{name[0]}." for name in given.split()), family]))
        who = " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
        where = f"{self.volume} ({self.number})" if self.number else self.volume
        link = f"[doi:{self.doi}](<https://doi.org/{self.doi}>)"
        if not self.doi:
            link = f"[The journal's page](<{self.url}>)"
        place = ", ".join(filter(None, [where, self.pages]))
        return f"{who} ({self.year}). {self.title}. *{self.journal}* {place}. {link}"

    def to_bibtex(self) -> str:
        fields = {
            "author": " and ".join(self.authors),
            "title": f"{{{self.title}}}",
            "journal": self.journal,
            "year": self.year,
            "volume": self.volume,
            "number": self.number,
            "pages": self.pages.replace("–", "--"),
            "doi": self.doi,
            "url": self.url,
        }
        lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
        return f"@article{{{self.key},\n{lines}}}\n"


def bibliography(references: Iterable[Reference]) -> str:
    return "\n".join(reference.to_bibtex() for reference in references)


REFERENCES = {
    "woa": Reference(
        "demiral2021whale",
        ("Demiral, Mehmet Fatih",),
        2021,
        "Analysis of a Hybrid Whale Optimization Algorithm for Traveling Salesman Problem",
        "The Journal of Graduate School of Natural and Applied Sciences of Mehmet Akif Ersoy "
        "University",
        volume="12",
        number="Supplementary Issue 1",
        pages="469–476",
        doi="10.29048/makufebed.1003543",
    ),
    "gwo": Reference(
        "jabbar2021wolf",
        ("Jabbar, Ayad Mohammed", "Ku-Mahamud, Ku Ruhana"),
        2021,
        "Adaptive Grey Wolf Optimization Algorithm with Neighborhood Search Operations: An "
        "Application for Traveling Salesman Problem",
        "International Journal of Intelligent Engineering and Systems",
        volume="14",
        number="6",
        doi="10.22266/ijies2021.1231.48",
    ),
    "bwo": Reference(
        "jabbar2021widow",
        ("Jabbar, Ayad Mohammed", "Ku-Mahamud, Ku Ruhana"),
        2021,
        "Hybrid Black Widow Optimization and Variable Neighborhood Descent Algorithm for "
        "Traveling Salesman Problem",
        "International Journal of Systematic Innovation",
        volume="6",
        number="5",
        pages="32–43",
        doi="10.6977/IJoSI.202109_6(5).0004",
    ),
    "wfa": Reference(
        "othman2019water",
        (
            "Othman, Mohamed Rafique",
            "Othman, Zulaiha Ali",
            "Srour, Ayman Ibraheem",
            "Sani, Nor Samsiah",
        ),
        2019,
        "A Hybrid Water Flow-Like Algorithm and Variable Neighbourhood Search for Traveling "
        "Salesman Problem",
        "International Journal on Advanced Science, Engineering and Information Technology",
        volume="9",
        number="5",
        pages="1505–1511",
        url="http://ijaseit.insightsociety.org/index.php?option=com_content&view=article&id=15"
        "&Itemid=1&article_id=7957",
    ),
    "bmo": Reference(
        "arram2021bird",
        ("Arram, Anas", "Ayob, Masri", "Sulaiman, Alaa"),
        2021,
        "Hybrid Bird Mating Optimizer With Single-Based Algorithms for Combinatorial "
        "Optimization Problems",
        "IEEE Access",
        volume="9",
        pages="115972–115989",
        doi="10.1109/ACCESS.2021.3102154",
    ),
    "tsplib": Reference(
        "reinelt1991tsplib",
        ("Reinelt, G.",),
        1991,
        "TSPLIB: A Traveling Salesman Problem Library",
        "ORSA Journal on Computing",
        volume="3",
        number="4",
        pages="376–384",
        doi="10.1287/ijoc.3.4.376",
    ),
    "berths": Reference(
        "cordeau2005berth",
        ("Cordeau, J. F.", "Laporte, G.", "Legato, P.", "Moccia, L."),
        2005,
        "Models and Tabu Search Heuristics for the Berth-Allocation Problem",
        "Transportation Science",
        volume="39",
        number="4",
        pages="526–538",
        doi="10.1287/trsc.1050.0120",
    ),
    "lin-kernighan": Reference(
        "lin1973heuristic",
        ("Lin, S.", "Kernighan, B. W."),
        1973,
        "An Effective Heuristic Algorithm for the Traveling-Salesman Problem",
        "Operations Research",
        volume="21",
        number="2",
        pages="498–516",
        doi="10.1287/opre.21.2.498",
    ),
    "highs": Reference(
        "huangfu2018simplex",
        ("Huangfu, Q.", "Hall, J. A. J."),
        2018,
        "Parallelizing the Dual Revised Simplex Method",
        "Mathematical Programming Computation",
        volume="10",
        number="1",
        pages="119–142",
        doi="10.1007/s12532-017-0130-5",
    ),
    "specification-curve": Reference(
        "simonsohn2020curve",
        ("Simonsohn, Uri", "Simmons, Joseph P.", "Nelson, Leif D."),
        2020,
        "Specification Curve Analysis",
        "Nature Human Behaviour",
        volume="4",
        number="11",
        pages="1208–1214",
        doi="10.1038/s41562-020-0912-z",
    ),
}
