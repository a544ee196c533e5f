"""A `routes` mission as arrays: its ground, and what is at stake."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.arrays import Floats
from planner.missions.routes.settings import TIE, RoutesSettings
from planner.missions.streets.ground import Ground, build_ground
from planner.scenario.model import Scenario


@dataclass(frozen=True)
class Game(Ground):
    settings: RoutesSettings
    value: Floats
    gain: Floats
    """How much less the attacker expects when a target is surely watched."""
    loss: Floats
    saving: Floats
    """How much more the defender expects when the attacked target is surely watched."""
    floor: Floats

    @cached_property
    def beyond_reach(self) -> float:
        """The most that the attacker gains where no vehicle can go."""
        return float(self.value[~self.reachable].max(initial=-np.inf))

    @cached_property
    def zero_sum(self) -> bool:
        return bool((self.loss == self.value).all() and (self.saving == self.gain).all())

    @cached_property
    def tie(self) -> float:
        return TIE * float(self.gain.max())

    @cached_property
    def fine(self) -> float:
        """The least gain that is worth searching for. Unlike a tie, one outsized value does not inflate it."""
        return TIE * float(np.median(self.gain))

    def outcome(self, coverage: Floats) -> tuple[float, int]:
        """(the defender's utility, the target attacked)."""
        his = self.value - self.gain * coverage
        if self.zero_sum:
            return -float(his.max()), int(his.argmax())
        # A little inside the rule, so that rounding cannot undo a tie that is counted on.
        hers = np.where(his >= his.max() - 0.95 * self.tie, self.saving * coverage - self.loss, -np.inf)
        return float(hers.max()), int(hers.argmax())

    def prospects(self, level: float) -> Floats:
        """The most that the defender can get from each target's being the one attacked, given that no
        lottery holds the attacker below `level` on the targets in reach."""
        level = max(level, self.beyond_reach)
        coverage = np.clip((self.value - level) / self.gain, 0, 1) * self.reachable
        possible = self.value - self.gain * self.floor >= level - self.tie
        return np.where(possible, self.saving * coverage - self.loss, -np.inf)


def build_game(scenario: Scenario, settings: RoutesSettings) -> Game:
    ground = build_ground(scenario, settings, settings.limit_s)
    value, penalty, loss, reward = np.array([(t.value, t.attacker_penalty, t.loss, t.reward) for t in ground.targets]).T
    return Game(
        **vars(ground),
        value=value,
        gain=value + penalty,
        loss=loss,
        saving=loss + reward,
        floor=np.array([settings.at_least.get(target.id, 0.0) for target in ground.targets]),
    )
