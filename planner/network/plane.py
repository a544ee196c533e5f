"""The flat plane, in metres, on which a scenario's geometry is worked out."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pyproj
from numpy.typing import ArrayLike
from pyproj.enums import TransformDirection
from pyproj.network import set_network_enabled  # type: ignore[attr-defined]

from planner.arrays import Floats
from planner.errors import InputError

set_network_enabled(False)
EARTH = pyproj.Geod(ellps="WGS84")


@dataclass(frozen=True)
class Plane:
    proj: str | None = None
    """The PROJ string, or None where the scenario is already in metres."""

    @classmethod
    def around(cls, degrees: Floats) -> "Plane":
        """A plane centred on these points. The centre is rounded so that small edits leave it alone."""
        if not len(degrees):
            degrees = np.zeros((1, 2))
        # Measured from the first point, so that a site may straddle the 180th meridian.
        east = (degrees[:, 0] - degrees[0, 0] + 180) % 360 - 180
        lon = (degrees[0, 0] + (east.min() + east.max()) / 2 + 180) % 360 - 180
        lat = (degrees[:, 1].min() + degrees[:, 1].max()) / 2
        return cls(f"+proj=aeqd +lat_0={lat:.1f} +lon_0={lon:.1f} +datum=WGS84 +units=m")

    def to_metres(self, points: ArrayLike) -> Floats:
        return self._convert(points, TransformDirection.FORWARD)

    def to_scenario(self, points: ArrayLike) -> Floats:
        return self._convert(points, TransformDirection.INVERSE)

    def stored(self, points: ArrayLike) -> tuple[tuple[float, float], ...]:
        """Points in metres, as a scenario keeps them."""
        converted = self.to_scenario(points)
        if not np.isfinite(converted).all():
            raise InputError("that place is off the globe")
        return tuple((x, y) for x, y in converted.tolist())

    def _convert(self, points: ArrayLike, direction: TransformDirection) -> Floats:
        xy = np.asarray(points, dtype=np.float64).reshape(-1, 2)
        if self.proj is None:
            return xy
        return transformed(_transformer(self.proj), xy, direction)


def transformed(
    transformer: pyproj.Transformer, xy: Floats, direction: TransformDirection = TransformDirection.FORWARD
) -> Floats:
    # pyproj mistakes an array of one for a scalar, so that case goes as plain numbers.
    x, y = xy[0] if len(xy) == 1 else xy.T
    return np.column_stack(transformer.transform(x, y, direction=direction))


@lru_cache(maxsize=8)
def _transformer(proj: str) -> pyproj.Transformer:
    return pyproj.Transformer.from_crs("EPSG:4326", proj, always_xy=True)
