"""Reads a strategy or a drawn shift, and checks it against the mission's rules."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from planner.arrays import Ints
from planner.errors import InputError
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.game import Game
from planner.scenario.values import Json


def read_visits(game: Game, raw: object, what: str) -> Ints:
    index = {target.id: number for number, target in enumerate(game.targets)}
    if not isinstance(raw, list) or not raw:
        raise InputError(f"there is no list of {what}")
    for id in raw:
        if not isinstance(id, str) or id not in index:
            raise InputError(f"the {what} name {id!r}, which is no target of the mission")
    return np.array([index[id] for id in raw])


def read_chain(game: Game, strategy: Json) -> Chain:
    where, moves = read_visits(game, strategy.get("states"), "states"), strategy.get("transitions")
    for missing in np.setdiff1d(np.arange(game.size), where):
        raise InputError(f"target {game.targets[missing].label!r} has no state")
    if not isinstance(moves, list) or not moves:
        raise InputError("there is no list of transitions")
    for number, move in enumerate(moves, 1):
        if not (isinstance(move, list) and len(move) == 3 and all(type(part) in (int, float) for part in move)):
            raise InputError(f"transition {number} is not [from, to, probability]")
        if not all(0 <= state < len(where) and state == int(state) for state in move[:2]):
            raise InputError(f"transition {number} names a state that there is not")
        if not 0 <= move[2] <= 1 + 1e-6:
            raise InputError(f"transition {number} has no probability between 0 and 1")
    tail, head, chance = np.array(moves, float).T
    tail, head = tail.astype(np.int64), head.astype(np.int64)
    for move in np.flatnonzero((where[tail] == where[head]) & (chance > 0)):
        raise InputError(f"transition {move + 1} leads from {game.targets[where[tail[move]]].label!r} to itself")
    totals = np.bincount(tail, chance, len(where))
    for state in np.flatnonzero(np.abs(totals - 1) > 1e-6):
        raise InputError(f"the probabilities out of state {state} add up to {totals[state]:g}, not to 1")
    chain = Chain.of(where, tail, head, chance)
    if connected_components(chain.matrix(), connection="strong")[0] > 1:
        raise InputError("the chain is not irreducible: some of its states cannot be reached from others")
    return chain
