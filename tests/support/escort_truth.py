"""Small escorts, and their truth by brute force. None of it uses the product's geometry."""

from fractions import Fraction
from itertools import combinations_with_replacement, pairwise, product

import numpy as np
from hypothesis import strategies as st
from scipy.optimize import linprog

from tests.support.sites import scenario

STEP_S, SPACING_M = 10, 10
PROTECTIONS = [[1], [0.8, 1], [0.5, 0.6], [0.1, 0.9], [0, 1], [0.3]]


def clock(seconds):
    return f"01:{seconds // 60:02}:{seconds % 60:02}"


@st.composite
def ferries(draw, lanes, duration):
    """The shift starts at second 10, so some sail outside it. The first is in service at some instant of it."""
    found = []
    for number in range(draw(st.integers(1, 3))):
        times = draw(st.sets(st.integers(0, duration + 20), min_size=1, max_size=3))
        times |= {draw(st.integers(10, 10 + duration))} if number == 0 else set()
        worth = st.integers(1, 9)
        value = draw(worth | st.tuples(worth, worth, worth).map(lambda v: [[0, v[0]], [0.25, v[1]], [1, v[2]]]))
        timetable = [[clock(time), draw(st.integers(0, 8)) / 8] for time in sorted(times)]
        found.append({"id": f"f{number}", "lane": draw(st.sampled_from(lanes)), "timetable": timetable, "value": value})
    return found


def _mission(draw, duration, boats, speeds, radii):
    return {
        "id": "m",
        "kind": "escort",
        "boats": draw(st.integers(1, boats)),
        "speed_kmh": 3.6 * draw(st.sampled_from(speeds)),
        "radius_m": draw(st.sampled_from(radii)),
        "protection": draw(st.sampled_from(PROTECTIONS)),
        "start": clock(10),
        "end": clock(10 + duration),
        "step_s": STEP_S,
        "spacing_m": SPACING_M,
    }


@st.composite
def straight(draw):
    """One lane along the x axis."""
    duration, lane = draw(st.sampled_from([10, 15, 20])), [[0, 0], [SPACING_M * draw(st.integers(1, 3)), 0]]
    mission = _mission(draw, duration, 2, [0.5, 1, 2], [3, 5, 6, 8, 12])
    return {"lanes": [{"id": "a", "path": lane}], "ferries": draw(ferries(["a"], duration)), "missions": [mission]}


@st.composite
def networks(draw):
    """Bent lanes between three landings, which may be twins or loops."""
    duration, landings = draw(st.sampled_from([20, 35, 50])), st.sampled_from([[0, 0], [16, 0], [8, 12]])
    bends = st.tuples(st.integers(1, 15), st.integers(-6, 11)).map(list)
    paths = draw(st.lists(st.tuples(landings, bends, landings), min_size=1, max_size=3))
    lanes = [{"id": f"l{number}", "path": list(path)} for number, path in enumerate(paths)]
    mission = _mission(draw, duration, 2, [1, 1.5], [4, 6, 9])
    return {"lanes": lanes, "ferries": draw(ferries([lane["id"] for lane in lanes], duration)), "missions": [mission]}


def site_of(raw):
    return scenario(**raw)


def _seconds(text):
    return sum(int(part) * unit for part, unit in zip(text.split(":"), (3600, 60, 1), strict=True)) - 3610


def _linear(knots, at):
    for (a, low), (b, high) in pairwise(knots):
        if a <= at <= b:
            return low + (high - low) * (at - a) / (b - a)
    return knots[0][1]


def _crossings(knots, levels):
    for ((a, low), (b, high)), level in product(pairwise(knots), levels):
        if min(low, high) < level < max(low, high):
            yield a + (b - a) * (level - low) / (high - low)


def _chance(mission, boats):
    return [0, *mission["protection"], *mission["protection"][-1:] * 3][boats]


def optimum(raw):
    """Of a `straight` case: every joint route against every stretch of time, in exact fractions."""
    mission, length = raw["missions"][0], raw["lanes"][0]["path"][1][0]
    duration, radius = _seconds(mission["end"]), mission["radius_m"] + Fraction(1, 10**6)
    times = [Fraction(time) for time in (*range(0, duration, STEP_S), duration)]
    walks = (list(zip(times, p, strict=True)) for p in product(range(0, length + 1, SPACING_M), repeat=len(times)))
    speed = mission["speed_kmh"] / 3.6 + 1e-9
    routes = [walk for walk in walks if all(abs(y - x) <= speed * (b - a) for (a, x), (b, y) in pairwise(walk))]
    attacks = set()
    for ferry in raw["ferries"]:
        calls = [(Fraction(_seconds(time)), Fraction(share) * length) for time, share in ferry["timetable"]]
        curve = ferry["value"] if isinstance(ferry["value"], list) else [[0, ferry["value"]]]
        curve = [(Fraction(share) * length, value) for share, value in curve]
        first, last = max(0, calls[0][0]), min(duration, calls[-1][0])
        turns = {first, last, *times, *(time for time, _ in calls), *_crossings(calls, [x for x, _ in curve])}
        cuts = set(turns := sorted(time for time in turns if first <= time <= last))
        for route in routes:
            cuts.update(_crossings([(t, _linear(route, t) - _linear(calls, t)) for t in turns], (-radius, radius)))
        for a, b in pairwise(sorted(cuts) * (2 if first == last else 1)):
            near = (abs(_linear(route, (a + b) / 2) - _linear(calls, (a + b) / 2)) <= radius for route in routes)
            attacks.add((float(max(_linear(curve, _linear(calls, time)) for time in (a, b))), tuple(near)))
    teams = list(combinations_with_replacement(range(len(routes)), mission["boats"]))
    gains = np.array(
        [[v * (1 - _chance(mission, sum(near[r] for r in team))) for team in teams] for v, near in attacks]
    )
    rows, total = np.c_[-np.ones(len(gains)), gains], [[0] + [1] * len(teams)]
    return linprog([1] + [0] * len(teams), rows, np.zeros(len(rows)), total, [1]).fun


def expected_at(raw, strategy, ferry, time):
    """What he expects on a ferry at one instant, from where everyone is."""
    mission = raw["missions"][0]
    path = np.array(next(lane["path"] for lane in raw["lanes"] if lane["id"] == ferry["lane"]), float)
    along = np.r_[0, np.cumsum(np.hypot(*np.diff(path, axis=0).T))]
    share = np.interp(time, *zip(*((_seconds(when), at) for when, at in ferry["timetable"]), strict=True))
    place = [np.interp(share * along[-1], along, axis) for axis in path.T]
    value = np.interp(share, *np.array(ferry["value"]).T) if isinstance(ferry["value"], list) else ferry["value"]
    duration = _seconds(mission["end"])
    step = int(min(time, duration - 1) // STEP_S)
    part = (time - step * STEP_S) / min(STEP_S, duration - step * STEP_S)
    moves = (np.array(move).T for move in strategy["moves"])
    apart = [np.hypot(np.interp(part, at, x) - place[0], np.interp(part, at, y) - place[1]) for at, x, y in moves]
    return value * sum(
        day["probability"]
        * (1 - _chance(mission, sum(apart[r[step]] <= mission["radius_m"] + 1e-6 for r in day["routes"])))
        for day in strategy["lottery"]
    )
