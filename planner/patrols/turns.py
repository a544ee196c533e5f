"""What a driver is told at each junction of a route. One street is one turn, unless she must choose on the way."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from planner import wording
from planner.network.layout import Layout, distances_along, point_along
from planner.patrols.patrol import Track
from planner.scenario.memo import by_owner

Action = Literal[
    "start", "straight", "bear", "turn", "sharp", "u-turn", "roundabout", "checkpoint", "end", "sail", "wait"
]
Way = tuple[int, bool]
"""An edge, and whether it is taken forward."""

# A driver judges a turn by about this much of each street.
LOOK_M = 15.0
JOG_M = 5.0
# In degrees. Ways that lie closer than ALIKE can be mistaken for each other, and one is plainly straighter by CLEAR.
STRAIGHT, BEAR, TURN, ALIKE, CLEAR = 25, 55, 135, 45, 15
# How far back a turning that fits the same words could be taken by mistake.
DECOY_M = 40.0
MOST_LEGS_AHEAD, HEADINGS_KEPT = 30, 50_000
UNNAMED = {"service": "service road", "footway": "footpath", "path": "path", "steps": "steps", "track": "track"}


class Turn(NamedTuple):
    leg: int
    """The number of the leg that it comes before."""
    action: Action
    text: str
    street: str
    angle: float
    """Degrees to the right of straight on."""
    note: str = ""


def _heading(layout: Layout, edge: int, forward: bool) -> float:
    """Degrees clockwise from the plane's y axis, as one sets out along an edge."""
    line = layout.line(edge, forward)
    east, north = point_along(line, min(LOOK_M, distances_along(line)[-1])) - line[0]
    return float(np.degrees(np.arctan2(east, north)))


heading = by_owner(_heading, HEADINGS_KEPT)


def turns(layout: Layout, track: Track, up_deg: float = 0) -> Iterator[Turn]:
    route, index = _Route(layout, track), 1
    yield route.start(track.base, up_deg)
    while index < len(track.legs):
        turn: Turn | None
        if route.reverses(index):
            onto, turn = index, route.u_turn(index)
        elif route.circling(index):
            onto = next((leg for leg in range(index, len(track.legs)) if not route.circling(leg)), len(track.legs))
            turn = route.roundabout(index, onto)
        else:
            onto = index + route.is_jog(index)
            turn = route.junction(index, onto)
        if turn:
            route.told = onto
            yield turn
        index = onto + 1


