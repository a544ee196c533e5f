"""Made-up GTFS feeds. Their stops lie on the lattice of tests.support.osm, and they sail on the weekdays of 2030."""

import zipfile

from tests.support.osm import degrees

MONDAY, TUESDAY, SATURDAY = "2030-01-07", "2030-01-08", "2030-01-12"
STOPS = {"A": ("Ash Quay", 0, 0), "B": ("Birch Pier", 0, 10), "C": ("Cedar Steps", 0, 40), "D": ("Dock", 30, 0)}
WEEK = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
TRIP = {"route_id": "F", "service_id": "week", "block_id": "", "shape_id": ""}


def trip(calls, **fields):
    """`calls` reads as "A 07:00, B 07:10-07:12, C, D 07:30"."""
    return [call.split() for call in calls.split(",")], TRIP | fields


def tables(*trips, stops=STOPS, shapes=None, **more):
    """The text of each table. The trips are t1, t2 and so on. `more` replaces tables, or with None removes them."""
    stop_times = []
    for number, (calls, _) in enumerate(trips, 1):
        for order, (stop, *timed) in enumerate(calls, 1):
            times = [f"{time}:00" for time in timed[0].split("-")] if timed else [""]
            stop_times.append((f"t{number}", times[0], times[-1], stop, order))
    found = {
        "agency": "agency_name,agency_timezone\nFerries,Europe/Berlin\n",
        "routes": "route_id,route_short_name,route_type\nF,Ferry,4\n",
        "calendar": WEEK + "week,1,1,1,1,1,0,0,20300101,20301231\n",
        "stops": _text(
            "stop_id,stop_name,stop_lon,stop_lat,parent_station",
            [(id, name, *degrees(x, y), "".join(station)) for id, (name, x, y, *station) in stops.items()],
        ),
        "trips": _text("trip_id," + ",".join(TRIP), [(f"t{n}", *f.values()) for n, (_, f) in enumerate(trips, 1)]),
        "stop_times": _text("trip_id,arrival_time,departure_time,stop_id,stop_sequence", stop_times),
        "shapes": shapes
        and _text(
            "shape_id,shape_pt_lon,shape_pt_lat,shape_pt_sequence",
            [(id, *degrees(*place), n) for id, places in shapes.items() for n, place in enumerate(places, 8)][::-1],
        ),
    }
    return {name: text for name, text in (found | more).items() if text is not None}


def write_feed(path, texts, inside="", encoding="utf-8"):
    """Zipped if its name says so, and else as a folder."""
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w") as packed:
            for name, text in texts.items():
                packed.writestr(f"{inside}{name}.txt", text.encode(encoding))
    else:
        (path / inside).mkdir(parents=True, exist_ok=True)
        for name, text in texts.items():
            (path / inside / f"{name}.txt").write_bytes(text.encode(encoding))
    return path


def sailed(site):
    """Each ferry as "A 07:00, B 07:10", by the initials of its lane's landings."""
    ends = {lane.id: dict(zip((0, 1), lane.landings or "01", strict=True)) for lane in site.lanes}
    return [
        ", ".join(f"{ends[f.lane][share][0] if share in (0, 1) else f'{share:.0%}'} {at}" for at, share in f.timetable)
        for f in site.ferries
    ]


def _text(header, rows):
    return "".join(f"{line}\n" for line in (header, *(",".join(map(str, row)) for row in rows)))
