"""Finds rules that every lottery obeys and the bound's present flow breaks.

For a set of visits:
- *connection*: vehicles leave the set at least as often as one of its stops is visited in it;
- *time*: the delay gathered on links into its visits fits the leeway of the links that leave it.
"""

from typing import NamedTuple

import numpy as np

from planner.arrays import Flags
from planner.missions.routes.links import Links
from planner.missions.streets.flows import Flow
from planner.missions.streets.time_cuts import hurried_sets
from planner.solving.bottlenecks import Network, bottleneck
from planner.solving.budget import Budget

BROKEN = 2e-3
TIME = -1


class Cut(NamedTuple):
    inside: Flags
    """Over the visits and the depot, which is never inside."""
    stop: int
    """The stop of a connection cut, or TIME."""


def connection_cuts(links: Links, flow: Flow, budget: Budget) -> list[Cut]:
    size, owner = links.depot + 1, np.append(links.owner, -1)
    visited = np.bincount(flow.tail, flow.amount, size).astype(float)
    coverage, network = np.bincount(links.owner, visited[:-1]), Network.of(size, *flow)
    cuts, handled = [], coverage < BROKEN
    for stop in np.argsort(-coverage).tolist():
        if budget.over():
            break
        if handled[stop]:
            continue
        inside, short = bottleneck(network, visited * (owner == stop), owner < 0)
        if short > BROKEN:
            cuts.append(Cut(inside, stop))
            handled[owner[inside]] = True
    return cuts


def time_cuts(links: Links, flow: Flow) -> list[Cut]:
    delay, leeway = links.delay[flow.tail, flow.head], links.leeway[flow.tail, flow.head]
    return [Cut(inside, TIME) for inside in hurried_sets(flow, delay, leeway, links.depot + 1, links.depot)]
