"""The rows of a crew's directions, in one form for every kind of mission and every format."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from planner.network.layout import Layout
from planner.patrols.patrol import Stop, Track
from planner.patrols.turns import Action, turns


@dataclass(frozen=True)
class Cue:
    time_s: float
    at_m: float
    """The distance gone so far."""
    point: tuple[float, float]
    """Where it is carried out, on the plane."""
    action: Action
    text: str
    street: str = ""
    angle: float = 0.0
    """Degrees to the right of straight on."""
    leg_m: float | None = None
    """The distance to the next cue that is not a checkpoint."""
    checkpoint: int | None = None
    """Its number on the map. For a boat, that of the position where the leg ends."""
    note: str = ""
    due_s: float | None = None


def cues(layout: Layout, track: Track, up_deg: float = 0, numbers: list[int] | None = None) -> list[Cue]:
    """For a unit on streets. Its checkpoints have these `numbers`, or else count from 1."""
    legs, ends = track.legs, track.points[[0, -1]].tolist()
    at_m = np.r_[0, np.cumsum(layout.length_m[[leg.edge for leg in legs]])].tolist()
    rows = []
    for order, stop in enumerate(track.stops):
        (gone_m, begun), number = _reached(track, stop, at_m), numbers[order] if numbers else order + 1
        where = stop.time_s, gone_m, (stop.x, stop.y)
        cue = Cue(*where, "checkpoint", stop.name, checkpoint=number, note=stop.instructions or "", due_s=stop.due_s)
        rows.append(((begun, order), cue))
    found = list(turns(layout, track, up_deg)) if legs else []
    for turn, (first, last) in zip(found, pairwise([*(turn.leg for turn in found), len(legs)]), strict=True):
        leg = legs[first]
        x, y = layout.line(leg.edge, leg.forward)[0].tolist()
        words, leg_m = (turn.action, turn.text, turn.street, turn.angle), at_m[last] - at_m[first]
        rows.append(((first, -1), Cue(leg.start_s, at_m[first], (x, y), *words, leg_m, note=turn.note)))
    ordered = [cue for _, cue in sorted(rows, key=lambda row: row[0])]
    if not legs:
        return [*ordered, Cue(track.end_s, 0, tuple(ends[0]), "end", f"Stand by at {track.base}")]
    if ends[0] != ends[1]:
        return ordered
    return [*ordered, Cue(track.end_s, track.length_m, tuple(ends[1]), "end", f"Arrive back at {track.base}")]


def ways_between(layout: Layout, track: Track, numbers: list[int], up_deg: float) -> dict[tuple[int, int], list[Cue]]:
    """For a round: the turns from one checkpoint to the next, by their numbers."""
    hops = dict(zip(pairwise(numbers), pairwise(track.stops), strict=True))
    found = {}
    for pair, (start, end) in hops.items():
        if legs := track.legs[start.leg + 1 : end.leg + 1]:
            hop = replace(track, base="", legs=legs, stops=(end._replace(leg=len(legs) - 1),))
            found[pair] = [cue for cue in cues(layout, hop, up_deg) if cue.leg_m is not None]
    return found


def _reached(track: Track, stop: Stop, at_m: list[float]) -> tuple[float, int]:
    """(the distance gone, the number of the last leg begun or else -1)."""
    if not (track.legs and stop.time_s and stop.leg >= 0):
        return 0.0, -1
    leg = track.legs[stop.leg]
    return float(np.interp(stop.time_s, [leg.start_s, leg.end_s], at_m[stop.leg : stop.leg + 2])), stop.leg
