"""What the words in a table of results mean: headings, statistics, instances and cells."""

import html
import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from tspkit.extras.files.numbers import MISSING, Stored, is_number, with_mark
from tspkit.problems.optima import known_lower_bound, known_names, possible_metrics

LONGEST = 120  # characters; longer text is no heading, name or number

# What a column holds, by its whole heading in lower case without spaces or accents.
_ROLES = {
    "instance": r"(tsp|tsplib|test|benchmark|input)?(instance|inst|ins|problem|prob|dataset"
    r"|benchmark|data|name|case|file|graph|map)s?(name|file|id)?|tsp|tsplib"
    r"|instancias?|instanz|instancja|problema|实例|算例",
    "algorithm": r"(algorithms?|algo?|methods?|solvers?|(meta)?heuristics?|approach)(name)?"
    r"|algoritmo|algorithme|algorithmus|algorytm|metodo|methode|算法",
    "statistic": r"statistics?|stats?|measures?|metrics?|criteri(on|a)|indicators?",
    "table": r"table",
    "note": r"notes?|remarks?|comments?",
    "run": r"(run|seed|trial|rep|repetition|replicate|round)(id|no|number|index)?",
    "size": r"n|v|size|scale|dim|dimension"
    r"|(n|no|nb|num|number|problem|instance|city)?(of)?(cities|nodes|vertices|points|vessels"
    r"|villes|ciudades|cidades|ships|berths|size)(count)?",
    "label": r"no|nr|sno|sn|id|index|type|category|description|distribution|year|ref|reference"
    r"|source|rank",
    "bound": r".*(lowerbound|dualbound|bestbound).*|(best|hk)?lb|bounds?",
}
_WORDS = {
    "best": "best mejor melhor meilleur najlepszy terbaik",
    "min": "min minimum minimal shortest lowest minimo menor",
    "worst": "worst max maximum maximal longest highest wst peor pior maximo maior "
    "pire najgorszy terburuk",
    "mean": "mean avg ave aver average av avr μ promedio media medio moyen moyenne "
    "avarage averge sredni srednia",
    "median": "median med",
    "std": "std sd stdev stddev stdv σ desviacion desvio",
    "dev": "dev deviation",
    "gap": "gap rpd pd prd pe re er rpe excess",
    "pct": "% pct percent percentage relative rel",
    "error": "error err erro erreur diff difference above over δ ∆",
    "ratio": "ratio razao",
    "optimum": "opt optimum optima optimal optimality bks bkr bkv bk optimo otimo otima",
    "known": "known tsplib",
    "seconds": "time times runtime runtimes cpu cputime elapsed duration seconds sec secs "
    "wall tiempo tempo temps zeit czas waktu detik segundos seg",
    "milliseconds": "ms msec milliseconds",
    "microseconds": "μs us microseconds",
    "nanoseconds": "ns nanoseconds",
    "minutes": "minutes",
    "iterations": "iterations iteration iter iters generations generation",
    "variance": "variance var",
    "success": "success sr hits",
    "evaluations": "evaluations evals nfe fes",
    "runs": "runs trials",
    "speedup": "speedup",
    "cost": "cost costs length lengths len tour solution sol value val distance dist result "
    "results case cases "
    "found obtained reported path route weight objective obj fitness ub distancia costo custo "
    "cout longueur kosten solucao solucion resultado solusi wynik koszt",
    "": "of s rate standard total final to from vs the in execution exec running run "
    "computation computational computing approximation approx",
}
_MEANING = {word: meaning for meaning, words in _WORDS.items() for word in words.split()}
_MEANING |= dict.fromkeys("pdb pdbest peb brpd bpd bre".split(), "best gap")
_MEANING |= dict.fromkeys("pdm pda pdav pdavg peav peavg arpd apd are mre".split(), "mean gap")
_MEANING |= dict.fromkeys("pdw pew wrpd wre".split(), "worst gap")
_QUALIFIERS = ("mean", "median", "worst", "min", "best")  # "mean best" is a mean
_UNITS = ("nanoseconds", "microseconds", "milliseconds", "minutes", "seconds")

