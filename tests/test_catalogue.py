"""Named instances, and fetching those that are not shipped from a server on loopback."""

import hashlib
import re
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from tspkit.errors import InputError, MissingData
from tspkit.extras.files.load import load
from tspkit.paths import DATA
from tspkit.problems import catalogue
from tspkit.problems.optima import optimum_of
from tspkit.problems.readers.text import GuessWarning

# Small stand-ins for two downloads.
FILES = {
    "tsplib/d2103.tsp": b"EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n",
    "berth/i01": b"3 1\n5 6 7\n0 90\n1 2 3\n90 90 90\n",
}


@pytest.mark.parametrize("name", catalogue.CATALOGUE)
def test_every_entry_loads(name):
    if not catalogue.available(name):
        pytest.skip("needs `tspkit data fetch`")
    entry, found = catalogue.entry(name), load(name.upper())
    assert (found.name, found.problem, found.size) == (name, entry.problem, entry.size)
    assert found.catalogued


def test_the_catalogue_lists_exactly_the_shipped_files_and_the_checksums():
    entries = catalogue.CATALOGUE.values()
    shipped = {path.stem for path in (DATA / "instances").glob("*.tsp")}
    assert shipped == {entry.name for entry in entries if entry.origin == "shipped"}
    summed = re.findall(r"^[0-9a-f]{64} +(\S+)$", catalogue.CHECKSUMS.read_text(), re.M)
    assert set(summed) == {entry.file for entry in entries if entry.origin == "download"}


def test_unknown_names_and_files(tmp_path):
    with pytest.raises(InputError, match="or file 'eil52'; the nearest names are eil51, "):
        load("eil52")
    for path in (tmp_path / "absent.tsp", tmp_path):
        with pytest.raises(InputError, match="cannot be read"):
            load(path)


def test_only_the_true_data_get_the_optimum(tmp_path):
    text, path = catalogue.locate("eil51").read_text(), tmp_path / "copy.tsp"
    path.write_text(text)
    assert optimum_of(load(path)) == 426
    path.write_text(text.replace("1 37 52", "1 37 53"))
    assert optimum_of(load(path)) is None


def test_a_name_means_the_catalogue_before_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "eil51").write_text("1,2\n")
    with pytest.warns(GuessWarning, match="write ./eil51"):
        assert load("eil51").size == 51
    assert load("./eil51").size == 1


@pytest.fixture
def server(tmp_path, monkeypatch):
    """A server of `server.files` that logs `server.asked`, and an empty data folder."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            served.asked.append(self.path)
            body = served.files.get(self.path[1:])
            self.send_response(404 if body is None else 200)
            self.end_headers()
            self.wfile.write(body or b"")

        def log_message(self, *_):
            pass

    served = HTTPServer(("127.0.0.1", 0), Handler)
    served.files, served.asked = dict(FILES), []
    root = f"http://127.0.0.1:{served.server_port}"
    sums = (f"{hashlib.sha256(body).hexdigest()}  {file}\n" for file, body in FILES.items())
    (tmp_path / "sums").write_text("".join(sums))
    monkeypatch.setattr(catalogue, "CHECKSUMS", tmp_path / "sums")
    monkeypatch.setattr(
        catalogue, "ADDRESSES", {"tsp": f"{root}/tsplib/", "berth": f"{root}/berth/"}
    )
    monkeypatch.setenv("TSPKIT_DATA", str(tmp_path / "data"))
    monkeypatch.setenv("TSPKIT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    threading.Thread(target=served.serve_forever, args=(0.01,), daemon=True).start()
    yield served
    served.shutdown()
    served.server_close()


def test_fetch_gets_what_is_missing_once(server, tmp_path):
    with pytest.raises(MissingData, match="d2103 is not shipped: run `tspkit data fetch`"):
        load("d2103")
    for _ in range(2):
        assert catalogue.fetch(["D2103", "eil51", "i01"]) == [tmp_path / "data" / f for f in FILES]
    assert server.asked == [f"/{file}" for file in FILES]
    assert (load("d2103").cost([0, 1]), load("i01").size) == (10, 3)


def test_fetch_uses_the_cache_without_tspkit_data(server, tmp_path, monkeypatch):
    monkeypatch.delenv("TSPKIT_DATA")
    assert catalogue.fetch("i01") == [tmp_path / "cache" / "data" / "berth" / "i01"]
    assert catalogue.available("i01")


def test_a_damaged_file_is_refused_and_then_replaced(server):
    (path,) = catalogue.fetch("i01")
    path.write_bytes(FILES["berth/i01"].replace(b"5", b"4"))
    with pytest.raises(MissingData, match="wrong checksum; `tspkit data fetch` replaces it"):
        load("i01")
    catalogue.fetch("i01")
    assert load("i01").handling[0, 0] == 5


@pytest.mark.parametrize(("body", "message"), [(b"other", "wrong checksum"), (None, "status 404")])
def test_a_failed_download_leaves_no_file(server, tmp_path, body, message):
    server.files["berth/i01"] = body
    with pytest.raises(MissingData, match=message):
        catalogue.fetch("i01")
    assert not [path for path in (tmp_path / "data").rglob("*") if path.is_file()]


def test_fetch_without_a_connection_says_where_to_copy_the_file(server):
    server.shutdown()
    server.server_close()
    with pytest.raises(MissingData, match="no connection.*copy the file to .*i01"):
        catalogue.fetch("i01")


def test_fetch_into_a_folder_that_cannot_be_made(server, tmp_path):
    (tmp_path / "data").write_text("a file")
    with pytest.raises(InputError, match="cannot write .* set TSPKIT_DATA"):
        catalogue.fetch("i01")
