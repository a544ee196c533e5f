"""The planner's edits, each under the name by which it is undone."""

from dataclasses import replace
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
    layout = layout_of(scenario)
    id = next(edits.fresh_ids("t", {target.id for target in scenario.targets}))
    name = place_name(layout, layout.node_index[node]) or "Target"
    taken = {target.name for target in scenario.targets}
    name = name if name not in taken else next(edits.fresh_ids(f"{name} ", taken | {f"{name} 1"}))
    value = median(target.value for target in scenario.targets) if scenario.targets else FIRST_VALUE
    document.edit("Add target", edits.put(scenario, "targets", Target(id=id, name=name, node=node, value=value)))
    document.select(Ref("targets", id))


def move_target(document: Document, target: Target, spot: Spot) -> None:
    """A target on a whole street stays one."""
    scenario = document.scenario
    if target.edge:
        moved = replace(target, edge=scenario.edges[spot.edge].id)
    else:
        scenario, (node,) = split_at(scenario, [spot])
        moved = replace(target, node=node)
    document.edit(f"Move {target.label}", edits.put(scenario, "targets", moved))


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
