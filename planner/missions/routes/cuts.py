"""Finds rules that every lottery obeys and the bound's present flow breaks.

For a set of visits:
- *connection*: vehicles leave the set at least as often as one of its stops is visited in it;
- *time*: the delay gathered on links into its visits fits the leeway of the links that leave it.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components, maximum_flow

from planner.arrays import Flags, Floats, Ints
from planner.missions.routes.links import Links
from planner.solving.budget import Budget

# scipy's maximum flow takes whole numbers.
UNIT = 1e6
BROKEN = 2e-3
TIME = -1


class Cut(NamedTuple):
    inside: Flags
    """Over the visits and the depot, which is never inside."""
    stop: int
    """The stop of a connection cut, or TIME."""


class Flow(NamedTuple):
    """How often a day takes each link, on average."""

    tail: Ints
    head: Ints
    amount: Floats


def connection_cuts(links: Links, flow: Flow, budget: Budget) -> list[Cut]:
    visited: Floats = np.bincount(flow.tail, flow.amount, links.depot + 1)[:-1].astype(float)
    coverage = np.bincount(links.owner, visited)
    network = _Network(links.depot, flow.tail, flow.head, flow.amount)
    cuts, handled = [], coverage < BROKEN
    for stop in np.argsort(-coverage).tolist():
        if budget.over():
            break
        if handled[stop]:
            continue
        inside, short = network.bottleneck(visited * (links.owner == stop))
        if short > BROKEN:
            cuts.append(Cut(inside, stop))
            handled[links.owner[inside[:-1]]] = True
    return cuts


def time_cuts(links: Links, flow: Flow) -> list[Cut]:
    size = links.depot + 1
    gathered = np.bincount(flow.head, flow.amount * links.delay[flow.tail, flow.head], size)[:-1]
    leeway = flow.amount * links.leeway[flow.tail, flow.head]
    network = _Network(links.depot, flow.tail, flow.head, leeway)
    cuts: dict[bytes, Cut] = {}
    # With the delays scaled down only the worst spots stand out, which one large set would hide.
    for factor in (1.0, 0.9, 0.75):
        inside, _ = network.bottleneck(factor * gathered.astype(float))
        within = inside[flow.tail] & inside[flow.head]
        joined = csr_array((flow.amount[within], (flow.tail[within], flow.head[within])), shape=(size, size))
        labels = connected_components(joined, directed=False)[1]
        for label in np.unique(labels[inside]):
            part = labels == label
            if gathered[part[:-1]].sum() - leeway[part[flow.tail] & ~part[flow.head]].sum() > BROKEN / 20:
                cuts[part.tobytes()] = Cut(part, TIME)
    return list(cuts.values())


class _Network:
    """The links with their capacities, and a source with an arc to every visit."""

    def __init__(self, depot: int, tail: Ints, head: Ints, capacity: Floats) -> None:
        self._depot, self._source = depot, depot + 1
        tails = np.concatenate([tail, np.full(depot, self._source)]).astype(np.int32)
        heads = np.concatenate([head, np.arange(depot)]).astype(np.int32)
        amounts = np.concatenate([np.ceil(capacity * UNIT), np.ones(depot)]).astype(np.int32)
        self._matrix = csr_array((amounts, (tails, heads)), shape=(depot + 2, depot + 2))
        self._matrix.sort_indices()

    def bottleneck(self, supply: Floats) -> tuple[Flags, float]:
        """(the visits from which some of the supply cannot reach the depot, how much cannot)."""
        self._matrix.data[-self._depot :] = supply * UNIT
        found = maximum_flow(self._matrix, self._source, self._depot)
        short = float(self._matrix.data[-self._depot :].sum() - found.flow_value) / UNIT
        inside = np.zeros(self._depot + 2, dtype=bool)
        if short > 0:
            residual = self._matrix - found.flow
            residual.eliminate_zeros()
            inside[breadth_first_order(residual, self._source, return_predecessors=False)] = True
        return inside[:-1], short
