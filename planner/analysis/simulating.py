"""Many drawn days, each with one attack, by an attacker who is perfect, noisy, random or learning."""

import math
import secrets
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import softmax, stdtrit

from planner import wording
from planner.arrays import Floats, Ints
from planner.errors import Cancelled, InputError
from planner.exporters.rows import Row
from planner.missions.contest import Contest, Dice, Outcomes
from planner.patrols.patrol import Patrol
from planner.plans.brief import Brief
from planner.plans.scoring import Result, verify
from planner.scenario.model import Scenario
from planner.scenario.results import Plan

ATTACKERS = {
    "perfect": "knows the odds, and always makes his best attack",
    "noisy": "knows the odds, and favours the better attacks",
    "random": "picks his attack blindly",
    "learning": "makes the attack that would have done best on the last days",
}
USUAL_DAYS, MOST_DAYS, USUAL_CARE, USUAL_MEMORY, MOST_MEMORY = 10_000, 1_000_000, 10.0, 7, 365
# Few enough that no step of NumPy's holds up the window's thread.
CELLS_AT_ONCE, DAYS_AT_ONCE = 20_000, 5000
CONFIDENCE = 0.95
# A learner's days depend on each other, so his interval is taken over blocks of this many memories.
BLOCK_MEMORIES = 5