_SUBSCRIPT = r"(?:_ ?)?(?=(?:min|max|avg|ave|mean|best|worst|opt)(?![a-z]))"
_SYMBOLS = (  # as in L_min, f*, t_avg and T(s)
    (re.compile(rf"(?<![\w-])[lcfzd]{_SUBSCRIPT}"), "cost "),
    (re.compile(rf"(?<![\w-])t(?:{_SUBSCRIPT}|\s*(?=[(\[/]\s*[mμn]?s))"), "time "),
    (re.compile(r"^[lcfzd]_?\^?[*⋆∗]$"), "optimum"),
    (re.compile(r"[(\[]min[)\]]"), " minutes"),
    (re.compile(r"\bs\.d\b|\bst\.? ?dev|\bstandard[ _]?dev(iation)?"), "std"),
    (re.compile(r"/\s*(?=opt|bks)"), " ratio "),
)
_STRATEGY = re.compile(r"(fit|first|improve\w*|insert\w*|neighbou?r|spanning|match\w*)\b", re.I)
_TOKEN = re.compile(r"[^\W_]+|[%∆]")
_MARKUP = re.compile(
    r"<sup>.{0,80}?</sup>|</?(?:[bius]|strong|em|su[bp]|span|code|mark)(?: [^<>]{0,200})?>"
    r"|\*\*|__|`|\\(?:textbf|mathbf|text|mathrm)|\\(?=[%_*])|[{}$]"
)
_POWER = re.compile(r"(?<=[0-9]) ?(?:[×x·*]|\\times) ?10(?:\^([-+−]?[0-9]+)|([⁻⁰¹²³⁴-⁹]+))")
_MARKS = re.compile(r"^[*_]+|(?<=[0-9)%])\s*(?:[*_†‡§⋆∗★ᵃᵇᶜ¹²³+=≈↑↓−-]+|[x×]|km|\([+=≈−-]\))$")
# "7542 (optimal)" and "7542 ✅", but not "7542 (sec)"
_REMARK = re.compile(
    r"(?<=[0-9%])\s*(?:\((?!sec|min|ms)[^\W\d][^()0-9]{2,}\)|[☀-➿⭐🌀-🫿]\ufe0f?)$"
)
_LAST_SIGN = re.compile(r"(?<=[0-9])[^\w\s.,%)\]±…]$")  # what copying may make of a dagger
_TICKS = frozenset("✓✔✗✘✅❌")  # in place of a result: the optimum was reached, or the run failed
_TIME_UNIT = re.compile(r"(?<=[0-9])\s?(?:[mµμn]?s|sec|min|h)$")
_PAIR = re.compile(r"(.*?)\s*(?:(±|\+/?-|\\pm|/)\s*(.+)|[(\[]\s*(±?)\s*(.+?)\s*[)\]])")
_AROUND_A_NAME = re.compile(
    r"^(.*[/\\])|^[0-9]+\. |(\.[a-z]{2,4})+$", re.I
)  # folder, number, endings
_INSTANCE = "instances?|instancia|instanz|problem|input|data|tsplib|tsp|实例|算例"
_BESIDE_A_NAME = re.compile(f"^({_INSTANCE})|({_INSTANCE})$")
_AFTER_A_FILE = re.compile(r"(?<=\.tsp) [a-z]\S*$", re.I)  # the method in "eil51.tsp NN+2opt"
_PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")


@lru_cache(maxsize=4096, typed=True)
def unmarked(text: str) -> str:
    """A cell without the bold type and the links of Markdown, HTML or LaTeX."""
    if isinstance(text, Stored) or len(text) > 5 * LONGEST or _PLAIN.fullmatch(text):
        return text
    return " ".join(unmarked_line(text).split())


def unmarked_line(text: str) -> str:
    """Text without markup, and with 1.08e5 for 1.08 × 10⁵."""
    text = re.sub(r"\[([^\[\]]*)\]\([^()]*\)", r"\1", html.unescape(text))
    text = _MARKUP.sub("", re.sub(r"<br ?/?>", " ", text))
    return _POWER.sub(lambda m: "e" + unicodedata.normalize("NFKC", m[1] or m[2]), text)


def _folded(text: str) -> str:
    """Text in lower case, without accents."""
    letters = unicodedata.normalize("NFKD", text.lower())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=4096)
def meanings(label: str) -> frozenset[str] | None:
    """The meanings of all the words of a label, or None if one of them is unknown."""
    if len(label) > LONGEST:
        return None
    text = _folded(label)
    for symbol, word in _SYMBOLS:
        text = symbol.sub(word, text)
    found = []
    for token in _TOKEN.findall(text):
        # Words also come glued together, as in RelErr and Gapavg.
        halves = ((token[:k], token[k:]) for k in range(3, len(token) - 2))
        glued = next((pair for pair in halves if all(map(_MEANING.get, pair))), (token,))
        for word in (token,) if token in _MEANING else glued:
            if word not in _MEANING:
                return None
            found += _MEANING[word].split()
    return frozenset(found)


@lru_cache(maxsize=4096)
def role(heading: str) -> str | None:
    """What a column with this heading holds, if it is not an algorithm's results."""
    if heading == "#":
        return "label"
    if re.match(r"[#%0-9]", heading) or "%" in heading:  # "#opt" counts hits, "2-opt" is a method
        return "size" if role(heading[1:LONGEST]) == "size" else None
    bare = re.sub(r"[(\[].*", "", heading[:LONGEST])
    letters = re.sub(r"[\W_]", "", _folded(bare))
    for name, words in _ROLES.items():
        if re.fullmatch(words, letters):
            return name
    found = meanings(bare) or frozenset()
    if found & {"optimum", "known"} and found <= {"optimum", "known", "best", "cost"}:
        return "optimum"
    return None


