"""How hot code is compiled. Numba does not notice a change to a callee in another file, so kernels that call each
other share one."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba
import numpy as np

F = TypeVar("F", bound=Callable[..., object])

# Numba compiles a function again for each narrow integer or literal that it is called with.
wide = cast(Callable[[object], int], np.int64)


def compiled(function: F) -> F:
    # These kernels allocate nothing, so reference counting, which two threads would fight over, is off.
    return cast(F, numba.njit(cache=True, nogil=True, error_model="numpy", _nrt=False)(function))


def allocating(function: F) -> F:
    return cast(F, numba.njit(cache=True, nogil=True, error_model="numpy")(function))


def inlined(function: F) -> F:
    # A real call would copy every array header of the named tuples.
    return cast(
        F,
        numba.njit(error_model="numpy", forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False)(
            function
        ),
    )
