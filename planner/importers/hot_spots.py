"""Finds where incidents cluster."""

import heapq
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from planner.arrays import Floats
from planner.progress import Progress

ROUNDING = 1e-9
PAIRS_AT_ONCE = 200_000


class HotSpot(NamedTuple):
    point: Floats
    weight: float
    incidents: int


def hot_spots(points: Floats, weights: Floats, most: int, radius_m: float, progress: Progress) -> list[HotSpot]:
    """Takes the heaviest circle around an incident, marks its most central one, removes them, and repeats."""
    places, which = np.unique(points, axis=0, return_inverse=True)
    weight, count = np.bincount(which, weights).astype(float), np.bincount(which)
    tree = KDTree(places)
    # A circle only ever loses weight, so an old figure is a ceiling, to be checked when it is on top.
    ceilings = _circle_weights(tree, weight, radius_m, progress) * (1 + ROUNDING)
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


def _circle_weights(tree: KDTree, weight: Floats, radius_m: float, progress: Progress) -> Floats:
    """The weight around each place. In batches, because a dense town has too many near pairs to hold."""
    pairs = np.cumsum(tree.query_ball_point(tree.data, radius_m, return_length=True))
    sums = []
    for batch in np.split(tree.data, np.flatnonzero(np.diff(pairs // PAIRS_AT_ONCE)) + 1):
        progress("Finding hot spots", None)
        near = KDTree(batch).sparse_distance_matrix(tree, radius_m, output_type="ndarray")
        sums.append(np.bincount(near["i"], weight[near["j"]], len(batch)))
    return np.concatenate(sums)
