"""Which items lie under the pointer or inside a box, and where an item is."""

import numpy as np
import shapely
from PySide6.QtCore import QPointF, QRectF

from planner.arrays import Flags, Floats
from planner.editing.selection import Selection, refs
from planner.network.snapping import spot_under
from planner.scenario.items import Ferry, Item, Ref
from planner.scenario.model import Scenario
from ui.map.scene import Scene
from ui.map.view import View

REACH_PX = 8


def under(scene: Scene, view: View, pixel: QPointF) -> list[Ref]:
    """The small things first."""
    layout, point, reach_m = scene.ground.layout, view.metres(pixel), REACH_PX / view.scale
    guard, target = scene.posts.under(view, pixel), scene.targets.under(view, pixel)
    found = [] if guard is None else [Ref("nodes", scene.posts.posts[guard])]
    found += [Ref("targets", target.id)] if target else []
    found += _nearest(
        "sensors", scene.sensors.ids, _apart(scene.sensors.pixels(view), (pixel.x(), pixel.y())), REACH_PX
    )
    apart = _apart(layout.node_xy, point)
    if apart.min(initial=np.inf) <= reach_m:
        node = int(apart.argmin())
        if scene.ground.streets.junctions_show(view) or not layout.degree[node]:
            found.append(Ref("nodes", layout.nodes[node].id))
    if spot := spot_under(layout, point, reach_m):
        found.append(Ref("edges", layout.edges[spot.edge].id))
    lanes = np.array([shapely.LineString(line).distance(shapely.Point(point)) for line in scene.lanes.lines])
    found += _nearest("lanes", scene.lanes.ids, lanes, reach_m)
    found += _nearest("sensors", scene.sensors.ids, scene.sensors.from_rims(point), reach_m)
    return list(dict.fromkeys(found))


def inside(scene: Scene, view: View, box: QRectF) -> Selection:
    """Streets and lanes count if they lie wholly inside."""
    layout, part = scene.ground.layout, view.part(box)
    edges = part.sees(layout.boxes[:, :2]) & part.sees(layout.boxes[:, 2:])

    def picked(group: str, items: tuple[Item, ...], flags: Flags) -> Selection:
        return refs(group, (items[index].id for index in np.flatnonzero(flags).tolist()))

    return (
        picked("nodes", layout.nodes, part.sees(layout.node_xy))
        | picked("edges", layout.edges, edges)
        | picked("targets", scene.targets.targets, part.sees(scene.targets.points))
        | picked("sensors", scene.sensors.sensors, part.sees(scene.sensors.marks))
        | refs(
            "lanes", (id for id, line in zip(scene.lanes.ids, scene.lanes.lines, strict=True) if part.sees(line).all())
        )
    )


def points_of(scene: Scene, scenario: Scenario, ref: Ref) -> Floats:
    """In metres. There are none for an item that is gone."""
    layout = scene.ground.layout
    if ref.group == "ferries" and isinstance(ferry := scenario.find(ref), Ferry):
        ref = Ref("lanes", ferry.lane)
    if ref.group == "edges" and ref.id in layout.edge_index:
        return layout.line(layout.edge_index[ref.id])
    if ref.group == "nodes" and ref.id in layout.node_index:
        return layout.node_xy[[layout.node_index[ref.id]]]
    if ref.group == "targets" and ref.id in scene.targets.index:
        return scene.targets.points[[scene.targets.index[ref.id]]]
    if ref.group == "sensors" and ref.id in scene.sensors.ids:
        index = scene.sensors.ids.index(ref.id)
        return np.vstack([scene.sensors.marks[index], *scene.sensors.lines(index)])
    if ref.group == "lanes" and ref.id in scene.lanes.ids:
        return scene.lanes.lines[scene.lanes.ids.index(ref.id)]
    return np.zeros((0, 2))


def _apart(points: Floats, point: Floats | tuple[float, float]) -> Floats:
    return np.asarray(np.hypot(points[:, 0] - point[0], points[:, 1] - point[1]))


def _nearest(group: str, ids: list[str], apart: Floats, reach: float) -> list[Ref]:
    return [Ref(group, ids[int(apart.argmin())])] if apart.min(initial=np.inf) <= reach else []
