"""Finds where a map of a whole route is too small to follow, so that a sheet can show those parts closer."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from scipy.spatial import KDTree

from planner.arrays import Flags, Floats, Ints
from planner.network.lanes import interpolated
from planner.patrols.cues import Cue
from planner.patrols.patrol import Track

Scale = Callable[[Floats], float]
"""The pixels to a metre of a closer map that takes in these points."""

# A turn is lost among this many others within so many pixels. A closer map and a number need more room.
NEAR_PX, ROOMY_PX, CROWD, BADGE_ROOM_PX = 11, 15, 3, 34
LEAST_TURNS, LEAST_CUES, MOST_CUES = 2, 5, 24
# In pixels a metre: at this scale a block of houses has room for its street's name.
READABLE = 0.45
LEAD_OUT_M = 80.0
MOST_CLUSTERS, CLOSER = 24, 3


def crowded(points: Floats, scale: float, within_px: float = NEAR_PX) -> Flags:
    return np.asarray(KDTree(points).query_ball_point(points, within_px / scale, return_length=True) > CROWD)


def stretch_line(track: Track, cues: Sequence[Cue], stretch: range) -> Floats:
    """The route from a stretch's first cue to a little past its last."""
    last, after = cues[stretch.stop - 1], cues[min(stretch.stop, len(cues) - 1)]
    start_s = cues[stretch.start].time_s
    end_s = float(np.interp(last.at_m + LEAD_OUT_M, [last.at_m, after.at_m], [last.time_s, after.time_s]))
    times = np.r_[start_s, track.times[slice(*np.searchsorted(track.times, [start_s, end_s]))], end_s]
    return interpolated(times, track.times, track.points)


def tangled_stretches(track: Track, cues: Sequence[Cue], overview_scale: float, closer: Scale) -> Iterator[range]:
    """Runs of cues that hold all the crowded ones. Each is as long as its own map can show clearly."""
    points = np.array([cue.point for cue in cues])
    # A checkpoint at a turn, or the end at the start, is one place, and no closer map would part the two.
    own = np.r_[True, (np.diff(points, axis=0) != 0).any(axis=1)]
    own[-1] &= len(cues) == 1 or (points[-1] != points[0]).any()
    lost = np.zeros(len(cues), bool)
    lost[own] = crowded(points[own], overview_scale)
    if (numbered := np.array([cue.action == "checkpoint" for cue in cues])).any():
        places, which = np.unique(points[numbered], axis=0, return_inverse=True)
        lost[numbered] |= crowded(places, overview_scale, BADGE_ROOM_PX)[which.ravel()]

    least_scale = min(np.clip(READABLE, 2 * overview_scale, CLOSER * overview_scale), closer(points[:1]) / 2)

    def clear(stretch: range) -> bool:
        scale = closer(stretch_line(track, cues, stretch))
        tangled = len(stretch) > LEAST_CUES and crowded(points[stretch][own[stretch]], scale, ROOMY_PX).any()
        return scale >= least_scale and not tangled

    done = 0
    for first in np.flatnonzero(lost).tolist():
        if first >= done:
            stop = first + 1
            while stop < min(len(cues), first + MOST_CUES) and clear(range(first, stop + 1)):
                stop += 1
            done = first + int(np.flatnonzero(lost[first:stop])[-1]) + 1
            if (
                sum(cue.leg_m is not None for cue in cues[first:done]) >= LEAST_TURNS
                or numbered[first:done].sum() > CROWD
            ):
                # The paper is spent anyway, so a very short one shows what follows too.
                done = max(done, min(stop, first + 2 * LEAST_CUES))
                yield range(first, done)


def clusters(points: Floats, overview_scale: float, width_px: float, height_px: float) -> Iterator[Ints]:
    """For places that are visited in no one order: groups that hold the crowded ones, each fit for a closer map."""
    lost = crowded(points, overview_scale, BADGE_ROOM_PX)
    reach = np.array([width_px, height_px]) / (2 * CLOSER * overview_scale)
    tree = KDTree(points / reach)
    for _ in range(MOST_CLUSTERS):
        if not lost.any():
            return
        around = tree.query_ball_point(points[lost] / reach, 1, p=np.inf)
        group = np.array(max(around, key=lambda near: lost[near].sum()))
        yield group[lost[group]]
        lost[group] = False
