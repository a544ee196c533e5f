"""Attacks on ferries. He picks a sailing and an instant, and the boats that are then in range may stop him."""

import random
from dataclasses import replace
from functools import cached_property

import numpy as np

from planner import wording
from planner.arrays import Flags, Floats, Ints
from planner.errors import InputError
from planner.missions.assessment import Assessment, Curve
from planner.missions.contest import Attempt, Choice, Contest, Dice, Outcomes
from planner.missions.escort import draw
from planner.missions.escort.harbour import harbour_of
from planner.missions.escort.rules import read_days
from planner.missions.escort.settings import OVERREACH_M, EscortSettings
from planner.network.lanes import interpolated
from planner.patrols.patrol import Patrol, Strike
from planner.scenario.model import Scenario
from planner.scenario.values import Json

# Beside each sailing's worst instant, he may pick from about this many that are evenly spread over them all.
INSTANTS = 300
INSIDE_S = 0.01


class EscortContest(Contest):
    def __init__(self, scenario: Scenario, settings: EscortSettings, strategy: Json, assessment: Assessment) -> None:
        assert assessment.timeline
        super().__init__(scenario, strategy, assessment)
        self._settings, self._harbour = settings, harbour_of(scenario, settings)
        self._curves, self._days = assessment.timeline.curves, read_days(self._harbour, strategy)
        self.start_clock_s, self.duration_s = settings.start_s, settings.duration_s
        self.targets = {curve.vessel: curve.vessel for curve in self._curves}
        apart_s = sum(np.ptp(curve.times) for curve in self._curves) / INSTANTS or 1
        self._instants = [
            (ferry, time_s)
            for ferry, curve in enumerate(self._curves)
            for time_s in (_worst(curve), *np.arange(curve.times[0] + apart_s / 2, curve.times[-1], apart_s).tolist())
        ]
        self.choices = [self._choice(self._curves[ferry], time_s) for ferry, time_s in self._instants]
        self._values = np.array([self._value(*instant) for instant in self._instants])

    def _choice(self, curve: Curve, time_s: float) -> Choice:
        when = wording.clock(self.start_clock_s + time_s, seconds=True)
        return Choice(curve.target, curve.vessel, float(np.interp(time_s, curve.times, curve.utilities)), f"at {when}")

    def play(self, dice: Dice, days: Ints, choices: Ints) -> Outcomes:
        boats = self._in_range[choices, dice.pick(0, days, self._days.chances)]
        caught = dice.roll(1, days) < self._settings.stopped()[boats]
        gain = np.where(caught, 0, self._values[choices])
        return Outcomes(gain, gain, caught)

    @cached_property
    def _in_range(self) -> Ints:
        """How many boats are, by choice and day of the lottery."""
        harbour, (courses, chances, routes) = self._harbour, self._days
        counts = np.zeros((len(self._instants), len(chances)), np.int16)
        # Every move's shares on one axis, so that all can be looked up at once.
        axis = courses.shares + 2 * np.repeat(np.arange(len(courses.starts) - 1), np.diff(courses.starts))
        for row, (ferry, time_s) in zip(counts, self._instants, strict=True):
            step = min(int(np.searchsorted(harbour.times, time_s, side="right")) - 1, routes.shape[2] - 1)
            share = (time_s - harbour.times[step]) / (harbour.times[step + 1] - harbour.times[step])
            moves, which = np.unique(routes[:, :, step], return_inverse=True)
            voyage = harbour.voyages[ferry]
            boats = interpolated(2 * moves + share, axis, courses.points)
            near = self._near(boats, interpolated([time_s], voyage.times, voyage.points))
            row[:] = near[which.reshape(len(row), -1)].sum(axis=1)
        return counts

    def recall(self, dice: Dice, day: int, choice: int) -> tuple[Json, Attempt]:
        days, (ferry, time_s) = np.array([day]), self._instants[choice]
        drawn = {
            "moves": self._strategy["moves"],
            "routes": self._days.routes[dice.pick(0, days, self._days.chances)[0]].tolist(),
        }
        return drawn, Attempt(self._curves[ferry].target, time_s, luck=dice.roll(1, days)[0])

    def sample(self, rng: random.Random) -> Json:
        return draw.sample(self._scenario, self._settings, self._strategy, rng)

    def watch(self, day: Json) -> list[Patrol]:
        return list(draw.patrols(self._scenario, self._settings, day, None))

    def strike(self, day: Json, attempt: Attempt) -> Patrol:
        """Its target is a sailing, or a vessel, which stands for the sailing that it then makes."""
        (patrol,), settings, time_s = self.watch(day), self._settings, attempt.time_s
        escort = patrol.escort
        assert escort
        named = [
            n
            for n in escort.in_service(time_s, time_s)
            if attempt.target in (self._curves[n].target, self._curves[n].vessel)
        ]
        if not named:
            raise InputError(f"{attempt.target} is not in service at {wording.clock(settings.start_s + time_s)}")
        ferry = max(named, key=lambda n: (self._curves[n].target == attempt.target, self._value(n, time_s)))
        place = escort.heading(ferry, time_s)[0]
        boats: Floats = np.vstack([interpolated([time_s], track.times, track.points) for track in patrol.tracks])
        near = int(self._near(boats, place).sum())
        caught = bool(attempt.luck < settings.stopped()[near])
        gain = 0.0 if caught else self._value(ferry, time_s)
        note = f"{wording.count(near, 'boat')} in range: {wording.percent(settings.stopped()[near])} are stopped"
        strike = Strike(
            self._curves[ferry].vessel, place, time_s, time_s, caught, gain, gain, note if near else "no boat in range"
        )
        return replace(patrol, strike=strike)

    def _near(self, boats: Floats, ferry: Floats) -> Flags:
        return np.asarray(np.hypot(*(boats - ferry).T) <= self._settings.radius_m + OVERREACH_M)

    def _value(self, ferry: int, time_s: float) -> float:
        voyage = self._harbour.voyages[ferry]
        return float(np.interp(time_s, voyage.times, voyage.values))


def _worst(curve: Curve) -> float:
    """Just inside a worst stretch, since its very ends may be in a boat's range: the assessment's own, if it lasts."""
    times, utilities = curve.times.reshape(-1, 2), curve.utilities.reshape(-1, 2)
    highest, lasting = utilities.max(axis=1), np.minimum(np.diff(times)[:, 0], INSIDE_S)
    best = np.lexsort((-highest, -lasting, highest < highest.max() * (1 - 1e-6)))[0]
    (start, end), (first, last) = times[best], utilities[best]
    return float(start + lasting[best] / 2 if first >= last else end - lasting[best] / 2)
