"""Attacks on a roving guard. At each target he makes the attack that is best there, and she walks on by her chain."""

import math
import random
from dataclasses import replace
from itertools import count

import numpy as np

from planner import wording
from planner.arrays import Ints
from planner.missions.assessment import Assessment, Stay
from planner.missions.contest import Attempt, Contest, Dice, Outcomes
from planner.missions.rounds import draw
from planner.missions.rounds.assess import ChainStays
from planner.missions.rounds.settings import RoundsSettings
from planner.patrols.patrol import Patrol, Strike
from planner.scenario.model import Scenario
from planner.scenario.values import Json, clock_seconds

# A lesson's shift lasts this many of the usual gap between visits, and a replay goes on for so many visits.
GAPS_SHOWN, VISITS_AFTER = 3, 2


class RoundsContest(Contest):
    stays = True

    def __init__(self, scenario: Scenario, settings: RoundsSettings, strategy: Json, assessment: Assessment) -> None:
        super().__init__(scenario, strategy, assessment)
        stays = assessment.stays
        assert isinstance(stays, ChainStays)
        self._game, self._chain = stays.game, stays.chain
        self.duration_s = min(settings.shift_s, GAPS_SHOWN * float(np.median(stays.gaps)) * settings.step_s)
        self._settings = settings.model_copy(update={"shift_s": self.duration_s})
        self.start_clock_s = clock_seconds(settings.start)
        self.choices = [one._replace(moment=_moment(stays.by_target[one.target])) for one in self.choices]
        self._states = np.array([attack.state for attack in stays.attacks])
        self._steps = np.array([np.inf if attack.steps is None else attack.steps for attack in stays.attacks])
        self._lengths = stays.chain.lengths(stays.game)

    def play(self, dice: Dice, days: Ints, choices: Ints) -> Outcomes:
        chain, stay = self._chain, self._steps[choices]
        moves, comes = self._first(dice, days, choices)
        walking = np.arange(len(days))
        for number in count(2):
            elsewhere = chain.where[chain.head[moves[walking]]] != choices[walking]
            if not len(walking := walking[elsewhere & (comes[walking] < stay[walking])]):
                break
            moves[walking] = chain.moves_by(chain.head[moves[walking]], dice.roll(number, days[walking]))
            comes[walking] += self._lengths[moves[walking]]
        caught = (chain.where[chain.head[moves]] == choices) & (comes <= stay)
        gain = self._game.gain.only(choices)(np.where(caught, comes, stay)) - self._game.penalty * caught
        return Outcomes(gain, gain, caught)

    def _first(self, dice: Dice, days: Ints, choices: Ints) -> tuple[Ints, Ints]:
        """(her move as he starts, its steps that are still to come)."""
        chain = self._chain
        if self._game.attacker != "none":
            moves = chain.moves_by(self._states[choices], dice.roll(0, days))
            return moves, self._lengths[moves]
        moves = dice.pick(0, days, chain.shares[chain.tail] * chain.chance * self._lengths)
        return moves, 1 + (dice.roll(1, days) * self._lengths[moves]).astype(int)

    def recall(self, dice: Dice, day: int, choice: int) -> tuple[Json, Attempt]:
        chain, game, days, stay = self._chain, self._game, np.array([day]), self._steps[choice]
        (move,), (comes,) = self._first(dice, days, np.array([choice]))
        began, states, after = self._lengths[move] - comes, [chain.tail[move], chain.head[move]], 0
        while after < VISITS_AFTER:
            if after or chain.where[states[-1]] == choice or comes >= stay:
                after += 1
            (move,) = chain.moves_by(np.array(states[-1:]), dice.roll(len(states), days))
            comes += self._lengths[move]
            states.append(chain.head[move])
        visits = [game.targets[at].id for at in chain.where[states].tolist()]
        return {"round": visits}, Attempt(game.targets[choice].id, began * game.step_s, stay * game.step_s)

    def sample(self, rng: random.Random) -> Json:
        return draw.sample(self._scenario, self._settings, self._strategy, rng)

    def watch(self, day: Json) -> list[Patrol]:
        return list(draw.patrols(self._scenario, self._settings, day, None))

    def strike(self, day: Json, attempt: Attempt) -> Patrol:
        """He counts in whole steps, and leaves when her shift ends at the latest."""
        (patrol,), game, index = self.watch(day), self._game, list(self.targets).index(attempt.target)
        last, step_s = round(patrol.end_s / game.step_s), game.step_s
        start = min(last, math.floor(attempt.time_s / step_s + 1e-6))
        end = start + math.floor(min(attempt.stay_s / step_s + 1e-6, last - start))
        steps = (round(stop.time_s / step_s) for stop in patrol.tracks[0].stops if stop.target == attempt.target)
        comes = next((step for step in steps if start < step <= end), None)
        gain = float(game.gain.only(index)((comes or end) - start)[0]) - game.penalty * bool(comes)
        target, span = game.targets[index], (start * step_s, (comes or end) * step_s)
        return replace(patrol, strike=Strike(target.label, patrol.layout.place(target), *span, bool(comes), gain, gain))


def _moment(stay: Stay) -> str:
    return stay.moment + (f", for {wording.span(stay.seconds)}" if stay.seconds else "")