@dataclass(frozen=True, eq=False)
class Simulation:
    contest: Contest
    dice: Dice
    first_day: int
    chosen: Ints
    outcomes: Outcomes
    block: int

    @property
    def days(self) -> int:
        return len(self.chosen)

    @property
    def caught(self) -> int:
        return int(self.outcomes.caught.sum())

    @property
    def succeeded(self) -> int:
        """On the days that are left he stayed away, or gained nothing."""
        return int(self.outcomes.succeeded.sum())

    @property
    def gain(self) -> float:
        return float(self.outcomes.gain.mean())

    @property
    def loss(self) -> float:
        return float(self.outcomes.loss.mean())

    @cached_property
    def interval(self) -> tuple[float, float] | None:
        """Around the mean loss. None if the days are too few."""
        if (count := self.days // self.block) < 2:
            return None
        means = self.outcomes.loss[: count * self.block].reshape(count, -1).mean(axis=1)
        reach = float(stdtrit(count - 1, (1 + CONFIDENCE) / 2) * means.std(ddof=1)) / math.sqrt(count)
        return self.loss - reach, self.loss + reach

    def replay(self, attack: int) -> Patrol:
        return self.contest.strike(*self.contest.recall(self.dice, self.first_day + attack, int(self.chosen[attack])))

    def rows(self) -> list[Row]:
        choices, columns = self.contest.choices, (column.tolist() for column in (self.chosen, *self.outcomes))
        return [
            {
                "day": day,
                "target": choices[number].target,
                "name": choices[number].name,
                "moment": choices[number].moment,
            }
            | {"caught": str(caught).lower(), "gain": gain + 0.0, "loss": loss + 0.0}
            for day, (number, gain, loss, caught) in enumerate(zip(*columns, strict=True), 1)
        ]

    def words(self) -> str:
        counts = (
            f"Of {wording.count(self.days, 'day')}, he was caught on {self.caught:,} and succeeded on "
            f"{self.succeeded:,}."
        )
        low, high = map(wording.number, self.interval or (0, 0))
        sure = f" ({CONFIDENCE:.0%} sure: {low} to {high})" * bool(self.interval)
        own = f" He gained {wording.number(self.gain)}." * (not math.isclose(self.gain, self.loss, abs_tol=1e-9))
        counts += " Caught, he keeps what he has taken." * self.contest.stays
        return f"{counts} You lost {wording.number(self.loss)} a day{sure}.{own}"


def contest_of(scenario: Scenario, result: Result) -> Contest:
    brief = Brief.of(scenario, result.plan.mission)
    if brief.kind.contest is None:
        raise InputError(f"a mission of the kind {brief.kind.title!r} has no attacker")
    return brief.kind.contest(scenario, brief.settings, result.plan.strategy, result.assessment)


def planned_loss(result: Result) -> float:
    """What the plan says that a perfect attacker costs."""
    figures = result.assessment.figures
    return -figures["defender_utility"] if "defender_utility" in figures else figures["attacker_utility"]


def simulate(
    scenario: Scenario,
    plan: Plan,
    attacker: str = "perfect",
    *,
    days: int = USUAL_DAYS,
    care: float = USUAL_CARE,
    memory: int = USUAL_MEMORY,
    seed: int | None = None,
    stop: Callable[[], bool] | None = None,
) -> Simulation:
    """Plays one attack on each of `days` drawn days, or on as many as are done when `stop()` returns true."""
    return attack(
        scenario, verify(scenario, plan), attacker, days, care, memory, seed, lambda share: bool(stop and stop())
    )


def attack(
    scenario: Scenario,
    result: Result,
    attacker: str,
    days: int,
    care: float,
    memory: int,
    seed: int | None,
    stopped: Callable[[float], bool],
) -> Simulation:
    """`stopped` is told the share that is done."""
    _check(attacker, days, care, memory)
    contest = contest_of(scenario, result)
    rng = np.random.default_rng(secrets.randbits(64) if seed is None else abs(seed))
    dice, learning = Dice(int(rng.integers(2**63))), attacker == "learning"
    utilities = np.array([choice.utility for choice in contest.choices])
    most = max(one.unguarded for one in result.assessment.exposures) or 1
    chances = softmax(utilities / most * care * (attacker == "noisy"))
    first, parts = memory * learning, []
    batch = max(memory, CELLS_AT_ONCE // len(utilities)) if learning else DAYS_AT_ONCE
    for start in range(first, first + days, batch):
        if stopped((start - first) / days):
            break
        some = np.arange(start, min(start + batch, first + days))
        if learning:
            chosen = _learned(contest, dice, some, memory, rng)
        elif attacker == "perfect":
            chosen = np.full(len(some), contest.best)
        else:
            chosen = rng.choice(len(chances), len(some), p=chances)
        parts.append((chosen, *contest.play(dice, some, chosen)))
    if not parts:
        raise Cancelled
    chosen, *outcomes = (np.concatenate(column) for column in zip(*parts, strict=True))
    return Simulation(contest, dice, first, chosen, Outcomes(*outcomes), BLOCK_MEMORIES * memory if learning else 1)


def _learned(contest: Contest, dice: Dice, days: Ints, memory: int, rng: np.random.Generator) -> Ints:
    """For each day, the choice that would have gained most over those before it. He tosses up among equals."""
    size, watched = len(contest.choices), np.arange(days[0] - memory, days[-1])
    gains: Floats = contest.play(dice, np.repeat(watched, size), np.tile(np.arange(size), len(watched))).gain
    totals = np.cumsum(np.vstack([np.zeros(size), gains.reshape(-1, size)]), axis=0)
    recent = totals[memory:] - totals[:-memory]
    best = recent >= recent.max(axis=1, keepdims=True) - 1e-9 * np.abs(totals).max()
    return np.asarray((best * (1 + rng.random(best.shape))).argmax(axis=1))


def _check(attacker: str, days: int, care: float, memory: int) -> None:
    if attacker not in ATTACKERS:
        raise InputError(f"there is no attacker {attacker!r}. {wording.choices(attacker, ATTACKERS)}")
    for name, value, low, high in (
        ("days", days, 1, MOST_DAYS),
        ("care", care, 0, 1000),
        ("memory", memory, 1, MOST_MEMORY),
    ):
        if not low <= value <= high or (name != "care" and not isinstance(value, int)):
            raise InputError(
                f"{name} must be a {'whole ' * (name != 'care')}number from {low} to {high:,}, not {value}"
            )
