"""Draws the invented fairground of the demo, in metres: paths round a lake, its attractions and its sensors."""

from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Point, Polygon
from town import curve

from planner.scenario.items import Edge, Node, Sensor, Shape, Target
from planner.scenario.model import Backdrop, Scenario

PATHS = {
    "Grand Avenue": LineString([(0, -250), (0, -60)]),
    "Lakeside Walk": Point(0, 30).buffer(90, 12).exterior,
    "Midway": curve("-400,-150 -250,-175 -120,-150 0,-150 130,-150 260,-170 400,-130"),
    "West Promenade": curve("-250,-175 -290,-60 -280,70 -210,180 -90,225 0,225"),
    "East Promenade": curve("260,-170 300,-50 280,80 210,175 100,220 0,225"),
    "Carousel Way": curve("-90,30 -190,10 -290,-60"),
    "Showmen's Row": curve("90,30 190,45 280,80 390,120"),
    "Maypole Lane": LineString([(0, 120), (0, 225)]),
    "Bandstand Path": curve("-120,-150 -150,-70 -190,10 -200,100 -210,180"),
    "Barrel Lane": curve("130,-150 175,-60 190,45"),
    "Stable Yard": curve("-280,70 -360,110 -400,190"),
    "Wagon Track": curve("400,-130 420,0 390,120 330,215"),
    "Car Park Drive": curve("-400,-150 -410,-60 -290,-60"),
}
# Name, x, y, value, minutes that an attack takes, and the note on the card.
PLACES = [
    ("Cash office", 0, -205, 100, 2, "Try the back door. Do not go in alone."),
    ("Generators", 420, 0, 90, 3, "Smell for fuel before you use a torch."),
    ("Big wheel", 0, 225, 80, 3, "Check the control cabin's lock."),
    ("Fireworks store", -400, 190, 80, 3, "Keep radios off within ten metres."),
    ("Main stage", -210, 180, 60, 2.5, None),
    ("Roller coaster", 280, 80, 60, 3, None),
    ("Beer tent", 175, -60, 50, 2, None),
    ("Carousel", -190, 10, 45, 2, None),
    ("Stables", -360, 110, 45, 3, "Count the horses: there should be eight."),
    ("Dodgems", -120, -150, 40, 2.5, None),
    ("Showmen's wagons", 330, 215, 40, 3, None),
    ("Ticket booths", 0, -250, 35, 2, None),
    ("Arcade", 260, -170, 35, 2.5, None),
    ("Boat hire", 0, -60, 25, 2.5, None),
    ("Ghost train", 210, 175, 25, 3, None),
    ("Food stalls", -290, -60, 20, 2.5, None),
    ("Pay machines", -400, -150, 20, 2, None),
]
SENSORS = {
    "West camera": ((-440, 225), (-170, 215), (-130, 0), (-85, -185), (-440, -185)),
    "East camera": ((-35, 255), (370, 250), (455, 0), (300, -200), (150, -110), (-35, -90)),
    "Gate beam": ((-150, -120), (-20, -35), (200, -30), (295, -150), (295, -215), (30, -280), (-150, -280)),
}
PARKS = [Polygon(curve("-470,-190 -200,-270 200,-270 470,-170 480,100 360,270 0,280 -440,250 -470,-185").coords)]
LAKE = Polygon(curve("-60,20 -30,80 35,85 68,30 30,-25 -25,-20 -60,18").coords)


def fairground() -> Scenario:
    places = [Point(x, y) for _, x, y, *_ in PLACES]
    meetings = [*places, *(Point(end) for line in PATHS.values() for end in (line.coords[0], line.coords[-1]))]
    meetings += [part for a in PATHS.values() for b in PATHS.values() if a is not b for part in _crossings(a, b)]
    nodes: list[Node] = []
    for point in meetings:
        if all(point.distance(Point(node.x, node.y)) > 12 for node in nodes):
            nodes.append(Node(id=f"n{len(nodes) + 1}", x=round(point.x, 1), y=round(point.y, 1)))
    edges: list[Edge] = []
    for name, line in PATHS.items():
        on = {line.project(Point(n.x, n.y)): n.id for n in nodes if line.distance(Point(n.x, n.y)) < 8}
        along = sorted(on.items()) + [(line.length, on[min(on)])] * line.is_ring
        for (start, tail), (end, head) in pairwise(along):
            steps = np.linspace(start, end, 2 + int((end - start) / 18))[1:-1]
            path = tuple((round(p.x, 1), round(p.y, 1)) for p in shapely.line_interpolate_point(line, steps))
            edges.append(Edge(id=f"p{len(edges) + 1}", name=name, from_node=tail, to_node=head, path=path))
    targets = []
    for node, (name, _, _, value, minutes, note) in zip(nodes, PLACES, strict=False):
        id = name.lower().replace("'", "").replace(" ", "-")
        targets.append(
            Target(id=id, name=name, node=node.id, value=value, attack_time_s=60 * minutes, instructions=note)
        )
    halls = [shapely.box(p.x + 12, p.y + 10, p.x + 44, p.y + 30) for p in places]
    areas = [("park", PARKS), ("water", [LAKE]), ("building", [h for h in halls if _clear(h)])]
    return Scenario(
        name="Midsummer Fair",
        nodes=tuple(nodes),
        edges=tuple(edges),
        targets=tuple(targets),
        sensors=tuple(
            Sensor(id=name.lower().replace(" ", "-"), name=name, area=ring) for name, ring in SENSORS.items()
        ),
        backdrop=Backdrop(shapes=tuple(_shape(kind, area) for kind, some in areas for area in some)),
    )


def _crossings(one: LineString, other: LineString) -> list[Point]:
    return [Point(point) for point in shapely.get_coordinates(one.intersection(other))]


def _clear(area: Polygon) -> bool:
    return all(line.distance(area) > 5 for line in PATHS.values()) and not area.intersects(LAKE)


def _shape(kind: str, area: Polygon) -> Shape:
    return Shape(kind=kind, rings=(tuple((round(x, 1), round(y, 1)) for x, y in area.exterior.coords[:-1]),))
