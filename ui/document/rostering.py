"""Which roster and day of the mission are chosen, and that day worked out for the list and the map."""

from datetime import date

from PySide6.QtCore import QObject, Signal

from planner import wording
from planner.network.globe import Globe
from planner.patrols.patrol import Patrol
from planner.patrols.sheet import Sheet
from planner.plans.rosters import duties, in_force, is_from, known_dates
from planner.scenario.model import Scenario
from planner.scenario.results import Roster
from ui import faults
from ui.document.document import Document
from ui.document.playback import Playback
from ui.document.review import Reviewer
from ui.jobs.runner import Job, Jobs


class Rostering(QObject):
    changed = Signal()

    def __init__(self, document: Document, reviewer: Reviewer, playback: Playback, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._reviewer, self._playback, self._jobs = document, reviewer, playback, jobs
        self._number: int | None = None
        self._day: date | None = None
        self._job: Job | None = None
        self._playing, self._loaded = False, tuple[object, ...]()
        self.shifts: list[str] = []
        """What each unit does on the day, in words."""
        self.error: Exception | None = None
        for signal in (document.changed, document.mission_chosen, reviewer.reviewed):
            signal.connect(self._follow)

    @property
    def rosters(self) -> list[Roster]:
        """The newest first."""
        return [one for one in reversed(self._document.scenario.rosters) if one.mission == self._document.mission_id]

    @property
    def roster(self) -> Roster | None:
        chosen = next((one for one in self.rosters if one.number == self._number), None)
        return chosen or in_force(self._own() or self.rosters[::-1], date.today())

    @property
    def day(self) -> date | None:
        held = known_dates(self.roster)
        return next((day for day in (self._day, date.today(), *held[:1]) if day in held), None)

    def in_use(self) -> Roster | None:
        """Of those drawn from the present plan: the one on show, or else the real one that has the next day."""
        own, today = self._own(), date.today()
        if self._playing and any(one is self.roster for one in own):
            return self.roster
        return in_force(
            [one for one in own if not one.seeded and max(known_dates(one), default=date.min) >= today], today
        )

    def _own(self) -> list[Roster]:
        """The oldest first."""
        result = self._reviewer.review.results.get(self._document.mission_id or "")
        return [
            one
            for one in self.rosters[::-1]
            if result and one.fingerprint == result.plan.fingerprint and is_from(one, result)
        ]

    def issued(self, training: bool = False) -> dict[date, Roster]:
        """Each date's newest roster, also from plans that are now out of date: crews may hold those sheets."""
        return {day: one for one in self.rosters[::-1] if one.seeded == training for day in known_dates(one)}

    def choose(self, roster: Roster, day: date | None = None) -> None:
        self._number, self._day = roster.number, day
        self._follow()

    def play(self, playing: bool) -> None:
        """Whether the map plays the chosen day. The crews' days are secret, so it does only when asked."""
        self._playing = playing
        self._follow()

    def _follow(self) -> None:
        scenario = self._document.scenario
        roster, day = (self.roster, self.day) if self._playing else (None, None)
        wanted = (id(scenario), id(roster), day) if roster else ()
        if wanted != self._loaded and (self._reviewer.current or not wanted):
            self._jobs.abandon(self._job)
            self._loaded = wanted
            if roster:
                self._job = self._jobs.start(None, lambda _: _load(scenario, roster, day), self._show, self._failed)
            else:
                self._show(([], []))
        self.changed.emit()

    def _show(self, loaded: tuple[list[Patrol], list[str]], error: Exception | None = None) -> None:
        (patrols, self.shifts), self.error, self._job = loaded, error, None
        self._playback.play_day(patrols, self)
        self.changed.emit()

    def _failed(self, error: Exception) -> None:
        self._show(([], []), error)
        if faults.is_fault(error):
            self._jobs.failed.emit(error)


def _load(scenario: Scenario, roster: Roster, day: date | None) -> tuple[list[Patrol], list[str]]:
    when, patrols, draw = next(duties(scenario, roster, [day] if day else None))
    common = draw, scenario.timezone, wording.METRIC, Globe.of(scenario)
    sheets = (Sheet.of(when, patrols, unit, *common) for unit in range(len(patrols[0].tracks)))
    return patrols, [f"{sheet.name}: {' · '.join(sheet.facts())}" for sheet in sheets]
