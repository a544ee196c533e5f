"""A tour is a vehicle's visits in order. It drives a quickest path between each two."""

from collections.abc import Sequence

import numpy as np

from planner.arrays import Ints
from planner.missions.streets.table import Table

Tour = list[int]


def tour_s(table: Table, tour: Tour) -> float:
    return float(table.gap[[0, *table.leave[tour]], [*table.enter[tour], 0]].sum() + table.service[tour].sum())


def walks_of(table: Table, tours: Sequence[Tour]) -> list[Ints]:
    walks = []
    for tour in filter(None, tours):
        arcs: list[int] = []
        for start, end, arc in zip(
            [0, *table.leave[tour]], [*table.enter[tour], 0], [*table.arc[tour], -1], strict=True
        ):
            last, way = table.last[start], list[int]()
            while (step := int(last[table.tail[way[-1]] if way else table.node[end]])) >= 0:
                way.append(step)
            arcs += [*reversed(way), *[arc] * int(arc >= 0)]
        walks.append(np.array(arcs, dtype=np.int32) if arcs else table.loop)
    return walks