class _Route:
    def __init__(self, layout: Layout, track: Track) -> None:
        self.layout, self.ways = layout, [(leg.edge, leg.forward) for leg in track.legs]
        self._stops = {stop.leg: stop for stop in track.stops if stop.leg >= 0}
        self.told = 0
        """The leg onto which the last turn led."""

    def start(self, base: str, up_deg: float) -> Turn:
        way, street = self.ways[0], self._street(0)
        bearing = heading(self.layout, *way)
        facing = 45 * round((bearing + up_deg) / 45) - up_deg
        others = [other for other in self._ways_from(self._start(0)) if other != way and self._alike(way, other)]
        twins, own = [_between(facing, heading(self.layout, *other)) for other in others], _between(facing, bearing)
        which = _among(own, twins) if any(abs(twin - own) < ALIKE for twin in twins) else ""
        verb = f"From {base}, head" if base else "Head"
        return Turn(0, "start", f"{verb} {wording.compass(bearing + up_deg)} on {street}{which}", street, 0)

    def reverses(self, index: int) -> bool:
        return self.ways[index] == _back(self.ways[index - 1])

    def circling(self, index: int) -> bool:
        return self._is_ring(self.ways[index])

    def is_jog(self, index: int) -> bool:
        """Whether a leg is so short that a driver sees its two ends as one junction."""
        if index + 1 == len(self.ways) or self.layout.drawn_m[self.ways[index][0]] >= JOG_M or index in self._stops:
            return False
        return not (self.reverses(index + 1) or self.circling(index + 1))

    def u_turn(self, index: int) -> Turn:
        layout, node, street = self.layout, self._start(index), self._sign(self.ways[index][0])
        own, stop = layout.edges[self.ways[index][0]].name, self._stops.get(index - 1)
        crossing = (name for edge in layout.edges_at(node) if (name := layout.edges[edge].name) != own)
        place = (
            (stop and np.allclose(layout.node_xy[node], (stop.x, stop.y), 0) and "the checkpoint")
            or layout.nodes[node].name
            or next(filter(None, crossing), None)
            or {1: "the dead end", 2: ""}.get(int(layout.degree[node]), "the junction")
        )
        return Turn(index, "u-turn", f"Make a U-turn{place and f' at {place}'} and go back along {street}", street, 180)

    def roundabout(self, first: int, onto: int) -> Turn:
        if onto == len(self.ways):
            return Turn(first, "roundabout", "Go round the roundabout", "", 0)
        way, exits = self.ways[onto], 0
        for index in range(first + 1, onto + 1):
            leaving = [one for one in self._ways_from(self._start(index)) if not self._is_ring(one)]
            # Of two exits at one point, the one that bends back more is come to first.
            leaving.sort(key=lambda one: -abs(self._angle(index, one)))
            exits += leaving.index(way) + 1 if index == onto else len(leaving)
        street = self._street(onto)
        text = f"At the roundabout take the {wording.ordinal(exits)} exit onto {street}"
        return Turn(first, "roundabout", text, street, self._angle(first, way))

    def junction(self, index: int, onto: int) -> Turn | None:
        edges, way, street = self.layout.edges, self.ways[onto], self._street(onto)
        angle, others = self._angle(index, way), self._others(index, onto)
        name, angles = edges[way[0]].name, [other for other, _ in others]
        same = name == edges[self.ways[index - 1][0]].name
        ahead = [other for other in angles if abs(other) < BEAR]
        forks = any(abs(other - angle) < ALIKE or abs(abs(other) - abs(angle)) < CLEAR for other in ahead)
        if same and not forks and (not others or abs(angle) < min([BEAR, *map(abs, angles)])):
            return None
        plain = all(abs(other) > abs(angle) + CLEAR and edges[edge].name != name for other, (edge, _) in others)
        if same and name and abs(angle) < STRAIGHT and plain:
            return None
        action, verb, shown = _manoeuvre(angle, ahead if forks else [])
        twins = [other for other, its in others if self._alike(way, its)]
        doubtful = any(
            abs(other - angle) < ALIKE or _manoeuvre(other, [])[1] == verb or (forks and abs(other) < BEAR)
            for other in twins
        )
        which = _among(angle, twins) if doubtful and not verb.startswith("Keep") else ""
        verb = "Continue" if verb == "Go straight on" and not same else verb
        text = f"{verb} {'to stay on' if same and name else 'onto'} {street}{which}"
        decoyed = abs(angle) >= STRAIGHT and self._has_decoy(index, way, angle)
        return Turn(index, action, text, street, shown, "Pass the similar turning just before this one." * decoyed)

    def _others(self, index: int, onto: int) -> list[tuple[float, Way]]:
        """The ways not taken at a junction, each with its angle. A jog belongs to the junction."""
        known = {*self.ways[index : onto + 1], *map(_back, self.ways[index - 1 : onto])}
        found: list[Way] = []
        for way in (way for leg in range(index, onto + 1) for way in self._ways_from(self._start(leg))):
            short = way not in known and self.layout.drawn_m[way[0]] < JOG_M and not self._is_ring(way)
            beyond = self._ways_from(self._end(way)) if short else []
            found += [one for one in beyond if one != _back(way)] or [way]
        return [(self._angle(index, way), way) for way in dict.fromkeys(found) if way not in known]

    def _has_decoy(self, index: int, way: Way, angle: float) -> bool:
        back_m = 0.0
        for before in range(index - 1, self.told, -1):
            if (back_m := back_m + self.layout.drawn_m[self.ways[before][0]]) > DECOY_M:
                break
            if any(self._alike(way, its) and abs(other - angle) < ALIKE for other, its in self._others(before, before)):
                return True
        return False

    def _is_ring(self, way: Way) -> bool:
        """On foot a roundabout has no direction, and so no count of exits."""
        return self.layout.edges[way[0]].roundabout and self.layout.edges[way[0]].oneway

    def _alike(self, one: Way, other: Way) -> bool:
        return self._sign(one[0]) == self._sign(other[0])

    def _start(self, index: int) -> int:
        return self._end(_back(self.ways[index]))

    def _end(self, way: Way) -> int:
        return int((self.layout.head if way[1] else self.layout.tail)[way[0]])

    def _ways_from(self, node: int) -> list[Way]:
        layout, edges = self.layout, self.layout.edges_at(node)
        ways = [(edge, True) for edge in edges if layout.tail[edge] == node]
        return ways + [(edge, False) for edge in edges if layout.head[edge] == node and not layout.oneway[edge]]

    def _angle(self, index: int, way: Way) -> float:
        """Of a way, for a driver who has come to the start of a leg."""
        drawn_m = self.layout.drawn_m
        # An edge of no length has no direction, so look further back.
        before = next((self.ways[leg] for leg in range(index - 1, -1, -1) if drawn_m[self.ways[leg][0]]), None)
        if not (before and drawn_m[way[0]]):
            return 0
        return _between(heading(self.layout, *_back(before)) + 180, heading(self.layout, *way))

    def _sign(self, number: int) -> str:
        """What a driver can see of a street: its name, or what it is."""
        edge = self.layout.edges[number]
        road = edge.road or ""
        what = "slip road" if road.endswith("_link") else UNNAMED.get(road, "unnamed road")
        return edge.name or f"the {'roundabout' if edge.roundabout else what}"

    def _street(self, index: int) -> str:
        """A street's name, or else what it is and where it leads."""
        layout, sign = self.layout, self._sign(self.ways[index][0])
        if layout.edges[self.ways[index][0]].name:
            return sign
        for leg in range(index, min(index + MOST_LEGS_AHEAD, len(self.ways))):
            end, stop = self._end(self.ways[leg]), self._stops.get(leg)
            onward = [one for one, _ in self.ways[leg + 1 : leg + 2]] + layout.edges_at(end)
            names = [
                layout.nodes[end].name,
                *(layout.edges[one].name for one in onward),
                stop and f"checkpoint {stop.name}",
            ]
            if ahead := next(filter(None, names), "a dead end" if layout.degree[end] == 1 else None):
                return f"{sign} towards {ahead}"
        return sign


