"""Draws the invented harbour of the demo: a sound with two islands, four lanes, and a morning's ferries."""

from itertools import cycle

import shapely
from shapely import Polygon
from town import PLANE, curve

from planner.importers.clocks import clock
from planner.scenario.items import Ferry, Lane, Shape
from planner.scenario.model import GLOBE, Backdrop, Scenario

SOUND = (
    "-30000,2500 -9000,2100 -6000,2600 -3500,1900 -1800,2150 0,1800 1700,2300 3400,1900 5000,2500 9000,3000 30000,3000",
    "30000,-4000 9000,-2800 5200,-2300 3000,-2500 900,-1800 -1200,-2300 -3500,-1900 -6000,-2500 -30000,-2500",
)
ISLANDS = (
    "-4000,0 -4250,500 -5000,700 -5800,300 -5700,-400 -4700,-550 -4000,0",
    "4200,-300 4500,250 5200,350 5700,-100 5400,-750 4600,-800 4200,-300",
)
LANES = {
    "sound": ("City Quay", "South Pier", "0,1800 250,600 700,-700 900,-1800"),
    "west": ("City Quay", "Seal Island", "0,1800 -1000,900 -2600,250 -4000,0"),
    "east": ("City Quay", "Beacon Island", "0,1800 1300,1100 2900,250 4200,-300"),
    "south": ("South Pier", "Beacon Island", "900,-1800 2000,-1200 3200,-800 4200,-300"),
}
# Its first departure and each crossing's minutes, the lanes that it sails in turn (- for backwards), and its worth.
VESSELS = {
    "Cormorant": (0, 10, "sound -sound", 100),
    "Kittiwake": (4, 13, "west -west", 70),
    "Puffin": (2, 12, "east -south -sound", 60),
    "Tern": (9, 12, "-east sound south", 40),
}
FIRST_S, LAST_S, WAIT_S = 7 * 3600, 9 * 3600, 240


def harbour() -> Scenario:
    islands = [Polygon(curve(shore).coords).buffer(0) for shore in ISLANDS]
    water = Polygon([point for shore in SOUND for point in curve(shore).coords]).difference(shapely.union_all(islands))
    lanes = tuple(
        Lane(id=id, name=f"{start} – {end}", landings=(start, end), path=_on_globe(curve(through).simplify(25)))
        for id, (start, end, through) in LANES.items()
    )
    shapes = [("water", water.simplify(4)), *(("park", island.buffer(-140).simplify(4)) for island in islands)]
    return Scenario(
        name="Harbour",
        crs=GLOBE,
        lanes=lanes,
        ferries=tuple(ferry for vessel in VESSELS for ferry in _sailings(vessel)),
        backdrop=Backdrop(
            shapes=tuple(
                Shape(kind=kind, rings=tuple(map(_on_globe, (area.exterior, *area.interiors)))) for kind, area in shapes
            )
        ),
    )


def _sailings(vessel: str) -> list[Ferry]:
    """Each crossing ends with the wait for the next. A ferry is worth most near the crowded landings."""
    first, minutes, round_trip, worth = VESSELS[vessel]
    ferries, leaves = [], FIRST_S + 60 * first
    for way in cycle(round_trip.split()):
        if leaves >= LAST_S:
            break
        lane, (start, end) = way.lstrip("-"), (1, 0) if way.startswith("-") else (0, 1)
        arrives = leaves + 60 * minutes
        ferries.append(
            Ferry(
                id=f"{vessel.lower()}{len(ferries) + 1}",
                name=f"{clock(leaves)} {vessel} to {LANES[lane][end]}",
                lane=lane,
                timetable=((clock(leaves), start), (clock(arrives), end), (clock(leaves := arrives + WAIT_S), end)),
                value=((0, worth), (0.5, worth / 2), (1, worth * 4 / 5)),
                vessel=vessel,
            )
        )
    return ferries


def _on_globe(line: shapely.LineString) -> tuple[tuple[float, float], ...]:
    return tuple((round(x, 6), round(y, 6)) for x, y in PLANE.to_scenario(shapely.get_coordinates(line)).tolist())