@lru_cache(maxsize=4096)
def statistic(label: str) -> str | None:
    """Our name for the statistic that a label such as "Avg. time (s)" means, if it is one.

    A cost that is not said to be the best, the mean or the like is a "value".
    """
    found = meanings(label)
    if not found or found >= {"min", "worst"} or found >= {"best", "worst"}:
        return None
    which = next((word for word in _QUALIFIERS if word in found), "").replace("min", "best")
    rest = found - {*_QUALIFIERS, "cost"}
    prefix = f"{which}_" if which else ""
    if rest & {"gap", "pct", "error", "dev", "ratio"} and rest != {"pct", "optimum"}:
        rest -= {"optimum", "known"}  # as in "gap to the optimum"
    if rest & {"optimum", "known"}:
        return None
    if unit := next((unit for unit in _UNITS if unit in rest), ""):
        return f"{unit}_std" if "std" in rest else prefix.removeprefix("mean_") + unit
    if "std" in rest and rest <= {"std", "dev", "gap", "pct"}:
        return "std_pct" if rest & {"pct", "gap"} else "std"
    if rest and rest <= {"gap", "pct", "dev", "error", "ratio"}:
        if rest == {"pct"} and not which:
            return "pct"
        if "ratio" in rest:
            return f"{prefix}ratio"
        return f"{prefix}gap_pct" if rest & {"gap", "pct"} else f"{prefix}error"
    if rest == {"iterations"}:
        return prefix.removeprefix("mean_") + "iterations"
    return "_".join(filter(None, [which, *sorted(rest)])) or "value"


@lru_cache(maxsize=4096)
def statistics(label: str) -> tuple[str, ...]:
    """The one statistic in a label, the two in "mean ± std" or "best (mean)", or none."""
    single, pair = statistic(label), _PAIR.fullmatch(label[:LONGEST])
    if pair and not re.search(r"[(\[]\s*(%|[mµμnu]?s|sec|seconds|min)\s*[)\]]$", label, re.I):
        first, second = statistic(pair[1]), statistic(pair[3] or pair[5])
        if first in ("best", "mean", "worst", "median") and second not in (None, "value"):
            return first, str(second)
        if first == "value" and second in ("std", "gap_pct", "seconds"):
            return first, str(second)
    return (single,) if single else ()


@lru_cache(maxsize=4096)
def named_statistics(label: str) -> tuple[str, ...]:
    """Like `statistics`, for a label that is known to be one: any other keeps its own words."""
    if role(label) == "optimum":
        return ("optimum",)
    if label.lower() == "number":  # of iterations, beside a row of times
        return ("iterations",)
    return statistics(label) or (re.sub(r"\W+", "_", label.lower()).strip("_") or "value",)


@lru_cache(maxsize=4096)
def split_heading(heading: str) -> tuple[str, str]:
    """The algorithm and the words for a statistic in "GA best", "Mean (GA)" or "GA"."""
    tokens = list(_TOKEN.finditer(heading[:LONGEST]))
    for token in tokens:
        name, rest = heading[: token.start()], heading[token.start() :]
        if name.endswith(("(", "[")):
            name, rest = name[:-1], re.sub(r"[)\]]$", "", rest)
        counted = re.search(r"\b[0-9]+ $", name) and statistic(rest) in ("iterations", "runs")
        is_move = name and token[0].lower() == "opt"  # as in "2-opt gap"
        if statistics(rest) and not counted and not is_move:
            return name.strip(" _.-:,/"), rest
    for token in reversed(tokens[1:]):
        words, name = heading[: token.start()], heading[token.start() :]
        if words.endswith(("(", "[")):
            words, name = words[:-1], name.rstrip(")]")
        is_name = "-" in words or _STRATEGY.match(name)  # "Max-Min Ant System", "Best Fit"
        if not is_name and statistics(words):
            return name, words
    return heading, ""


@cache
def _spellings() -> dict[str, str]:
    return {name.lower(): name for name in known_names()}


@lru_cache(maxsize=4096)
def is_known(label: str) -> bool:
    """Whether a label names an instance of TSPLIB or of the catalogue."""
    return not _PLAIN.fullmatch(label) and instance(label)[0].lower() in _spellings()


def may_be_instance(label: str) -> bool:
    """Whether a label is a known instance, or is formed like one, as a misprinted name is."""
    return is_known(label) or bool(re.fullmatch(r"[A-Za-z]{2,8}[0-9]{2,5}", label))


