"""Child processes that can be killed at any moment, and that never outlive their parent."""

import ctypes
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from planner.errors import WatchbillError

# A `Connection`, or on Windows a `PipeConnection`.
Pipe = Any
POLL_S = 0.05
_sending = threading.Lock()


@contextmanager
def child_process(work: Callable[[Pipe], object], polite: bool) -> Iterator[Pipe]:
    """A `polite` child gives way to other programs, such as the window, when every core is busy."""
    context = multiprocessing.get_context("spawn")
    try:
        ours, theirs = context.Pipe()
        child = context.Process(target=_main, args=(work, theirs, polite), daemon=True)
        with _sheltered_from_ctrl_c():
            child.start()
    except OSError as error:
        raise WatchbillError(f"the solver cannot be started: {(error.strerror or str(error)).lower()}") from error
    theirs.close()
    try:
        yield ours
    finally:
        child.kill()
        child.join()
        child.close()


def send(pipe: Pipe, message: object) -> None:
    # A process that is gone shows itself at the next read.
    with suppress(OSError):
        pipe.send(message)


def send_up(pipe: Pipe, message: object) -> None:
    """For any thread of the child."""
    with _sending:
        send(pipe, message)


def heed(pipe: Pipe) -> threading.Event:
    """In the child: an event that any word from the parent sets."""
    told = threading.Event()

    def listen() -> None:
        with suppress(EOFError, OSError):
            while pipe.recv():
                told.set()
        os._exit(1)  # The parent is gone, and nobody wants the work.

    threading.Thread(target=listen, daemon=True).start()
    return told


def _main(work: Callable[[Pipe], object], pipe: Pipe, polite: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if polite:
        _give_way()
    # When memory runs out, Linux is to end this process, and not the one that holds the user's work.
    with suppress(OSError):
        Path("/proc/self/oom_score_adj").write_bytes(b"1000")
    work(pipe)


def _give_way() -> None:
    if sys.platform == "win32":
        system = ctypes.windll.kernel32
        system.SetPriorityClass(ctypes.c_void_p(system.GetCurrentProcess()), subprocess.BELOW_NORMAL_PRIORITY_CLASS)
    else:
        os.nice(15)


@contextmanager
def _sheltered_from_ctrl_c() -> Iterator[None]:
    """A terminal sends Ctrl+C to the child too, which inherits this mask and so leaves it to us."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # Starting it would lift the mask.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
