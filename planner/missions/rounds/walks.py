"""How long the guard takes between the targets."""

import numpy as np
from scipy.sparse.csgraph import dijkstra

from planner.arrays import Floats
from planner.missions.links import CHUNK_CELLS, street_links
from planner.missions.rounds.settings import RoundsSettings
from planner.network.layout import Layout, layout_of
from planner.scenario.memo import by_owner
from planner.scenario.model import Scenario

SLACK = 1e-9


def _seconds(layout: Layout, speed_kmh: float, closed: tuple[str, ...], nodes: tuple[int, ...]) -> Floats:
    links, chunk = street_links(layout, speed_kmh, closed), 1 + CHUNK_CELLS // len(layout.nodes)
    parts = (dijkstra(links, indices=nodes[at : at + chunk])[:, nodes] for at in range(0, len(nodes), chunk))
    return np.vstack(list(parts))


_remembered = by_owner(_seconds, kept=4)


def walk_seconds(scenario: Scenario, settings: RoundsSettings) -> Floats:
    """From each target to each. It is remembered, as every plan of a solve asks again."""
    layout = layout_of(scenario)
    nodes = tuple(layout.node_index[target.node or ""] for target in settings.chosen_targets(scenario))
    return _remembered(layout, settings.speed_kmh, settings.closed, nodes)


def in_steps(seconds: Floats, step_s: float, slack: float = SLACK) -> Floats:
    with np.errstate(over="ignore"):
        return np.asarray(np.maximum(1, np.ceil(seconds / step_s - slack)))
