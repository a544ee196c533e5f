"""How fast ferries go, and how fast boats can, given that each step ends at a station."""

from collections.abc import Sequence

import numpy as np

from planner.arrays import Floats
from planner.missions.escort.settings import OVERTIME_S
from planner.network.lanes import LaneLine, Voyage

# A boat may fall behind by this share and still count as keeping up.
LAG = 0.02


def ferry_paces(lines: Sequence[LaneLine], voyages: Sequence[tuple[int, Voyage]]) -> tuple[Floats, Floats]:
    """By lane: (the speed that ferries keep for half their time under way, that time).

    Timetables in whole minutes have wild extremes, so the top speed would mislead.
    """
    legs = [[np.zeros((0, 2))] for _ in lines]
    for lane, voyage in voyages:
        legs[lane].append(np.abs(np.diff(np.column_stack([voyage.fractions, voyage.times]), axis=0)))
    speeds, under_way_s = np.zeros((2, len(legs)))
    for lane, rows in enumerate(map(np.concatenate, legs)):
        shares, seconds = rows[rows[:, 0] > 0].T
        if len(shares):
            usual = np.quantile(shares / seconds, 0.5, weights=seconds, method="inverted_cdf")
            speeds[lane], under_way_s[lane] = usual * lines[lane].length_m, seconds.sum()
    return speeds, under_way_s


def boat_pace(speed_ms: float, step_s: float, parts_m: Floats) -> Floats:
    """By lane. A step ends at a station, which wastes some of a boat's speed."""
    whole = speed_ms * (step_s + OVERTIME_S) // np.maximum(parts_m, 1e-9)
    return np.asarray(whole * parts_m / step_s)


def keeps_up(speed_ms: float, step_s: float, parts_m: Floats, ferries_ms: Floats) -> bool:
    """On every lane where its top speed could."""
    needed = ferries_ms * (1 - LAG)
    return bool(((boat_pace(speed_ms, step_s, parts_m) >= needed) | (needed > speed_ms)).all())


def waiting_share(step_s: float, parts_m: Floats, ferries_ms: Floats, under_way_s: Floats) -> float:
    """How often a boat beside a ferry must stop for it, since one that moves at all moves a whole station."""
    waits = np.maximum(0, 1 - ferries_ms * step_s / np.maximum(parts_m, 1e-9))
    return float(waits @ under_way_s / (under_way_s.sum() or 1))
