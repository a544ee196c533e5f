"""The paper's nearest-neighbour routing."""

import numpy as np

from planner.arrays import Ints
from planner.missions.streets.table import Table
from planner.missions.streets.tours import Tour, tour_s

BISECTIONS = 14


def nearest_within(table: Table, stops: Ints, vehicles: int, limit_s: float) -> list[Tour]:
    """Each vehicle in turn takes the nearest stop that is left, for as long as it can still get home in time."""
    visits = np.concatenate([2 * stops, 2 * stops + 1])
    visits = visits[table.allowed[visits]]
    enter, onward = table.enter[visits], table.service[visits] + table.gap_to[0, table.leave[visits]]
    tours: list[Tour] = []
    while len(tours) < vehicles and np.isfinite(onward).any():
        tours.append(tour := [])
        here, now = 0, 0.0
        while True:
            there = table.gap[here, enter]
            there[~(now + there + onward <= limit_s)] = np.inf
            if np.isinf(there[nearest := there.argmin()]):
                break
            tour.append(visit := int(visits[nearest]))
            here, now = table.leave[visit], now + there[nearest] + table.service[visit]
            onward[visits >> 1 == visit >> 1] = np.inf
    return tours


def nearest_sweep(table: Table, stops: Ints, vehicles: int) -> list[Tour]:
    """Bisects on the limit for the least that leaves no stop out."""
    best = nearest_within(table, stops, 1, np.finfo(float).max)
    low, high = 0.0, tour_s(table, best[0])
    for _ in range(BISECTIONS if vehicles > 1 else 0):
        tours = nearest_within(table, stops, vehicles, middle := (low + high) / 2)
        if sum(map(len, tours)) == len(stops):
            best, high = tours, max(tour_s(table, tour) for tour in tours)
        else:
            low = middle
    return best
