"""Boats that each follow one vessel, or wait at one place, every day."""

import numpy as np

from planner.missions.escort.game import Draws, build_game
from planner.missions.escort.papers.shadow import nearest_route, places_at
from planner.missions.escort.settings import EscortSettings
from planner.missions.habit import Habit, Pick, RuleBroken
from planner.scenario.model import Scenario
from planner.scenario.values import Json

HINT = "Click the ferry that this boat follows all shift, or the place on a lane where it waits."


def _strategy(scenario: Scenario, settings: EscortSettings, units: list[list[Pick]]) -> tuple[Json, Json]:
    """A boat with no pick stays at home."""
    picks = {number: picks[-1] for number, picks in enumerate(units, 1) if picks}
    game = build_game(scenario, settings.model_copy(update={"boats": len(picks)}))
    harbour, routes = game.harbour, []
    lines = {lane.id: line for lane, line in zip(harbour.lanes, harbour.lines, strict=True)}
    vessels = {ferry.id: (ferry.vessel, None if ferry.vessel else ferry.id) for ferry in scenario.ferries}
    for number, pick in picks.items():
        if pick.group == "lanes":
            if pick.id not in lines:
                raise RuleBroken(f"Boat {number} waits on a lane that this mission leaves out", pick.ref)
            places = {0: lines[pick.id].at([pick.share * lines[pick.id].length_m])[0]}
        elif own := [n for n, ferry in enumerate(harbour.ferries) if vessels[ferry.id] == vessels[pick.id]]:
            places = places_at(harbour.times, [harbour.voyages[n] for n in own])
        else:
            raise RuleBroken(
                f"Boat {number} follows a ferry that does not sail in this shift and on these lanes", pick.ref
            )
        routes.append(nearest_route(game, places))
    return {"boats": len(routes)}, game.writer(Draws(np.ones(1), np.array([routes])))()


HABIT = Habit(
    ("ferries", "lanes"),
    HINT,
    lambda settings: [f"Boat {n}" for n in range(1, settings.boats + 1)],
    _strategy,
    single=True,
)
