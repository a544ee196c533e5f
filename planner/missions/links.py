"""The streets as assessments see them: apart from the solvers' graph, so that each checks the other."""

from collections.abc import Iterable

import numpy as np
from scipy.sparse import csr_array

from planner.network.layout import Layout

# How many times of quickest paths may be held at once.
CHUNK_CELLS = 2_000_000


def street_links(layout: Layout, speed_kmh: float, closed: Iterable[str]) -> csr_array:
    """The seconds from each node straight to another."""
    is_open = np.ones(len(layout.edges), dtype=bool)
    is_open[[layout.edge_index[id] for id in closed]] = False
    back, seconds, size = is_open & ~layout.oneway, layout.seconds(speed_kmh), len(layout.nodes)
    tail, head = np.r_[layout.tail[is_open], layout.head[back]], np.r_[layout.head[is_open], layout.tail[back]]
    pairs, which = np.unique(tail * size + head, return_inverse=True)
    quickest = np.full(len(pairs), np.inf)
    np.minimum.at(quickest, which, np.r_[seconds[is_open], seconds[back]])
    return csr_array((quickest, np.divmod(pairs, size)), shape=(size, size))
