"""The assessment, the slopes, the bound and the paper's exact parts, held to the rules on small random sites."""

import itertools
import math
import random
from collections import Counter, deque

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planner.missions.rounds.attacks import best_attacks, worst_case
from planner.missions.rounds.best import bound, cycles, shapes
from planner.missions.rounds.best.descent import Descent
from planner.missions.rounds.best.objective import Horizons, Objective
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.incumbent import Incumbent
from planner.missions.rounds.needs import needs, simple_bound
from planner.missions.rounds.papers import bwalk, state_graph
from planner.missions.rounds.rules import read_chain
from planner.missions.rounds.tours import period, short_tour
from planner.plans.brief import Brief
from planner.scenario.storage import read_scenario
from planner.solving.budget import Budget
from tests.support import rounds_truth as truth

pytestmark = pytest.mark.usefixtures("compiled")
SEEDS = st.integers(0, 10**6)


def game_of(raw):
    brief = Brief.of(read_scenario(raw))
    return brief.kind.game(brief.scenario, brief.settings)


def assessed(raw, strategy):
    brief = Brief.of(read_scenario(raw))
    return brief.kind.assess(brief.scenario, brief.settings, strategy)


@given(truth.small_sites(), SEEDS, st.sampled_from([0, 0.6]))
def test_every_targets_value_and_its_curve(raw, seed, branching):
    strategy = truth.random_strategy(raw, random.Random(seed), branching)
    found, expected = assessed(raw, strategy), truth.values(raw, strategy)
    assert {one.target: one.utility for one in found.exposures} == pytest.approx(expected, rel=1e-7, abs=1e-8)
    seeing = found.figures.get("full_attacker_utility", found.figures["attacker_utility"])
    assert seeing == pytest.approx(max(truth.values(raw, strategy, "full").values()), rel=1e-7, abs=1e-8)
    for target, stay in found.stays.by_target.items():
        seconds, values = found.stays.curve(target)
        assert values.max() <= expected[target] * (1 + 1e-7) + 1e-8
        if stay.seconds is not None:
            assert np.interp(stay.seconds, seconds, values) == pytest.approx(expected[target], rel=1e-7, abs=1e-8)


@pytest.mark.parametrize("attacker", ["full", "local", "none"])
def test_a_simulated_walk_pays_him_what_was_assessed(attacker):
    """Some of his attacks end early, and so try the penalty."""
    raw = {
        "format": 1,
        "nodes": [{"id": f"n{n}", "x": n, "y": 0} for n in range(4)],
        "edges": [{"id": f"e{n}", "from": f"n{n}", "to": f"n{(n + 1) % 4}", "length_m": 50 + 40 * n} for n in range(4)],
        "targets": [{"id": f"t{n}", "node": f"n{n}", "value": 1, "loss_rate": [1 + n % 2, 0.002]} for n in range(4)],
        "missions": [
            {"id": "m", "kind": "rounds", "speed_kmh": 3.6, "step_s": 60, "penalty": 12, "attacker": attacker}
        ],
    }
    rng, game, steps = random.Random(3), game_of(raw), truth.steps_between(raw)
    strategy = truth.random_strategy(raw, rng, 0.4)
    names, path, times = strategy["states"], [0], [0]
    choices = [[move[1:] for move in strategy["transitions"] if move[0] == state] for state in range(len(names))]
    for _ in range(150_000):
        path.append(rng.choices(*zip(*choices[path[-1]], strict=True))[0])
        times.append(times[-1] + steps[names[path[-2]], names[path[-1]]])
    path, times = np.array(path), np.array(times)
    attacks = best_attacks(game, read_chain(game, strategy))
    assert any(attack.steps for attack in attacks)
    for target, attack in zip(raw["targets"], attacks, strict=True):
        visits = times[np.array(names)[path] == target["id"]]
        starts = np.arange(times[-1]) if attacker == "none" else times[path == attack.state]
        starts = starts[starts < visits[-1]]
        waits = visits[visits.searchsorted(starts, side="right")] - starts
        stay = waits.max() if attack.steps is None else attack.steps
        taken = np.r_[0, np.cumsum(truth.gains(raw, target, waits.max()))][np.minimum(waits, stay)]
        assert np.mean(taken - 12 * (waits <= stay)) == pytest.approx(attack.value, rel=0.04, abs=0.1)
        assert np.mean(waits <= stay) == pytest.approx(attack.caught, abs=0.02)


