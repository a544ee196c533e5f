"""Adds targets, sensors and lanes, with names and values to start from."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count
from statistics import median
from typing import Any

import shapely

from planner.arrays import Floats
from planner.editing.junctions import with_junctions
from planner.editing.moving import lane_path
from planner.errors import InputError
from planner.network.layout import layout_of
from planner.network.snapping import spot_under
from planner.network.splitting import SAME_M
from planner.network.survey import place_name
from planner.scenario import edits
from planner.scenario.items import Item, Lane, Sensor, Target
from planner.scenario.lanes import landing_names, with_landings
from planner.scenario.model import WORDS, Scenario

FIRST_VALUE = 10.0
PREFIXES = {"nodes": "j", "edges": "s", "targets": "t", "sensors": "sensor", "lanes": "lane", "ferries": "ferry"}


def new_id(scenario: Scenario, group: str) -> str:
    return next(edits.fresh_ids(PREFIXES[group], {item.id for item in getattr(scenario, group)}))


def numbered_name(group: str, others: Iterable[Item]) -> str:
    taken = {item.name for item in others}
    return next(name for n in count(1) if (name := f"{WORDS[group][0].capitalize()} {n}") not in taken)


def usual_value(scenario: Scenario) -> float:
    return median(target.value for target in scenario.targets) if scenario.targets else FIRST_VALUE


def add_target(scenario: Scenario, point: Floats, whole_street: bool = False) -> tuple[Scenario, str]:
    """The point is on a junction or a street."""
    scenario, place, street = _site_for(scenario, point, whole_street)
    taken = {target.name for target in scenario.targets}
    name = edits.fresh_name(street, taken) if street else numbered_name("targets", scenario.targets)
    target = Target(id=new_id(scenario, "targets"), name=name, value=usual_value(scenario), **place)
    return edits.add(scenario, "targets", target), target.id


def add_street_targets(scenario: Scenario, corners: Floats) -> tuple[Scenario, list[str], int]:
    """Makes a target of each street whose middle is inside an outline: (the site, the new ids, how many were left out).

    Streets that cannot be both reached and left are left out, unless the outline holds no others.
    """
    layout, area = layout_of(scenario), shapely.make_valid(shapely.Polygon(corners))
    near = layout.edges_near(corners, 0)
    if len(near):
        near = near[shapely.intersects(area, shapely.line_interpolate_point(layout.shapes(near), 0.5, normalized=True))]
    if not len(near):
        raise InputError("there is no street in that area")
    usable = near[layout.usable[near]] if layout.usable[near].any() else near
    taken = {target.edge for target in scenario.targets}
    edges = [edge for index in usable.tolist() if (edge := scenario.edges[index]).id not in taken]
    if not edges:
        raise InputError("every street in that area that can be reached is a target already")
    ids = edits.fresh_ids(PREFIXES["targets"], {target.id for target in scenario.targets})
    names, value, targets = {target.name for target in scenario.targets}, usual_value(scenario), []
    numbered: dict[str, Iterator[str]] = {}
    for edge, id in zip(edges, ids, strict=False):
        street = edge.name or "Unnamed street"
        names.add(name := next(numbered.setdefault(street, edits.fresh_names(street, names))))
        targets.append(Target(id=id, name=name, value=value, edge=edge.id))
    return edits.add(scenario, "targets", *targets), [target.id for target in targets], len(near) - len(usable)


def move_target(scenario: Scenario, target: Target, point: Floats) -> Scenario:
    """A target on a whole street stays one."""
    layout = layout_of(scenario)
    if target.node:
        old_street = place_name(layout, layout.node_index[target.node])
    else:
        old_street = layout.edges[layout.edge_index[target.edge or ""]].name
    scenario, place, street = _site_for(scenario, point, target.edge is not None)
    moved, others = replace(target, **place), [other for other in scenario.targets if other.id != target.id]
    # A name that is only the old street's would send a crew to the wrong place.
    if re.sub(r" \(\d+\)$", "", target.name or "") == old_street != street:
        name = edits.fresh_name(street, {other.name for other in others}) if street else None
        moved = replace(moved, name=name or numbered_name("targets", others))
    return edits.put(scenario, "targets", moved)


def _site_for(scenario: Scenario, point: Floats, whole_street: bool) -> tuple[Scenario, dict[str, Any], str | None]:
    """(the site, a target's field for this place, what the place is called)."""
    if whole_street:
        if (spot := spot_under(layout_of(scenario), point, SAME_M)) is None:
            raise InputError("there is no street there")
        return scenario, {"edge": scenario.edges[spot.edge].id}, scenario.edges[spot.edge].name
    scenario, (node,) = with_junctions(scenario, point[None])
    layout = layout_of(scenario)
    return scenario, {"node": node}, place_name(layout, layout.node_index[node])


def add_circle(scenario: Scenario, centre: Floats, radius_m: float) -> tuple[Scenario, str]:
    ((x, y),) = layout_of(scenario).plane.stored(centre)
    return _add_sensor(scenario, x=x, y=y, radius_m=radius_m)


def add_area(scenario: Scenario, corners: Floats) -> tuple[Scenario, str]:
    if len(corners) < 3:
        raise InputError("an area needs at least 3 corners")
    return _add_sensor(scenario, area=layout_of(scenario).plane.stored(corners))


def add_listing(scenario: Scenario, targets: Iterable[str]) -> tuple[Scenario, str]:
    """A sensor that watches these targets alike."""
    return _add_sensor(scenario, targets=dict.fromkeys(targets, 1.0))


def _add_sensor(scenario: Scenario, **fields: Any) -> tuple[Scenario, str]:
    sensor = Sensor(id=new_id(scenario, "sensors"), name=numbered_name("sensors", scenario.sensors), **fields)
    return edits.add(scenario, "sensors", sensor), sensor.id


def add_lane(scenario: Scenario, line: Floats) -> tuple[Scenario, str]:
    lane = Lane(
        id=new_id(scenario, "lanes"), name=numbered_name("lanes", scenario.lanes), path=lane_path(scenario, line)
    )
    return edits.add(scenario, "lanes", with_landings(lane, landing_names(scenario.lanes))), lane.id
