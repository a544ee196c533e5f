"""What is asked of an export, and the one path by which every format gets its sheets and reaches the disk."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path

from planner import files, wording
from planner.network.globe import Globe
from planner.patrols.sheet import Sheet
from planner.plans.rosters import dates, duties, unit_names
from planner.plans.scoring import Result
from planner.progress import Progress, silent
from planner.scenario.model import Scenario
from planner.scenario.results import Roster
from planner.wording import Lengths

TRAINING = "For training only: drawn from a seed, so it can be predicted."

Pulse = Callable[[], object]
"""Called now and then during a long sheet. It raises `Cancelled` to stop the work."""


@dataclass(frozen=True)
class Order:
    scenario: Scenario
    roster: Roster
    result: Result
    days: Sequence[date] | None = None
    """None for all of them."""
    unit: int | None = None
    lengths: Lengths = wording.METRIC
    paper: str = "a4"

    @property
    def title(self) -> str:
        return f"{self.scenario.name or 'Patrols'}, roster {self.roster.number}"

    def sheets(self, progress: Progress = silent) -> Iterator[tuple[Sheet, Pulse]]:
        """By day, and then by unit."""
        days, globe = set(self.days or dates(self.roster)), Globe.of(self.scenario)
        for done, (day, patrols, draw) in enumerate(duties(self.scenario, self.roster, days)):
            tracks = patrols[0].tracks
            for unit in range(len(tracks)) if self.unit is None else [self.unit]:
                stage = f"{wording.day(day)}, {tracks[unit].unit}"
                pulse = partial(progress, stage, (done + unit / len(tracks)) / len(days))
                pulse()
                yield Sheet.of(day, patrols, unit, draw, self.scenario.timezone, self.lengths, globe), pulse


class Writer:
    """Makes one file, sheet by sheet."""

    def __init__(self, order: Order, draft: files.Draft) -> None:
        self.order, self.draft = order, draft

    def add(self, sheet: Sheet, pulse: Pulse) -> None:
        raise NotImplementedError

    def finish(self, progress: Progress) -> Iterable[str]:
        """Writes what is left, and returns what the user should be warned of."""
        return ()

    def close(self) -> None:
        """Frees what it holds, whether or not it was finished."""


def unit_paths(order: Order, path: Path) -> dict[int, Path]:
    """A file for each unit. Its number keeps two names apart that differ only in what a file's name cannot hold."""
    return {
        unit: path.with_name(f"{path.stem} {unit + 1} {files.file_name(name)}{path.suffix}")
        for unit, name in enumerate(unit_names(order.scenario, order.roster))
        if order.unit in (None, unit)
    }


def export(
    order: Order,
    writer: Callable[[Order, files.Draft], Writer],
    to: Path | dict[int, Path],
    progress: Progress = silent,
    before_saving: Callable[[], object] = lambda: None,
) -> list[str]:
    """Writes one file, or one for each unit: all of them whole, or none. Returns warnings."""
    paths = to if isinstance(to, dict) else {0: to}
    with files.drafts(paths.values()) as drafts, ExitStack() as stack:
        writers = {
            unit: stack.enter_context(closing(writer(order, draft))) for unit, draft in zip(paths, drafts, strict=True)
        }
        for sheet, pulse in order.sheets(progress):
            writers[sheet.unit if isinstance(to, dict) else 0].add(sheet, pulse)
        warnings = [warning for one in writers.values() for warning in one.finish(progress)]
        progress("Saving", None)
        before_saving()
    return list(dict.fromkeys(warnings))
