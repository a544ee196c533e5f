"""Reads a strategy, and checks that its boats keep to the stations, the lanes and their speed."""

from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from planner.arrays import Floats, Ints
from planner.errors import InputError
from planner.missions.escort.harbour import SAME_STATION_M, Harbour
from planner.missions.lottery import read_lottery
from planner.scenario.values import Json

NEAR_M = 2 * SAME_STATION_M
SOURCES_AT_ONCE = 200


class Courses(NamedTuple):
    """Moves on the plane. Move m is the rows `starts[m] : starts[m + 1]` of `shares` and `points`."""

    starts: Ints
    shares: Floats
    points: Floats


class Days(NamedTuple):
    courses: Courses
    chances: Floats
    routes: Ints
    """By day, boat and step."""


def read_days(harbour: Harbour, strategy: Json) -> Days:
    courses = _read_moves(harbour, strategy.get("moves"))
    lottery = read_lottery(strategy.get("lottery"), harbour.settings.boats)
    steps = len(harbour.times) - 1
    try:
        routes = np.array([day for _, day in lottery])
    except ValueError:
        routes = np.zeros(0)
    if routes.ndim != 3 or routes.shape[2] != steps or routes.dtype.kind != "i":
        raise InputError(f"a route is not a list of {steps:,} move numbers, one for each step")
    if routes.min() < 0 or routes.max() >= len(courses.starts) - 1:
        raise InputError("a route names a move that the strategy does not have")
    _check(harbour, courses, routes)
    return Days(courses, np.array([chance for chance, _ in lottery], float), routes)


def _read_moves(harbour: Harbour, raw: object) -> Courses:
    if not isinstance(raw, list) or not raw:
        raise InputError("there is no list of moves")
    moves = []
    for number, move in enumerate(raw):
        try:
            rows = np.array(move)
        except ValueError:
            rows = np.zeros(0)
        if rows.ndim != 2 or rows.shape[1] != 3 or rows.dtype.kind not in "if" or not np.isfinite(rows).all():
            raise InputError(f"move {number} is not a list of [share of the step, x, y]")
        if (rows[0, 0], rows[-1, 0]) != (0, 1) or (np.diff(rows[:, 0]) < 0).any():
            raise InputError(f"the shares of move {number} do not rise from 0 to 1")
        moves.append(rows)
    table = np.concatenate(moves).astype(float)
    if not np.isfinite(points := harbour.plane.to_metres(table[:, 1:])).all():
        raise InputError("a move is off the globe")
    return Courses(np.cumsum([0, *map(len, moves)]), table[:, 0], points)


def _check(harbour: Harbour, courses: Courses, routes: Ints) -> None:
    starts, shares, points = courses
    owner = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    inner = owner[1:] == owner[:-1]
    run = np.r_[0, np.cumsum(np.hypot(*np.diff(points, axis=0).T) * inner)]
    run -= run[starts[:-1]][owner]
    length = run[starts[1:] - 1]
    off, (tail, head) = KDTree(harbour.stations).query(points[[starts[:-1], starts[1:] - 1]])
    slack = NEAR_M * np.diff(starts)
    _refuse(off.max(axis=0) > NEAR_M, "does not start and end at stations")
    _refuse(np.bincount(owner, np.abs(run - shares * length[owner]) > slack[owner]) > 0, "is not at a steady speed")
    _refuse(np.bincount(owner[1:], inner & _ashore(harbour, points), len(length)) > 0, "leaves the lanes")
    shortest = _shortest(harbour, tail, head)
    _refuse(np.abs(length - shortest) > slack + NEAR_M * length / harbour.spacing_m, "is not a shortest way")
    if (fast := shortest[routes] > harbour.reach_m).any():
        raise InputError(f"move {routes[fast][0]} is too fast for step {np.nonzero(fast)[2][0] + 1}")
    if (jump := head[routes[:, :, :-1]] != tail[routes[:, :, 1:]]).any():
        raise InputError(f"a boat jumps from one station to another after step {np.nonzero(jump)[2][0] + 1}")


def _refuse(faulty: np.ndarray, fault: str) -> None:
    if faulty.any():
        raise InputError(f"move {faulty.argmax()} {fault}")


def _ashore(harbour: Harbour, points: Floats) -> np.ndarray:
    """For each two points in a row, whether their line is off the lanes at an end, a third or two thirds."""
    pieces = [np.stack([line.points[:-1], line.points[1:]], axis=1) for line in harbour.lines]
    water = shapely.STRtree([*shapely.linestrings(np.concatenate(pieces)), *shapely.points(harbour.stations)])
    probes = points[:-1] + np.linspace(0, 1, 4)[:, None, None] * np.diff(points, axis=0)
    afloat = np.zeros(probes.size // 2, bool)
    afloat[water.query(shapely.points(probes.reshape(-1, 2)), "dwithin", 2 * NEAR_M)[0]] = True
    return np.asarray(~afloat.reshape(4, -1).all(axis=0))


def _shortest(harbour: Harbour, tail: Ints, head: Ints) -> Floats:
    size, links = len(harbour.stations), dict[tuple[int, int], float]()
    for part in harbour.parts:
        ends = min(part.tail, part.head), max(part.tail, part.head)
        links[ends] = min(part.length_m, links.get(ends, np.inf))
    water = csr_array((list(links.values()), tuple(np.array(list(links), int).reshape(-1, 2).T)), shape=(size, size))
    sources, source = np.unique(tail, return_inverse=True)
    found = np.zeros(len(tail))
    for first in range(0, len(sources), SOURCES_AT_ONCE):
        table = dijkstra(water, directed=False, indices=sources[first : first + SOURCES_AT_ONCE])
        some = (source >= first) & (source < first + SOURCES_AT_ONCE)
        found[some] = table[source[some] - first, head[some]]
    return found
