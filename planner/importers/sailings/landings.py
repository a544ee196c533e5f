"""Makes one landing of the stops that are one place, since lanes connect only at the very same point."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from scipy.spatial import KDTree

from planner import wording
from planner.importers.sailings.trips import Stop, Trip
from planner.importers.summary import Summary
from planner.network.plane import Plane
from planner.scenario.items import Lane
from planner.scenario.lanes import landings_of

# The berths of one terminal, told by their name or their station, lie within this.
TERMINAL_M = 250.0


def landings_for(
    trips: Sequence[Trip], lanes: Sequence[Lane], plane: Plane, tolerance_m: float, summary: Summary
) -> dict[Stop, Stop]:
    """For each stop, the one that stands for it. The ends of the site's lanes stay where they are."""
    sailed = defaultdict(set)
    for one, other in {(a.stop, b.stop) for trip in trips for a, b in pairwise(trip.calls)}:
        if one.point != other.point:
            sailed[one].add(other)
            sailed[other].add(one)
    ends = [Stop(name, point) for lane in lanes for point, name in landings_of(lane)]
    stops = [*ends, *sorted({call.stop for trip in trips for call in trip.calls})]
    metres = plane.to_metres([stop.point for stop in stops])
    members, landings, moved = {end: list[Stop]() for end in range(len(ends))}, {}, {}
    reaches = KDTree(metres).query_ball_point(metres[len(ends) :], max(tolerance_m, TERMINAL_M))
    for number, near in enumerate(reaches, len(ends)):
        stop, apart = stops[number], {other: math.dist(metres[number], metres[other]) for other in sorted(near)}
        # A crossing of a narrow river must not shrink to nothing.
        fitting = [
            other
            for other in apart
            if other in members
            and (apart[other] <= tolerance_m or _is_one_terminal(stop, stops[other]))
            and (not apart[other] or sailed[stop].isdisjoint(members[other]))
        ]
        home = min(fitting, key=apart.__getitem__, default=number)
        members.setdefault(home, []).append(stop)
        landings[stop] = Stop(stops[home].name or stop.name, stops[home].point)
        if apart[home] > 0:
            moved[stop] = apart[home]
    if moved:
        names = wording.some(sorted({stop.name or "one with no name" for stop in moved}))
        summary.note(
            f"Moved {wording.count(len(moved), 'stop')} by up to {wording.distance(max(moved.values()))}, "
            f"onto a landing close by: {names}."
        )
    return landings


def _is_one_terminal(one: Stop, other: Stop) -> bool:
    return bool((one.station and one.station == other.station) or (one.name and one.name == other.name))
