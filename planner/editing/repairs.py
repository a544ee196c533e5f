"""Carries out the repairs that problems offer. One whose place has changed since then does nothing."""

import json
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from planner.arrays import Floats
from planner.editing import adding, junctions, moving
from planner.editing.deleting import Deletion
from planner.editing.selection import items_of, refs
from planner.editing.streets import draw_street
from planner.missions.registry import kind_named
from planner.network.layout import layout_of
from planner.network.snapping import snap
from planner.network.splitting import SAME_M
from planner.plans.configuring import with_changes
from planner.progress import Progress, silent
from planner.scenario import edits
from planner.scenario.items import Ref
from planner.scenario.model import Scenario
from planner.scenario.problems import CHANGE_SETTINGS, LEAVE_OUT, Repair

# A repair never leaves a stub shorter than this beside a junction.
STUB_M = 1.0

Ids = Sequence[str]


def repair(scenario: Scenario, repairs: Sequence[Repair], progress: Progress = silent) -> Scenario:
    for done, one in enumerate(repairs):
        progress("Repairing", done / len(repairs))
        point = layout_of(scenario).plane.to_metres(one.at)[0] if one.at else np.zeros(2)
        scenario = ACTIONS[one.action](scenario, one.ids, point)
    return scenario


def _join_end(scenario: Scenario, ids: Ids, point: Floats) -> Scenario:
    layout = layout_of(scenario)
    if ids[0] not in layout.node_index or (found := snap(layout, point, STUB_M, layout.node_index[ids[0]])).free:
        return scenario
    return junctions.drop_junction(scenario, ids[0], found.point)[0]


def _link(scenario: Scenario, ids: Ids, point: Floats) -> Scenario:
    layout = layout_of(scenario)
    start, end = layout.node_xy[layout.node_index[ids[0]]], snap(layout, point, STUB_M, layout.node_index[ids[0]]).point
    if np.hypot(*(end - start)) <= STUB_M:
        return _join_end(scenario, ids, point)
    return draw_street(scenario, np.array([start, end]), SAME_M)[0]


def _join_lanes(scenario: Scenario, ids: Ids, point: Floats) -> Scenario:
    line = moving.outline(scenario, Ref("lanes", ids[0])).copy()
    line[min((0, -1), key=lambda end: np.hypot(*(line[end] - point)))] = point
    return moving.reshape(scenario, Ref("lanes", ids[0]), line)


def _move_target(scenario: Scenario, ids: Ids, point: Floats) -> Scenario:
    (target,) = items_of(scenario, "targets", ids)
    # As a point: the nearest place may be a junction, where it is not plain which whole street is meant.
    scenario, (node,) = junctions.with_junctions(scenario, point[None])
    return edits.put(scenario, "targets", replace(target, node=node, edge=None))


def _delete_streets(scenario: Scenario, ids: Ids, point: Floats) -> Scenario:
    streets = refs("edges", (edge.id for edge in items_of(scenario, "edges", ids)))
    return Deletion.of(scenario, streets).done()


def _fill_settings(scenario: Scenario, ids: Ids, point: Floats) -> Scenario:
    """`ids` are the mission's, and then the names of the settings."""
    mission = scenario.mission(ids[0])
    usual = kind_named(mission.kind).starter(scenario)
    return edits.put(scenario, "missions", with_changes(scenario, mission, {name: usual[name] for name in ids[1:]}))


def _change_settings(scenario: Scenario, ids: Ids, point: Floats) -> Scenario:
    """`ids` are the mission's, and then the changes as JSON."""
    return edits.put(scenario, "missions", with_changes(scenario, scenario.mission(ids[0]), json.loads(ids[1])))


def _leave_out(scenario: Scenario, ids: Ids, point: Floats) -> Scenario:
    """`ids` are the mission's and the target's."""
    mission = scenario.mission(ids[0])
    kept = [id for id in edits.named_ids(mission, "targets") or (t.id for t in scenario.targets) if id != ids[1]]
    return edits.put(scenario, "missions", edits.with_settings(mission, targets=kept))


def _attack_time(scenario: Scenario, ids: Ids, point: Floats) -> Scenario:
    """`ids` are the target's, and then the seconds."""
    targets = items_of(scenario, "targets", ids[:1])
    return edits.put(scenario, "targets", *(replace(target, attack_time_s=float(ids[1])) for target in targets))


def _setting(group: str, **fields: bool) -> Callable[[Scenario, Ids, Floats], Scenario]:
    return lambda site, ids, _: edits.put(
        site, group, *(replace(item, **fields) for item in items_of(site, group, ids))
    )


ACTIONS: dict[str, Callable[[Scenario, Ids, Floats], Scenario]] = {
    "join_end": _join_end,
    "dead_end": _setting("nodes", dead_end=True),
    "join_crossing": lambda site, _, point: junctions.join_crossing(site, point)[0],
    "bridge": _setting("edges", bridge=True),
    "link": _link,
    "delete_streets": _delete_streets,
    "two_way": _setting("edges", oneway=False),
    "move_target": _move_target,
    "add_sensor": lambda site, ids, _: adding.add_listing(site, ids)[0],
    "attack_time": _attack_time,
    "delete_sensor": lambda site, ids, _: edits.retire(site, "sensors", dict.fromkeys(ids)),
    "join_lanes": _join_lanes,
    "fill_settings": _fill_settings,
    CHANGE_SETTINGS: _change_settings,
    LEAVE_OUT: _leave_out,
}