def _manoeuvre(angle: float, prongs: list[float]) -> tuple[Action, str, float]:
    """(its kind, its words, the angle of its arrow). `prongs` are the other ways ahead, if it is a fork."""
    side = "right" if angle > 0 else "left"
    if abs(angle) < BEAR and prongs:
        if min(prongs) < angle < max(prongs):
            return "straight", "Take the middle way", 0
        return ("bear", "Keep right", 30) if angle > max(prongs) else ("bear", "Keep left", -30)
    if abs(angle) < STRAIGHT:
        return "straight", "Go straight on", angle
    if abs(angle) < BEAR:
        return "bear", f"Bear {side}", angle
    return ("turn", f"Turn {side}", angle) if abs(angle) < TURN else ("sharp", f"Turn sharp {side}", angle)


def _among(angle: float, twins: list[float]) -> str:
    """A way's place among those that have the same sign."""
    place = sum(other < angle for other in twins)
    if len(twins) == 1:
        return f" (the {'right' if place else 'left'}-hand of two such ways)"
    which = {0: "leftmost", len(twins): "rightmost"}.get(place, f"{wording.ordinal(place + 1)} from the left")
    return f" (the {which} of {len(twins) + 1} such ways)"


def _back(way: Way) -> Way:
    return way[0], not way[1]


def _between(bearing: float, onward: float) -> float:
    return (onward - bearing + 180) % 360 - 180
