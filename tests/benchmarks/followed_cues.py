"""How often a driver who has only the cues keeps to the planned route, on real maps."""

import random
import sys
from itertools import pairwise

import numpy as np

import planner
from planner import wording
from planner.network.layout import layout_of
from planner.network.ways import Ways
from planner.patrols.cues import cues
from planner.patrols.driving import drive
from tests.benchmarks.bench import shared_folder
from tests.support.driver import Driver, Lost

MAPS = ("porto-alegre.osm.pbf", "herrenberg.osm.pbf", "monaco.osm.gz", "baltimore.osm.pbf", "guelph.geojson")
ROUTES, CALLS = 200, 4


def routes(layout, rng):
    """(start, edges) of closed walks by way of random junctions."""
    ways, nodes = Ways(layout, 30, ()), np.flatnonzero(layout.core).tolist()
    for _ in range(ROUTES):
        calls = rng.sample(nodes, CALLS)
        yield calls[0], [edge for pair in pairwise([*calls, calls[0]]) for edge in ways.between(*pair)[0]]


def main():
    folder = shared_folder(__doc__)
    for name in MAPS:
        site = planner.import_streets(folder / "data/streets" / name).scenario
        layout, driver, told, exact, near = layout_of(site), Driver(site), 0, 0, 0
        short = {edge.id for edge, metres in zip(site.edges, layout.length_m, strict=True) if metres < 10}
        for start, edges in routes(layout, random.Random(1)):
            found = cues(layout, drive(layout, "Car", "here", start, edges, layout.seconds(30), ()))
            rows = [(cue.text, wording.METRIC.text(cue.leg_m, 2)) for cue in found if cue.leg_m is not None]
            planned, told = [site.edges[edge].id for edge in edges], told + len(rows)
            try:
                driven = driver.follow(site.nodes[start].id, rows)
            except Lost as lost:
                print(f"  lost at: {lost}", file=sys.stderr)
                continue
            exact += driven == planned
            near += [id for id in driven if id not in short] == [id for id in planned if id not in short]
        print(f"{name}: {told:,} cues; of {ROUTES} routes {exact} exactly, {near} but for streets under 10 m")


if __name__ == "__main__":
    main()
