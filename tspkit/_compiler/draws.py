"""Many random numbers at once. A call into NumPy for each takes twice as long as making it."""

from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numpy.random import Generator

from tspkit._compiler.intrinsics import intrinsic
from tspkit._compiler.jit import STEP
from tspkit._compiler.linking import IS_PINNED, link


def draw_into(rng: Generator, out: np.ndarray) -> None:
    """Fill `out` with the next draws of `rng`, which must come from `random.generator`."""
    for k in range(len(out)):
        out[k] = rng.random()


@intrinsic
def _state(_: Any, bits: Any) -> Any:
    words = types.CPointer(types.uint64)

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        fields = cgutils.create_struct_proxy(bits)(context, builder, value=arguments[0])
        return builder.inttoptr(fields.state, context.get_value_type(words))

    return words(bits), emit


def _by_sfc64(rng: Generator, out: np.ndarray) -> None:
    """Doty-Humphrey's SFC64, on the four words of NumPy's own state."""
    state, word = _state(rng.bit_generator), np.uint64
    a, b, c, count = state[0], state[1], state[2], state[3]
    for k in range(len(out)):
        bits, turned = a + b + count, (c << word(24)) | (c >> word(40))
        a, b, c, count = b ^ (b >> word(11)), c + (c << word(3)), turned + bits, count + word(1)
        out[k] = np.int64(bits >> word(11)) * 2.0**-53
    state[0], state[1], state[2], state[3] = a, b, c, count


link(draw_into, lambda *_: _by_sfc64 if IS_PINNED else draw_into, **STEP)
