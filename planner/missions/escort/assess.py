"""Scores an `escort` strategy from the rules alone."""

from collections import Counter

import numpy as np

from planner import wording
from planner.errors import InputError
from planner.missions.assessment import Assessment, Curve, Exposure, Measure, Timeline, Words
from planner.missions.escort.exposure import exposed
from planner.missions.escort.harbour import harbour_of
from planner.missions.escort.rules import read_days
from planner.missions.escort.settings import EscortSettings, tolerance
from planner.scenario.model import Scenario
from planner.scenario.values import Json

WORDS = Words(
    unguarded="no boats",
    unhelped="At their worst instants no boat is in range of {}",
    helped="on the rest",
    target="ferry",
    targets="ferries",
    covered="Stopped",
    coverage="At its worst instant the boats stop {} of attacks",
    rivals=" for these stations and steps",
    caveat="Every day's sheets follow this site's one timetable. A day with other sailings needs a plan of its own.",
    papers="Sheets for the boats",
)


def assess(scenario: Scenario, settings: EscortSettings, strategy: Json) -> Assessment:
    harbour = harbour_of(scenario, settings)
    if not harbour.ferries:
        raise InputError("no ferry is in service during its shift")
    stretches, stopped, worst_by_day = exposed(harbour, days := read_days(harbour, strategy))
    gains = stretches.values * (1 - stopped[:, None])
    edges = np.searchsorted(stretches.ferry, np.arange(len(harbour.ferries) + 1))
    exposures, curves, instants, sailings = [], [], [], Counter(ferry.vessel for ferry in harbour.ferries)
    for ferry, some in zip(harbour.ferries, map(slice, edges[:-1], edges[1:]), strict=True):
        times, own = stretches.times[some].ravel(), gains[some].ravel()
        worst = int(own.argmax())
        unguarded, chance = float(stretches.values[some].max()), round(float(stopped[some][worst // 2]), 12)
        exposures.append(Exposure(ferry.id, ferry.label, float(own[worst]), unguarded, chance))
        curves.append(
            Curve(ferry.id, times, own, ferry.vessel if ferry.vessel and sailings[ferry.vessel] > 1 else ferry.label)
        )
        instants.append(float(times[worst]))
    level = max(exposure.utility for exposure in exposures)
    worst = next(number for number, exposure in enumerate(exposures) if exposure.utility == level)
    when = wording.clock(settings.start_s + instants[worst], seconds=True)
    return Assessment(
        figures={"attacker_utility": level},
        attacked=exposures[worst]._replace(name=f"{exposures[worst].name}, struck at {when}"),
        exposures=tuple(exposures),
        routine=float(worst_by_day[days.chances > 0].min()),
        measure=Measure("Attacker expects", 1),
        tolerance=tolerance(level, max(exposure.unguarded for exposure in exposures)),
        words=WORDS,
        timeline=Timeline(settings.start_s, settings.duration_s, tuple(curves), instants[worst]),
    )
