"""Settings that suit the site."""

import numpy as np

from planner.arrays import Floats

ROUND_STEPS_S = np.array([1, 2, 5, 10, 15, 20, 30, 60, 120, 300, 600, 1800, 3600])
STEPS_A_HOP, MOST_STEPS_ACROSS, MOST_STEPS_A_LAP = 3, 100, 600


def usual_hop_s(seconds: Floats) -> float:
    """The mean walk from a target to its nearest two, as on a tour."""
    nearest = np.sort(seconds, axis=1)[:, 1:3]
    return float(nearest[np.isfinite(nearest)].mean()) if np.isfinite(nearest).any() else 0.0


def suitable_step_s(seconds: Floats) -> float:
    """A round step of which the usual hop takes a few, unless the site would then take too many."""
    hop_s, across_s = usual_hop_s(seconds), float(seconds[np.isfinite(seconds)].max())
    wanted = max(hop_s / STEPS_A_HOP, across_s / MOST_STEPS_ACROSS, hop_s * len(seconds) / MOST_STEPS_A_LAP, 1)
    if wanted > ROUND_STEPS_S[-1]:
        return float(3600 * round(wanted / 3600))
    return float(ROUND_STEPS_S[np.abs(np.log(ROUND_STEPS_S / wanted)).argmin()])
