"""Deletes items, with whatever cannot be without them, and says beforehand what that is."""

from dataclasses import dataclass

import numpy as np

from planner import wording
from planner.editing.selection import Selection, counted, ids_in
from planner.network.layout import layout_of
from planner.scenario import edits
from planner.scenario.model import WORDS, Scenario


@dataclass(frozen=True)
class Deletion:
    scenario: Scenario
    selection: Selection
    doomed: dict[str, set[str]]

    @classmethod
    def of(cls, scenario: Scenario, selection: Selection) -> "Deletion":
        doomed = {group: ids_in(selection, group) for group in WORDS}
        if doomed["nodes"] or doomed["edges"]:
            _add_streets(scenario, doomed)
            doomed["targets"] |= {
                t.id for t in scenario.targets if t.node in doomed["nodes"] or t.edge in doomed["edges"]
            }
        doomed["ferries"] |= {ferry.id for ferry in scenario.ferries if ferry.lane in doomed["lanes"]}
        doomed["sensors"] |= {s.id for s in scenario.sensors if s.targets and s.targets.keys() <= doomed["targets"]}
        return cls(scenario, selection, doomed)

    def also(self) -> str:
        """What goes beside the selection, such as "2 streets and 1 target (Fuel)"; or nothing."""
        parts = []
        for group, ids in self.doomed.items():
            if more := ids - ids_in(self.selection, group):
                (text,) = counted({group: len(more)})
                names = (
                    []
                    if group in ("nodes", "edges")
                    else [i.label for i in getattr(self.scenario, group) if i.id in more]
                )
                parts.append(f"{text} ({wording.some(names, 3)})" if names else text)
        for mission in self.scenario.missions:
            for setting in edits.MENTIONS["nodes"]:
                if self.doomed["nodes"].intersection(edits.named_ids(mission, setting)):
                    parts.append(f"the {setting} of {mission.label}")
        return wording.some(parts, 8)

    def done(self) -> Scenario:
        scenario = self.scenario
        for group, ids in self.doomed.items():
            scenario = edits.retire(scenario, group, dict.fromkeys(ids))
        return scenario


def _add_streets(scenario: Scenario, doomed: dict[str, set[str]]) -> None:
    """A junction takes its streets. They take the junctions left bare, unless those mean something."""
    layout = layout_of(scenario)
    nodes = np.zeros(len(layout.nodes), dtype=bool)
    nodes[[layout.node_index[id] for id in doomed["nodes"]]] = True
    edges = nodes[layout.tail] | nodes[layout.head]
    edges[[layout.edge_index[id] for id in doomed["edges"]]] = True
    doomed["edges"] = {layout.edges[edge].id for edge in np.flatnonzero(edges).tolist()}
    lost = np.bincount(np.concatenate([layout.tail[edges], layout.head[edges]]), minlength=len(nodes))
    needed = {target.node for target in scenario.targets if target.id not in doomed["targets"]}
    needed |= {id for m in scenario.missions for name in edits.MENTIONS["nodes"] for id in edits.named_ids(m, name)}
    bare = (layout.nodes[node] for node in np.flatnonzero((lost > 0) & (lost == layout.degree)).tolist())
    doomed["nodes"] |= {node.id for node in bare if not node.name and node.id not in needed}