def instances_in(text: str) -> set[str]:
    """The known instances that a caption or a page mentions."""
    words = re.findall(r"(?<![a-z0-9])([a-z]{1,8})[ _-]?([0-9]{2,5})(?![0-9]|-[a-z])", text.lower())
    return {_spellings()[a + b] for a, b in words if a + b in _spellings()}


@lru_cache(maxsize=4096)
def instance(label: str) -> tuple[str, str]:
    """The instance in a label such as "Eil51 (426)" or "data/eil51.tsp", and any optimum in it."""
    if len(label) > 2 * LONGEST:
        return label, ""
    name, optimum = label, ""
    if found := re.fullmatch(r"(.*?)\s*[(\[]\s*(?:(\w+)\.?\s*[=:]\s*)?(.*?)\s*[)\]]", label):
        cities = re.fullmatch(r"([0-9]+) (?:cities|nodes)", found[3])
        if is_number(found[3]) or not found[3] or (cities and is_whole(found[1], cities[1])):
            name = found[1]
            optimum = (
                found[3] if is_number(found[3]) and role(found[2] or "opt") == "optimum" else ""
            )
    name = _AFTER_A_FILE.sub("", name)
    compact = re.sub(r"[\s_*†‡'-]", "", _AROUND_A_NAME.sub("", name))
    if re.fullmatch(r"(overall|total)?(average|avg|ave|mean)s?[.:]?", compact, re.I):
        return "average", ""
    bare = _BESIDE_A_NAME.sub("", _folded(compact))
    compact = bare if bare in _spellings() and compact.lower() not in _spellings() else compact
    name = _spellings().get(compact.lower(), name)
    is_size = re.findall(r"[0-9]+$", compact) == [optimum]
    is_citation = optimum and possible_metrics(name) and max(sizes(optimum)) < lowest(name) / 2
    return name, "" if is_size or is_citation else optimum


def size_of(name: str) -> int:
    """The number of cities, which ends the name of each TSPLIB instance."""
    return int(re.findall("[0-9]+", f"0 {name}")[-1])


def is_whole(name: str, cities: str) -> bool:
    """Whether so many cities are the whole instance, give or take the start."""
    return abs(float(cities) - size_of(name)) <= 1


@cache
def optima_of(name: str) -> tuple[float, ...]:
    """An instance's optimum, or a bound on it, under each of its metrics."""
    return tuple(filter(None, (known_lower_bound(name, m) for m in possible_metrics(name))))


def lowest(name: str) -> float:
    """The least cost of a known instance under any metric."""
    return min(optima_of(name))


def sizes(number: str) -> set[float]:
    """What a number may be before the table's decimal mark is known: 1,234 is two numbers."""
    if isinstance(number, Stored):
        return {float(number)}
    return {float(with_mark(number, mark)) for mark in ".," if is_number(number, mark)}


class Figures(NamedTuple):
    """The one or two numbers in a cell, as printed but for a per cent sign or a unit of time."""

    first: str
    second: str = ""
    joint: str = ""  # "±", "(", "/" or a space
    percent: tuple[bool, bool] = (False, False)
    is_time: bool = False


def figures(cell: str) -> Figures | None:
    """The numbers in a cell; none of them in a blank or a dash; None if it is something else."""
    if _PLAIN.fullmatch(cell):
        return Figures(cell)
    if not cell or cell.lower() in MISSING or cell in _TICKS:
        return Figures("")
    if len(cell) > LONGEST:
        return None
    text = cell
    for mark in (_REMARK, _MARKS, _LAST_SIGN):
        text = mark.sub("", text)
    text, is_time = _TIME_UNIT.subn("", text)
    parts, joint = [text, ""], ""
    if not is_number(text) and (pair := _PAIR.fullmatch(text)):
        parts = [_MARKS.sub("", pair[1]), pair[3] or pair[5]]
        joint = "/" if pair[2] == "/" else "±" if pair[2] or pair[4] else "("
        parts[1] = parts[1].partition(", ")[0]  # "428 (0.5%, 1.2 s)"
    elif side_by_side := re.fullmatch(r"([0-9]+\.[0-9]+) ([0-9]*\.[0-9]+)", text):
        parts, joint = list(side_by_side.groups()), " "
    elif with_gap := re.fullmatch(r"([0-9.,]+) ([-+]?[0-9.,]+ ?%)", text):
        parts, joint = list(with_gap.groups()), "("
    first, second = ("" if part.lower() in MISSING else part.rstrip(" %") for part in parts)
    if not (first or second) or not all(is_number(part) for part in (first, second) if part):
        return None
    percent = parts[0].endswith("%"), parts[1].endswith("%")
    first = Stored(first) if isinstance(cell, Stored) else first
    return Figures(first, second, joint, percent, bool(is_time))


@lru_cache(maxsize=4096)
def has_number(cell: str) -> bool:
    """Whether a cell holds one or two numbers and nothing else."""
    found = figures(cell)
    return found is not None and bool(found.first)
