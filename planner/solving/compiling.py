"""How hot code is compiled. Numba does not notice a change to a callee in another file, so kernels that call each
other share one."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.core.caching import FunctionCache

from planner.solving.step import COMPILER_LOG

F = TypeVar("F", bound=Callable[..., object])

# Numba compiles a function again for each narrow integer or literal that it is called with.
wide = cast(Callable[[object], int], np.int64)


class _Cache(FunctionCache):  # type: ignore[misc]
    """Numba's own would end the solve on a full disk, or on a damaged file."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(sig, data)


class _Herald(event.Listener):  # type: ignore[misc]
    def on_start(self, happening: Any) -> None:
        COMPILER_LOG.info("compiling %s", happening.data["dispatcher"].py_func.__name__)

    def on_end(self, happening: Any) -> None:
        pass


event.register("numba:compile", _Herald())


def _cached(function: F, **options: object) -> F:
    kernel = numba.njit(nogil=True, error_model="numpy", **options)(function)
    # With no folder to keep it in, each process compiles it afresh.
    with suppress(RuntimeError):
        kernel._cache = _Cache(function)
    return cast(F, kernel)


def compiled(function: F) -> F:
    # These kernels allocate nothing, so reference counting, which two threads would fight over, is off.
    return _cached(function, _nrt=False)


def allocating(function: F) -> F:
    return _cached(function)


def inlined(function: F) -> F:
    # A real call would copy every array header of the named tuples.
    return cast(
        F,
        numba.njit(error_model="numpy", forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False)(
            function
        ),
    )
