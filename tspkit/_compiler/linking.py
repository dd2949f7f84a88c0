"""Let compiled code call a plain function.

On the version of numba that requirements.txt pins, shortcut.py does so and compiles sooner. Any
other version gets numba's public interface, which gives the same runs.
"""

from collections.abc import Callable
from typing import Any

import numba
from numba.extending import overload

IS_PINNED = numba.__version__.startswith("0.68.")


def link(function: Callable[..., Any], choose: Callable[..., Any], **options: Any) -> None:
    """In compiled code, a call of `function` is a call of `choose(*types of the arguments)`."""
    options |= {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    if IS_PINNED:
        from tspkit._compiler import shortcut

        shortcut.overload(function, choose, options)
    else:
        overload(function, jit_options=options, strict=False)(choose)  # type: ignore[arg-type]
