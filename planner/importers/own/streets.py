"""Puts junctions and streets together again. Where a street's shape and its columns disagree, the shape is right."""

from collections import Counter, defaultdict

import numpy as np
from scipy.spatial import KDTree

from planner import wording
from planner.errors import about
from planner.importers.chains import lengths
from planner.importers.linework.mesh import TOUCH_M
from planner.importers.own.entries import Entry
from planner.importers.summary import Summary
from planner.network.plane import Plane
from planner.scenario.edits import fresh_ids
from planner.scenario.items import Edge, Node
from planner.scenario.records import read_record
from planner.scenario.values import Json, Point

SIDES = (("from", 0), ("to", -1))


def read_network(
    junctions: list[Entry], streets: list[Entry], on_globe: bool, summary: Summary
) -> tuple[tuple[Node, ...], tuple[Edge, ...]]:
    by_id = {entry.raw["id"]: entry for entry in junctions}
    for street in streets:
        for side, end in SIDES:
            # A junction that was deleted, while its streets stayed.
            if isinstance(id := street.raw.get(side), str) and id not in by_id and street.drawn:
                by_id[id] = Entry(street.where, {"id": id}, [street.drawn[end]], [street.drawn[end]])
    ends = {(n, side): _own_end(street, side, end, by_id) for n, street in enumerate(streets) for side, end in SIDES}
    if None in ends.values():
        _settle_moved_ends(streets, ends, by_id, on_globe, summary)
    used, listed = set(ends.values()), {entry.raw["id"] for entry in junctions}
    nodes, edges = [], []
    for id, entry in by_id.items():
        if id in used or id in listed:
            with about(entry.where):
                nodes.append(read_record(Node, entry.raw | dict(zip("xy", entry.points[0], strict=True))))
    for n, street in enumerate(streets):
        tail, head = (by_id[ends[n, side]] for side, _ in SIDES)
        street.points = [tail.points[0], *street.points[1:-1], head.points[0]]
        raw: Json = street.raw | {"from": tail.raw["id"], "to": head.raw["id"], "path": street.points[1:-1]}
        if street.moved and street.drawn and type(raw.get("length_m")) in (int, float):
            before_m, now_m = lengths([street.drawn, street.points], on_globe)
            raw["length_m"] = round(street.raw["length_m"] * now_m / before_m if before_m else now_m, 2)
        with about(street.where):
            edges.append(read_record(Edge, raw))
    if changed := sum(street.moved for street in streets):
        summary.note(f"{wording.count(changed, 'street')} had been redrawn. The lengths follow the new shapes.")
    return tuple(nodes), tuple(edges)


def _own_end(street: Entry, side: str, end: int, by_id: dict[str, Entry]) -> str | None:
    """The junction that the street names, if its end is still there. It may have been reversed."""
    for id in (street.raw.get(side), street.raw.get("from"), street.raw.get("to")):
        if isinstance(id, str) and id in by_id and street.points[end] in (*by_id[id].points, *by_id[id].drawn):
            return id
    return None


def _settle_moved_ends(
    streets: list[Entry],
    ends: dict[tuple[int, str], str | None],
    by_id: dict[str, Entry],
    on_globe: bool,
    summary: Summary,
) -> None:
    """Each goes to the junction that it lies on, takes its own junction along, or gets a new one."""
    ids, moved = list(by_id), [end for end, id in ends.items() if id is None]
    points: list[Point] = [by_id[id].points[0] for id in ids]
    points += [streets[n].points[dict(SIDES)[side]] for n, side in moved]
    metres = (Plane.around(np.array(points)) if on_globe else Plane()).to_metres(points)
    groups: dict[int, list[tuple[int, str]]] = defaultdict(list)
    for end, near in zip(moved, KDTree(metres).query_ball_point(metres[len(ids) :], TOUCH_M), strict=True):
        groups[min(near)].append(end)
    named = {(n, side): str(streets[n].raw.get(side)) for n, side in moved}
    wanted, held = Counter(named.values()), {*ends.values(), *(ids[first] for first in groups if first < len(ids))}
    spare, made = fresh_ids("j", by_id), 0
    for first, group in groups.items():
        id, times = Counter(named[end] for end in group).most_common(1)[0]
        if first < len(ids):
            id = ids[first]
        elif id in by_id and id not in held and times == wanted[id] and not by_id[id].moved:
            by_id[id].points = [points[first]]
        else:
            id, made = next(spare), made + 1
            by_id[id] = Entry(streets[group[0][0]].where, {"id": id}, [points[first]], [])
        ends.update(dict.fromkeys(group, id))
    if made:
        summary.note(f"Made {wording.count(made, 'junction')} where streets now end. Check that they meet as meant.")
