"""Attacks on guards who wait. An attack raises one of its target's sensors, and each group draws its response."""

import random
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.arrays import Flags, Floats, Ints
from planner.missions.alarm import draw
from planner.missions.alarm.rules import Group, read_groups
from planner.missions.alarm.settings import AlarmSettings
from planner.missions.alarm.signals import signals
from planner.missions.assessment import Assessment
from planner.missions.contest import Attempt, Contest, Dice, Outcomes
from planner.network.layout import layout_of
from planner.patrols.patrol import Patrol, Strike
from planner.scenario.model import Scenario
from planner.scenario.values import Json, clock_seconds

# How long an attack is shown at a target whose sensors are all out, which needs no attack time.
UNTIMED_S = 60


class Answer(NamedTuple):
    """One group's lottery for one sensor."""

    group: Group
    die: int
    """The number of the roll that draws from it. Roll 0 picks the sensor."""
    chances: Floats
    listed: Flags
    """By draw and target: whether a guard goes there."""

    def drawn(self, dice: Dice, days: Ints) -> Ints:
        return dice.pick(self.die, days, self.chances)


class AlarmContest(Contest):
    def __init__(self, scenario: Scenario, settings: AlarmSettings, strategy: Json, assessment: Assessment) -> None:
        super().__init__(scenario, strategy, assessment)
        by_id, raising = {target.id: target for target in scenario.targets}, signals(scenario, settings)
        self._settings, self._posts, self._sensors = settings, strategy["posts"], list(raising)
        self._targets = [by_id[id] for id in self.targets]
        self._number = {id: number for number, id in enumerate(self.targets)}
        self._values = np.array([target.value for target in self._targets])
        # By sensor and target: the luck below which it, or an earlier sensor, is raised.
        self._raised = np.cumsum([[chances.get(id, 0) for id in self.targets] for chances in raising.values()], axis=0)
        self._raised /= np.where(self._raised[-1] > 0, self._raised[-1], 1)
        self._answers = [list(self._answers_to(sensor)) for sensor in range(len(raising))]

    def _answers_to(self, sensor: int) -> Iterator[Answer]:
        guards = len(self._posts)
        groups = read_groups(self._settings, self._strategy["responses"], self._sensors[sensor], guards)
        for die, group in enumerate(groups, 1 + sensor * guards):
            listed = np.zeros((len(group.lottery), len(self._targets)), bool)
            for row, (_, routes) in zip(listed, group.lottery, strict=True):
                row[[self._number[id] for route in routes for id in route]] = True
            yield Answer(group, die, np.array([chance for chance, _ in group.lottery]), listed)

    def play(self, dice: Dice, days: Ints, choices: Ints) -> Outcomes:
        luck, caught = dice.roll(0, days), np.zeros(len(days), bool)
        waiting = np.arange(len(days))
        for sensor, answers in enumerate(self._answers):
            fires = luck[waiting] < self._raised[sensor, choices[waiting]]
            some, waiting = waiting[fires], waiting[~fires]
            for answer in answers:
                caught[some] |= answer.listed[answer.drawn(dice, days[some]), choices[some]]
        gain = np.where(caught, 0, self._values[choices])
        return Outcomes(gain, gain, caught)

    def recall(self, dice: Dice, day: int, choice: int) -> tuple[Json, Attempt]:
        days, posts, responses = np.array([day]), self._posts, {}
        for sensor, answers in zip(self._sensors, self._answers, strict=True):
            drawn: dict[int, list[str]] = {}
            for answer in answers:
                _, routes = answer.group.lottery[answer.drawn(dice, days)[0]]
                drawn |= dict(zip(answer.group.guards, routes, strict=True))
            responses[sensor] = [[drawn[guard] for guard in range(len(posts))]]
        return {"posts": posts, "responses": responses}, Attempt(self._targets[choice].id, luck=dice.roll(0, days)[0])

    def sample(self, rng: random.Random) -> Json:
        day = draw.sample(self._scenario, self._settings, self._strategy, rng)
        return day | {"responses": {sensor: draws[:1] for sensor, draws in day["responses"].items()}}

    def watch(self, day: Json) -> list[Patrol]:
        return list(draw.patrols(self._scenario, self._settings, day, None))

    def strike(self, day: Json, attempt: Attempt) -> Patrol:
        scenario, settings, index = self._scenario, self._settings, self._number[attempt.target]
        target, sensors = self._targets[index], np.flatnonzero(attempt.luck < self._raised[:, index])
        patrol = Patrol(layout_of(scenario), clock_seconds(settings.start), ())
        if len(sensors):
            patrol = next(draw.patrols(scenario, settings, day, self._sensors[sensors[0]]))
        comes = [stop.time_s for track in patrol.tracks for stop in track.stops if stop.target == target.id]
        end_s = min(comes, default=np.nan_to_num(settings.attack_s(target), posinf=UNTIMED_S))
        gain = target.value * (not comes)
        strike = Strike(target.label, patrol.layout.place(target), 0, end_s, bool(comes), gain, gain)
        return replace(patrol, strike=strike)
