"""The named instances: which there are, where their files are, and how to get the missing ones."""

import difflib
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from tspkit import paths
from tspkit.errors import InputError, MissingData

_SHIPPED = """
    a280 ali535 att48 att532 bayg29 bays29 berlin52 bier127 brazil58 brg180 burma14 ch130 ch150
    d1291 d1655 d198 d493 d657 dantzig42 eil101 eil51 eil76 fl1400 fl1577 fl417 fri26 gil262 gr120
    gr137 gr17 gr202 gr21 gr229 gr24 gr431 gr48 gr666 gr96 hk48 kroA100 kroA150 kroA200 kroB100
    kroB150 kroB200 kroC100 kroD100 kroE100 lin105 lin318 nrw1379 oliver30 p654 pcb1173 pcb442
    pr1002 pr107 pr124 pr136 pr144 pr152 pr226 pr264 pr299 pr439 pr76 rat195 rat575 rat783 rat99
    rd100 rd400 rl1304 rl1323 rl1889 si175 st70 swiss42 ts225 tsp225 u1060 u1432 u159 u1817 u574
    u724 ulysses16 ulysses22 vm1084 vm1748
""".split()
_LARGE = ("d2103", "fl3795", "fnl4461", "brd14051")
# The rest of TSPLIB's symmetric instances, but for linhp318, which has a fixed edge.
_OTHERS = """
    si535 pa561 dsj1000 si1032 u2152 u2319 pr2392 pcb3038 rl5915 rl5934 pla7397 rl11849 usa13509
    d15112 d18512 pla33810 pla85900
""".split()
BERTH_VESSELS = 60

_RAW = "https://raw.githubusercontent.com"
ADDRESSES = {
    "tsp": f"{_RAW}/mastqe/tsplib/775541365dc3f7f3cd6faa8d0e206036d2c45e0e/",
    "berth": f"{_RAW}/mtknack/TCC/1f9fd6cc8bdc47d29f620994e023be841f88377a/instancias_moccia/",
}
CHECKSUMS = paths.DATA / "instances" / "downloads.sha256"
FINGERPRINTS = paths.DATA / "instances" / "numbers.sha256"
TIMEOUT_SECONDS = 30


@dataclass(frozen=True)
class Entry:
    """A named instance. `size` counts cities or vessels."""

    name: str
    problem: str  # "tsp" or "berth"
    size: int
    origin: str  # "shipped", "download" or "generated"

    @property
    def file(self) -> str:
        """A download's path within the data folder."""
        return f"tsplib/{self.name}.tsp" if self.problem == "tsp" else f"berth/{self.name}"


def _cities(name: str, origin: str) -> Entry:
    return Entry(name, "tsp", int(re.sub(r"\D", "", name)), origin)


_ENTRIES = (
    *sorted((_cities(name, "shipped") for name in _SHIPPED), key=lambda e: (e.size, e.name)),
    *(_cities(name, "download") for name in (*_LARGE, *_OTHERS)),
    *(Entry(f"i{k:02}", "berth", BERTH_VESSELS, "download") for k in range(1, 31)),
    *(Entry(f"gen{k:02}", "berth", BERTH_VESSELS, "generated") for k in range(1, 6)),
)
CATALOGUE = {entry.name: entry for entry in _ENTRIES}
NEEDED = (*_LARGE, *(f"i{k:02}" for k in range(1, 31)))  # the downloads that the papers use
_BY_LOWER_CASE = {name.lower(): name for name in CATALOGUE}


def canonical(name: str) -> str | None:
    """The catalogue's spelling of a name given in any letter case, or None if it has none."""
    return _BY_LOWER_CASE.get(name.strip().lower())


def unknown_instance(kind: str, name: str) -> InputError:
    """The error for a name that the catalogue lacks, with the nearest few that it has."""
    near = difflib.get_close_matches(name.strip().lower()[:50], _BY_LOWER_CASE, n=4, cutoff=0.5)
    hint = f"the nearest names are {', '.join(_BY_LOWER_CASE[n] for n in near)}; " if near else ""
    return InputError(f"unknown {kind} {name!r}; {hint}`tspkit data list` shows all names")


