"""What the verbs have in common: file arguments and progress."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

import planner
from planner import files, wording
from planner.errors import InputError, about
from planner.progress import Progress

if TYPE_CHECKING:
    from planner.plans.scoring import Result
    from planner.scenario.model import Scenario

FILE = click.Path(path_type=Path)
LOG_EVERY_S = 5


def check_output(out: Path, *inputs: Path | None) -> None:
    for path in filter(None, inputs):
        if out.resolve() == path.resolve():
            raise InputError(f"{out}: writing there would overwrite an input. Choose another name.")
    files.check_writable(out)


def check_replaceable(out: Path, *, by_plan: bool = False, advice: str = "Choose another name.") -> bool:
    """Whether there is a scenario at `out`. It may give way only to another, and only if no results go with it."""
    if (old := _scenario_at(out)) and by_plan:
        raise InputError(f"{out}: this is a scenario, which a plan would overwrite. {advice}")
    if old.get("plans") or old.get("rosters"):
        raise InputError(f"{out}: it holds plans or rosters, which would be lost. {advice}")
    return bool(old)


def _scenario_at(path: Path) -> dict[str, object]:
    """The scenario that writing to this path would replace, as JSON; empty if there is none."""
    with suppress(InputError):
        if (
            path.is_file()
            and isinstance(raw := files.read_json(path), dict)
            and "format" in raw
            and "mission" not in raw
        ):
            return raw
    return {}


@contextmanager
def shown_progress() -> Iterator[Progress]:
    """A bar on a terminal, and a line every few seconds in a log. Both go to standard error."""
    from rich import progress as bars
    from rich.console import Console

    console = Console(stderr=True)
    if console.is_terminal:
        columns = (
            bars.SpinnerColumn(),
            bars.BarColumn(20),
            bars.TimeElapsedColumn(),
            bars.TextColumn("{task.description}", markup=False),
        )
        with bars.Progress(*columns, console=console, transient=True) as bar:
            task = bar.add_task("Starting", total=None)
            yield lambda stage, share: bar.update(
                task, description=stage, completed=share or 0, total=None if share is None else 1
            )
        return
    began = said = time.monotonic()

    def log(stage: str, share: float | None) -> None:
        nonlocal said
        if (now := time.monotonic()) > said + LOG_EVERY_S:
            said = now
            click.echo(f"[{now - began:4.0f} s] {stage}", err=True)

    yield log


def tell_problems(messages: list[str], most: int = 10) -> None:
    for message in messages[:most]:
        click.echo(f"Warning: {message}", err=True)
    if len(messages) > most:
        click.echo(f"… and {len(messages) - most} more, which `watchbill check` lists.", err=True)


@contextmanager
def ctrl_c() -> Iterator[threading.Event]:
    """Ctrl+C sets the event instead of raising, so that the plan is kept."""
    pressed = threading.Event()
    before = signal.signal(signal.SIGINT, lambda *_: pressed.set())
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, before)


def plan_result(site: "Scenario", scenario: Path, plan: Path, mission: str | None) -> "Result":
    """The plan of a file, or one that the scenario itself holds."""
    from planner.plans.scoring import verify

    with about(plan):
        held = site.plans if plan.resolve() == scenario.resolve() else [planner.load_plan(plan)]
        found = [one for one in held if mission is None or one.mission == site.mission(mission).id]
        if len(found) > 1:
            raise InputError(
                f"it holds plans for {wording.some([one.mission for one in found])}. Name one with --mission."
            )
        if not found:
            raise InputError(
                f"it holds no plan{f' for {mission!r}' if mission else ''}. Write one with `watchbill solve`."
            )
        return verify(site, found[0])
