"""How a plan holds if the values that it was solved for are wrong, and the attacker knows the true ones."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.missions.assessment import Assessment
from planner.plans.brief import Brief
from planner.plans.scoring import Result
from planner.scenario.items import Ferry
from planner.scenario.model import Scenario
from planner.wording import number

OFF, DRAWS, CELLS_AT_ONCE = 0.2, 1000, 1_000_000


class Doubt(NamedTuple):
    """What he expects."""

    least: float
    """With every value a fifth lower."""
    usual: float
    """The median, with each value off by a share of its own."""
    most: float

    def words(self) -> str:
        return (
            f"If each value is off by up to a fifth, he expects about {number(self.usual)}: never under "
            f"{number(self.least)} or over {number(self.most)}."
        )


def doubt(scenario: Scenario, result: Result) -> Doubt:
    """No target's worth to him falls as its value grows, so the two ends are exact."""
    brief = Brief.of(scenario, result.plan.mission)
    low, high = (
        brief.kind.assess(_scaled(scenario, 1 + off), brief.settings, result.plan.strategy) for off in (-OFF, OFF)
    )
    least, now, most = map(_utilities, (low, result.assessment, high))
    rivals, rng = most >= least.max(), np.random.default_rng(0)
    off = rng.uniform(-1, 1, (min(DRAWS, 1 + CELLS_AT_ONCE // rivals.sum()), rivals.sum()))
    drawn = now[rivals] + off * np.where(off > 0, (most - now)[rivals], (now - least)[rivals])
    return Doubt(float(least.max()), float(np.median(drawn.max(axis=1))), float(most.max()))


def _utilities(assessment: Assessment) -> np.ndarray:
    return np.array([one.utility for one in assessment.listed()])


def _scaled(scenario: Scenario, factor: float) -> Scenario:
    def ferry(one: Ferry) -> Ferry:
        curve = one.value
        return replace(
            one, value=tuple((at, factor * v) for at, v in curve) if isinstance(curve, tuple) else factor * curve
        )

    targets = (
        replace(
            one, value=factor * one.value, loss_rate=one.loss_rate and tuple(factor * term for term in one.loss_rate)
        )
        for one in scenario.targets
    )
    return replace(scenario, targets=tuple(targets), ferries=tuple(map(ferry, scenario.ferries)))
