"""Draws a graph that has no coordinates, so that distances on the page roughly follow its lengths."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from planner.arrays import Floats, Ints
from planner.scenario.values import Point

UNKNOWN_M, LEAST_M = 100.0, 0.01
PIVOTS, ROUNDS = 30, 40


def sketch(pairs: Sequence[tuple[str, str]], lengths_m: Sequence[float]) -> dict[str, Point]:
    """Scales the distances to a few far-apart nodes into a plane, then relaxes the picture."""
    index = {id: n for n, id in enumerate(dict.fromkeys(id for pair in pairs for id in pair))}
    size, ends = len(index), np.array([[index[tail], index[head]] for tail, head in pairs])
    usual_m = max(float(np.median(lengths_m)) or UNKNOWN_M, LEAST_M)
    apart = np.maximum(lengths_m, usual_m / 20)
    # Islands are tied in a row, so that they lie beside each other.
    firsts = np.unique(connected_components(_matrix(ends, apart, size), directed=False)[1], return_index=True)[1]
    ends = np.vstack([ends, np.column_stack([firsts[:-1], firsts[1:]])])
    apart = np.concatenate([apart, np.full(len(firsts) - 1, 3 * usual_m)])
    matrix, pivots, rows = _matrix(ends, apart, size), [0], list[Floats]()
    while len(rows) < min(PIVOTS, size):
        rows.append(dijkstra(matrix, directed=False, indices=pivots[-1]))
        pivots.append(int(np.min(rows, axis=0).argmax()))
    xy = _scaled(np.array(rows).T) + np.random.default_rng(0).normal(0, usual_m / 20, (size, 2))
    here = np.concatenate([ends[:, 0], ends[:, 1], np.tile(np.arange(size), len(rows))])
    there = np.concatenate([ends[:, 1], ends[:, 0], np.repeat(pivots[:-1], size)])
    other = here != there
    if other.any():
        xy = _relaxed(xy, here[other], there[other], np.concatenate([apart, apart, *rows])[other])
    return {id: (x, y) for id, (x, y) in zip(index, (xy - xy.min(axis=0)).round(2).tolist(), strict=True)}


def _matrix(ends: Ints, apart: Floats, size: int) -> csr_array:
    first = np.unique(ends, axis=0, return_index=True)[1]
    return csr_array((apart[first], tuple(ends[first].T.astype(np.int32))), shape=(size, size))


def _scaled(distances: Floats) -> Floats:
    squares = distances**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    xy = np.zeros((len(distances), 2))
    axes = np.linalg.eigh(centred.T @ centred)[1][:, ::-1][:, :2]
    xy[:, : axes.shape[1]] = centred @ axes
    return np.asarray(xy * distances.max() / (np.ptp(xy, axis=0).max() or 1))


def _relaxed(xy: Floats, here: Ints, there: Ints, apart: Floats) -> Floats:
    weights, spots = apart**-2.0, xy[:, 0] + 1j * xy[:, 1]
    total = np.bincount(here, weights)
    for _ in range(ROUNDS):
        anchors = spots[there]
        away = spots[here] - anchors
        wanted = (anchors + away * (apart / np.maximum(np.abs(away), 1e-9))) * weights
        spots = 0.3 * spots + 0.7 * (np.bincount(here, wanted.real) + 1j * np.bincount(here, wanted.imag)) / total
    return np.column_stack([spots.real, spots.imag])
