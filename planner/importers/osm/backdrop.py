"""Water, parks and buildings, to draw under the streets."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from planner import wording
from planner.importers.box import Box
from planner.importers.chains import Line
from planner.importers.osm import tags as rules
from planner.importers.osm.reading import Extract, Way
from planner.importers.summary import Summary
from planner.scenario.items import Shape
from planner.scenario.model import Scenario
from planner.scenario.values import Point

CREDIT = "© OpenStreetMap contributors"
# In degrees: about half a metre, and a step to one side of a coast.
DETAIL = 5e-6
ASIDE = 1e-6


def credited(scenario: Scenario) -> Scenario:
    """The licence asks for this wherever the streets are shown."""
    old = scenario.backdrop.credit
    credit = old if old and CREDIT in old else "; ".join(filter(None, [old, CREDIT]))
    return replace(scenario, backdrop=replace(scenario.backdrop, credit=credit))


def with_backdrop(scenario: Scenario, extract: Extract, lines: list[Line], summary: Summary) -> Scenario:
    xs, ys = zip(*(point for line in lines for point in line.points), strict=True)
    shapes, broken = backdrop_shapes(extract, Box(min(xs), min(ys), max(xs), max(ys)))
    known = {(old.rings, old.line) for old in scenario.backdrop.shapes}
    shapes = [shape for shape in shapes if not known or (shape.rings, shape.line) not in known]
    if shapes:
        kinds = Counter(shape.kind for shape in shapes)
        nouns = {"water": ("piece of water", "pieces of water"), "park": ("green space",), "building": ("building",)}
        summary.note(f"Backdrop: {wording.some([wording.count(kinds[k], *nouns[k]) for k in nouns if kinds[k]])}.")
    if broken:
        summary.note(f"The backdrop lacks {wording.count(broken, 'area')} whose outline is not whole in the file.")
    return replace(scenario, backdrop=replace(scenario.backdrop, shapes=(*scenario.backdrop.shapes, *shapes)))


def backdrop_shapes(extract: Extract, streets: Box) -> tuple[list[Shape], int]:
    """(the shapes around the streets, how many areas were left out because the extract cuts their outline)."""
    margin = max(0.002, 0.05 * max(streets.east - streets.west, streets.north - streets.south))
    frame = shapely.box(streets.west - margin, streets.south - margin, streets.east + margin, streets.north + margin)
    found: list[tuple[str, shapely.Geometry]] = [("water", sea) for sea in _sea(extract, shapely.box(*streets), frame)]
    broken = 0
    ways = {way.id: way for way in extract.scenery}
    for kind, members in extract.multipolygons:
        lines = [line for id in members if id in ways for line in _lines(ways[id])]
        area = shapely.build_area(shapely.MultiLineString(lines))
        broken += area.is_empty
        found.append((kind, area))
    for way in extract.scenery:
        if (way_kind := rules.area_kind(way.tags)) and len(way.nodes) > 3 and way.nodes[0] == way.nodes[-1]:
            if None in way.points:
                broken += 1
            else:
                found.append((way_kind, shapely.Polygon(way.points)))
        elif rules.is_watercourse(way.tags):
            found += [("water", line) for line in _lines(way)]

    geometries = np.array([geometry for _, geometry in found], dtype=object)
    crossing = ~shapely.contains(frame.envelope, shapely.envelope(geometries))
    geometries[crossing] = shapely.intersection(shapely.make_valid(geometries[crossing]), frame)
    parts, owners = shapely.get_parts(shapely.simplify(geometries, DETAIL), return_index=True)
    shapes = (_shape(found[owner][0], part) for part, owner in zip(parts, owners, strict=True))
    return [shape for shape in shapes if shape], broken


def _lines(way: Way) -> Iterator[shapely.LineString]:
    return map(shapely.LineString, way.runs())


def _sea(extract: Extract, *frames: shapely.Polygon) -> list[shapely.Polygon]:
    """The sea lies to the right of a coastline. A coast that stops short of the frame encloses nothing."""
    coasts = [line for way in extract.scenery if way.tags.get("natural") == "coastline" for line in _lines(way)]
    if not coasts:
        return []
    points, owners = shapely.get_coordinates(coasts, return_index=True)
    steps = np.diff(points, axis=0)
    real = (owners[1:] == owners[:-1]) & steps.any(axis=1)
    middles, steps = (points[:-1] + steps / 2)[real], steps[real]
    right = ASIDE * steps[:, ::-1] * [1, -1] / np.hypot(*steps.T)[:, None]

    def is_wet(face: shapely.Polygon) -> bool:
        wet, dry = (int(shapely.contains_xy(face, middles + side).sum()) for side in (right, -right))
        return wet > 20 * dry

    cut_up = (shapely.polygonize([shapely.union_all([*coasts, frame.boundary])]) for frame in frames)
    seas = [list(filter(is_wet, shapely.get_parts(faces))) for faces in cut_up]
    return max(seas, key=lambda sea: sum(face.area for face in sea))


def _shape(kind: str, geometry: shapely.Geometry) -> Shape | None:
    if geometry.is_empty or geometry.geom_type not in ("Polygon", "LineString"):
        return None
    if geometry.geom_type == "LineString":
        return Shape(kind=kind, line=_points(geometry))
    return Shape(kind=kind, rings=tuple(_points(ring)[:-1] for ring in shapely.get_rings(geometry)))


def _points(line: shapely.Geometry) -> tuple[Point, ...]:
    return tuple((x, y) for x, y in shapely.get_coordinates(line).round(6).tolist())
