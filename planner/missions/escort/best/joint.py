"""The joint route that protects most, weighed by an attacker's mix, from an integer programme."""

import numpy as np
from scipy.sparse import csr_array, eye_array, hstack, kron

from planner.arrays import Floats, Ints
from planner.missions.escort.best.sea import Sea, Window
from planner.solving.budget import Budget
from planner.solving.integer import IntegerProgramme

MOST_ARCS = 40_000


def best_joint(sea: Sea, window: Window, weights: Floats, budget: Budget) -> tuple[Ints | None, float]:
    """Routes for the window, if any were found, and a proven limit on what any collect."""
    game, moves, priced = sea.game, sea.game.moves, np.flatnonzero(weights > 0)
    if not len(priced):
        return None, 0.0
    attacks = priced + sea.span(window).start
    first, last = int(sea.step_of[attacks[0]]), int(sea.step_of[attacks[-1]]) + 1
    width, arcs = last - first, (last - first) * len(moves)
    if arcs > MOST_ARCS:
        return None, np.inf
    # One variable for each attack and each further boat that helps there.
    rises = np.diff(game.stopped)[: int(game.stopped.argmax())]
    depth, helps = len(rises), len(rises) * len(priced)
    programme = IntegerProgramme()
    allowed = np.concatenate([game.allowed(step) for step in range(first, last)])
    programme.add_variables(arcs, 0, game.boats * allowed, whole=True)
    programme.add_variables(helps, -np.outer(weights[priced], rises).ravel(), whole=not sea.concave)

    def require(low: float, high: float, flows: object, helping: object = None) -> None:
        block = csr_array(flows)
        programme.add_rows(
            low, high, hstack([block, csr_array((block.shape[0], helps) if helping is None else helping)])
        )

    leaving, arriving = (eye_array(game.stations, format="csc")[:, end] for end in (moves.tail, moves.head))
    require(game.boats, game.boats, (np.arange(arcs) < len(moves))[None].astype(float))
    if width > 1:
        require(0, 0, kron(eye_array(width - 1, width), arriving) - kron(eye_array(width - 1, width, k=1), leaving))
    cover = sea.attacks.cover(attacks)[:, first * len(moves) : last * len(moves)]
    require(0, np.inf, cover, -kron(eye_array(len(priced)), np.ones((1, depth))))
    if not sea.concave:
        in_order = kron(eye_array(len(priced)), np.eye(depth - 1, depth) - np.eye(depth - 1, depth, 1))
        require(0, np.inf, (in_order.shape[0], arcs), in_order)
    values, bound, _ = programme.search(budget)
    if values is None:
        return None, -bound if np.isfinite(bound) else np.inf
    flows = np.rint(values[:arcs]).astype(int).reshape(width, len(moves))
    sailed = [np.repeat(np.arange(len(moves)), flow) for flow in flows]
    for step in range(1, width):
        place = np.argsort(np.argsort(moves.head[sailed[step - 1]]))
        sailed[step] = sailed[step][np.argsort(moves.tail[sailed[step]])][place]
    before, after = [moves.tail[sailed[0]]] * (first - window.first), [moves.head[sailed[-1]]] * (window.last - last)
    return np.column_stack([*before, *sailed, *after]).astype(np.int32), -bound
