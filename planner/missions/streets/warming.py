"""Loads every kernel, or compiles it the first time, so that no stage's share of the time goes on that."""

from functools import cache

import numpy as np

from planner.missions.streets.evening import Annealer
from planner.missions.streets.ground import build_ground
from planner.missions.streets.search import Search
from planner.missions.streets.settings import DepotSettings
from planner.missions.streets.smoothing import Smoother
from planner.missions.streets.tabling import build_table
from planner.scenario.items import Edge, Node, Target
from planner.scenario.model import Scenario
from planner.solving.bottlenecks import Network, bottleneck
from planner.solving.budget import Budget


@cache
def compile_kernels() -> None:
    """By way of a site of one street, so that the arrays have the very types of a real one."""
    site = Scenario(
        nodes=(Node(id="a", x=0, y=0), Node(id="b", x=1, y=0)),
        edges=(Edge(id="street", from_node="a", to_node="b"),),
        targets=(Target(id="target", node="b", value=1),),
    )
    ground, one = build_ground(site, DepotSettings(depot="a", vehicles=1, speed_kmh=30), 60.0), np.ones(1)
    if table := build_table(ground, Budget(np.inf)):
        day = Search(ground, table).improve(ground.day([[0, 1]]), one, one, 1, 0.0, 0)
        Annealer(ground, table, day).run(1, 1.0, 1.0, 0)
        (smoother := Smoother(ground)).nuisance(smoother.smooth(day, 60.0))
    bottleneck(Network.of(1, np.zeros(1, int), np.zeros(1, int), one), one, one > 0)