@given(truth.small_sites(attackers=("full", "local")), SEEDS)
def test_the_descent_reads_the_true_value_and_slopes(raw, seed):
    game, rng = game_of(raw), np.random.default_rng(seed)
    chain = Descent(game, read_chain(game, truth.random_strategy(raw, random.Random(seed), 1)), 1, rng).chain
    level = worst_case(game, chain)
    horizons = Horizons(game, level or 1)
    horizons.steps = [400]
    objective = Objective(game, chain, level or 1, horizons)
    reading = objective.read(chain.chance, 6)
    assert reading.value == pytest.approx(level, rel=1e-4, abs=1e-4)
    change = rng.normal(size=len(chain.chance)) * chain.chance
    change -= chain.chance * np.bincount(chain.tail, change)[chain.tail]
    if level > 0.1:
        ahead, behind = (np.log(objective.read(chain.chance + way * change, 6).soft) for way in (2e-3, -2e-3))
        # His best stay may change in between, and then the slope lies between those of the two sides.
        sides = (ahead - np.log(reading.soft)) / 2e-3, (np.log(reading.soft) - behind) / 2e-3
        assert min(sides) - 0.01 <= reading.slopes @ change <= max(sides) + 0.01


@settings(max_examples=settings().max_examples // 2)
@given(truth.small_sites(most=7), SEEDS)
def test_no_plan_that_the_search_finds_beats_the_bound(raw, seed):
    game, rng = game_of(raw), np.random.default_rng(seed)
    incumbent, tour = Incumbent(game), short_tour(game.steps, Budget(60), rng)
    incumbent.offer(Chain.cycle(cycles.improved(game, np.tile(tour, 4), Budget(0.05), rng)[1]))
    if game.attacker != "none" and incumbent.value:
        descent = Descent(game, shapes.along([np.tile(tour, 2)], rng), incumbent.value, rng)
        deque(descent.run(Budget(60), 160, 0, 1))
        incumbent.offer(descent.result())
    found, incumbent.value = incumbent.value, 2 * incumbent.value
    incumbent.prove(simple_bound(game))
    bound.prove(incumbent, Budget(60))
    assert incumbent.bound <= found * (1 + 1e-8) + 1e-9


@given(truth.small_sites(), SEEDS)
def test_a_chain_gives_each_target_the_visits_that_its_value_needs(raw, seed):
    game = game_of(raw)
    chain = read_chain(game, truth.random_strategy(raw, random.Random(seed)))
    rates = np.bincount(chain.where, chain.rates(game))
    for target, attack in enumerate(best_attacks(game, chain)):
        assert needs(game, attack.value + 1e-9).rates[target] <= rates[target] * (1 + 1e-8)


@settings(max_examples=settings().max_examples // 2)
@given(truth.small_sites(most=4))
def test_the_exact_state_graph_is_as_good_as_every_short_cycle(raw):
    raw["missions"][0] |= {"attacker": "full", "penalty": 0}
    game, steps = game_of(raw), truth.steps_between(raw)
    totals = [np.cumsum([0, *truth.gains(raw, target, 100)]) for target in raw["targets"]]

    def worst(cycle):
        times = np.cumsum([0, *(steps[f"t{a}", f"t{b}"] for a, b in itertools.pairwise(2 * cycle))])
        return max(total[np.diff(times[np.array(2 * cycle) == n]).max()] for n, total in enumerate(totals))

    every = [(0, *rest) for count in range(1, 8) for rest in itertools.product(range(game.size), repeat=count)]
    lawful = [c for c in every if len(set(c)) == game.size and all(a != b for a, b in itertools.pairwise((*c, 0)))]
    *_, best = state_graph.better_cycles(game, np.arange(game.size), Budget(60))
    assert worst_case(game, Chain.cycle(best)) <= min(map(worst, lawful)) * (1 + 1e-9)


@given(truth.small_sites(most=7), SEEDS)
def test_the_tour_of_a_few_targets_is_the_shortest(raw, seed):
    steps = game_of(raw).steps
    tour = short_tour(steps, Budget(60), np.random.default_rng(seed))
    assert sorted(tour) == list(range(len(steps)))
    others = itertools.permutations(range(1, len(steps)))
    assert period(steps, tour) == min(period(steps, np.array([0, *rest])) for rest in others)


@pytest.mark.parametrize("apart", [1, 60])
def test_trees_come_in_proportion_to_their_weights_even_between_far_clusters(apart):
    logs = -np.array([[0, 0.2, apart, apart + 1], [0.2, 0, apart + 0.5, apart], [0, 0, 0, 0.7], [0, 0, 0, 0]])
    logs = np.triu(logs) + np.triu(logs).T
    trees = [t for t in itertools.combinations(itertools.combinations(range(4), 2), 3) if len(set(sum(t, ()))) == 4]
    weights = {frozenset(tree): math.exp(sum(logs[edge] for edge in tree)) for tree in trees}
    rng, drawn = np.random.default_rng(1), Counter()
    for _ in range(3000):
        parent, surprise = bwalk.random_tree(logs, rng)
        tree = frozenset((min(a, b), max(a, b)) for a, b in enumerate(parent.tolist()) if a != b)
        drawn[tree] += 1 / 3000
        assert math.exp(-surprise) == pytest.approx(weights[tree] / sum(weights.values()))
    assert max(abs(drawn[tree] - weight / sum(weights.values())) for tree, weight in weights.items()) < 0.03
