"""The planner's edits, each under the name by which it is undone."""

import re
from dataclasses import replace
from itertools import count
from statistics import median

from planner.missions.registry import kind_named
from planner.network.layout import layout_of
from planner.network.snapping import Spot
from planner.network.splitting import split_at
from planner.network.survey import place_name
from planner.plans.configuring import new_mission
from planner.scenario import edits
from planner.scenario.items import Mission, Ref, Target
from planner.scenario.model import Scenario
from ui.document.document import Document

FIRST_VALUE = 10.0


def add_target(document: Document, spot: Spot) -> None:
    scenario, (node,) = split_at(document.scenario, [spot])
    id = next(edits.fresh_ids("t", {target.id for target in scenario.targets}))
    name = _new_name(scenario, node)
    value = median(target.value for target in scenario.targets) if scenario.targets else FIRST_VALUE
    document.edit("Add target", edits.put(scenario, "targets", Target(id=id, name=name, node=node, value=value)))
    document.select(Ref("targets", id))


def move_target(document: Document, target: Target, spot: Spot) -> None:
    """A target on a whole street stays one."""
    scenario = document.scenario
    if target.edge:
        edge = scenario.edges[spot.edge]
        moved, name = replace(target, edge=edge.id), edge.name
    else:
        scenario, (node,) = split_at(scenario, [spot])
        moved, name = replace(target, node=node), _new_name(edits.remove_target(scenario, target.id), node)
    # A name that is only the old street's would send a crew to the wrong place.
    if _is_named_after_its_street(document.scenario, target):
        moved = replace(moved, name=name)
    document.edit(f"Move {target.label}", edits.put(scenario, "targets", moved))


def _new_name(scenario: Scenario, node: str) -> str:
    layout, taken = layout_of(scenario), {target.name for target in scenario.targets}
    name = place_name(layout, layout.node_index[node]) or "Target"
    return name if name not in taken else next(f"{name} ({n})" for n in count(2) if f"{name} ({n})" not in taken)


def _is_named_after_its_street(scenario: Scenario, target: Target) -> bool:
    layout = layout_of(scenario)
    if target.node:
        street = place_name(layout, layout.node_index[target.node])
    else:
        street = layout.edges[layout.edge_index[target.edge or ""]].name
    return re.sub(r" \(\d+\)$", "", target.name or "") == street


def delete_target(document: Document) -> None:
    if target := document.selected_target:
        document.edit(f"Delete {target.label}", edits.remove_target(document.scenario, target.id))


def change_setting(
    document: Document, name: str, label: str, value: object, scenario: Scenario | None = None, run: bool = False
) -> None:
    if mission := document.mission:
        scenario = scenario or document.scenario
        mission = edits.with_settings(scenario.mission(mission.id), **{name: value})
        document.edit(
            f"Change {label.lower()}", edits.put(scenario, "missions", mission), f"{mission.id} {name}" if run else None
        )


def with_new_mission(scenario: Scenario, kind: str) -> tuple[Scenario, Mission]:
    id = next(edits.fresh_ids(f"{kind}-", {mission.id for mission in scenario.missions}))
    title, names = kind_named(kind).title, {mission.name for mission in scenario.missions}
    name = title if title not in names else next(edits.fresh_ids(f"{title} ", names | {f"{title} 1"}))
    mission = replace(new_mission(scenario, id, kind), name=name)
    return edits.put(scenario, "missions", mission), mission


def add_mission(document: Document, kind: str) -> None:
    scenario, mission = with_new_mission(document.scenario, kind)
    document.edit("Add mission", scenario)
    document.choose_mission(mission.id)


def delete_mission(document: Document) -> None:
    if mission := document.mission:
        document.edit(f"Delete {mission.label}", edits.remove_mission(document.scenario, mission.id))
