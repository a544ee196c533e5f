"""Draws days from a plan, and turns drawn days back into patrols."""

import math
import random
from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from itertools import chain, repeat
from typing import NamedTuple

from planner import limits, wording
from planner.errors import InputError, about
from planner.patrols.patrol import Patrol
from planner.plans.brief import Brief
from planner.plans.fingerprint import changed, fingerprint, kept_parts, strategy_digest
from planner.plans.scoring import OutOfDate, Result
from planner.scenario.model import Scenario
from planner.scenario.results import Roster
from planner.scenario.values import Json

MOST_DAYS, MOST_LETTERS = limits.DAYS.most, 60
MARKS = "BCDFGHJKLMNPRSTVWXZ"
FIRST_YEAR, LAST_YEAR = 1970, 9000
SPOILS = (
    "Picking among draws spoils the odds: the plan's figures hold only if each day is worked as it was first drawn. "
    "Draw a day again only for a reason that has nothing to do with its routes, such as a lost sheet."
)
EARLIER = "This roster was drawn from an earlier plan of this mission, so the present plan's figures are not its own."


class Duty(NamedTuple):
    """One date of a roster."""

    date: date
    patrols: list[Patrol]
    """Its one shift, or every response that was drawn for it."""
    draw: str
    """Empty, unless it was drawn again. Then its count and its mark, such as 2KQF."""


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


def draw_roster(
    scenario: Scenario, result: Result, first: date, days: int, seed: int | None = None, units: Sequence[str] = ()
) -> Roster:
    if not 1 <= days <= MOST_DAYS:
        raise InputError(f"a roster has 1 to {MOST_DAYS} days, not {days}")
    if not FIRST_YEAR <= first.year <= LAST_YEAR:
        raise InputError(f"a roster cannot start in the year {first.year}")
    brief, rng = Brief.of(scenario, result.plan.mission), random_source(seed)
    drawn = tuple(_draw_day(brief, result, first + timedelta(day), rng) for day in range(days))
    roster = Roster(
        mission=brief.mission.id,
        fingerprint=fingerprint(brief),
        parts=kept_parts(brief),
        drawn_from=strategy_digest(result.plan.strategy),
        # Random rather than counted, so that sheets of two draws never carry one number by default.
        number=rng.randrange(100_000, 1_000_000),
        seeded=seed is not None,
        days=drawn,
    )
    return name_units(scenario, roster, units) if units else roster


def _draw_day(brief: Brief, result: Result, when: date, rng: random.Random) -> Json:
    return {"date": when.isoformat()} | brief.kind.sample(brief.scenario, brief.settings, result.plan.strategy, rng)


def draw_again(scenario: Scenario, result: Result, roster: Roster, when: date) -> Roster:
    """The roster with a new draw for one date. The day counts its draws, so that old sheets can be told apart. An
    undone draw may have been printed, so each also gets a mark of its own."""
    brief, days, rng = current_brief(scenario, roster), list(roster.days), random_source()
    index = dates(roster).index(days_within(roster, when, 1)[0])
    stamp = {"draw": _draws(days[index]) + 1, "mark": "".join(rng.choices(MARKS, k=3))}
    days[index] = days[index] | _draw_day(brief, result, when, rng) | stamp
    return replace(roster, days=tuple(days))


def _draws(day: Json) -> int:
    return number if type(number := day.get("draw")) is int else 1


def in_force(rosters: Sequence[Roster], day: date) -> Roster | None:
    """The newest that has this day, or else the next to come, or else the newest. One for training comes last."""

    def rank(roster: Roster) -> tuple[bool, float]:
        return roster.seeded, min(((one - day).days for one in known_dates(roster) if one >= day), default=math.inf)

    return min(reversed(rosters), key=rank, default=None)


def name_units(scenario: Scenario, roster: Roster, names: Sequence[str]) -> Roster:
    """A unit whose name is empty or left out keeps its usual one."""
    named = replace(roster, units=tuple(" ".join(name.split()) for name in names))
    if longer := next((name for name in named.units if len(name) > MOST_LETTERS), None):
        raise InputError(f"a unit's name has at most {MOST_LETTERS} letters, but {longer[:20]!r}… has {len(longer)}")
    if broken := next((name for name in named.units if name.encode(errors="replace").decode() != name), None):
        raise InputError(f"the unit's name {broken!r} has a broken character")
    found = unit_names(scenario, named)
    if any(named.units[len(found) :]):
        raise InputError(f"there are {len(named.units)} names, but only {wording.count(len(found), 'unit')}")
    if len(set(found)) < len(found):
        raise InputError(f"two units are called {max(found, key=found.count)!r}")
    return replace(named, units=named.units[: len(found)] if any(named.units) else ())


def unit_names(scenario: Scenario, roster: Roster) -> list[str]:
    return [track.unit for track in next(duties(scenario, roster)).patrols[0].tracks]


def days_within(roster: Roster, first: date | None, days: int | None) -> list[date]:
    """Some of its dates; by default from the first, and to the last. A roster is never stretched."""
    held = sorted(dates(roster))
    found = held[held.index(first or held[0]) :][:days] if first in (None, *held) else []
    if len(found) < (days or 1):
        raise InputError(f"this roster holds {span(roster)}, which does not take in the days asked for")
    return found


def is_from(roster: Roster, result: Result) -> bool:
    return roster.drawn_from in (None, strategy_digest(result.plan.strategy))


def dates(roster: Roster) -> list[date]:
    found = []
    for number, day in enumerate(roster.days, 1):
        try:
            found.append(date.fromisoformat(day["date"]))
        except (KeyError, TypeError, ValueError) as error:
            raise InputError(f"day {number} of the roster has no date such as 2030-01-31") from error
        if not FIRST_YEAR <= found[-1].year <= LAST_YEAR + 1:
            raise InputError(f"day {number} of the roster cannot be in the year {found[-1].year}")
    if len(set(found)) < len(found):
        raise InputError(f"the roster has {max(found, key=found.count)} twice")
    if not found:
        raise InputError("the roster has no days")
    return found


def known_dates(roster: Roster | None) -> list[date]:
    """In order; none if it is damaged."""
    with suppress(InputError):
        return sorted(dates(roster)) if roster else []
    return []


def span(roster: Roster) -> str:
    return f"{wording.count(len(roster.days), 'day')} from {min(dates(roster))}"


def current_brief(scenario: Scenario, roster: Roster) -> Brief:
    """Its mission, unless that has changed since the draw."""
    brief = Brief.of(scenario, roster.mission)
    if roster.fingerprint != fingerprint(brief):
        raise OutOfDate(
            f"the roster is out of date: {changed(brief, roster.parts)} since it was drawn. "
            "Undo that, or solve again and draw a new one."
        )
    return brief


def duties(scenario: Scenario, roster: Roster, only: Container[date] | None = None) -> Iterator[Duty]:
    """One day at a time, so that a long roster takes no more memory than a short one."""
    brief = current_brief(scenario, roster)
    for when, day in sorted(zip(dates(roster), roster.days, strict=True), key=lambda pair: pair[0]):
        if only is None or when in only:
            with about(f"roster {roster.number}, {when}"):
                patrols = [_named(one, roster.units) for one in brief.kind.patrols(scenario, brief.settings, day, None)]
            yield Duty(when, patrols, f"{_draws(day)}{day.get('mark', '')}" if _draws(day) > 1 else "")


def _named(patrol: Patrol, names: tuple[str, ...]) -> Patrol:
    pairs = zip(patrol.tracks, chain(names, repeat("")), strict=False)
    return replace(patrol, tracks=tuple(replace(track, unit=name) if name else track for track, name in pairs))
