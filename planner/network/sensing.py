"""Which targets each sensor watches."""

from collections.abc import Iterable

import numpy as np
import shapely

from planner.arrays import Floats
from planner.network.layout import Layout, layout_of
from planner.scenario.items import Sensor, Target
from planner.scenario.memo import by_identity
from planner.scenario.model import Scenario

# The boundary counts as inside, whatever rounding does to it.
SLACK_M = 1e-6


def sensor_weights(scenario: Scenario) -> dict[str, dict[str, float]]:
    """By sensor: the weight of each target that can raise it. A target on a street counts at its middle."""
    return _weights(layout_of(scenario), scenario.targets, scenario.sensors) if scenario.sensors else {}


@by_identity
def _weights(layout: Layout, targets: tuple[Target, ...], sensors: tuple[Sensor, ...]) -> dict[str, dict[str, float]]:
    tree = shapely.STRtree(shapely.points(layout.places(targets)))
    found: dict[str, dict[str, float]] = {}
    for sensor in sensors:
        if sensor.targets is not None:
            found[sensor.id] = {id: weight for id, weight in sensor.targets.items() if weight > 0}
        else:
            points = sensor_points(layout, sensor)
            shape = shapely.make_valid(shapely.Polygon(points)) if sensor.area else shapely.Point(points[0])
            inside = tree.query(shape, predicate="dwithin", distance=(sensor.radius_m or 0) + SLACK_M)
            found[sensor.id] = {targets[index].id: 1.0 for index in np.sort(inside)}
    return found


def sensor_points(layout: Layout, sensor: Sensor) -> Floats:
    """An area's corners or a circle's centre, in metres. A sensor that lists its targets may have none."""
    if sensor.area:
        return layout.plane.to_metres(sensor.area)
    return layout.plane.to_metres([] if sensor.x is None or sensor.y is None else [sensor.x, sensor.y])


def sensor_marks(layout: Layout, targets: tuple[Target, ...], sensors: Iterable[Sensor]) -> dict[str, Floats]:
    """Where each sensor is shown: at its own place, or else amid its targets."""
    by_id, marks = dict[str, Target](), {}
    for sensor in sensors:
        if not len(points := sensor_points(layout, sensor)):
            by_id = by_id or {target.id: target for target in targets}
            points = layout.places([by_id[id] for id in sensor.targets]) if sensor.targets else layout.node_xy[:1]
        marks[sensor.id] = points.mean(axis=0) if len(points) else np.zeros(2)
    return marks
