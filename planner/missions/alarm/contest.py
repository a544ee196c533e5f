"""Attacks on guards who wait. An attack raises one of its target's sensors, and each group draws its response."""

import random
from dataclasses import replace

import numpy as np

from planner.arrays import Flags, Floats, Ints
from planner.missions.alarm import draw
from planner.missions.alarm.assess import read_groups
from planner.missions.alarm.settings import AlarmSettings
from planner.missions.alarm.signals import signals
from planner.missions.assessment import Assessment
from planner.missions.contest import Attempt, Choice, Contest, Dice, Outcomes
from planner.network.layout import layout_of
from planner.patrols.patrol import Patrol, Strike
from planner.scenario.model import Scenario
from planner.scenario.values import Json, clock_seconds


class AlarmContest(Contest):
    def __init__(self, scenario: Scenario, settings: AlarmSettings, strategy: Json, assessment: Assessment) -> None:
        self._given, self._strategy, by_id = (scenario, settings), strategy, {t.id: t for t in scenario.targets}
        self._targets = [by_id[one.target] for one in assessment.exposures]
        self.choices = [Choice(one.target, one.name, one.utility) for one in assessment.exposures]
        self.best, self.targets = (
            assessment.exposures.index(assessment.attacked),
            {t.id: t.label for t in self._targets},
        )
        self._values, raising = np.array([target.value for target in self._targets]), signals(scenario, settings)
        self._sensors = list(raising)
        # By sensor and target: the luck below which it, or an earlier sensor, is raised.
        self._raised = np.cumsum([[chances.get(id, 0) for id in self.targets] for chances in raising.values()], axis=0)
        self._raised /= np.where(self._raised[-1] > 0, self._raised[-1], 1)
        guards = len(strategy["posts"])
        self._groups = [read_groups(settings, strategy["responses"], sensor, guards) for sensor in raising]
        self._answers: list[list[tuple[Floats, Flags]]] = [
            [
                (
                    np.array([chance for chance, _ in group.lottery]),
                    np.array([np.isin(list(self.targets), list(set().union(*routes))) for _, routes in group.lottery]),
                )
                for group in groups
            ]
            for groups in self._groups
        ]

    def play(self, dice: Dice, days: Ints, choices: Ints) -> Outcomes:
        luck, caught, guards = dice.roll(0, days), np.zeros(len(days), bool), len(self._strategy["posts"])
        waiting = np.arange(len(days))
        for sensor, answers in enumerate(self._answers):
            fires = luck[waiting] < self._raised[sensor, choices[waiting]]
            some, waiting = waiting[fires], waiting[~fires]
            for number, (chances, listed) in enumerate(answers, 1 + sensor * guards):
                caught[some] |= listed[dice.pick(number, days[some], chances), choices[some]]
        gain = np.where(caught, 0, self._values[choices])
        return Outcomes(gain, gain, caught)

    def recall(self, dice: Dice, day: int, choice: int) -> tuple[Json, Attempt]:
        days, posts, responses = np.array([day]), self._strategy["posts"], {}
        for sensor, (id, groups, answers) in enumerate(zip(self._sensors, self._groups, self._answers, strict=True)):
            drawn: dict[int, list[str]] = {}
            for number, (group, (chances, _)) in enumerate(zip(groups, answers, strict=True), 1 + sensor * len(posts)):
                drawn |= dict(zip(group.guards, group.lottery[dice.pick(number, days, chances)[0]][1], strict=True))
            responses[id] = [[drawn[guard] for guard in range(len(posts))]]
        return {"posts": posts, "responses": responses}, Attempt(self._targets[choice].id, luck=dice.roll(0, days)[0])

    def sample(self, rng: random.Random) -> Json:
        day = draw.sample(*self._given, self._strategy, rng)
        return day | {"responses": {sensor: draws[:1] for sensor, draws in day["responses"].items()}}

    def watch(self, day: Json) -> list[Patrol]:
        return list(draw.patrols(*self._given, day, None))

    def strike(self, day: Json, attempt: Attempt) -> Patrol:
        (scenario, settings), index = self._given, list(self.targets).index(attempt.target)
        target, sensors = self._targets[index], np.flatnonzero(attempt.luck < self._raised[:, index])
        patrol = Patrol(layout_of(scenario), clock_seconds(settings.start), ())
        if len(sensors):
            patrol = next(draw.patrols(scenario, settings, day, self._sensors[sensors[0]]))
        comes = [stop.time_s for track in patrol.tracks for stop in track.stops if stop.target == target.id]
        # A target whose sensors are all out needs no attack time.
        end_s, gain = (
            min(comes, default=np.nan_to_num(settings.attack_s(target), posinf=60)),
            target.value * (not comes),
        )
        return replace(
            patrol, strike=Strike(target.label, patrol.layout.place(target), 0, end_s, bool(comes), gain, gain)
        )
