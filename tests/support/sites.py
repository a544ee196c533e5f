"""Made-up sites, as the JSON that a user would write."""

import random
from itertools import pairwise

from planner.scenario.storage import read_scenario


def scenario(**lists):
    return read_scenario({"format": 1, **lists})


def routes(**settings):
    """At 3.6 km/h a metre takes a second."""
    return {
        "id": "day",
        "kind": "routes",
        "depot": "depot",
        "vehicles": 1,
        "speed_kmh": 3.6,
        "shift_s": 200,
        **settings,
    }


def fork(**settings):
    """Two targets on opposite arms, of which a shift can reach one. The best plan leaves him 4."""
    return {
        "format": 1,
        "name": "Fork",
        "nodes": [
            {"id": "depot", "x": 0, "y": 0, "name": "Gate"},
            {"id": "east", "x": 100, "y": 0},
            {"id": "west", "x": -100, "y": 0},
        ],
        "edges": [
            {"id": "e", "from": "depot", "to": "east", "name": "East Road"},
            {"id": "w", "from": "depot", "to": "west", "name": "West Road"},
        ],
        "targets": [
            {"id": "fuel", "node": "east", "value": 12, "name": "Fuel"},
            {"id": "shed", "edge": "w", "value": 6, "name": "Shed"},
        ],
        "missions": [routes(**settings)],
    }


def grid(size, targets, seed=1, **settings):
    """A square town with 100 m blocks, some one-ways, and its depot in the middle."""
    rng = random.Random(seed)
    nodes = [
        {"id": f"{x},{y}", "x": 100 * x + rng.uniform(-15, 15), "y": 100 * y + rng.uniform(-15, 15)}
        for x in range(size)
        for y in range(size)
    ]
    edges = []
    for a in range(size):
        for b in range(size - 1):
            inner = 0 < a < size - 1
            edges.append({"id": f"h{a},{b}", "from": f"{b},{a}", "to": f"{b + 1},{a}", "name": f"Street {a}"})
            edges.append(
                {
                    "id": f"v{a},{b}",
                    "from": f"{a},{b}",
                    "to": f"{a},{b + 1}",
                    "name": f"Avenue {a}",
                    "oneway": inner and rng.random() < 0.2,
                }
            )
    places = rng.sample([{"node": n["id"]} for n in nodes] + [{"edge": e["id"]} for e in edges], targets)
    return {
        "format": 1,
        "name": "Grid",
        "nodes": nodes,
        "edges": edges,
        "targets": [{"id": f"t{n}", "value": rng.randint(10, 99), **place} for n, place in enumerate(places)],
        "missions": [routes(**{"depot": f"{size // 2},{size // 2}", "vehicles": 2, "shift_s": 240 * size} | settings)],
    }


def drawn(*lines, **lists):
    """A site of streets, each given as its points and perhaps a dictionary of fields. Only ends are junctions,
    and they are called "x,y"."""
    nodes, edges = {}, []
    for number, line in enumerate(lines, 1):
        points, fields = [p for p in line if isinstance(p, tuple)], next((p for p in line if isinstance(p, dict)), {})
        start, end = (f"{x:g},{y:g}" for x, y in (points[0], points[-1]))
        nodes |= {start: points[0], end: points[-1]}
        edges.append({"id": f"e{number}", "from": start, "to": end, "path": points[1:-1], **fields})
    return scenario(nodes=[{"id": id, "x": x, "y": y} for id, (x, y) in nodes.items()], edges=edges, **lists)


def shapes(site):
    """Each street's points, sorted."""
    at = {node.id: (node.x, node.y) for node in site.nodes}
    lines = ((at[edge.from_node], *edge.path, at[edge.to_node]) for edge in site.edges)
    return sorted(tuple((round(x, 3), round(y, 3)) for x, y in line) for line in lines)


def yard(**settings):
    """`fork` with an alarm: a guard at the gate can reach either end in time, but not both. At best he gets 4."""
    mission = {"id": "night", "kind": "alarm", "speed_kmh": 3.6, "posts": ["depot"], **settings}
    return fork() | {
        "name": "Yard",
        "targets": [
            {"id": "fuel", "node": "east", "value": 12, "name": "Fuel", "attack_time_s": 120},
            {"id": "shed", "node": "west", "value": 6, "name": "Shed", "attack_time_s": 120},
        ],
        "sensors": [{"id": "fence", "name": "Fence", "targets": {"fuel": 1, "shed": 1}}],
        "missions": [{name: value for name, value in mission.items() if value is not None}],
    }


def crossing(**settings):
    """Two ferries that cross in mid-lane, of which one boat can escort either. The best plan leaves him 4."""
    mission = {"id": "day", "kind": "escort", "boats": 1, "speed_kmh": 36, "radius_m": 100, "protection": [1]}
    mission |= {"start": "07:00", "end": "07:10", "step_s": 60, "spacing_m": 200, **settings}
    return {
        "format": 1,
        "name": "Crossing",
        "lanes": [{"id": "sound", "name": "Sound", "path": [[0, 0], [2000, 0]], "landings": ["Quay", "Island"]}],
        "ferries": [
            {"id": "out", "name": "Out", "lane": "sound", "timetable": [["07:00", 0], ["07:10", 1]], "value": 12},
            {"id": "home", "name": "Home", "lane": "sound", "timetable": [["07:00", 1], ["07:10", 0]], "value": 6},
        ],
        "missions": [{name: value for name, value in mission.items() if value is not None}],
    }


def corridor(values=(1, 1), apart_m=180, **settings):
    """Targets in a row, for a roving guard. At 3.6 km/h a step of a minute is 60 m. A list is a loss rate."""
    names = "ABCDEFGHIJKLMNOP"[: len(values)]
    return {
        "format": 1,
        "name": "Corridor",
        "nodes": [{"id": name.lower(), "x": apart_m * place, "y": 0} for place, name in enumerate(names)],
        "edges": [{"id": a + b, "from": a, "to": b, "name": "Long Hall"} for a, b in pairwise(names.lower())],
        "targets": [
            {"id": name, "node": name.lower()}
            | ({"value": 1, "loss_rate": value} if isinstance(value, list) else {"value": value})
            for name, value in zip(names, values, strict=True)
        ],
        "missions": [{"id": "night", "kind": "rounds", "speed_kmh": 3.6, **settings}],
    }
