"""Draws days from a plan, and turns drawn days back into patrols."""

import random
from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from planner import wording
from planner.errors import InputError, about
from planner.patrols.patrol import Patrol
from planner.plans.brief import Brief
from planner.plans.fingerprint import fingerprint
from planner.plans.scoring import OutOfDate, Result
from planner.scenario.model import Scenario
from planner.scenario.results import Roster

MOST_DAYS = 366


class Duty(NamedTuple):
    """One date of a roster."""

    date: date
    patrols: list[Patrol]
    """Its one shift, or every response that was drawn for it."""


def random_source(seed: int | None = None) -> random.Random:
    """The operating system's, which nobody can predict. A seed is for training and tests."""
    return random.SystemRandom() if seed is None else random.Random(seed)


def draw_patrol(scenario: Scenario, result: Result, rng: random.Random, sensor: str | None = None) -> Patrol:
    """A day, or where units answer alarms, a response: to this sensor if they answer it, and else to any."""
    brief = Brief.of(scenario, result.plan.mission)
    kind, settings = brief.kind, brief.settings
    sensors = kind.triggers(scenario, settings)
    fired = sensor if sensor in sensors else rng.choice(sensors) if sensors else None
    return next(kind.patrols(scenario, settings, kind.sample(scenario, settings, result.plan.strategy, rng), fired))


def draw_roster(scenario: Scenario, result: Result, first: date, days: int, seed: int | None = None) -> Roster:
    if not 1 <= days <= MOST_DAYS:
        raise InputError(f"a roster has 1 to {MOST_DAYS} days, not {days}")
    if not 1970 <= first.year <= 9000:
        raise InputError(f"a roster cannot start in the year {first.year}")
    brief, rng = Brief.of(scenario, result.plan.mission), random_source(seed)
    drawn = tuple(
        {"date": (first + timedelta(day)).isoformat()}
        | brief.kind.sample(scenario, brief.settings, result.plan.strategy, rng)
        for day in range(days)
    )
    # Random rather than counted, so that sheets of two draws never carry one number by default.
    number = rng.randrange(100_000, 1_000_000)
    return Roster(
        mission=brief.mission.id, fingerprint=fingerprint(brief), number=number, seeded=seed is not None, days=drawn
    )


def dates(roster: Roster) -> list[date]:
    found = []
    for number, day in enumerate(roster.days, 1):
        try:
            found.append(date.fromisoformat(day["date"]))
        except (KeyError, TypeError, ValueError) as error:
            raise InputError(f"day {number} of the roster has no date such as 2030-01-31") from error
    if len(set(found)) < len(found):
        raise InputError(f"the roster has {max(found, key=found.count)} twice")
    if not found:
        raise InputError("the roster has no days")
    return found


def span(roster: Roster) -> str:
    return f"{wording.count(len(roster.days), 'day')} from {dates(roster)[0]}"


def duties(scenario: Scenario, roster: Roster) -> Iterator[Duty]:
    """One day at a time, so that a long roster takes no more memory than a short one."""
    brief = Brief.of(scenario, roster.mission)
    if roster.fingerprint != fingerprint(brief):
        raise OutOfDate("the roster was drawn before the site or the settings changed. Draw a new one.")
    for when, day in zip(dates(roster), roster.days, strict=True):
        with about(f"the roster's {when}"):
            patrols = list(brief.kind.patrols(scenario, brief.settings, day, None))
        yield Duty(when, patrols)
