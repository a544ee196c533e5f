"""A patrol: a timed track with named stops for each unit. Times are seconds after its start."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from planner import wording
from planner.arrays import Floats, Ints
from planner.network.globe import Globe
from planner.network.lanes import LaneLine, Voyage
from planner.network.layout import Layout
from planner.scenario.items import Ferry, Lane, Target

MOST_WEIGHED = 1000


class Leg(NamedTuple):
    """One edge, driven whole."""

    edge: int
    forward: bool
    start_s: float
    end_s: float


class Stop(NamedTuple):
    """A unit's visit of a target, during leg number `leg`."""

    time_s: float
    leg: int
    target: str
    name: str
    instructions: str | None
    x: float
    y: float
    due_s: float | None = None


class Deadline(NamedTuple):
    """A target that may have raised an alarm: when an attack there would end, and when a guard comes, if one does."""

    target: str
    due_s: float
    reached_s: float | None


class Alarm(NamedTuple):
    sensor: str
    name: str
    draw: int
    """Which of the day's draws for this sensor it is, from 1."""
    deadlines: tuple[Deadline, ...]
    """The most valuable target first."""
    points: Floats
    """Where each of those is."""


class Strike(NamedTuple):
    """An attack, and how it ends."""

    name: str
    point: Floats
    start_s: float
    end_s: float
    caught: bool
    gain: float
    loss: float
    note: str = ""

    def words(self) -> str:
        outcome = "Caught" if self.caught else "Succeeded" if self.gain > 0 else "Gained nothing"
        figure = f", {'gaining' if self.gain > 0 else 'losing'} {wording.number(abs(self.gain))}" * bool(self.gain)
        return f"{outcome} at {self.name}{figure}" + f" ({self.note})" * bool(self.note)


@dataclass(frozen=True, eq=False)
class Track:
    """`points` are on the plane, and are passed at `times`."""

    unit: str
    base: str
    """The name of the place where it starts."""
    times: Floats
    points: Floats
    legs: tuple[Leg, ...]
    stops: tuple[Stop, ...]
    length_m: float

    @property
    def end_s(self) -> float:
        return float(self.times[-1])


@dataclass(frozen=True, eq=False)
class Escort:
    """What boats sail among. It is the same object for every day of a plan."""

    radius_m: float
    lanes: tuple[Lane, ...]
    lines: dict[str, LaneLine]
    ferries: tuple[Ferry, ...]
    voyages: tuple[Voyage, ...]
    globe: Globe

    @cached_property
    def landings(self) -> tuple[list[str], Floats]:
        """The names and places of the lanes' ends. Those with a name of their own come first."""
        found = []
        for lane in self.lanes:
            ends = self.lines[lane.id].points[[0, -1]]
            for name, end, other in zip(lane.landings or ("", ""), ends, ends[::-1], strict=True):
                side = self.globe.compass(end - other)
                found.append((not name, name or f"the {side} end of {lane.label}", end))
        found.sort(key=lambda landing: landing[0])
        return [name for _, name, _ in found], np.array([end for _, _, end in found])

    @cached_property
    def _service(self) -> Floats:
        return np.array([voyage.times[[0, -1]] for voyage in self.voyages]).reshape(-1, 2)

    def heading(self, ferry: int, time_s: float) -> tuple[Floats, Floats]:
        """Where a ferry is, and a unit vector of its course. One that waits lies along its lane."""
        voyage, line = self.voyages[ferry], self.lines[self.ferries[ferry].lane]
        before, now, after = np.interp(time_s + np.array([-1, 0, 1]), voyage.times, voyage.fractions).tolist()
        behind, here, ahead = line.at(now * line.length_m + np.array([-1, 0, 1]))
        course = (ahead - behind) * (1 if after > before or (after == before and now < 0.5) else -1)
        return here, course / size if (size := np.hypot(*course)) else np.array([1.0, 0.0])

    def in_service(self, start_s: float, end_s: float) -> list[int]:
        """The numbers of the ferries that are at some instant of that time."""
        return list(np.flatnonzero((self._service[:, 0] <= end_s) & (self._service[:, 1] >= start_s)).tolist())


@dataclass(frozen=True, eq=False)
class Round:
    """A roving guard's checkpoints, where loss builds up between her visits."""

    targets: tuple[Target, ...]
    points: Floats
    visits: Ints
    """The number of the target at each stop of her track."""
    times: Floats
    loss: Callable[[Floats], Floats]
    """At each target, after so many seconds."""

    def standing(self, time_s: float) -> Floats:
        """The loss at each target since its last visit, or since the shift began."""
        last, made = np.zeros(len(self.targets)), np.searchsorted(self.times, time_s, side="right")
        np.maximum.at(last, self.visits[:made], self.times[:made])
        return self.loss(time_s - last)

    @cached_property
    def brim(self) -> float:
        """A round figure for a high loss: one visit in ten finds more."""
        last, idle = np.zeros(len(self.targets)), np.zeros((min(len(self.visits), MOST_WEIGHED), len(self.targets)))
        for row, at, time_s in zip(idle, self.visits.tolist(), self.times.tolist(), strict=False):
            row[at], last[at] = time_s - last[at], time_s
        return float(f"{np.percentile(self.loss(idle).max(axis=1), 90) or 1:.2g}")


@dataclass(frozen=True, eq=False)
class Patrol:
    layout: Layout
    start_clock_s: int
    tracks: tuple[Track, ...]
    alarm: Alarm | None = None
    """What the units answer, if this is a response. Times then count from it."""
    escort: Escort | None = None
    round: Round | None = None
    strike: Strike | None = None

    @property
    def end_s(self) -> float:
        open_s = [one.due_s for one in self.alarm.deadlines if one.reached_s is None] if self.alarm else []
        return max([*open_s, self.strike.end_s if self.strike else 0, *(track.end_s for track in self.tracks)])
