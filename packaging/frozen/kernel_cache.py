"""Where the bundle keeps what numba compiles.

A frozen module's file name is relative, so numba by itself would compile afresh in every working directory.
"""

import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path

from numba.core.caching import UserWideCacheLocator
from numba.misc.appdirs import AppDirs


@cache
def stamp() -> str:
    """The build's digest of the library's source, so that no other version's code is ever loaded."""
    return (Path(sys._MEIPASS) / "kernels.stamp").read_text(encoding="ascii")


class Locator(UserWideCacheLocator):
    def __init__(self, py_func: Callable[..., object], py_file: str) -> None:
        super().__init__(py_func, py_file)
        self._folder = Path(AppDirs("watchbill", appauthor=False).user_cache_dir, stamp(), py_func.__module__)

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return stamp()
