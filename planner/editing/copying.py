"""Copies part of a site, and pastes it into the same site or another."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from planner.arrays import Floats
from planner.editing.adding import PREFIXES
from planner.editing.junctions import with_junctions
from planner.editing.moving import nodes_moved_by
from planner.editing.selection import Selection, chosen, ids_in, items_of, refs
from planner.errors import InputError
from planner.importers.placing import WITHIN_M
from planner.network.layout import layout_of
from planner.network.plane import Plane
from planner.network.sensing import sensor_marks
from planner.network.snapping import snap, snap_far
from planner.scenario import edits
from planner.scenario.items import Item
from planner.scenario.model import WORDS, Scenario
from planner.scenario.values import Point

Convert = Callable[[ArrayLike], tuple[Point, ...]]


def copy(scenario: Scenario, selection: Selection) -> Scenario:
    """A small site of its own, in metres around its middle. It holds what the selection stands on."""
    layout = layout_of(scenario)
    targets, ferries = chosen(scenario, selection, "targets"), chosen(scenario, selection, "ferries")
    kept, marks = (
        {target.id for target in targets},
        sensor_marks(layout, scenario.targets, chosen(scenario, selection, "sensors")),
    )
    sensors = []
    for sensor in chosen(scenario, selection, "sensors"):
        if sensor.targets is not None:
            weights = {id: weight for id, weight in sensor.targets.items() if id in kept}
            ((x, y),) = layout.plane.stored(marks[sensor.id])
            sensor = (
                replace(sensor, targets=weights)
                if weights and sensor.x is None
                else replace(sensor, targets=weights, x=x, y=y)
            )
        sensors.append(sensor)
    part = Scenario(
        nodes=tuple(items_of(scenario, "nodes", nodes_moved_by(scenario, selection))),
        edges=tuple(items_of(scenario, "edges", ids_in(selection, "edges") | {t.edge for t in targets if t.edge})),
        targets=tuple(targets),
        sensors=tuple(sensors),
        lanes=tuple(items_of(scenario, "lanes", ids_in(selection, "lanes") | {ferry.lane for ferry in ferries})),
        ferries=tuple(ferries),
    )
    stored = [(node.x, node.y) for node in part.nodes] + [point for lane in part.lanes for point in lane.path]
    points = np.vstack([layout.plane.to_metres(stored), *(marks[sensor.id] for sensor in sensors)])
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    return relocated(part, lambda these: Plane().stored(layout.plane.to_metres(these) - middle))


def paste(scenario: Scenario, part: Scenario, middle: Floats, snap_m: float) -> tuple[Scenario, Selection]:
    """(the site, the new items). Targets that come with no streets go onto the nearest ones here. Junctions
    that land within `snap_m` of the streets join them."""
    layout, own = layout_of(scenario), layout_of(part)
    places = own.node_xy + middle
    ends = np.ones(len(places), dtype=bool) if not part.edges else own.degree <= 1
    on_streets = {target.node for target in part.targets} if not part.edges and scenario.edges else set()
    snaps = {}
    for index in np.flatnonzero(ends).tolist():
        node, found = part.nodes[index], snap(layout, places[index], snap_m)
        if node.id in on_streets and (found := snap_far(layout, places[index], snap_m, WITHIN_M)).free:
            raise InputError(f"there is no street within {WITHIN_M:g} m to paste a target onto")
        if not found.free:
            snaps[node.id] = found.point
    scenario, joined = with_junctions(scenario, np.array(list(snaps.values())).reshape(-1, 2))
    part = relocated(part, lambda these: layout.plane.stored(own.plane.to_metres(these) + middle))
    ids = {}
    for group in WORDS:
        spare = edits.fresh_ids(PREFIXES[group], {item.id for item in getattr(scenario, group)})
        ids[group] = {item.id: next(spare) for item in getattr(part, group)}
    ids["nodes"] |= dict(zip(snaps, joined, strict=True))
    nodes, edges, targets = ids["nodes"], ids["edges"], ids["targets"]
    new: dict[str, list[Item]] = {
        "nodes": [node for node in part.nodes if node.id not in snaps],
        "edges": [replace(e, from_node=nodes[e.from_node], to_node=nodes[e.to_node]) for e in part.edges],
        "targets": [replace(t, node=nodes.get(t.node or ""), edge=edges.get(t.edge or "")) for t in part.targets],
        "sensors": [
            replace(s, targets=s.targets and {targets[id]: w for id, w in s.targets.items()}) for s in part.sensors
        ],
        "lanes": list(part.lanes),
        "ferries": [replace(ferry, lane=ids["lanes"][ferry.lane], vessel=None) for ferry in part.ferries],
    }
    made: Selection = frozenset()
    for group, items in new.items():
        # Streets share names as a rule. Anything else is told from its original.
        taken = set() if group == "edges" else {item.name for item in getattr(scenario, group)}
        copies = []
        for item in items:
            copies.append(replace(item, id=ids[group][item.id], name=item.name and edits.fresh_name(item.name, taken)))
            taken.add(None if group == "edges" else copies[-1].name)
        scenario, made = edits.add(scenario, group, *copies), made | refs(group, (item.id for item in copies))
    return scenario, made


def relocated(site: Scenario, convert: Convert) -> Scenario:
    """The site with every point of its items converted."""
    places = convert([(node.x, node.y) for node in site.nodes])
    sensors = []
    for sensor in site.sensors:
        if sensor.x is not None and sensor.y is not None:
            ((x, y),) = convert([(sensor.x, sensor.y)])
            sensor = replace(sensor, x=x, y=y)
        sensors.append(replace(sensor, area=sensor.area and convert(sensor.area)))
    return replace(
        site,
        nodes=tuple(replace(node, x=x, y=y) for node, (x, y) in zip(site.nodes, places, strict=True)),
        edges=tuple(replace(edge, path=convert(edge.path)) if edge.path else edge for edge in site.edges),
        sensors=tuple(sensors),
        lanes=tuple(replace(lane, path=convert(lane.path)) for lane in site.lanes),
    )