def entry(name: str) -> Entry:
    """The entry of this name, or an error that names the nearest ones."""
    if (spelt := canonical(name)) is None:
        raise unknown_instance("instance", name)
    return CATALOGUE[spelt]


def data_folders() -> list[Path]:
    """Where downloads are looked for. `fetch` writes to the first."""
    chosen = os.environ.get("TSPKIT_DATA")
    return [*([Path(os.path.expanduser(chosen))] if chosen else []), paths.cache_folder() / "data"]


def _find(wanted: Entry) -> Path | None:
    if wanted.origin == "shipped":
        return paths.DATA / "instances" / f"{wanted.name}.tsp"
    places = (folder / wanted.file for folder in data_folders())
    return next((place for place in places if os.path.isfile(place)), None)


def available(name: str) -> bool:
    """Whether the catalogue has this instance and it needs no download."""
    found = CATALOGUE.get(canonical(name) or "")
    return found is not None and (found.origin != "download" or _find(found) is not None)


def locate(name: str) -> Path:
    """The file of a shipped or fetched instance."""
    wanted = entry(name)
    if (path := _find(wanted)) is None:
        raise MissingData(
            f"{wanted.name} is not shipped: run `{fetch_command(name)}`, or set TSPKIT_DATA to a "
            f"folder that holds {wanted.file}"
        )
    return path


def fetch_command(name: str) -> str:
    """The command that downloads this instance."""
    spelt = entry(name).name
    return "tspkit data fetch" if spelt in NEEDED else f"tspkit data fetch {spelt}"


def checksum(wanted: Entry) -> str:
    """The SHA-256 of a download."""
    lines = CHECKSUMS.read_text(encoding="ascii").splitlines()
    return {file: digest for digest, file in map(str.split, lines)}[wanted.file]


def fingerprints() -> dict[str, str]:
    """`named.fingerprint` of each TSPLIB download, by which any copy of it is known."""
    lines = FINGERPRINTS.read_text(encoding="ascii").splitlines()
    return {name: digest for digest, name in map(str.split, lines)}


def fetch(names: Iterable[str] | str | None = None) -> list[Path]:
    """Download instances that are not shipped.

    A file that is already there with the right checksum is kept; a damaged one is replaced.

    Parameters
    ----------
    names
        One catalogue name or several. The default is all that the five papers need.

    Returns
    -------
    The files of those instances that are downloads.

    Examples
    --------
    >>> import tspkit
    >>> tspkit.fetch("eil51")  # it is shipped, unlike "pr2392"
    []
    """
    if isinstance(names, str):
        names = [names]
    wanted = [entry(name) for name in (NEEDED if names is None else names)]
    return [_download(each) for each in wanted if each.origin == "download"]


def _download(wanted: Entry) -> Path:
    import pooch

    digest, target = checksum(wanted), data_folders()[0] / wanted.file
    address = ADDRESSES[wanted.problem] + target.name
    pooch.get_logger().setLevel("WARNING")
    try:
        if (found := _find(wanted)) and pooch.file_hash(str(found)) == digest:
            return found
        downloader = pooch.HTTPDownloader(timeout=TIMEOUT_SECONDS)
        pooch.retrieve(address, digest, target.name, target.parent, downloader=downloader)
    except OSError as error:
        if not hasattr(error, "response"):  # the errors of pooch's HTTP client have one
            raise InputError(
                f"cannot write {target} ({error.strerror or error}); "
                "set TSPKIT_DATA to a folder that you can write to"
            ) from error
        answer = error.response
        cause = "no connection" if answer is None else f"status {answer.status_code}"
        raise MissingData(
            f"cannot download {address} ({cause}); check the network, or copy the file to {target}"
        ) from error
    except ValueError as error:
        raise MissingData(f"{address} has the wrong checksum, so it was not kept") from error
    return target
