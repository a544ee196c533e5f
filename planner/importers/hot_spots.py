"""Finds where incidents cluster."""

import heapq
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from planner.arrays import Floats
from planner.progress import Progress


class HotSpot(NamedTuple):
    point: Floats
    weight: float
    incidents: int


def hot_spots(points: Floats, weights: Floats, most: int, radius_m: float, progress: Progress) -> list[HotSpot]:
    """Takes the heaviest circle around an incident, marks its most central one, removes them, and repeats."""
    places, which = np.unique(points, axis=0, return_inverse=True)
    weight, count = np.bincount(which, weights), np.bincount(which)
    tree = KDTree(places)
    # A circle only ever loses weight, so an old or rough figure is a ceiling, to be checked when it is on top.
    ceilings = tree.query_ball_point(places, radius_m, return_length=True) * weight.max()
    heap = list(zip((-ceilings).tolist(), range(len(places)), strict=True))
    heapq.heapify(heap)
    found: list[HotSpot] = []
    while heap and len(found) < most:
        _, centre = heapq.heappop(heap)
        if len(heap) % 256 == 0:
            progress("Finding hot spots", len(found) / most)
        inside = np.array(tree.query_ball_point(places[centre], radius_m, return_sorted=True))
        inside = inside[weight[inside] > 0]
        if not (total := float(weight[inside].sum())):
            continue
        if heap and (-total, centre) > heap[0]:
            heapq.heappush(heap, (-total, centre))
            continue
        middle = weight[inside] @ places[inside] / total
        central = inside[np.hypot(*(places[inside] - middle).T).argmin()]
        found.append(HotSpot(places[central], total, int(count[inside].sum())))
        weight[inside] = 0
    return found
