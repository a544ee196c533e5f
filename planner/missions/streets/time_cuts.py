"""Finds sets in which a bound's flow spends more time than the vehicles that enter them have.

A link's *delay* is how much later than at the earliest a vehicle arrives for having taken it. Its *leeway* is the most
delay that a vehicle may have gathered before it, and still get home in time. For any set without the depot, the delay
on links into its nodes fits the leeway of the links that leave it.
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from planner.arrays import Flags, Floats
from planner.missions.streets.flows import Flow
from planner.solving.bottlenecks import Network, bottleneck

BROKEN = 1e-4


def hurried_sets(flow: Flow, delay: Floats, leeway: Floats, size: int, depot: int) -> list[Flags]:
    """Times are shares of a shift."""
    gathered, spare = np.bincount(flow.head, flow.amount * delay, size).astype(float), flow.amount * leeway
    network, found = Network.of(size, flow.tail, flow.head, spare), dict[bytes, Flags]()
    # With the delays scaled down only the worst spots stand out, which one large set would hide.
    for factor in (1.0, 0.9, 0.75):
        inside, _ = bottleneck(network, factor * gathered, np.arange(size) == depot)
        within = inside[flow.tail] & inside[flow.head]
        joined = csr_array((flow.amount[within], (flow.tail[within], flow.head[within])), shape=(size, size))
        labels = connected_components(joined, directed=False)[1]
        leaves = labels[flow.tail] != labels[flow.head]
        excess = np.bincount(labels, gathered * inside, size) - np.bincount(labels[flow.tail], spare * leaves, size)
        found |= {(labels == label).tobytes(): labels == label for label in np.flatnonzero(excess > BROKEN)}
    return list(found.values())
