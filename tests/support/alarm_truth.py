"""Alarm missions solved by trying everything, with networkx and SciPy. It shares no code with the product."""

from itertools import combinations, product

import networkx as nx
import numpy as np
from hypothesis import strategies as st
from scipy.optimize import linprog

from planner.scenario.items import Edge, Mission, Node, Sensor, Target
from planner.scenario.model import Scenario


def site_of(links, targets, sensors=None, **settings):
    """Links are (from, to, seconds[, oneway]), and targets (node, value, attack time). Nodes are numbers."""
    size = 1 + max([0, *(node for link in links for node in link[:2]), *(node for node, *_ in targets)])
    sensors = sensors or [dict.fromkeys(range(len(targets)), 1)]
    if "posts" in settings:
        settings["posts"] = [f"n{post}" for post in settings["posts"]]
    return Scenario(
        nodes=tuple(Node(id=f"n{n}", x=100.0 * (n % 4), y=100.0 * (n // 4)) for n in range(size)),
        edges=tuple(
            Edge(id=f"e{n}", from_node=f"n{a}", to_node=f"n{b}", length_m=seconds, oneway=any(oneway))
            for n, (a, b, seconds, *oneway) in enumerate(links)
        ),
        targets=tuple(
            Target(id=f"t{n}", node=f"n{node}", value=value, attack_time_s=time)
            for n, (node, value, time) in enumerate(targets)
        ),
        sensors=tuple(
            Sensor(id=f"s{n}", targets={f"t{t}": weight for t, weight in watched.items()})
            for n, watched in enumerate(sensors)
        ),
        missions=(Mission(id="m", kind="alarm", extra={"speed_kmh": 3.6} | settings),),
    )


@st.composite
def parts(draw, nodes=7, most_targets=6, shape="any"):
    """(links, targets, sensors), with ties, one-ways, zero lengths, islands and targets that share a node."""
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    size = int(rng.integers(3, nodes + 1))
    whole = rng.random() < 0.6

    def seconds(most):
        return int(rng.integers(rng.random() < 0.8, most + 1)) if whole else float(rng.uniform(0, most))

    before = {"line": lambda n: n - 1, "cycle": lambda n: n - 1, "star": lambda n: 0}.get(shape, rng.integers)
    links = [(int(before(n)), n, seconds(4)) for n in range(1, size)]
    if shape == "cycle":
        links.append((0, size - 1, seconds(4)))
    if shape == "any":
        links += [(*rng.integers(size, size=2).tolist(), seconds(5)) for _ in range(rng.integers(4))]
        links = [(*link, rng.random() < 0.15) for link in links if link[1] == size - 1 or rng.random() < 0.95]
    count = int(rng.integers(most_targets // 2, most_targets + 1))
    targets = [(int(rng.integers(size)), int(rng.integers(1, 10)), seconds(10)) for _ in range(count)]
    sensors = [{} for _ in range(rng.integers(1, 4))]
    for target in range(count):
        for sensor in rng.integers(len(sensors), size=2):
            sensors[sensor][target] = int(rng.integers(1, 4))
    return links, targets, [watched for watched in sensors if watched]


class Truth:
    def __init__(self, links, targets, sensors):
        graph = nx.MultiDiGraph()
        graph.add_nodes_from(range(len(site_of(links, targets).nodes)))
        for a, b, seconds, *oneway in links:
            graph.add_weighted_edges_from([(a, b, seconds), *[(b, a, seconds)] * (not any(oneway))])
        self.nodes, self.time = list(graph), dict(nx.all_pairs_dijkstra_path_length(graph))
        self.targets, self.value = targets, np.array([value for _, value, _ in targets], float)
        weights = np.array([[watched.get(t, 0) for t in range(len(targets))] for watched in sensors], float)
        self.chance = weights / weights.sum(axis=0)

    def sets(self, node, clock=0, done=frozenset()):
        found = {done}
        for t, (place, _, due) in enumerate(self.targets):
            if t not in done and (then := clock + self.time[node].get(place, np.inf)) <= due + 1e-6:
                found |= self.sets(place, then, done | {t})
        return found

    def reach(self, *posts):
        return set().union(*(one for post in posts for one in self.sets(post)))

    def level(self, posts, among=None):
        """Under full coordination."""
        joint = list({frozenset().union(*sets) for sets in product(*map(self.sets, posts))})
        covers = np.array([[t in one for one in joint] for t in range(len(self.value))])
        rows = sorted(range(len(self.value)) if among is None else among)
        if not rows:
            return 0.0
        gains = np.hstack([(self.value * chance)[:, None] * covers for chance in self.chance])[rows]
        sums = np.kron(np.eye(len(self.chance)), np.ones(len(joint)))
        return linprog(
            np.eye(1 + gains.shape[1])[0],
            -np.column_stack([np.ones(len(rows)), gains]),
            -self.value[rows],
            np.column_stack([np.zeros(len(sums)), sums]),
            np.ones(len(sums)),
        ).fun

    def covers(self):
        """The smallest placements that reach every target."""
        reach = {node: self.reach(node) for node in self.nodes}
        for count in range(1, len(self.nodes) + 1):
            placements = combinations(self.nodes, count)
            if found := [p for p in placements if len(set().union(*map(reach.get, p))) == len(self.value)]:
                return found
        raise AssertionError("a guard at every node reaches every target")

    def missed(self, strategy):
        """By sensor, group and target."""
        missed = []
        for sensor in range(len(self.chance)):
            groups = strategy["responses"][f"s{sensor}"]
            missed.append(np.ones((len(groups), len(self.value))))
            for row, group in zip(missed[-1], groups, strict=True):
                for draw in group["lottery"]:
                    row[list({int(id[1:]) for route in draw["routes"] for id in route})] -= draw["probability"]
        return np.array(missed)

    def utilities(self, strategy):
        return self.value * (self.chance * self.missed(strategy).prod(axis=1)).sum(axis=0)
