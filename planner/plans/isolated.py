"""Solves in a child process, which can be killed when a library ignores Stop, and may crash on its own."""

import multiprocessing
import os
import pickle
import signal
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from multiprocessing.connection import Connection

from planner.errors import Cancelled, WatchbillError
from planner.plans.running import Request, Update, updates
from planner.plans.scoring import Result
from planner.scenario.model import Backdrop
from planner.solving.budget import Budget

POLL_S = 0.05
# The child takes longer than this to start. Packing the site at once would only hold up a window's repaint.
START_S = 0.15
# How long the child may take to hand in its last plan, after Stop and after the time limit.
STOP_GRACE_S = 0.5
LIMIT_GRACE_S = 1.5

Watcher = Callable[[str, Result | None], object]


class SolverDied(WatchbillError):
    """The solver ended without finishing. `result` is its best plan until then, if it had one."""

    def __init__(self, message: str, result: Result | None) -> None:
        super().__init__(message)
        self.result = result


def solve_isolated(request: Request, budget: Budget, watch: Watcher, polite: bool = False) -> Result:
    """Blocks until the budget ends or the plan is optimal, telling `watch` each stage and the best plan.

    A `polite` solver gives way to other programs, such as the window, when every core is busy.
    """
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    child = context.Process(target=_child, args=(theirs, polite), daemon=True)
    with _sheltered_from_ctrl_c():
        child.start()
    theirs.close()
    result: Result | None = None
    deadline = None
    site = replace(request.scenario, backdrop=Backdrop(), plans=(), rosters=())
    # Sending blocks until the child has started, which must not keep Stop waiting.
    sender = threading.Timer(
        START_S, _send, args=(ours, (replace(request, scenario=site), budget.seconds, budget.began))
    )
    sender.start()
    try:
        while True:
            if budget.stopped() and deadline is None:
                deadline = time.monotonic() + STOP_GRACE_S
                if sender.is_alive():
                    break
                _send(ours, "stop")
            overdue = result is not None and budget.elapsed() > budget.seconds + LIMIT_GRACE_S
            if overdue or (deadline and time.monotonic() > deadline):
                break
            if ours.poll(POLL_S):
                message = ours.recv()
                if message is None:
                    break
                if isinstance(message, Update):
                    result = message.applied_to(result)
                    watch(message.stage, result)
                elif isinstance(message, WatchbillError) and result is None:
                    raise message
                else:
                    raise SolverDied(f"the solver failed: {message}", result)
    except (EOFError, ConnectionError) as error:
        raise SolverDied("the solver ended without warning; it may have run out of memory", result) from error
    finally:
        child.kill()
        child.join()
        child.close()
        sender.cancel()
        sender.join()
        ours.close()
    if result is None:
        raise Cancelled
    return result


def _send(pipe: Connection, message: object) -> None:
    # A child that is gone shows itself at the next read.
    with suppress(OSError):
        pipe.send(message)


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


def _child(pipe: Connection, polite: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if polite and hasattr(os, "nice"):
        os.nice(15)
    try:
        request, seconds, began = pipe.recv()
    except (EOFError, OSError, pickle.UnpicklingError):
        return
    stop = threading.Event()
    threading.Thread(target=_listen, args=(pipe, stop), daemon=True).start()
    try:
        for update in updates(request, Budget(seconds, stop.is_set, began)):
            _send(pipe, update)
        _send(pipe, None)
    except WatchbillError as error:
        _send(pipe, error)
    except MemoryError:
        _send(pipe, "it ran out of memory")
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        _send(pipe, f"{error!r} in {place.name}, line {place.lineno}")


def _listen(pipe: Connection, stop: threading.Event) -> None:
    with suppress(EOFError, OSError):
        while pipe.recv():
            stop.set()
    os._exit(1)  # The parent is gone, and nobody wants the plan.
