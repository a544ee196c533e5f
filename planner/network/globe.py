"""Where the plane's points lie on the globe, for a site that is on it or is anchored to it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from planner import wording
from planner.arrays import Floats
from planner.network.layout import layout_of
from planner.network.plane import Plane
from planner.scenario.model import Anchor, Scenario


@dataclass(frozen=True)
class Globe:
    plane: Plane
    anchor: Anchor | None = None

    @classmethod
    def of(cls, scenario: Scenario) -> "Globe":
        return cls(layout_of(scenario).plane, scenario.anchor)

    @property
    def placed(self) -> bool:
        return bool(self.plane.proj or self.anchor)

    @property
    def up_deg(self) -> float:
        """The bearing of the plane's y axis."""
        return self.anchor.up_deg if self.anchor and not self.plane.proj else 0.0

    def coordinates(self, points: ArrayLike) -> Floats:
        """Longitudes and latitudes if it is placed, and else the site's own metres."""
        if self.plane.proj or not (anchor := self.anchor):
            return self.plane.to_scenario(points)
        cos, sin = math.cos(turn := math.radians(anchor.up_deg)), math.sin(turn)
        east_north = (np.reshape(points, (-1, 2)) - (anchor.x, anchor.y)) @ np.array([(cos, -sin), (sin, cos)])
        return Plane(f"+proj=aeqd +lat_0={anchor.lat} +lon_0={anchor.lon} +datum=WGS84").to_scenario(east_north)

    def compass(self, run: Floats) -> str:
        """The direction of a step on the plane."""
        return wording.compass(math.degrees(math.atan2(*run)) + self.up_deg)
