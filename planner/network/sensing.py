"""Which targets each sensor watches."""

import numpy as np
import shapely

from planner.arrays import Floats
from planner.network.layout import Layout, layout_of
from planner.scenario.items import Sensor
from planner.scenario.model import Scenario

# The boundary counts as inside, whatever rounding does to it.
SLACK_M = 1e-6


def sensor_weights(scenario: Scenario) -> dict[str, dict[str, float]]:
    """By sensor: the weight of each target that can raise it. A target on a street counts at its middle."""
    layout = layout_of(scenario)
    tree = shapely.STRtree(shapely.points(layout.places(scenario.targets)))
    found: dict[str, dict[str, float]] = {}
    for sensor in scenario.sensors:
        if sensor.targets is not None:
            found[sensor.id] = {id: weight for id, weight in sensor.targets.items() if weight > 0}
        else:
            points = sensor_points(layout, sensor)
            shape = shapely.make_valid(shapely.Polygon(points)) if sensor.area else shapely.Point(points[0])
            inside = tree.query(shape, predicate="dwithin", distance=(sensor.radius_m or 0) + SLACK_M)
            found[sensor.id] = {scenario.targets[index].id: 1.0 for index in np.sort(inside)}
    return found


def sensor_points(layout: Layout, sensor: Sensor) -> Floats:
    """An area's corners or a circle's centre, in metres. A sensor that lists its targets may have none."""
    if sensor.area:
        return layout.plane.to_metres(sensor.area)
    return layout.plane.to_metres([] if sensor.x is None or sensor.y is None else [sensor.x, sensor.y])
