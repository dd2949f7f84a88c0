"""A released import path. `load` is `tspkit.load`."""

from tspkit.extras.files.load import load as load
from tspkit.problems.named import fingerprint as fingerprint
