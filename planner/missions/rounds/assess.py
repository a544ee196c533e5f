"""Scores a strategy by the mission's rules alone. The solvers rank their chains by the same `attacks`."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from planner.arrays import Floats
from planner.missions.assessment import Assessment, Exposure, Measure, Stay, Words
from planner.missions.rounds import measures
from planner.missions.rounds.attacks import TOLERANCE, Attack, best_attacks, payoffs, worst_case
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.game import Game, build_game
from planner.missions.rounds.routine import plain_round
from planner.missions.rounds.rules import read_chain
from planner.missions.rounds.settings import RoundsSettings
from planner.scenario.model import Scenario
from planner.scenario.values import Json

MOST_STEPS_PLOTTED = 20_000
# A plan is warned of if an intruder who follows her gets this many times what a fixed round gives him.
LINGERING = 3
SPELLS = "It leaves some targets alone for long spells, so use it only if you are sure of what an intruder can see."
WORDS = Words(
    unguarded="a fixed round",
    covered="Mean gap",
    routine="A fixed round that visits each target once would give him {}.",
    rivals=" with this time step",
    papers="Round sheets for the guard",
)


@dataclass(frozen=True, eq=False)
class ChainStays:
    game: Game
    chain: Chain
    attacks: list[Attack]
    gaps: Floats
    """The mean steps between two visits of each target."""

    @cached_property
    def by_target(self) -> dict[str, Stay]:
        step_s = self.game.step_s
        return {
            target.id: Stay(self._moment(index), None if attack.steps is None else attack.steps * step_s, gap * step_s)
            for index, (target, attack, gap) in enumerate(
                zip(self.game.targets, self.attacks, self.gaps.tolist(), strict=True)
            )
        }

    def curve(self, target: str) -> tuple[Floats, Floats]:
        index = list(self.by_target).index(target)
        attack = self.attacks[index]
        # If he stays to the end, the wait that would surely give him as much sets the scale.
        usual = attack.steps or self.game.gain.only(index).last_within(attack.value + self.game.penalty)[0]
        usual = usual if attack.value else 0
        steps = int(min(2 * max(usual, self.gaps[index]) + 4, max(MOST_STEPS_PLOTTED, attack.steps or 0)))
        seconds = np.linspace(0, steps * self.game.step_s, steps + 1)
        return seconds, payoffs(self.game, self.chain, index, attack.state, steps)

    def _moment(self, index: int) -> str:
        at = int(self.chain.where[self.attacks[index].state])
        if self.game.attacker == "none":
            return "at a blind moment"
        return "as she leaves it" if at == index else f"as she gets to {self.game.targets[at].label}"


def assess(scenario: Scenario, settings: RoundsSettings, strategy: Json) -> Assessment:
    game = build_game(scenario, settings)
    chain = read_chain(game, strategy)
    fixed_round, words = Chain.cycle(plain_round(game.steps)), WORDS
    attacks, routine = best_attacks(game, chain), best_attacks(game, fixed_round)
    exposures = tuple(
        Exposure(target.id, target.label, attack.value, fixed.value, attack.caught)
        for target, attack, fixed in zip(game.targets, attacks, routine, strict=True)
    )
    attacked = max(exposures, key=lambda exposure: exposure.utility)
    figures = {"attacker_utility": attacked.utility, "entropy_rate": measures.entropy_rate(chain)}
    if game.attacker != "full":
        figures["full_attacker_utility"] = worst_case(seeing := replace(game, attacker="full"), chain)
        if figures["full_attacker_utility"] > LINGERING * worst_case(seeing, fixed_round):
            words = WORDS._replace(caveat=SPELLS)
    walks = measures.sampled_walks(game, chain)
    return Assessment(
        figures,
        attacked,
        exposures,
        max(attack.value for attack in routine),
        Measure("He expects", 1),
        TOLERANCE * attacked.utility,
        words,
        stays=ChainStays(game, chain, attacks, 1 / np.bincount(chain.where, chain.rates(game))),
        estimate={"expected_maximum_reward": measures.maximum_reward(game, walks), "moves": walks.shape[1] - 1},
    )
