"""Loads every kernel, or compiles it the first time, so that no stage's share of the time goes on that."""

import numpy as np

from planner.missions.escort.attacks import NEEDED, list_attacks
from planner.missions.escort.best import kernel
from planner.missions.escort.best.sea import FREE, Sea
from planner.missions.escort.best.softening import Softener
from planner.missions.escort.game import Game
from planner.missions.escort.harbour import Harbour
from planner.missions.escort.moves import list_moves
from planner.missions.escort.settings import EscortSettings
from planner.scenario.items import Ferry, Lane
from planner.scenario.model import Scenario
from planner.solving.budget import Budget
from planner.solving.crew import Crew


def compile_kernels() -> None:
    """By way of a tiny mission, so that the arrays have the very types of a real one."""
    ferry = Ferry(id="f", lane="l", timetable=(("00:00", 0.0), ("00:01", 1.0)), value=1.0)
    site = Scenario(crs="local", lanes=(Lane(id="l", path=((0, 0), (8, 0))),), ferries=(ferry,))
    settings = EscortSettings(boats=1, speed_kmh=1, radius_m=3, protection=(1,), start="00:00", end="00:01")
    harbour, budget = Harbour(site, settings), Budget(np.inf)
    game = Game(harbour, list_moves(harbour))
    if attacks := list_attacks(game, NEEDED, budget):
        sea, draws = Sea(game, attacks), game.waiting()
        with Crew() as crew:
            list(Softener(sea, draws, crew, np.random.default_rng(0)).sweep(1.0, budget))
        sea.longest(sea.whole, attacks.value)
        kernel.chase(sea.chart, draws.routes, 0, attacks.value, 0.0, FREE, np.zeros(1, int))
