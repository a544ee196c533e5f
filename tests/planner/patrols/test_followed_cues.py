"""A driver who has only the printed words and distances must arrive by the planned route."""

import math
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner.network.layout import layout_of
from planner.patrols.cues import cues, ways_between
from planner.patrols.driving import drive
from planner.wording import IMPERIAL, METRIC
from tests.support.driver import Driver, Lost
from tests.support.papers import demo_order, sheets
from tests.support.sites import scenario

SIZE = 5


def crooked_town(rng):
    """With bends, forks, twin streets, one-ways, roundabouts, and few names or none."""
    at = {
        (x, y): (150 * x + rng.uniform(-40, 40), 150 * y + rng.uniform(-40, 40))
        for x in range(SIZE)
        for y in range(SIZE)
    }
    rings, names = {place: [] for place in rng.sample(sorted(at), 3)}, rng.choice([2, 6, 50])
    nodes, edges = {str(place): point for place, point in at.items() if place not in rings}, []

    def end(place, towards):
        if place not in rings:
            return str(place)
        turn = math.atan2(towards[1] - at[place][1], towards[0] - at[place][0])
        nodes[id := f"ring{len(nodes)}"] = at[place][0] + 18 * math.cos(turn), at[place][1] + 18 * math.sin(turn)
        rings[place].append((turn, id))
        return id

    for (x, y), (dx, dy) in ((place, step) for place in at for step in ((1, 0), (0, 1), (1, 1), (1, 0))):
        there = x + dx, y + dy
        if there in at and rng.random() < (0.2 if dx == dy else 0.85 if dy else 0.55):
            bend = [(a + b) / 2 + rng.uniform(-35, 35) for a, b in zip(at[x, y], at[there], strict=True)]
            name = rng.choice([None, f"Street {rng.randrange(names)}", f"Street {(y if dx else x) % names}"])
            ends = {"from": end((x, y), bend), "to": end(there, bend)}
            edges.append(ends | {"path": [bend], "name": name, "oneway": rng.random() < 0.15})
    for ring in rings.values():
        ids = [id for _, id in sorted(ring)]
        edges += [
            {"from": a, "to": b, "oneway": True, "roundabout": True}
            for a, b in zip(ids, ids[1:] + ids[:1], strict=True)
            if a != b
        ]
    return scenario(
        nodes=[{"id": id, "x": x, "y": y} for id, (x, y) in nodes.items()],
        edges=[{"id": f"e{number}", **edge} for number, edge in enumerate(edges)],
    )


def ramble(layout, rng):
    """(start, edges) of a random walk between junctions that are not on roundabouts."""
    plain = [number for number, node in enumerate(layout.nodes) if not node.id.startswith("ring")]
    start = node = rng.choice([one for one in plain if (layout.tail == one).any()])
    edges, kept = [], 0
    for _ in range(60):
        if not (
            ways := [edge for edge in layout.edges_at(node) if layout.tail[edge] == node or not layout.oneway[edge]]
        ):
            break
        edges.append(edge := rng.choice(ways))
        node = int(layout.tail[edge] + layout.head[edge]) - node
        kept = len(edges) if node in plain else kept
    return start, edges[: kept or 1]


def printed(found, lengths=METRIC):
    return [(cue.text, lengths.text(cue.leg_m, 2)) for cue in found if cue.leg_m is not None]


def ids(site, legs):
    return [site.edges[leg.edge].id for leg in legs]


def start_of(site, leg):
    return site.edges[leg.edge].from_node if leg.forward else site.edges[leg.edge].to_node


@given(st.integers(0, 10**6), st.sampled_from([METRIC, IMPERIAL]))
def test_any_walk_through_a_crooked_town_is_followed(seed, lengths):
    layout = layout_of(site := crooked_town(rng := random.Random(seed)))
    track = drive(layout, "Car", "here", *ramble(layout, rng), layout.seconds(30), ())
    rows = printed(cues(layout, track), lengths)
    assert Driver(site).follow(start_of(site, track.legs[0]), rows) == ids(site, track.legs)


@pytest.mark.parametrize(("demo", "days"), [("town", 20), ("fairground", 5), ("museum", 1)])
def test_the_demos_sheets_are_followed(demo, days):
    order = demo_order(demo, days)
    site, driver = order.scenario, Driver(order.scenario)
    runs = [run for sheet in sheets(order) for run in sheet.runs if run.track.legs]
    assert runs
    for run in runs:
        assert driver.follow(start_of(site, run.track.legs[0]), printed(run.cues)) == ids(site, run.track.legs)


def test_a_round_is_followed_from_its_list_of_visits_and_ways():
    order = demo_order("museum")
    site, driver, run = order.scenario, Driver(order.scenario), sheets(order)[0].shift
    ways, node, walked = ways_between(layout_of(site), run.track, run.numbers, 0), None, []
    for index, stop in enumerate(run.track.stops[:-1]):
        node = next(target.node for target in site.targets if target.id == stop.target)
        walked += driver.follow(node, printed(ways[tuple(run.numbers[index : index + 2])]))
    assert walked == ids(site, run.track.legs)


@pytest.mark.parametrize(("right", "wrong"), [("Turn left", "Turn right"), ("0 m", "00 m"), ("Street", "Road")])
def test_one_wrong_cue_leads_her_astray(right, wrong):
    order = demo_order("town")
    run = sheets(order)[0].shift
    rows = "|".join("|".join(row) for row in printed(run.cues)).replace(right, wrong, 1).split("|")
    with pytest.raises(Lost):
        Driver(order.scenario).follow(
            start_of(order.scenario, run.track.legs[0]), list(zip(rows[::2], rows[1::2], strict=True))
        )
