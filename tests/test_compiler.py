"""The compile cache mends itself, and numba's public interface gives the same runs."""

import os
import subprocess
import sys

import numba
import numpy as np

import tspkit
from tspkit._compiler.draws import draw_into
from tspkit.search.random import generator

SOLVE = """
import tspkit
from tspkit.methods.table import METHODS
cost = tspkit.solve("gr17", "random", evaluations=50).cost
print(cost, METHODS["random"].function.stats.cache_misses.total())
"""


def solve_with(home, prelude=""):
    """The cost, and how many kernels had to be compiled."""
    env = os.environ | {"HOME": str(home), "USERPROFILE": str(home), "TSPKIT_CACHE": "~/cache"}
    cost, misses = subprocess.check_output([sys.executable, "-c", prelude + SOLVE], env=env).split()
    return float(cost), int(misses)


def test_damaged_files_are_compiled_anew_and_whole_ones_are_not(tmp_path):
    cost = tspkit.solve("gr17", "random", evaluations=50).cost
    public = "from tspkit._compiler import linking; linking.IS_PINNED = False"
    assert solve_with(tmp_path, public) == (cost, 1)
    assert solve_with(tmp_path) == (cost, 0)
    [index], [code] = (tmp_path / "cache").rglob("*.nbi"), (tmp_path / "cache").rglob("*.nbc")
    index.write_bytes(index.read_bytes()[:100])
    data = code.read_bytes()
    code.write_bytes(data[:500] + bytes(2000) + data[2500:])  # still a pickle, but of other code
    assert solve_with(
        tmp_path,
        "import tspkit.methods.table as t; t.METHODS['random'].function\n"
        f"import os; assert not os.path.exists({str(code)!r})",
    ) == (cost, 1)


def test_compiled_draws_are_numpys_and_leave_its_generator_where_it_would_be():
    compiled = numba.njit(lambda rng, out: draw_into(rng, out))
    for seed, count in enumerate([0, 1, 1000]):
        rng, out = generator(seed), np.empty(count)
        compiled(rng, out)
        assert [*out, rng.random()] == generator(seed).random(count + 1).tolist()
