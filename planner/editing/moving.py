"""Moves junctions and whole items, and changes the shape of a street, a lane or a sensor."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from planner.arrays import Floats
from planner.editing.selection import Selection, chosen, ids_in, items_of
from planner.errors import InputError
from planner.network.layout import Layout, distances_along, layout_of
from planner.network.sensing import sensor_marks, sensor_points
from planner.network.splitting import SAME_M
from planner.scenario import edits
from planner.scenario.items import Edge, Lane, Ref, Sensor
from planner.scenario.model import Scenario

LEAST_POINTS = {"edges": 2, "lanes": 2, "sensors": 3}


def moved_nodes(scenario: Scenario, places: Mapping[str, Floats], bends_by: Floats | None = None) -> Scenario:
    """With `bends_by`, a street whose two ends move takes its bends along by so much."""
    layout = layout_of(scenario)
    new = {layout.node_index[id]: point for id, point in places.items()}
    new = {node: point for node, point in new.items() if not np.array_equal(point, layout.node_xy[node])}
    stored = layout.plane.stored(list(new.values()))
    nodes = [replace(layout.nodes[node], x=x, y=y) for node, (x, y) in zip(new, stored, strict=True)]
    moving, edges = np.zeros(len(layout.nodes), dtype=bool), []
    moving[list(new)] = True
    for index in np.flatnonzero(moving[layout.tail] | moving[layout.head]).tolist():
        edge, line, tail, head = layout.edges[index], layout.line(index), layout.tail[index], layout.head[index]
        if bends_by is not None and moving[tail] and moving[head]:
            edges += [replace(edge, path=layout.plane.stored(line[1:-1] + bends_by))] if edge.path else []
        elif edge.length_m is not None:
            edges.append(
                _stretched(layout, index, np.vstack([new.get(tail, line[0]), line[1:-1], new.get(head, line[-1])]))
            )
    return edits.put(edits.put(scenario, "nodes", *nodes), "edges", *edges)


def nodes_moved_by(scenario: Scenario, selection: Selection) -> set[str]:
    """The selected junctions, and those of the selected streets and targets."""
    targets = chosen(scenario, selection, "targets")
    edges = items_of(scenario, "edges", ids_in(selection, "edges") | {t.edge for t in targets if t.edge})
    ends = {id for edge in edges for id in (edge.from_node, edge.to_node)}
    return ids_in(selection, "nodes") | ends | {target.node for target in targets if target.node}


def move(scenario: Scenario, selection: Selection, by: Floats) -> Scenario:
    layout = layout_of(scenario)
    plane, marks = layout.plane, sensor_marks(layout, scenario.targets, chosen(scenario, selection, "sensors"))
    sensors = []
    for sensor in chosen(scenario, selection, "sensors"):
        if sensor.area:
            sensors.append(replace(sensor, area=plane.stored(sensor_points(layout, sensor) + by)))
        else:
            ((x, y),) = plane.stored(marks[sensor.id] + by)
            sensors.append(replace(sensor, x=x, y=y))
    lanes = [
        replace(lane, path=plane.stored(plane.to_metres(lane.path) + by))
        for lane in chosen(scenario, selection, "lanes")
    ]
    places = {id: layout.node_xy[layout.node_index[id]] + by for id in nodes_moved_by(scenario, selection)}
    return edits.put(edits.put(moved_nodes(scenario, places, by), "sensors", *sensors), "lanes", *lanes)


def outline(scenario: Scenario, ref: Ref) -> Floats:
    """The points, in metres, that give a street, a lane or a sensor's area its shape. Others have none."""
    layout = layout_of(scenario)
    if ref.group == "edges" and ref.id in layout.edge_index:
        return layout.line(layout.edge_index[ref.id])
    item = scenario.find(ref) if ref.group in ("lanes", "sensors") else None
    return layout.plane.to_metres(item.path if isinstance(item, Lane) else getattr(item, "area", None) or [])


def reshape(scenario: Scenario, ref: Ref, points: Floats) -> Scenario:
    """Gives an item another `outline`. A street's ends stay with its junctions, and a lane's end takes along
    the lanes that share it."""
    layout, old = layout_of(scenario), outline(scenario, ref)
    if len(points) < LEAST_POINTS[ref.group]:
        raise InputError(f"it needs at least {LEAST_POINTS[ref.group]} points")
    (item,) = items_of(scenario, ref.group, [ref.id])
    if isinstance(item, Edge):
        edge = _stretched(layout, layout.edge_index[ref.id], np.vstack([old[0], points[1:-1], old[-1]]))
        return edits.put(scenario, "edges", replace(edge, path=layout.plane.stored(points[1:-1])))
    if isinstance(item, Sensor):
        return edits.put(scenario, "sensors", replace(item, area=layout.plane.stored(points)))
    path = lane_path(scenario, points)
    heirs = {item.path[end]: path[end] for end in (0, -1) if len(points) == len(old)}
    lanes = [
        replace(
            lane,
            path=(heirs.get(lane.path[0], lane.path[0]), *lane.path[1:-1], heirs.get(lane.path[-1], lane.path[-1])),
        )
        for lane in scenario.lanes
        if lane.path[0] in heirs or lane.path[-1] in heirs
    ]
    return edits.put(scenario, "lanes", *lanes, replace(item, path=path))


def lane_path(scenario: Scenario, line: Floats) -> tuple[tuple[float, float], ...]:
    """An end on another lane's end gets the very same numbers: lanes connect only within a millimetre."""
    plane = layout_of(scenario).plane
    if distances_along(line)[-1] <= SAME_M:
        raise InputError("a lane needs two different points")
    path, terminals = list(plane.stored(line)), [lane.path[end] for lane in scenario.lanes for end in (0, -1)]
    for end in (0, -1):
        apart = np.hypot(*(plane.to_metres(terminals) - line[end]).T)
        if apart.min(initial=np.inf) <= SAME_M:
            path[end] = terminals[int(apart.argmin())]
    return tuple(path)


def _stretched(layout: Layout, index: int, line: Floats) -> Edge:
    """A given length grows and shrinks with the drawn line, or else the map and the plan would part."""
    edge, old_m, new_m = layout.edges[index], float(layout.drawn_m[index]), float(distances_along(line)[-1])
    if edge.length_m is None:
        return edge
    return replace(edge, length_m=edge.length_m * new_m / old_m if old_m > SAME_M else max(edge.length_m, new_m))
