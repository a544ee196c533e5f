"""The linear programme of `cass` and `dass`: a flow over the steps and the tuples of the boats' moves."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, hstack, vstack

from planner.arrays import Floats, Ints
from planner.errors import InputError
from planner.missions.escort.attacks import Attacks, covering
from planner.missions.escort.game import Game
from planner.solving.budget import Budget
from planner.solving.linear import Programme

MOST_VARIABLES, MOST_ENTRIES = 400_000, 8_000_000
TOO_LARGE = (
    "it is too large for this method, which lists every combination of the boats' moves. Use the method best, or "
    "else fewer boats, stations further apart (spacing_m), or a shorter shift."
)


class Joint(NamedTuple):
    """Each tuple of moves, and the numbers of the tuples of stations that it leaves and reaches."""

    moves: Ints
    tail: Ints
    head: Ints


class Solved(NamedTuple):
    flows: Floats
    """By step and tuple."""
    level: float
    bound: float


def refuse_oversized(game: Game, attacks: Attacks | None = None) -> None:
    moves = len(game.moves)
    if game.steps * moves**game.boats > MOST_VARIABLES:
        raise InputError(TOO_LARGE)
    if attacks:
        elsewhere = moves - covering(attacks.low, attacks.high, len(attacks.value))
        if (moves**game.boats - elsewhere**game.boats).sum() > MOST_ENTRIES:
            raise InputError(TOO_LARGE)


def joint_moves(game: Game) -> Joint:
    numbers = np.arange(len(game.moves) ** game.boats)
    moves = numbers[:, None] // len(game.moves) ** np.arange(game.boats) % len(game.moves)
    digits = game.stations ** np.arange(game.boats)
    return Joint(moves, game.moves.tail[moves] @ digits, game.moves.head[moves] @ digits)


def solve(game: Game, joint: Joint, attacks: Attacks, budget: Budget) -> Solved | None:
    """None if the budget ends first."""
    allowed = np.array([game.allowed(step)[joint.moves].all(axis=1) for step in range(game.steps)])
    protection, balance = _protection(game, joint, attacks), _balance(game, joint)
    programme, totals = Programme(1e-9), np.r_[1, np.zeros(balance.shape[0] - 1)]
    programme.add_columns(
        np.r_[1, np.zeros(allowed.size)], 0, np.r_[np.inf, allowed.ravel()], csr_array((0, 1 + allowed.size))
    )
    programme.add_rows(attacks.value, np.inf, hstack([np.ones((len(attacks.value), 1)), protection]))
    programme.add_rows(totals, totals, hstack([csr_array((len(totals), 1)), balance]))
    if (answer := programme.solve_from_inside(budget)) is None:
        return None
    # The attacker's mix, against the boats' best reply: a bound that rests on no tolerance of the solver.
    mix = np.maximum(answer.duals[: len(attacks.value)], 0)
    mix /= max(1.0, mix.sum())
    label = np.zeros(game.stations**game.boats)
    for prize in np.where(allowed, (mix @ protection).reshape(allowed.shape), -np.inf):
        onward = np.full(len(label), -np.inf)
        np.maximum.at(onward, joint.head, label[joint.tail] + prize)
        label = onward
    flows = np.maximum(answer.values[1:], 0)
    level = (attacks.value - protection @ flows).max(initial=0)
    return Solved(flows.reshape(allowed.shape), float(level), float(mix @ attacks.value - label.max()))


def _protection(game: Game, joint: Joint, attacks: Attacks) -> csr_array:
    """By attack, and step and tuple: the value that it saves."""
    moves, tuples = len(game.moves), len(joint.moves)
    places = joint.moves.ravel(), np.repeat(np.arange(tuples), game.boats)
    boats = csr_array((np.ones(joint.moves.size), places), shape=(moves, tuples))
    cover, blocks = attacks.cover(np.arange(len(attacks.value))), []
    for step in range(game.steps):
        some = slice(*attacks.first[step : step + 2])
        counts = cover[some, step * moves : (step + 1) * moves] @ boats
        saved = game.stopped[counts.data.astype(int)] * np.repeat(attacks.value[some], np.diff(counts.indptr))
        shape = counts.shape[0], game.steps * tuples
        blocks.append(csr_array((saved, counts.indices + step * tuples, counts.indptr), shape=shape))
    return vstack(blocks, format="csr")


def _balance(game: Game, joint: Joint) -> csr_array:
    """The flow of the first step, and then what leaves each tuple of stations less what reached it."""
    states, columns = game.stations**game.boats, np.arange(game.steps * len(joint.moves))
    step, move = np.divmod(columns, len(joint.moves))
    leaves, inner = np.where(step == 0, 0, 1 + (step - 1) * states + joint.tail[move]), step < game.steps - 1
    places = np.r_[leaves, (1 + step * states + joint.head[move])[inner]], np.r_[columns, columns[inner]]
    signs = np.repeat([1.0, -1.0], [len(columns), inner.sum()])
    return csr_array((signs, places), shape=(1 + (game.steps - 1) * states, len(columns)))
