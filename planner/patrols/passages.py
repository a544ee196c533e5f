"""A boat's track as legs in plain words. A leg lasts until the boat stops, gets under way, turns back, or turns
at a landing.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import groupby, pairwise

import numpy as np
from scipy.spatial import KDTree

from planner import wording
from planner.arrays import Floats, Ints
from planner.network.globe import Globe
from planner.network.lanes import interpolated
from planner.network.layout import distances_along
from planner.patrols.clock import Clock
from planner.patrols.cues import Cue
from planner.patrols.patrol import Escort, Patrol, Stop, Track
from planner.scenario.items import Ferry
from planner.scenario.values import clock_seconds
from planner.wording import Lengths

SAME_M, AT_LANDING_M = 0.01, 1.0
# The cosines of what counts as a turn, and as turning back.
TURNING, TURNING_BACK = 0.87, -0.9
HEADING_M = 300.0
LOOKS = 24


def sail(escort: Escort, unit: str, times: Floats, points: Floats) -> Track:
    """A boat's track. Its stops are the positions at which its legs start or end, each once."""
    ends, stops = _leg_ends(escort, points), list[Stop]()
    for leg, end in enumerate(ends.tolist()):
        if all(math.dist((stop.x, stop.y), points[end]) > SAME_M for stop in stops):
            stops.append(Stop(float(times[end]), max(0, leg - 1), "", "", None, *points[end].tolist()))
    return Track(unit, "", times, points, (), tuple(stops), float(distances_along(points)[-1]))


def with_place_names(escort: Escort, track: Track, lengths: Lengths) -> Track:
    """Positions are named by their distance from a landing, so their names depend on the units."""
    stops = tuple(stop._replace(name=_place(escort, np.array([stop.x, stop.y]), lengths)) for stop in track.stops)
    return replace(track, base=stops[0].name, stops=stops)


def passages(patrol: Patrol, track: Track, wall: Clock, lengths: Lengths) -> list[Cue]:
    escort, found, clock = patrol.escort, list[Cue](), wall.brief
    assert escort
    ends = _leg_ends(escort, track.points)
    stops, sailed_m = np.array([(stop.x, stop.y) for stop in track.stops]), distances_along(track.points)
    for first, last in pairwise(ends.tolist()):
        times, points = track.times[first : last + 1], track.points[first : last + 1]
        origin, goal = (int(np.hypot(*(stops - point).T).argmin()) for point in points[[0, -1]])
        here, there, along = track.stops[origin].name, track.stops[goal].name, distances_along(points)
        where = position(escort.globe, points[-1])
        cue = partial(Cue, float(times[0]), float(sailed_m[first]), tuple(points[0].tolist()), checkpoint=goal + 1)
        if along[-1] <= SAME_M:
            text = f"Wait {_at(escort, there)} until {clock(times[-1])}"
            found.append(cue("wait", text, note="" if found else f"Start at {where}."))
            continue
        company = _company(patrol, escort, times, points, here, clock, lengths)
        heading = escort.globe.compass(
            interpolated(np.minimum(along[-1:] / 4, HEADING_M), along, points)[0] - points[0]
        )
        verb = "Turn back" if found and found[-1].leg_m else "Head"
        (_, speed), *changes = _speeds(times, along)
        text = (f"Leave {here} heading {heading}" if here in escort.landings[0] else f"{verb} {heading}") + (
            company and f" with {company}"
        )
        passed = [name for name in _landings_at(escort, points[1:-1]) if name not in (here, there)]
        notes = [] if found else [f"Start {_at(escort, here)}, {position(escort.globe, points[0])}."]
        notes += [f"By way of {wording.some(passed, 99)}."] if passed else []
        notes += (
            ["Then " + ", ".join(f"{knots} from {clock(time)}" for time, knots in changes) + "."] if changes else []
        )
        notes.append(f"Reach {f'{there}, ' * (there in escort.landings[0])}{where} at {clock(times[-1])}.")
        found.append(cue("sail", f"{text}, {speed}", leg_m=float(along[-1]), note=" ".join(notes)))
    end = tuple(track.points[-1].tolist())
    return [
        *found,
        Cue(track.end_s, track.length_m, end, "end", f"End of the shift, {_at(escort, there)}", checkpoint=goal + 1),
    ]


