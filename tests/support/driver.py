"""A driver who has only the words and distances of a sheet, and what she can see at each junction.

She shares no code with the cues. She reads street signs and judges angles, and her trip meter is exact.
"""

import math
import re
from collections import defaultdict
from typing import NamedTuple

import shapely

from planner.network.layout import layout_of

METRES = {"m": 1, "km": 1000, "ft": 0.3048, "mi": 1609.344}
COMPASS = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"]
# The angles that she would call so, to the right of straight on.
FITS = {"Continue": (-25, 25), "Go straight on": (-25, 25), "Take the middle way": (-55, 55)}
for side, sign in (("right", 1), ("left", -1)):
    FITS[f"Keep {side}"] = (-55, 55)
    for verb, (low, high) in {"Bear": (25, 55), "Turn": (55, 135), "Turn sharp": (135, 180)}.items():
        FITS[f"{verb} {side}"] = tuple(sorted((sign * low, sign * high)))
WHICH = r"(?: \(the (?:(?P<hand>left|right)(?:-hand|most)|(?P<nth>\d+)\w\w from the left) of (?P<of>\w+) such ways\))?$"
START = re.compile(r"(?:From .*, head|Head) (?P<compass>[a-z-]+) on (?P<street>.*?)" + WHICH)
TURN = re.compile(f"(?P<verb>{'|'.join(FITS)}) (?:onto|to stay on) (?P<street>.*?)" + WHICH)
EXIT = re.compile(r"At the roundabout take the (?P<nth>\d+)\w\w exit onto (?P<street>.*)")
U_TURN = re.compile(r"Make a U-turn(?: at (?P<place>.*))? and go back along")
KINDS = {"service": "service road", "footway": "footpath", "path": "path", "steps": "steps", "track": "track"}
ONE_JUNCTION_M = 5


class Lost(Exception):
    pass


class Way(NamedTuple):
    id: str
    start: str
    end: str
    name: str | None
    sign: str
    ring: bool
    metres: float
    short: bool
    leaving: float
    arriving: float


def bearing(line):
    (x, y), ahead = line.coords[0], line.interpolate(15)
    return math.degrees(math.atan2(ahead.x - x, ahead.y - y))


def angle(came, way):
    return (way.leaving - came.arriving + 180) % 360 - 180


