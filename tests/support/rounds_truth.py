"""The roving guard's game by its rules, the slow way: the walk is followed one step at a time."""

import math
import random

import networkx as nx
import numpy as np
from hypothesis import strategies as st


@st.composite
def small_sites(draw, most=5, attackers=("full", "local", "none")):
    """A one-way ring with chords. Two targets may share a node."""
    rng = random.Random(draw(st.integers(0, 10**6)))
    size, degree = draw(st.integers(2, most)), draw(st.integers(0, 2))
    pairs = [(n, (n + 1) % size) for n in range(size)] + [rng.sample(range(size), 2) for _ in range(size)]
    edges = [
        {"id": f"e{n}", "from": f"n{a}", "to": f"n{b}", "length_m": rng.choice([30, 60, 100, 170])}
        | {"oneway": rng.random() < 0.3}
        for n, (a, b) in enumerate(pairs)
    ]
    targets = [
        {"id": f"t{n}", "node": f"n{n if rng.random() < 0.9 else 0}", "value": 1}
        | {"loss_rate": [rng.choice([0.2, 1, 1, 3]) / 4**power for power in range(rng.randint(0, degree) + 1)]}
        for n in range(size)
    ]
    mission = {"attacker": draw(st.sampled_from(attackers)), "penalty": draw(st.sampled_from([0, 2, 15, 90]))}
    return {
        "format": 1,
        "nodes": [{"id": f"n{n}", "x": n, "y": 0} for n in range(size)],
        "edges": edges,
        "targets": targets,
        "missions": [{"id": "m", "kind": "rounds", "speed_kmh": 3.6, "step_s": rng.choice([45, 60]), **mission}],
    }


def random_strategy(raw, rng, branching=0.6):
    """A cycle through all targets and some again, with further moves."""
    ids = [target["id"] for target in raw["targets"]]
    states = rng.sample(ids, len(ids))
    for _ in range(rng.randrange(3)):
        states += rng.sample(ids, 2)
    while any(a == b for a, b in zip(states, states[1:] + states[:1], strict=True)):
        del states[next(n for n in range(len(states)) if states[n] == states[n - 1])]
    moves = []
    for state, at in enumerate(states):
        others = [other for other, to in enumerate(states) if to != at]
        ends = [(state + 1) % len(states), *rng.choices(others, k=2 * (rng.random() < branching))]
        odds = [3, *(rng.uniform(0.2, 1) for _ in ends[1:])]
        moves += [[state, end, odd / sum(odds)] for end, odd in zip(ends, odds, strict=True)]
    return {"states": states, "transitions": moves}


def steps_between(raw):
    graph, mission = nx.MultiDiGraph(), raw["missions"][0]
    for edge in raw["edges"]:
        for way in [(edge["from"], edge["to"]), (edge["to"], edge["from"])][: 1 if edge.get("oneway") else 2]:
            graph.add_edge(*way, weight=edge["length_m"])
    times = dict(nx.all_pairs_dijkstra_path_length(graph))
    return {
        (a["id"], b["id"]): max(1, math.ceil(times[a["node"]][b["node"]] / mission["step_s"] - 1e-9))
        for a in raw["targets"]
        for b in raw["targets"]
    }


def gains(raw, target, count):
    minutes = raw["missions"][0]["step_s"] / 60
    return np.polyval(target["loss_rate"][::-1], minutes * np.arange(1, count + 1)) * minutes


def values(raw, strategy, attacker=None, horizon=1500):
    """By target, the most that he expects. Each step of each move is a state of its own."""
    mission, states, steps = raw["missions"][0], strategy["states"], steps_between(raw)
    links, size = [], len(states)
    for start, end, chance in strategy["transitions"]:
        way = [start, *range(size, size := size + steps[states[start], states[end]] - 1), end]
        links += [(way[n], way[n + 1], 1 if n else chance) for n in range(len(way) - 1)]
    onward = np.zeros((size, size))
    for start, end, chance in links:
        onward[start, end] += chance
    long_run = np.linalg.lstsq(np.vstack([onward.T - np.eye(size), np.ones(size)]), np.eye(size + 1)[-1])[0]
    found = {}
    for target in raw["targets"]:
        there = [state for state, at in enumerate(states) if at == target["id"]]
        starts = {"full": np.eye(size)[: len(states)], "local": np.eye(size)[there], "none": long_run[None]}
        free, total, best = starts[attacker or mission["attacker"]], 0, 0
        for gain in gains(raw, target, horizon):
            total, free = total + gain * free.sum(axis=1), free @ onward
            total, free[:, there] = total - mission["penalty"] * free[:, there].sum(axis=1), 0
            best = max(best, total.max())
            if free.max() < 1e-17:
                break
        found[target["id"]] = best
    return found