def position(globe: Globe, point: Floats) -> str:
    """In degrees and minutes as a plotter shows them, or in the metres of a site that is not on the globe."""
    x, y = globe.coordinates(point)[0].tolist()
    if not globe.placed:
        return f"x {round(x)} m, y {round(y)} m"

    def angle(degrees: float, sides: str) -> str:
        whole, thousandths = divmod(round(abs(degrees) * 60_000), 60_000)
        return f"{whole}°{thousandths / 1000:06.3f}′{sides[degrees < 0]}"

    return f"{angle(y, 'NS')} {angle(x, 'EW')}"


def _leg_ends(escort: Escort, points: Floats) -> Ints:
    runs = np.diff(points, axis=0)
    lengths = np.hypot(*runs.T)
    moving = lengths > SAME_M
    at_landing = KDTree(escort.landings[1]).query(points[1:-1])[0] <= AT_LANDING_M
    limit = np.where(at_landing, TURNING, TURNING_BACK)
    back = (runs[1:] * runs[:-1]).sum(axis=1) < limit * lengths[1:] * lengths[:-1]
    return np.flatnonzero(np.r_[True, (moving[1:] != moving[:-1]) | (back & moving[1:]), True])


def _speeds(times: Floats, along: Floats) -> list[tuple[float, str]]:
    """Each speed, and when it starts. A mean would put the boat elsewhere than the plan does."""
    lasting = np.diff(times) > 0
    speeds = map(wording.knots, np.diff(along)[lasting] / np.diff(times)[lasting])
    timed = zip(times[:-1][lasting].tolist(), speeds, strict=True)
    return [next(run) for _, run in groupby(timed, key=lambda pair: pair[1])]


def _place(escort: Escort, point: Floats, lengths: Lengths) -> str:
    names, places = escort.landings
    apart = np.hypot(*(point - places).T)
    if apart[nearest := int(apart.argmin())] <= AT_LANDING_M:
        return names[nearest]
    return f"{lengths.text(apart[nearest])} {escort.globe.compass(point - places[nearest])} of {names[nearest]}"


def _at(escort: Escort, place: str) -> str:
    return f"at {place}" if place in escort.landings[0] else place


def _landings_at(escort: Escort, points: Floats) -> list[str]:
    names, places = escort.landings
    near = np.linalg.norm(points[:, None] - places, axis=2) <= AT_LANDING_M
    return list(dict.fromkeys(names[landing] for landing in np.nonzero(near)[1]))


def _company(
    patrol: Patrol,
    escort: Escort,
    times: Floats,
    points: Floats,
    here: str,
    clock: Callable[[float], str],
    lengths: Lengths,
) -> str:
    """The sailing of the vessel that is in range for most of a leg, if one is for half of it."""
    looks = times[0] + (np.arange(LOOKS) + 0.5) / LOOKS * (times[-1] - times[0])
    boat, seen = interpolated(looks, times, points), dict[str, list[tuple[float, Ferry]]]()
    for number in escort.in_service(times[0], times[-1]):
        ferry, voyage = escort.ferries[number], escort.voyages[number]
        near = np.hypot(*(interpolated(looks, voyage.times, voyage.points) - boat).T) <= escort.radius_m
        near &= (looks >= voyage.times[0]) & (looks <= voyage.times[-1])
        seen.setdefault(ferry.vessel or ferry.id, []).extend((time, ferry) for time in looks[near].tolist())
    if len(most := max(seen.values(), key=len, default=[])) < LOOKS / 2:
        return ""
    time, ferry = sorted(most, key=lambda look: look[0])[len(most) // 4]
    if (departure := _departure(ferry, patrol.start_clock_s + time)) is None:
        return ferry.vessel or ferry.label
    landing = _place(escort, (line := escort.lines[ferry.lane]).at([departure[1] * line.length_m])[0], lengths)
    return f"the {clock(departure[0] - patrol.start_clock_s)} sailing" + f" from {landing}" * (landing != here)


def _departure(ferry: Ferry, clock_s: float) -> tuple[int, float] | None:
    """When and where the crossing that is under way, or else the next, sets out."""
    calls = [(clock_seconds(time), share) for time, share in ferry.timetable]
    for way, run in groupby(pairwise(calls), key=lambda leg: np.sign(leg[1][1] - leg[0][1])):
        legs = list(run)
        if way and legs[-1][1][0] > clock_s:
            return legs[0][0]
    return None
