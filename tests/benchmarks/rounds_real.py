"""Turns two buildings and the streets of Monaco into scenarios for a roving guard, and solves each for 30 s.

The sources have no values, so those are drawn from a seed, from 1 to 10. In a building every room (dead end) is a
target, and a corridor is as long as its listed cost in pixels. Monaco's are 30 junctions spread over its footways.
"""

import argparse
import random
from dataclasses import replace
from pathlib import Path

import numpy as np

import planner
from planner.editing.growth import set_growth
from planner.network.layout import layout_of
from planner.network.survey import place_name
from planner.plans.scoring import verify
from planner.plans.verdict import verdict
from planner.scenario import edits
from planner.scenario.items import Target
from planner.scenario.storage import read_scenario


def building(path, rng):
    words = iter(path.read_text().split())
    count, _, _, scale, _, _ = (float(next(words)) for _ in range(6))
    nodes, edges, targets = [], {}, []
    for _ in range(int(count)):
        id, x, y, neighbours = (next(words) for _ in range(4))
        nodes.append({"id": id, "x": scale * float(x), "y": scale * float(y)})
        for _ in range(int(neighbours)):
            other, _, cost = (next(words) for _ in range(3))
            ends = {"from": id, "to": other, "length_m": scale * float(cost)}
            edges.setdefault(frozenset((id, other)), {"id": f"{id}-{other}", **ends})
        if neighbours == "1":
            targets.append({"id": id, "node": id, "name": f"Room {id}", "value": rng.randint(1, 10)})
    lists = {"nodes": nodes, "edges": list(edges.values()), "targets": targets}
    site = read_scenario({"format": 1, "name": path.stem.capitalize(), **lists})
    return planner.set_mission(site, "night", "rounds", speed_kmh=3, penalty=20, start="22:00")


def monaco(path, rng):
    site = planner.import_streets(path, network="walk").scenario
    layout, chosen = layout_of(site), []
    junctions = np.flatnonzero(layout.core & (layout.degree > 2))
    away = np.full(len(junctions), 1e6)
    for _ in range(30):
        chosen.append(int(rng.choices(junctions, away**4)[0]))
        away = np.minimum(away, np.hypot(*(layout.node_xy[junctions] - layout.node_xy[chosen[-1]]).T))
    targets = [
        Target(id=f"p{n}", node=site.nodes[node].id, name=place_name(layout, node), value=rng.randint(1, 10))
        for n, node in enumerate(chosen, 1)
    ]
    site = set_growth(replace(site, targets=tuple(targets), missions=()), targets, "growing")
    return planner.set_mission(site, "night", "rounds", speed_kmh=5, penalty=10_000, start="22:00")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder that holds data/")
    parser.add_argument("out", type=Path, help="a folder for the scenarios and their plans")
    arguments, rng = parser.parse_args(), random.Random(1)
    data, out = arguments.folder / "data", arguments.out
    sites = {name: building(data / f"patrol-maps/{name}.graph", rng) for name in ("cumberland", "broughton")}
    out.mkdir(exist_ok=True)
    for name, site in (sites | {"monaco": monaco(data / "streets/monaco.osm.gz", rng)}).items():
        plan, paper = (planner.solve(site, method=method, time_limit=30, seed=1) for method in ("best", "tsp-b"))
        planner.save(edits.keep_plan(site, plan), out / f"{name}.json")
        planner.save_plan(plan, out / f"{name}.plan.json")
        print(f"{name}: {len(site.targets)} targets, {site.missions[0].settings}; tsp-b {paper.attacker_utility:.4g}")
        print(*verdict(verify(site, plan)), flush=True)


if __name__ == "__main__":
    main()
