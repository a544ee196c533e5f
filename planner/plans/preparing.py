"""Compiles the searches ahead of a solve, in a child process, so that no time limit is spent on it."""

import threading
from collections.abc import Callable
from contextlib import closing, suppress
from functools import partial
from importlib import import_module

from planner.errors import Cancelled
from planner.missions.registry import KINDS
from planner.plans.children import POLL_S, Pipe, child_process, heed, send


class Preparer:
    """Each search is seen to once, however many threads ask for it."""

    def __init__(self) -> None:
        self._turns = {kind.warming: threading.Lock() for kind in KINDS.values()}
        self._seen: dict[str, bool] = {}

    def has_seen_to(self, kind: str) -> bool:
        return KINDS[kind].warming in self._seen

    def prepare(self, kind: str, stopped: Callable[[], bool]) -> bool:
        """Blocks until that kind's search is compiled, and says whether it went well."""
        module = KINDS[kind].warming
        while not self._turns[module].acquire(timeout=POLL_S):
            if stopped():
                raise Cancelled
        try:
            if module not in self._seen:
                self._seen[module] = _compile_apart(module, stopped)
            return self._seen[module]
        finally:
            self._turns[module].release()


def _compile_apart(module: str, stopped: Callable[[], bool]) -> bool:
    with suppress(EOFError, OSError), child_process(partial(_compile, module), polite=True) as pipe, closing(pipe):
        while not pipe.poll(POLL_S):
            if stopped():
                raise Cancelled
        return bool(pipe.recv())
    return False


def _compile(module: str, pipe: Pipe) -> None:
    heed(pipe)
    # A solve would meet the same fault, and report it.
    with suppress(Exception):
        import_module(module).compile_kernels()
        send(pipe, True)
