"""Small random street sites, for holding solvers to brute force."""

import random

from hypothesis import assume

from tests.support import brute_force
from tests.support.sites import routes


def random_site(seed, general_sum=False, floors=False):
    """With one-ways, parallel edges, loops, zero lengths, speed limits, closed streets and shared places."""
    rng = random.Random(seed)
    ids = ["depot", *(f"n{n}" for n in range(rng.randint(2, 6)))]
    ends = [(rng.choice(ids[:n]), ids[n]) for n in range(1, len(ids))]
    ends += [(rng.choice(ids), rng.choice(ids)) for _ in range(rng.randint(0, 5))]
    edges = [
        {
            "id": f"e{n}",
            "from": a,
            "to": b,
            "length_m": rng.choice([0, 10, 20, 20, 30, 35.5, 50]),
            "oneway": rng.random() < 0.2,
        }
        | ({"speed_kmh": 1.8} if rng.random() < 0.1 else {})
        for n, (a, b) in enumerate(ends)
    ]
    targets = []
    for n in range(rng.randint(2, 7)):
        place = {"node": rng.choice(ids)} if rng.random() < 0.5 else {"edge": rng.choice(edges)["id"]}
        target = {"id": f"t{n}", "value": rng.randint(4, 12), "attacker_penalty": rng.choice([0, 0, 1, 5]), **place}
        if general_sum:
            target |= {"defender_loss": rng.randint(0, 20), "defender_reward": rng.randint(0, 4)}
        targets.append(target)
    mission = routes(
        vehicles=rng.choice([1, 1, 2, 3]),
        shift_s=rng.choice([40, 60, 80, 100, 130]),
        closed=[e["id"] for e in edges if rng.random() < 0.07],
    )
    if floors:
        mission["at_least"] = {t["id"]: rng.choice([0.3, 0.6, 1]) for t in rng.sample(targets, 2)}
    site = {
        "format": 1,
        "nodes": [{"id": id, "x": 0, "y": 0} for id in ids],
        "edges": edges,
        "targets": targets,
        "missions": [mission],
    }
    assume(any(brute_force.watched_sets(site)))
    return site


def random_sweep(seed, two_way=False):
    site = random_site(seed)
    mission = site["missions"][0]
    mission["kind"] = "sweep"
    del mission["shift_s"]
    for edge in site["edges"]:
        edge["oneway"] &= not two_way
    return site
