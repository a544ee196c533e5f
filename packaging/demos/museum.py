"""Draws the invented museum of the demo, in metres: galleries round a garden court, and two wings."""

from itertools import pairwise

from planner.editing.growth import rate_for
from planner.scenario.items import Edge, Node, Shape, Target
from planner.scenario.model import Backdrop, Scenario

WALL_M = 0.8
# Name, the room's west, south, east and north walls, value, how its loss grows, and the note on the sheet.
ROOMS = [
    ("Entrance hall", (-20, -50, 20, -22), 2, "steady", "Try both street doors."),
    ("Shop", (-50, -50, -20, -22), 3, "steady", "The till drawer should stand open and empty."),
    ("Café", (20, -50, 50, -22), 1, "fast-growing", "See that the ovens are off."),
    ("Egyptian room", (-50, -22, -20, 2), 6, "steady", None),
    ("Greek vases", (-50, 2, -20, 26), 5, "steady", None),
    ("Armoury", (20, -22, 50, 2), 4, "steady", "Count the swords in the middle case: there should be nine."),
    ("Clocks", (20, 2, 50, 26), 5, "steady", None),
    ("Old masters", (-50, 26, -14, 54), 9, "steady", "Look along the frames for gaps."),
    ("Great stair", (-14, 26, 14, 54), None, "", None),
    ("Modern art", (14, 26, 50, 54), 7, "steady", None),
    ("Coin cabinet", (-82, -10, -50, 14), 8, "steady", "Check the seal on each drawer."),
    ("Library", (-118, -10, -82, 26), 4, "fast-growing", "Smell for smoke between the stacks."),
    ("Archive", (-118, -42, -82, -10), 3, "growing", "Feel the floor under the pipes for damp."),
    ("Workshop", (-82, -42, -50, -10), 2, "growing", None),
    ("Textiles", (50, 2, 84, 26), 3, "growing", None),
    ("Treasury", (84, 2, 116, 40), 10, "steady", "The lamp over the crown should show green."),
    ("Store", (84, -34, 116, 2), 5, "steady", None),
    ("Loading bay", (50, -34, 84, 2), 2, "steady", "The shutter's bolt should be shot."),
]
COURT = (-20, -22, 20, 26)
# Each way's name, and the rooms and bends that it passes.
WAYS = {
    "South gallery": ["Shop", "Entrance hall", "Café"],
    "West gallery": ["Shop", "Egyptian room", (-35, 2), "Greek vases", (-35, 40), "Old masters"],
    "East gallery": ["Café", "Armoury", "Clocks", (35, 40), "Modern art"],
    "North gallery": ["Old masters", "Great stair", "Modern art"],
    "Garden walk": ["Entrance hall", (0, 2), "Great stair"],
    "Cloister": ["Coin cabinet", (-35, 2), (0, 2), (12, 14), "Clocks", "Textiles", (100, 14), "Treasury"],
    "West wing": ["Coin cabinet", (-100, 2), "Archive", "Workshop", (-66, -36), "Shop"],
    "Reading room": [(-100, 2), "Library"],
    "Service passage": [(100, 14), "Store", "Loading bay", (50, -16), "Armoury"],
}


def museum() -> Scenario:
    middles = {name: ((west + east) / 2, (south + north) / 2) for name, (west, south, east, north), *_ in ROOMS}
    ways = {name: [middles.get(stop, stop) for stop in stops] for name, stops in WAYS.items()}
    ids = {
        place: f"n{number}" for number, place in enumerate(dict.fromkeys(p for way in ways.values() for p in way), 1)
    }
    links = [(name, ids[start], ids[end]) for name, way in ways.items() for start, end in pairwise(way)]
    targets = [
        Target(
            id=name.lower().replace(" ", "-").replace("é", "e"),
            name=name,
            node=ids[middles[name]],
            value=value,
            loss_rate=rate_for(growth, value),
            instructions=note,
        )
        for name, _, value, growth, note in ROOMS
        if value
    ]
    return Scenario(
        name="City Museum",
        nodes=tuple(Node(id=id, x=x, y=y) for (x, y), id in ids.items()),
        edges=tuple(Edge(id=f"w{n}", name=name, from_node=a, to_node=b) for n, (name, a, b) in enumerate(links, 1)),
        targets=tuple(targets),
        backdrop=Backdrop(shapes=(_floor("park", COURT), *(_floor("building", room[1]) for room in ROOMS))),
    )


def _floor(kind: str, walls: tuple[float, ...]) -> Shape:
    west, south, east, north = (wall + side * WALL_M for wall, side in zip(walls, (1, 1, -1, -1), strict=True))
    return Shape(kind=kind, rings=(((west, south), (east, south), (east, north), (west, north)),))
