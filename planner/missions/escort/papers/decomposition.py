"""Flow decomposition: a flow over joint moves as a lottery of whole days."""

import numpy as np

from planner.arrays import Floats
from planner.missions.escort.game import Draws
from planner.missions.escort.papers.programme import Joint

NO_FLOW = 1e-11


def decompose(joint: Joint, flows: Floats) -> Draws:
    """Peels off the fullest path from start to end, with its smallest flow as its chance, until none is left."""
    used = [np.flatnonzero(flow > NO_FLOW) for flow in flows]
    left = [flow[some] for flow, some in zip(flows, used, strict=True)]
    chances, routes = [], []
    while left[0].max(initial=0) > NO_FLOW:
        path = [int(left[0].argmax())]
        for step in range(1, len(flows)):
            onward = left[step] * (joint.tail[used[step]] == joint.head[used[step - 1][path[-1]]])
            if onward.max() <= 0:
                break
            path.append(int(onward.argmax()))
        chance = min(flow[move] for flow, move in zip(left, path, strict=False))
        for flow, move in zip(left, path, strict=False):
            flow[move] -= chance
        # A path that runs dry is the solver's rounding.
        if len(path) == len(flows):
            chances.append(chance)
            routes.append(joint.moves[[some[move] for some, move in zip(used, path, strict=True)]].T)
    return Draws(np.array(chances), np.array(routes)).merged()
