"""A `rounds` mission as numbers, or the reason why it has none."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from planner import wording
from planner.arrays import Floats, Ints
from planner.errors import InputError
from planner.missions.rounds.defaults import suitable_step_s
from planner.missions.rounds.losses import Polynomials, degree
from planner.missions.rounds.settings import Attacker, RoundsSettings
from planner.missions.rounds.walks import SLACK, in_steps, walk_seconds
from planner.scenario.items import Ref, Target
from planner.scenario.model import Scenario
from planner.scenario.problems import LEAVE_OUT, OUT_OF_REACH, Problem, Repair, setting_repair

MOST_TARGETS, MOST_STEPS = 1000, 2000
# A loss must stay below 10 to this power, over a wait of this many of the slowest rounds.
MOST_DIGITS, LONG_WAIT = 150, 1000


@dataclass(frozen=True, eq=False)
class Game:
    targets: tuple[Target, ...]
    steps: Ints
    """Of the move from each target to each other."""
    soonest: Ints
    """The fewest steps from one to another by any moves. Rounding may put that a step below the direct one."""
    rate: Polynomials
    """His gain in step n."""
    penalty: float
    attacker: Attacker
    step_s: float

    @property
    def size(self) -> int:
        return len(self.targets)

    @property
    def gain(self) -> Polynomials:
        """His gain in n steps."""
        return self.rate.summed

    @cached_property
    def apart(self) -> Floats:
        """The steps, with no way from a target to itself."""
        return np.where(np.eye(self.size, dtype=bool), np.inf, self.steps)

    def foreseen(self, gaps: ArrayLike) -> Floats:
        """What he takes at each target if he knows that she comes in so many steps: he may slip away just before."""
        steps = np.asarray(gaps, float)
        return np.asarray(np.maximum(self.gain(steps - 1), self.gain(steps) - self.penalty))

    def over_gap(self, gaps: Floats, stays: Floats) -> Floats:
        """What a stay, of at most the gap, wins him at each target, added up over all the moments of that gap."""
        return np.asarray(self.gain.summed(stays) - self.penalty * stays + (gaps - stays) * self.gain(stays))


def build_game(scenario: Scenario, settings: RoundsSettings) -> Game:
    for fault in faults(scenario, settings):
        raise InputError(fault.message)
    targets, seconds = settings.chosen_targets(scenario), walk_seconds(scenario, settings)
    steps, soonest = (
        in_steps(seconds, settings.step_s, slack).astype(np.int64) * ~np.eye(len(targets), dtype=bool)
        for slack in (SLACK, SLACK * len(targets))
    )
    rate = Polynomials.of_rates([target.rates for target in targets], settings.step_s / 60)
    return Game(targets, steps, soonest, rate, settings.penalty, settings.attacker, settings.step_s)


def faults(scenario: Scenario, settings: RoundsSettings) -> Iterator[Problem]:
    targets = settings.chosen_targets(scenario)
    if len(targets) < 2:
        has = f"only {targets[0].label!r}" if targets else "none"
        yield Problem("error", f"a round needs at least two targets on junctions, and there is {has}. Add some.")
    elif len(targets) > MOST_TARGETS:
        yield Problem(
            "error", f"one guard's round takes at most {MOST_TARGETS:,} targets, not {len(targets):,}. Pick some."
        )
    elif np.isinf(seconds := walk_seconds(scenario, settings)).any():
        yield from _cut_off(targets, seconds)
    elif (longest := float(in_steps(seconds, settings.step_s).max())) > MOST_STEPS:
        start, end = (targets[index].label for index in np.unravel_index(seconds.argmax(), seconds.shape))
        step_s = suitable_step_s(seconds)
        message = (
            f"the time step is too short: from {start!r} to {end!r} takes {wording.duration(seconds.max())}, which is "
            f"more than {MOST_STEPS:,} steps. Try step_s={step_s:g}."
        )
        yield Problem("error", message, repairs=(setting_repair(f"Take {wording.duration(step_s)}", step_s=step_s),))
    else:
        yield from _overflowing(targets, LONG_WAIT * len(targets) * longest, settings.step_s / 60)


def _cut_off(targets: tuple[Target, ...], seconds: Floats) -> Iterator[Problem]:
    """The targets outside the largest group that can all reach each other."""
    ways = np.isfinite(seconds)
    hub = int((ways & ways.T).sum(axis=1).argmax())
    for index in np.flatnonzero(~(ways[hub] & ways[:, hub])).tolist():
        target, other = targets[index], targets[hub].label
        way = f"from it to {other!r}" if ways[hub, index] else f"to it from {other!r}"
        yield Problem(
            "error",
            f"target {target.label!r} is out of reach: no way leads {way}. Join them, or leave it out of the round.",
            where=Ref("targets", target.id),
            sort=OUT_OF_REACH,
            repairs=(Repair("Leave it out", LEAVE_OUT, (target.id,), for_all=True),),
        )


def _overflowing(targets: tuple[Target, ...], wait: float, minutes: float) -> Iterator[Problem]:
    for target in targets:
        power = degree(target.rates)
        digits = (power + 2) * math.log10(wait * max(1, minutes)) + math.log10(max(1, *target.rates))
        if digits > MOST_DIGITS:
            message = (
                f"the loss at target {target.label!r} would overflow: its loss_rate grows with the minutes to the "
                f"power of {power}, which after a long wait is too large to work with. Give it fewer terms."
            )
            yield Problem("error", message, where=Ref("targets", target.id), sort="losses that would overflow")
