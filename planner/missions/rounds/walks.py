"""How long the guard takes between the targets."""

import numpy as np
from scipy.sparse.csgraph import dijkstra

from planner.arrays import Floats
from planner.missions.links import CHUNK_CELLS, street_links
from planner.missions.rounds.settings import RoundsSettings
from planner.network.layout import Layout, layout_of
from planner.scenario.memo import by_identity
from planner.scenario.model import Scenario

SLACK = 1e-9


@by_identity
def _known(layout: Layout) -> dict[object, Floats]:
    return {}


def walk_seconds(scenario: Scenario, settings: RoundsSettings) -> Floats:
    """From each target to each. It is remembered, as every plan of a solve asks again."""
    layout = layout_of(scenario)
    nodes = tuple(layout.node_index[target.node or ""] for target in settings.chosen_targets(scenario))
    known, key = _known(layout), (settings.speed_kmh, settings.closed, nodes)
    if (seconds := known.get(key)) is None:
        links, chunk = street_links(layout, settings.speed_kmh, settings.closed), 1 + CHUNK_CELLS // len(layout.nodes)
        parts = (dijkstra(links, indices=nodes[at : at + chunk])[:, nodes] for at in range(0, len(nodes), chunk))
        seconds = np.vstack(list(parts))
        if len(known) > 3:
            known.clear()
        known[key] = seconds
    return seconds


def in_steps(seconds: Floats, step_s: float, slack: float = SLACK) -> Floats:
    with np.errstate(over="ignore"):
        return np.asarray(np.maximum(1, np.ceil(seconds / step_s - slack)))
