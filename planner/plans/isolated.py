"""Solves in a child process, which can be killed when a library ignores Stop, and may crash on its own."""

import logging
import pickle
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, replace

from planner.errors import Cancelled, WatchbillError
from planner.plans.children import POLL_S, Pipe, child_process, heed, send, send_up
from planner.plans.running import Request, Update, updates
from planner.plans.scoring import Result
from planner.scenario.model import Backdrop
from planner.solving.budget import Budget
from planner.solving.step import COMPILER_LOG

# The child takes longer than this to start. Packing the site at once would only hold up a window's repaint.
START_S = 0.15
# How long the child may take to hand in its last plan, after Stop and after the time limit.
STOP_GRACE_S = 0.5
LIMIT_GRACE_S = 1.5
SMALLER = "Close other programs, or try fewer targets or units"
BEGAN_COMPILING = "compiling"

Watcher = Callable[[str, Result | None], object]


class SolverDied(WatchbillError):
    """The solver ended without finishing. `result` is its best plan until then, if it had one."""

    def __init__(self, message: str, result: Result | None) -> None:
        super().__init__(message)
        self.result = result


@dataclass(frozen=True)
class _Crash:
    cause: str
    trace: str


def solve_isolated(
    request: Request,
    budget: Budget,
    watch: Watcher,
    polite: bool = False,
    compiling: Callable[[], object] = lambda: None,
) -> Result:
    """Blocks until the budget ends or the plan is optimal, telling `watch` each stage and the best plan.

    `compiling` is called, once at most, if some of the time is going on that.
    """
    result: Result | None = None
    deadline = None
    site = replace(request.scenario, backdrop=Backdrop(), plans=(), rosters=())
    # The sender is waited for after the child is killed, since that is what ends a send that is stuck.
    with ExitStack() as afterwards, child_process(_solve, polite) as pipe:
        # Sending blocks until the child has started, which must not keep Stop waiting.
        order = replace(request, scenario=site), budget.seconds, budget.began
        sender = threading.Timer(START_S, send, args=(pipe, order))
        sender.start()
        for tidy in (pipe.close, sender.join, sender.cancel):
            afterwards.callback(tidy)
        while True:
            if budget.stopped() and deadline is None:
                deadline = time.monotonic() + STOP_GRACE_S
                if sender.is_alive():
                    break
                send(pipe, "stop")
            overdue = result is not None and budget.elapsed() > budget.seconds + LIMIT_GRACE_S
            if overdue or (deadline and time.monotonic() > deadline):
                break
            try:
                if not pipe.poll(POLL_S):
                    continue
                message = pipe.recv()
            except (EOFError, OSError) as error:
                cause = f"the solver ended without warning; it may have run out of memory. {SMALLER}"
                raise SolverDied(cause, result) from error
            if message is None:
                break
            if isinstance(message, Update):
                result = message.applied_to(result)
                watch(message.stage, result)
            elif message == BEGAN_COMPILING:
                compiling()
            else:
                raise _failure(message, result)
    if result is None:
        raise Cancelled
    return result


def _failure(message: WatchbillError | _Crash, result: Result | None) -> WatchbillError:
    if isinstance(message, WatchbillError):
        return message if result is None else SolverDied(f"the solver failed: {message}", result)
    died = SolverDied(message.cause, result)
    if message.trace:
        died.add_note(message.trace)
    return died


def _solve(pipe: Pipe) -> None:
    try:
        request, seconds, began = pipe.recv()
    except (EOFError, OSError, pickle.UnpicklingError):
        return
    stop = heed(pipe)

    def announce(record: logging.LogRecord) -> bool:
        COMPILER_LOG.disabled = True
        send_up(pipe, BEGAN_COMPILING)
        return False

    COMPILER_LOG.setLevel(logging.INFO)
    COMPILER_LOG.addFilter(announce)
    try:
        for update in updates(request, Budget(seconds, stop.is_set, began)):
            send_up(pipe, update)
        send_up(pipe, None)
    except WatchbillError as error:
        send_up(pipe, error)
    except MemoryError:
        send_up(pipe, _Crash(f"the solver ran out of memory. {SMALLER}", ""))
    except Exception as error:
        send_up(pipe, _Crash(f"the solver failed with {type(error).__name__}", traceback.format_exc()))
