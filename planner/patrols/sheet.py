"""What one unit is told for one day. Every format is made from this."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from planner import wording
from planner.network.globe import Globe
from planner.patrols.clock import Clock
from planner.patrols.cues import Cue, cues
from planner.patrols.passages import passages, with_place_names
from planner.patrols.patrol import Patrol, Track
from planner.wording import Lengths


@dataclass(frozen=True, eq=False)
class Run:
    """A unit's shift, or one of its responses. A response has no clock, since nobody knows when it will be run."""

    patrol: Patrol
    track: Track
    clock: Clock | None
    lengths: Lengths
    globe: Globe

    @cached_property
    def numbers(self) -> list[int]:
        """Each stop's number on the map. A roving guard's checkpoint keeps its own, however often she comes."""
        walked = self.patrol.round
        return list((walked.visits + 1).tolist() if walked else range(1, len(self.track.stops) + 1))

    @cached_property
    def cues(self) -> list[Cue]:
        if self.patrol.escort and self.clock:
            return passages(self.patrol, self.track, self.clock, self.lengths)
        track = replace(self.track, base="your post") if self.patrol.alarm else self.track
        return cues(self.patrol.layout, track, self.globe.up_deg, self.numbers)

    def time(self, seconds: float) -> str:
        return self.clock.text(seconds) if self.clock else f"+{wording.stopwatch(int(seconds + 1e-6))}"


@dataclass(frozen=True, eq=False)
class Sheet:
    unit: int
    draw: str
    """Empty for a day's first draw."""
    clock: Clock
    runs: tuple[Run, ...]

    @classmethod
    def of(
        cls,
        day: date,
        patrols: list[Patrol],
        unit: int,
        draw: str,
        timezone: str | None,
        lengths: Lengths,
        globe: Globe,
    ) -> "Sheet":
        first, track = patrols[0], patrols[0].tracks[unit]
        exact = bool(first.escort or (first.round and any(stop.time_s % 60 for stop in track.stops)))
        clock = Clock(day, first.start_clock_s, timezone, exact)
        if first.escort:
            lengths = lengths if lengths == wording.METRIC else wording.NAUTICAL
            patrols = [replace(first, tracks=(*first.tracks[:unit], with_place_names(first.escort, track, lengths)))]
        runs = (Run(one, one.tracks[unit], None if one.alarm else clock, lengths, globe) for one in patrols)
        return cls(unit, draw, clock, tuple(runs))

    @property
    def name(self) -> str:
        return self.runs[0].track.unit

    @property
    def date(self) -> date:
        """The day on which it starts, which is not the roster's for a start past 24:00."""
        return self.clock.local(0).date()

    @property
    def shift(self) -> Run | None:
        """None for a guard who waits for alarms."""
        return None if self.runs[0].patrol.alarm else self.runs[0]

    def facts(self) -> list[str]:
        """Start, end, distance and stops, in words."""
        start = f"Start {self.clock.brief(0)}"
        if (run := self.shift) is None:
            return [start, "until relieved", f"Post: {self.runs[0].track.base}"]
        noun = "position" if run.patrol.escort else "visit" if run.patrol.round else "checkpoint"
        track = run.track
        stops = [wording.count(len(track.stops), noun)] if track.stops else []
        return [start, f"End {self.clock.ending(track.end_s)}", run.lengths.text(track.length_m), *stops]
