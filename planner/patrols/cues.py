"""Turn-by-turn directions for a track. One street is one cue, unless the driver must choose on the way."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from planner import wording
from planner.network.layout import Layout, distances_along, point_along
from planner.patrols.patrol import Leg, Track

Action = Literal["start", "straight", "bear", "turn", "sharp", "u-turn", "roundabout", "checkpoint", "end"]

# A driver judges a turn by about this much of each street.
LOOK_M = 15.0
JOG_M = 5.0
STRAIGHT, BEAR, TURN = 25, 55, 135
ORDINALS = {1: "1st", 2: "2nd", 3: "3rd"}
UNNAMED = {"service": "service road", "footway": "footpath", "path": "path", "steps": "steps", "track": "track"}


@dataclass(frozen=True)
class Cue:
    time_s: float
    at_m: float
    """The distance driven so far."""
    action: Action
    text: str
    angle: float = 0.0
    """Degrees to the right of straight on; at the start, clockwise from north."""
    leg_m: float = 0.0
    """The distance to the next cue that is not a checkpoint."""
    checkpoint: int | None = None
    note: str | None = None


def cues(layout: Layout, track: Track) -> list[Cue]:
    base = track.base
    if not track.legs:
        return [Cue(0, 0, "end", f"No drive today. Stand by at {base}.")]
    route = _Route(layout, track.legs)
    turns = route.turns(base)
    end = len(track.legs), Cue(track.end_s, track.length_m, "end", f"Arrive back at {base}")
    rows = [
        ((leg, 0), replace(cue, leg_m=following.at_m - cue.at_m))
        for (leg, cue), (_, following) in zip(turns, [*turns[1:], end], strict=True)
    ]
    for number, stop in enumerate(track.stops, 1):
        leg = track.legs[stop.leg]
        at_m = float(np.interp(stop.time_s, [leg.start_s, leg.end_s], route.at_m[stop.leg : stop.leg + 2]))
        rows.append(
            (
                (stop.leg if stop.time_s else -1, number),
                Cue(stop.time_s, at_m, "checkpoint", stop.name, checkpoint=number, note=stop.instructions),
            )
        )
    return [*(cue for _, cue in sorted(rows, key=lambda row: row[0])), end[1]]


class _Route:
    def __init__(self, layout: Layout, legs: tuple[Leg, ...]) -> None:
        self.layout, self.legs = layout, legs
        self.at_m = np.concatenate([[0], np.cumsum(layout.length_m[[leg.edge for leg in legs]])])

    def turns(self, base: str) -> list[tuple[int, Cue]]:
        """Each cue with the number of the leg that it comes before."""
        heading = self._heading(self.legs[0].edge, self.legs[0].forward)
        text = f"From {base}, head {wording.compass(heading)} on {self._street(0)}"
        found = [(0, Cue(0, 0, "start", text, heading))]
        index = 1
        while index < len(self.legs):
            onto = index
            said: tuple[Action, str, float] | None
            if self._circling(index) and not self._reverses(index):
                onto = self._exit_leg(index)
                said = self._roundabout(index, onto)
            else:
                onto = index + self._is_jog(index)
                said = self._junction(index, onto)
            if said:
                found.append((index, Cue(self.legs[index].start_s, float(self.at_m[index]), *said)))
            index = onto + 1
        return found

    def _is_jog(self, index: int) -> bool:
        """Whether a leg is so short that a driver sees its two ends as one junction."""
        if index + 1 == len(self.legs) or self.layout.drawn_m[self.legs[index].edge] >= JOG_M:
            return False
        return not (self._reverses(index) or self._reverses(index + 1) or self._circling(index + 1))

    def _junction(self, index: int, exit_index: int) -> tuple[Action, str, float] | None:
        before, leg, street = self.legs[index - 1], self.legs[exit_index], self._street(exit_index)
        taken = {(one.edge, one.forward) for one in self.legs[index : exit_index + 1]}
        if self._reverses(index):
            return "u-turn", f"Make a U-turn and go back along {street}", 180
        arriving = self._arriving(index)
        angle = _between(arriving, self._heading(leg.edge, leg.forward)) if self.layout.drawn_m[leg.edge] else 0
        others = [
            (_between(arriving, self._heading(*way)), self.layout.edges[way[0]].name)
            for step in range(index, exit_index + 1)
            for way in self._ways_on(step)
            if way not in taken
        ]
        name = self.layout.edges[leg.edge].name
        same = name == self.layout.edges[before.edge].name
        # Ways that a driver could mistake for this one.
        rivals = [other for other, _ in others if abs(other) < BEAR and abs(other - angle) < 45]
        if same and not rivals and (not others or abs(angle) < min([BEAR, *(abs(other) for other, _ in others)])):
            return None
        if (
            same
            and name
            and abs(angle) < STRAIGHT
            and all(abs(other) > abs(angle) + 15 and its != name for other, its in others)
        ):
            return None
        onto = f"to stay on {street}" if same and name else f"onto {street}"
        side = "right" if angle > 0 else "left"
        if abs(angle) < BEAR and rivals:
            if min(rivals) < angle < max(rivals):
                return "straight", f"Take the middle way {onto}", 0
            side = "right" if angle > max(rivals) else "left"
            return "bear", f"Keep {side} {onto}", 30 if side == "right" else -30
        if abs(angle) < STRAIGHT:
            return "straight", f"Go straight on {onto}" if same else f"Continue {onto}", angle
        if abs(angle) < BEAR:
            return "bear", f"Bear {side} {onto}", angle
        if abs(angle) < TURN:
            return "turn", f"Turn {side} {onto}", angle
        return "sharp", f"Turn sharp {side} {onto}", angle

    def _exit_leg(self, index: int) -> int:
        while index < len(self.legs) and self._circling(index):
            index += 1
        return index

    def _roundabout(self, first: int, onto: int) -> tuple[Action, str, float]:
        if onto == len(self.legs):
            return "roundabout", "Enter the roundabout", 0
        exits = sum(
            any(not self.layout.edges[edge].roundabout for edge, _ in self._ways_on(index, turning_back=True))
            for index in range(first + 1, onto + 1)
        )
        angle = _between(self._arriving(first), self._heading(self.legs[onto].edge, self.legs[onto].forward))
        ordinal = ORDINALS.get(exits, f"{exits}th")
        return "roundabout", f"At the roundabout take the {ordinal} exit onto {self._street(onto)}", angle

    def _circling(self, index: int) -> bool:
        return self.layout.edges[self.legs[index].edge].roundabout

    def _reverses(self, index: int) -> bool:
        before, leg = self.legs[index - 1], self.legs[index]
        return leg.edge == before.edge and leg.forward != before.forward

    def _ways_on(self, index: int, turning_back: bool = False) -> list[tuple[int, bool]]:
        """The (edge, forward) that may be driven from the node before a leg."""
        layout, before = self.layout, self.legs[index - 1]
        node = int(layout.head[before.edge] if before.forward else layout.tail[before.edge])
        edges = layout.edges_at(node)
        ways = [(edge, True) for edge in edges if layout.tail[edge] == node]
        ways += [(edge, False) for edge in edges if layout.head[edge] == node and not layout.oneway[edge]]
        return [way for way in ways if turning_back or way != (before.edge, not before.forward)]

    def _heading(self, edge: int, forward: bool) -> float:
        """Degrees clockwise from north, as one sets out along an edge."""
        line = self.layout.line(edge, forward)
        east, north = point_along(line, min(LOOK_M, distances_along(line)[-1])) - line[0]
        return float(np.degrees(np.arctan2(east, north)))

    def _arriving(self, index: int) -> float:
        # An edge of no length has no direction, so look further back.
        before = next((leg for leg in self.legs[index - 1 :: -1] if self.layout.drawn_m[leg.edge]), self.legs[0])
        return self._heading(before.edge, not before.forward) + 180

    def _street(self, index: int) -> str:
        """A street's name, or else what it is and where it leads."""
        edge = self.layout.edges[self.legs[index].edge]
        if edge.name:
            return edge.name
        road = edge.road or ""
        what = (
            "roundabout"
            if edge.roundabout
            else "slip road"
            if road.endswith("_link")
            else UNNAMED.get(road, "unnamed road")
        )
        for leg in self.legs[index : index + 4]:
            end = self.layout.nodes[self.layout.head[leg.edge] if leg.forward else self.layout.tail[leg.edge]]
            if ahead := self.layout.edges[leg.edge].name or end.name:
                return f"the {what} towards {ahead}"
        return f"the {what}"


def _between(heading: float, onward: float) -> float:
    return (onward - heading + 180) % 360 - 180
