"""The street missions by its rules alone: every walk, every day, and a programme for each attacked target."""

import math

import networkx as nx
import pulp


def _route_times(site):
    """The quickest closed walk for each set of targets that one can watch exactly."""
    mission, targets = site["missions"][0], site["targets"]
    streets = nx.MultiDiGraph()
    streets.add_node(mission["depot"])
    for edge in site["edges"]:
        if edge["id"] not in mission.get("closed", ()):
            time = edge["length_m"] * 3.6 / min(mission["speed_kmh"], edge.get("speed_kmh", math.inf))
            ends = edge["from"], edge["to"]
            sees = frozenset(t["id"] for t in targets if t.get("edge") == edge["id"] or t.get("node") in ends)
            for start, end in [ends] if edge.get("oneway") else [ends, ends[::-1]]:
                streets.add_edge(start, end, time=time, sees=sees)
    start = mission["depot"], frozenset()
    soonest, todo = {start: 0.0}, [start]
    while todo:
        node, seen = state = todo.pop()
        for _, onward, street in streets.out_edges(node, data=True):
            then, time = (onward, seen | street["sees"]), soonest[state] + street["time"]
            if time <= mission.get("shift_s", math.inf) + 1e-6 and time < soonest.get(then, math.inf):
                soonest[then] = time
                todo.append(then)
    return {seen: time for (node, seen), time in soonest.items() if node == mission["depot"]}


def _day_times(site):
    routes, days = _route_times(site), {frozenset(): 0.0}
    for _ in range(site["missions"][0]["vehicles"]):
        for day, longest in list(days.items()):
            for route, time in routes.items():
                days[day | route] = min(days.get(day | route, math.inf), max(longest, time))
    return days


def watched_sets(site):
    """Every set of targets that a day can watch exactly."""
    return sorted(_day_times(site), key=sorted)


def quickest_sweep(site):
    """None if some target is on no closed walk."""
    return _day_times(site).get(frozenset(target["id"] for target in site["targets"]))


def _programme(site, days):
    problem = pulp.LpProblem("lottery", pulp.LpMaximize)
    weights = [problem.add_variable(f"day{n}", 0, 1) for n in range(len(days))]
    problem += pulp.lpSum(weights) == 1
    coverage, his = {}, {}
    for n, target in enumerate(site["targets"]):
        id = target["id"]
        coverage[id] = problem.add_variable(f"c{n}", site["missions"][0].get("at_least", {}).get(id, 0), 1)
        problem += coverage[id] == pulp.lpSum(w for w, day in zip(weights, days, strict=True) if id in day)
        his[id] = target["value"] - coverage[id] * (target["value"] + target.get("attacker_penalty", 0))
    return problem, coverage, his


def _optimum(problem, objective):
    # By way of a variable, because an objective that is a constant would not be solved for.
    result = problem.add_variable("result", -1e6, 1e6)
    problem += result == objective
    problem += result
    problem.solve(pulp.HiGHS(msg=False))
    return result.value() if problem.status == pulp.LpStatusOptimal else None


def best_for_defender(site):
    """None if the floors cannot be met."""
    days, found = watched_sets(site), []
    for target in site["targets"]:
        problem, coverage, his = _programme(site, days)
        for id, other in his.items():
            if id != target["id"]:
                problem += his[target["id"]] >= other
        loss = target.get("defender_loss", target["value"])
        reward = target.get("defender_reward", target.get("attacker_penalty", 0))
        found.append(_optimum(problem, coverage[target["id"]] * (loss + reward) - loss))
    return max((value for value in found if value is not None), default=None)


def lowest_level(site):
    """The least that a lottery can leave the attacker, on the targets that some day watches."""
    days = watched_sets(site)
    problem, _, his = _programme(site, days)
    level = problem.add_variable("level")
    for id in frozenset().union(*days):
        problem += level >= his[id]
    found = _optimum(problem, -level)
    return None if found is None else -found


def can_be_bettered(site, utilities):
    """Whether some target could be safer without harming one at which the attacker expects as much or more."""
    days = watched_sets(site)
    for id, utility in utilities.items():
        problem, _, his = _programme(site, days)
        for other, its in utilities.items():
            problem += his[other] <= max(its, utility) + 1e-8
        if -_optimum(problem, -his[id]) < utility - 1e-4:
            return True
    return False
