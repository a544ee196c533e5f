"""A roster as GeoJSON (RFC 7946): a line for each run, and a point for each of its cues."""

import json
from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from planner.arrays import Floats
from planner.exporters.geojson import equator_plane
from planner.exporters.order import Pulse, Writer
from planner.exporters.rows import Row, cue_rows, summary
from planner.network.globe import Globe
from planner.patrols.sheet import Run, Sheet
from planner.progress import Progress

AT_NOUGHT = (
    "The site has no place on the globe, so the GeoJSON lies at 0° N, 0° E, true to scale. Anchor it to move it."
)

_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=lambda when: when.isoformat()).encode


class LayersWriter(Writer):
    _before = '{"type":"FeatureCollection","features":[\n'

    def add(self, sheet: Sheet, pulse: Pulse) -> None:
        features = ",\n".join(feature for run in sheet.runs for feature in self._features(sheet, run))
        self.draft.write((self._before + features).encode("utf-8", "replace"))
        self._before = ",\n"

    def finish(self, progress: Progress) -> Iterable[str]:
        self.draft.write(b"\n]}\n")
        return [] if Globe.of(self.order.scenario).placed else [AT_NOUGHT]

    def _features(self, sheet: Sheet, run: Run) -> Iterator[str]:
        if len(line := self._degrees(run, run.track.points)) > 1:
            yield _feature("route", "LineString", line, summary(self.order, sheet, run))
        places = self._degrees(run, np.array([cue.point for cue in run.cues]))
        for row, place in zip(cue_rows(self.order, sheet, run), places, strict=True):
            yield _feature("checkpoint" if row["action"] == "checkpoint" else "cue", "Point", place, row)

    def _degrees(self, run: Run, points: Floats) -> list[list[float]]:
        degrees = run.globe.coordinates(points) if run.globe.placed else (points - self._plane[:2]) / self._plane[2:]
        return list(degrees.round(7).tolist())

    @cached_property
    def _plane(self) -> list[float]:
        return equator_plane(self.order.scenario)


def _feature(kind: str, shape: str, coordinates: object, row: Row) -> str:
    properties = {"kind": kind} | {name: cell for name, cell in row.items() if cell is not None}
    return _encode(
        {"type": "Feature", "properties": properties, "geometry": {"type": shape, "coordinates": coordinates}}
    )
