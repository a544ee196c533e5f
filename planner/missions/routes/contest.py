"""Attacks on street patrols. A vehicle that passes a target at any time of the shift catches him there."""

import random
from dataclasses import replace

import numpy as np

from planner.arrays import Ints
from planner.missions.assessment import Assessment
from planner.missions.contest import Attempt, Contest, Dice, Outcomes
from planner.missions.lottery import read_lottery
from planner.missions.routes import draw
from planner.missions.routes.settings import RoutesSettings
from planner.network.layout import layout_of
from planner.patrols.driving import visits
from planner.patrols.patrol import Patrol, Strike
from planner.scenario.model import Scenario
from planner.scenario.values import Json


class RoutesContest(Contest):
    def __init__(self, scenario: Scenario, settings: RoutesSettings, strategy: Json, assessment: Assessment) -> None:
        super().__init__(scenario, strategy, assessment)
        self._settings = settings
        self._targets = targets = settings.chosen_targets(scenario)
        self._stakes = np.array([(t.value, t.attacker_penalty, t.loss, t.reward) for t in targets])
        chances, self._days = zip(*read_lottery(strategy.get("lottery"), settings.vehicles), strict=True)
        self._chances, layout = np.array(chances), layout_of(scenario)
        places = [
            layout.node_index[t.node] if t.node else len(layout.nodes) + layout.edge_index[t.edge or ""]
            for t in targets
        ]
        self._watched = np.zeros((len(chances), len(targets)), bool)
        for row, routes in zip(self._watched, self._days, strict=True):
            edges = np.array([layout.edge_index[id] for id in set().union(*routes)], int)
            row[:] = np.isin(places, np.r_[layout.tail[edges], layout.head[edges], len(layout.nodes) + edges])

    def play(self, dice: Dice, days: Ints, choices: Ints) -> Outcomes:
        caught = self._watched[dice.pick(0, days, self._chances), choices]
        value, penalty, loss, reward = self._stakes[choices].T
        return Outcomes(np.where(caught, -penalty, value), np.where(caught, -reward, loss), caught)

    def recall(self, dice: Dice, day: int, choice: int) -> tuple[Json, Attempt]:
        (drawn,) = dice.pick(0, np.array([day]), self._chances)
        return {"routes": self._days[drawn]}, Attempt(self._targets[choice].id)

    def sample(self, rng: random.Random) -> Json:
        return draw.sample(self._scenario, self._settings, self._strategy, rng)

    def watch(self, day: Json) -> list[Patrol]:
        return list(draw.patrols(self._scenario, self._settings, day, None))

    def strike(self, day: Json, attempt: Attempt) -> Patrol:
        (patrol,), target = self.watch(day), next(one for one in self._targets if one.id == attempt.target)
        passes = [stop.time_s for track in patrol.tracks for stop in visits(patrol.layout, track, [target])]
        result = (-target.attacker_penalty, -target.reward) if passes else (target.value, target.loss)
        place, end_s = patrol.layout.place(target), min(passes, default=patrol.end_s)
        return replace(patrol, strike=Strike(target.label, place, 0, end_s, bool(passes), *result))