class Driver:
    def __init__(self, site):
        layout, self.ways, self.signs = layout_of(site), defaultdict(list), defaultdict(list)
        self.node_names = {node.id: node.name for node in site.nodes}
        for number, edge in enumerate(site.edges):
            line, road = shapely.LineString(layout.line(number)), edge.road or ""
            kind = "slip road" if road.endswith("_link") else KINDS.get(road, "unnamed road")
            sign = edge.name or ("the roundabout" if edge.roundabout else f"the {kind}")
            facts = edge.name, sign, edge.roundabout and edge.oneway, layout.length_m[number]
            ends = [(edge.from_node, edge.to_node, line), (edge.to_node, edge.from_node, line.reverse())]
            for start, end, run in ends[: 2 - edge.oneway]:
                looks = run.length < ONE_JUNCTION_M, bearing(run), bearing(run.reverse()) + 180
                self.ways[start].append(Way(edge.id, start, end, *facts, *looks))
            for node in (edge.from_node, edge.to_node):
                self.signs[node].append(edge.name)

    def follow(self, node, rows):
        """The ids of the streets that she drives, given rows of (words, the distance to go on)."""
        driven, taken = [], self.set_out(node, rows[0][0])
        for (_, distance), words in zip(rows, [*(words for words, _ in rows[1:]), None], strict=True):
            gone, taken = self.leg(taken, distance, words)
            driven += gone
        return [way.id for way in driven]

    def set_out(self, node, words):
        said = START.match(words)
        facing = Way(*[None] * 9, 45 * COMPASS.index(said["compass"]))
        options = [(angle(facing, way), [way]) for way in self.ways[node] if fits(way, said["street"])]
        if not (taken := choose(options, said, -22.5, 22.5)):
            raise Lost(words)
        return taken

    def leg(self, taken, distance, words):
        """(the ways of this leg, the first ways of the next). She acts where the words fit nearest the distance."""
        figure, unit = distance.replace(",", "").split()
        wanted_m, found, gone, ahead = float(figure) * METRES[unit], [], list(taken), []
        while len(gone) < 5000:
            off_m = sum(way.metres for way in gone) - wanted_m
            if off_m > -20 and (onward := self.obey(gone[-1], words) if words else [None]):
                found.append((abs(off_m), len(gone), onward))
            if off_m > 20 or not (ahead := ahead or self.carry_on(gone[-1])):
                break
            gone.append(ahead.pop(0))
        if not found or min(found)[0] > 20:
            raise Lost(words or "the end")
        _, count, onward = min(found)
        return gone[:count], onward

    def options(self, came):
        """(angle, ways) of each way on. She sees through a street of a few metres to those beyond it."""
        found = []
        for way in self.onward(came):
            beyond = [[way, next] for next in self.onward(way) if not next.ring] if way.short and not way.ring else []
            found += [(angle(came, ways[-1]), ways) for ways in beyond or [[way]]]
        return found

    def onward(self, came):
        return [way for way in self.ways[came.end] if way.id != came.id or way == came]

    def carry_on(self, came):
        """With no cue she keeps to her street, as straight as it goes."""
        for seen in (self.options(came), [(angle(came, way), [way]) for way in self.onward(came)]):
            plain = [(abs(turn), ways) for turn, ways in seen if ways[0].ring == came.ring]
            if options := [option for option in plain if came.ring or option[1][-1].name == came.name]:
                return min(options)[1]
        return None

    def obey(self, came, words):
        if said := U_TURN.match(words):
            here = self.signs[came.end]
            seen = [None, "the checkpoint", "the dead end" if len(here) == 1 else "the junction", *here]
            at_place = said["place"] in [*seen, self.node_names[came.end]]
            return [way for way in self.ways[came.end] if way.id == came.id and way != came and at_place]
        if words == "Go round the roundabout":
            return [way for way in self.ways[came.end] if way.ring][:1]
        if said := EXIT.match(words):
            return self.circle(came, int(said["nth"]), said["street"])
        said = TURN.match(words)
        options = [(turn, ways) for turn, ways in self.options(came) if fits(ways[-1], said["street"])]
        taken = choose(options, said, *FITS[said["verb"]])
        if not taken:
            # The way itself may be the short one.
            options = [(angle(came, way), [way]) for way in self.onward(came) if fits(way, said["street"])]
            taken = choose(options, said, *FITS[said["verb"]])
        return taken

    def circle(self, came, nth, street):
        taken = []
        while len(taken) < 500 and (ring := [way for way in self.ways[came.end] if way.ring]):
            taken.append(came := min(ring, key=lambda way: abs(angle(came, way))))
            exits = sorted((-abs(angle(came, way)), way) for way in self.ways[came.end] if not way.ring)
            if nth <= len(exits):
                return [*taken, exits[nth - 1][1]] if fits(exits[nth - 1][1], street) else None
            nth -= len(exits)
        return None


def fits(way, street):
    return street == way.sign or (not way.name and street.startswith(f"{way.sign} towards "))


def choose(options, said, low, high):
    """Of (angle, ways) that have the right sign, the one that the words mean."""
    options = sorted(options)
    within = [option for option in options if low <= option[0] <= high]
    if not within:
        return None
    if said["hand"] or said["nth"]:
        count = int(said["of"].replace("two", "2"))
        nth = int(said["nth"] or {"left": 1, "right": count}[said["hand"]])
        groups = [options[first : first + count] for first in range(len(options) - count + 1)]
        groups = [group for group in groups if group[nth - 1] in within]
        return min(groups, key=lambda group: group[-1][0] - group[0][0])[nth - 1][1] if groups else None
    if (verb := said.groupdict().get("verb", "")).startswith("Keep"):
        return within[0 if verb == "Keep left" else -1][1]
    return min(within, key=lambda option: abs(option[0] - (low + high) / 2))[1]
