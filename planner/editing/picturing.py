"""Puts a picture under the site, and sets its scale."""

import math
from dataclasses import replace

import numpy as np

from planner.arrays import Floats
from planner.editing.copying import relocated
from planner.errors import InputError
from planner.network.layout import layout_of
from planner.scenario.items import Picture
from planner.scenario.model import Scenario

LEAST_WIDTH_M, MOST_WIDTH_M = 1.0, 1e6


def with_picture(scenario: Scenario, picture: Picture | None) -> Scenario:
    return replace(scenario, backdrop=replace(scenario.backdrop, picture=picture))


def move_picture(scenario: Scenario, picture: Picture, by: Floats) -> Scenario:
    plane = layout_of(scenario).plane
    ((x, y),) = plane.stored(plane.to_metres([picture.x, picture.y]) + by)
    return with_picture(scenario, replace(picture, x=x, y=y))


def scale_picture(scenario: Scenario, picture: Picture, ends: Floats, metres: float, site_too: bool) -> Scenario:
    """Makes two points of the picture so far apart. The first stays where it is. With `site_too`, what was
    traced grows with the picture; lengths that were typed stay."""
    if not (drawn_m := math.dist(*ends)):
        raise InputError("click two different points")
    factor, plane = metres / drawn_m, layout_of(scenario).plane
    if not LEAST_WIDTH_M <= picture.width_m * factor <= MOST_WIDTH_M:
        raise InputError("the picture would then be under a metre or over 1,000 km wide")

    def scaled(points: object) -> tuple[tuple[float, float], ...]:
        return plane.stored(ends[0] + (plane.to_metres(np.array(points)) - ends[0]) * factor)

    if site_too:
        sensors = tuple(replace(s, radius_m=s.radius_m and s.radius_m * factor) for s in scenario.sensors)
        scenario = relocated(replace(scenario, sensors=sensors), scaled)
        if anchor := scenario.anchor:
            ((x, y),) = scaled([anchor.x, anchor.y])
            scenario = replace(scenario, anchor=replace(anchor, x=x, y=y))
    ((x, y),) = scaled([picture.x, picture.y])
    return with_picture(scenario, replace(picture, x=x, y=y, width_m=picture.width_m * factor, unscaled=False))
