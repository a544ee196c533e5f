"""Draws the invented town of the demo, in metres: a river, main roads, and districts of bent street grids."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle

import numpy as np
import shapely
import shapely.affinity
from scipy.interpolate import make_interp_spline
from shapely import LineString, Point, Polygon

from planner.arrays import Floats
from planner.importers.chains import Line, Traits, build_streets
from planner.network.layout import Layout, layout_of
from planner.network.plane import Plane
from planner.scenario.items import Shape
from planner.scenario.model import GLOBE, Backdrop, Scenario

# On the globe so that GPX works, and in the open sea so that it is no real place.
PLANE = Plane("+proj=aeqd +lat_0=55.0 +lon_0=3.0 +datum=WGS84 +units=m")

Street = tuple[LineString, Traits]


def curve(through: str) -> LineString:
    points = np.array([pair.split(",") for pair in through.split()], dtype=float)
    along = np.cumsum([0, *np.hypot(*np.diff(points, axis=0).T)])
    spline = make_interp_spline(along, points, k=min(3, len(points) - 1))
    return LineString(spline(np.linspace(0, along[-1], int(along[-1] / 25))))


RIVER = curve(
    "-6000,300 -4500,-300 -3200,-100 -2200,150 -1300,-50 -600,-330 100,-260 700,-380 1400,-150 2100,-330 3200,-200 "
    "4500,-600 6000,-300"
)
LIMITS = Polygon(
    curve(
        "-1750,200 -1550,800 -800,1130 200,1180 1100,1050 1700,600 1850,-100 1550,-900 700,-1180 -300,-1220 "
        "-1200,-1000 -1700,-450 -1750,190"
    ).coords
)
MAIN_ROADS = {
    ("Kingsway", "primary"): curve("-900,1900 -520,1050 -330,560 -260,100 -240,-300 -330,-750 -150,-1300 100,-1900"),
    ("Northern Road", "primary"): curve("-3000,900 -1700,560 -1000,470 -330,560 350,600 1000,480 1700,560 3000,1000"),
    ("Mill Road", "secondary"): curve("-1250,1000 -1000,470 -1060,0 -1180,-520 -1250,-960"),
    ("Harbour Road", "secondary"): curve("900,1090 1000,480 900,0 960,-480 900,-800 1010,-1120"),
    ("Station Road", "secondary"): curve(
        "-2900,-1100 -1700,-560 -1180,-560 -330,-750 400,-720 900,-800 1600,-700 2900,-1150"
    ),
    ("High Street", "tertiary"): curve("-1080,190 -700,130 -260,130 200,170 600,90 930,130"),
    ("Castle Hill", "tertiary"): curve("330,-190 290,160 350,600 260,1170"),
}
ROUNDABOUTS = [(-330, 560), (1000, 480), (-330, -750)]
PARKS = [
    Point(-660, 800).buffer(130),
    Point(620, 330).buffer(90),
    Point(300, -950).buffer(120),
    Point(-720, -10).buffer(50),
]
POND = shapely.affinity.rotate(shapely.affinity.scale(Point(-660, 800).buffer(40), 1.6, 1), 25)
OLD_TOWN = Point(0, 120).buffer(560)
FIRSTS = """
Abbey Acacia Alder Anchor Ash Baker Barley Beacon Beech Bell Birch Bridge Brook Cedar Chapel Cherry Church
Clover Cooper Copper Corn Crown Dyers Elm Fern Ferry Forge Fox Garden Glebe Granary Hawthorn Hazel Heath Holly
Ivy Juniper Kiln Lark Laurel Lime Linden Malt Manor Maple Market Meadow Nightingale Oak Orchard Park Pear
Poplar Priory Quarry Rope Rose Rowan Salt School Silver Spring Tanners Tower Union Vine Walnut Weavers Well
Willow Windmill Wool Yew
"""


def town() -> Scenario:
    rng = np.random.default_rng(7)
    water = RIVER.buffer(42)
    mains = [(line, Traits(name=name, road=road)) for (name, road), line in MAIN_ROADS.items()]
    for name, side in (("North Quay", 66), ("Riverside", -66)):
        mains.append((RIVER.offset_curve(side).intersection(LIMITS), Traits(name=name, road="tertiary")))
    streets = mains + list(_side_streets([line for line, _ in mains], water, rng))
    pieces = _noded(_with_roundabouts(streets), rng)
    site = _scenario(pieces)
    return replace(site, backdrop=Backdrop(shapes=tuple(_backdrop(pieces, water, rng))))


def _side_streets(mains: list[LineString], water: Polygon, rng: np.random.Generator) -> Iterator[Street]:
    firsts = rng.permutation(FIRSTS.split()).tolist()
    names = (
        f"{first} {last}"
        for shift in range(5)
        for first, last in zip(firsts, cycle(np.roll(["Street", "Lane", "Road", "Row", "Way"], shift)))
    )
    for district in shapely.get_parts(shapely.polygonize([shapely.union_all([*mains, LIMITS.boundary])])):
        if district.area < 30_000 or district.intersection(water).area > 0.3 * district.area:
            continue
        old = OLD_TOWN.contains(district.centroid)
        corners = np.array(district.minimum_rotated_rectangle.exterior.coords)
        along = max(np.diff(corners, axis=0), key=np.linalg.norm)
        along /= np.linalg.norm(along)
        across = along[::-1] * (-1, 1)
        phase = rng.uniform(0, 6, 2)
        for axis, other, spacing in ((along, across, 95 if old else 115), (across, along, 115 if old else 165)):
            for index, offset in enumerate(np.arange(-6, 7) * spacing + rng.uniform(-16, 16, 13)):
                points = district.centroid.coords[0] + offset * other + np.arange(-900, 900, 30)[:, None] * axis
                bent = points + (11 if old else 19) * np.sin(points[:, ::-1] / (110 if old else 190) + phase)
                inside = LineString(bent[:: 1 if index % 2 else -1]).intersection(district.buffer(0.5))
                for part in shapely.get_parts(inside):
                    # A street that only grazes a main road would leave a sliver of a block.
                    if part.length > 90 and part.intersection(district.buffer(-45)).length > 0.45 * part.length:
                        yield (
                            part,
                            Traits(
                                name=next(names),
                                road="residential",
                                oneway=old and axis is across,
                                speed_kmh=20 if old else None,
                            ),
                        )


def _with_roundabouts(streets: list[Street]) -> list[Street]:
    for centre in map(Point, ROUNDABOUTS):
        hole, clearing = centre.buffer(21.5), centre.buffer(60)
        streets = [
            (part, traits)
            for line, traits in streets
            for part in shapely.get_parts(line.difference(clearing if traits.road == "residential" else hole))
        ]
        ring = shapely.orient_polygons(centre.buffer(22, quad_segs=5)).exterior
        streets.append((LineString(ring.coords), Traits(road="secondary", oneway=True, roundabout=True)))
    return streets


def _noded(streets: list[Street], rng: np.random.Generator) -> list[Street]:
    """Cuts the streets where they cross, then thins the grids out and trims the stubs."""
    lines = [line for line, _ in streets]
    tree, unbuilt, pieces = shapely.STRtree(lines), shapely.union_all([*PARKS, RIVER.buffer(42)]), []
    for piece in shapely.get_parts(shapely.union_all(lines, grid_size=0.01)):
        start, onward = piece.interpolate(0.4, normalized=True), piece.interpolate(0.41, normalized=True)
        line, traits = streets[tree.nearest(start)]
        if traits.road == "residential" and (
            piece.intersects(unbuilt) or rng.random() < (0.03 if traits.oneway else 0.11)
        ):
            continue
        pieces.append((piece if line.project(onward) > line.project(start) else piece.reverse(), traits))
    for _ in range(3):
        ends = [end for piece, _ in pieces for end in (piece.coords[0], piece.coords[-1])]
        pieces = [
            (p, traits)
            for p, traits in pieces
            if p.length > 55 or min(ends.count(p.coords[0]), ends.count(p.coords[-1])) > 1
        ]
    return pieces


def _degrees(metres: Floats) -> list[tuple[float, float]]:
    return [(x, y) for x, y in PLANE.to_scenario(metres).round(6).tolist()]


def _scenario(pieces: list[Street]) -> Scenario:
    ids: dict[tuple[float, float], str] = {}
    lines = []
    for piece, traits in pieces:
        points = _degrees(shapely.get_coordinates(piece.simplify(0.6)))
        lines.append(Line("e", [ids.setdefault(point, f"n{len(ids) + 1}") for point in points], points, traits))
    nodes, edges = build_streets(lines)
    layout = layout_of(Scenario(crs=GLOBE, nodes=tuple(nodes), edges=tuple(edges)))
    nodes, edges = build_streets([line for line in lines if _in_core(line, layout)])
    return Scenario(name="Aldermere", crs=GLOBE, nodes=tuple(nodes), edges=tuple(edges))


def _in_core(line: Line, layout: Layout) -> bool:
    middle = LineString(layout.plane.to_metres(line.points)).interpolate(0.5, normalized=True)
    return bool(layout.usable[layout.tree.nearest(middle)])


def _backdrop(pieces: list[Street], water: Polygon, rng: np.random.Generator) -> Iterator[Shape]:
    roads = shapely.union_all([piece for piece, _ in pieces])
    blocks = shapely.get_parts(shapely.polygonize([roads]))
    greens = [block.buffer(-8) for park in PARKS for block in blocks if block.contains(park.centroid)]
    woods = [
        _blob(x, y, size, rng)
        for x, y, size in (
            (-2050, 1150, 330),
            (1750, 1250, 300),
            (2150, 150, 230),
            (-1000, -1400, 280),
            (1500, -1350, 260),
        )
    ]
    greens += [wood.difference(roads.buffer(20)) for wood in woods]
    for kind, areas in (
        ("park", greens),
        ("water", [water, POND]),
        ("building", _buildings(pieces, roads, [water.buffer(10), *greens], rng)),
    ):
        for area in shapely.get_parts(areas):
            yield Shape(kind=kind, rings=(tuple(_degrees(shapely.get_coordinates(area.exterior.simplify(1))[:-1])),))


def _blob(x: float, y: float, size: float, rng: np.random.Generator) -> Polygon:
    return (
        shapely.union_all([Point(*spot).buffer(size / 2) for spot in rng.normal((x, y), size / 2.6, (7, 2))])
        .buffer(90)
        .buffer(-90)
    )


def _buildings(
    pieces: list[Street], roads: shapely.Geometry, kept_clear: list[Polygon], rng: np.random.Generator
) -> list[Polygon]:
    """Plots along both sides of each street: close and deep in the old town, detached further out."""
    barred = shapely.union_all([roads.buffer(8), *kept_clear])
    shapely.prepare(barred)
    built = np.zeros(0, dtype=object)
    for piece, _ in pieces:
        old = OLD_TOWN.contains(piece.centroid)
        for side in (1, -1):
            along = 10.0
            while (end := along + rng.uniform(*((20, 38) if old else (15, 30)))) < piece.length - 8:
                first, last = (np.array(piece.interpolate(at).coords[0]) for at in (along, end))
                out = side * (last - first)[::-1] * (-1, 1) / np.linalg.norm(last - first)
                near = 10 if old else rng.uniform(12, 16)
                far = near + rng.uniform(*((18, 30) if old else (12, 20)))
                plot = Polygon([first + near * out, last + near * out, last + far * out, first + far * out])
                if LIMITS.contains(plot) and not barred.intersects(plot) and not shapely.intersects(plot, built).any():
                    built = np.append(built, plot)
                along = end + (1.5 if old else rng.uniform(7, 22))
    return built.tolist()
