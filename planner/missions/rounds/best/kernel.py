"""Compiled stepping of a chain through time, forwards for his best stays and backwards for their slopes.

It works on 32 targets at once, as one value of LLVM's, which stays in vector registers. Numba's own loops would keep
it in memory, and check for overlap at every move.
"""

import operator
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic, models, overload, register_model
from numpy.typing import NDArray

from planner.arrays import Ints
from planner.solving.compiling import compiled

LANES, FOLDED = 32, 8
# Keeps numbers from sinking into the range that processors are slow in.
TINY = 1e-15
Singles = NDArray[np.float32]
_VECTOR, _INDEX = ir.VectorType(ir.FloatType(), LANES), ir.IntType(32)

# Compiled code calls what this makes without the first argument.
_intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = intrinsic


class _Lanes(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("Lanes")


_LANES = _Lanes()
register_model(_Lanes)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _place(context: Any, builder: Any, signature: Any, arguments: Any, width: int = LANES) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    rows = builder.bitcast(data, ir.VectorType(ir.FloatType(), width).as_pointer())
    return builder.gep(rows, [context.cast(builder, arguments[1], signature.args[1], types.intp)])


def _picked(builder: Any, vector: Any, lanes: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(_INDEX, len(lanes)), lanes))


@_intrinsic
def _load(typing: Any, array: Any, row: Any) -> Any:
    return _LANES(array, row), lambda *call: call[1].load(_place(*call), align=4)


@_intrinsic
def _store(typing: Any, array: Any, row: Any, value: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _place(context, builder, signature, arguments), align=4)
        return context.get_dummy_value()

    return types.none(array, row, value), build


@_intrinsic
def _add_folded(typing: Any, array: Any, row: Any, value: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        total = builder.load(place := _place(context, builder, signature, arguments, FOLDED), align=4)
        for first in range(0, LANES, FOLDED):
            total = builder.fadd(
                total, _picked(builder, arguments[2], list(range(first, first + FOLDED))), flags=["fast"]
            )
        builder.store(total, place, align=4)
        return context.get_dummy_value()

    return types.none(array, row, value), build


@_intrinsic
def _all(typing: Any, number: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        single = context.cast(builder, arguments[0], number, types.float32)
        return _picked(builder, builder.insert_element(cgutils.get_null_value(_VECTOR), single, _INDEX(0)), [0] * LANES)

    return _LANES(number), build


@_intrinsic
def _if_above(typing: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", *arguments[:2]), *arguments[2:])

    return _LANES(left, right, then, otherwise), build


def _define(function: Any, instruction: str) -> None:
    @_intrinsic
    def apply(typing: Any, left: Any, right: Any) -> Any:
        return _LANES(left, right), lambda _, builder, __, pair: getattr(builder, instruction)(*pair, flags=["fast"])

    overload(function)(lambda left, right: (lambda left, right: apply(left, right)) if left == _LANES else None)


for _function, _instruction in ((operator.add, "fadd"), (operator.sub, "fsub"), (operator.mul, "fmul")):
    _define(_function, _instruction)


class Moves(NamedTuple):
    """State s has the moves from `starts[s]` to `starts[s + 1]`. Each leads `offset` rows away in a table by time."""

    starts: NDArray[np.uint32]
    offset: NDArray[np.int32]
    chance: Singles


@compiled
def best_stays(
    moves: Moves, lane: Ints, rate: Singles, penalty: float, past: Singles, before: int, tables: Singles
) -> None:
    """Fills `tables[0]` with his best value from each state, and `tables[1]` with its steps.

    `lane` is that of each state's target, or -1. `past` gets the chance of a visit by time and state, after `before`
    empty rows.
    """
    size, best, when, gained = len(lane), tables[0], tables[1], tables[2]
    starts, offset, chance = moves
    nothing, one, cost = _all(0), _all(1), _all(penalty)
    for row in range(before + size):
        _store(past, row, nothing)
    for state in range(size):
        _store(best, state, nothing)
        _store(when, state, nothing)
        _store(gained, state, _load(rate, 1))
        if lane[state] >= 0:
            past[before + state, lane[state]] = 1
    for step in range(1, len(rate) - 1):
        now, gain, row = _all(step), _load(rate, step + 1), before + step * size
        for state in range(size):
            visited = _all(TINY)
            for move in range(starts[state], starts[state + 1]):
                visited = visited + _all(chance[move]) * _load(past, row + offset[move])
            _store(past, row + state, visited)
            if lane[state] >= 0:
                past[row + state, lane[state]] = 1
            so_far, known = _load(gained, state), _load(best, state)
            value = so_far - cost * visited
            _store(when, state, _if_above(value, known, now, _load(when, state)))
            _store(best, state, _if_above(value, known, value, known))
            _store(gained, state, so_far + gain * (one - visited))


@compiled
def stay_slopes(
    into: Moves,
    away: Singles,
    rate: Singles,
    penalty: float,
    past: Singles,
    weights: Singles,
    when: Singles,
    ring: Singles,
    slopes: Singles,
) -> None:
    """Adds to each move's row of `slopes` how fast its chance lowers the weighted best values.

    `ring` starts empty, and holds the worth of a visit by time and state. Its rows are a power of two.
    """
    size, mask = len(weights), len(ring) - 1
    starts, offset, chance = into
    cost, nothing = _all(penalty), _all(0)
    for step in range(len(rate) - 2, -1, -1):
        now, sooner, gain, row = _all(step), _all(step - 0.5), _load(rate, step + 1), step * size
        for state in range(size):
            visited, onward = _load(past, row + state), nothing
            for move in range(starts[state], starts[state + 1]):
                worth = _load(ring, (row + offset[move]) & mask)
                onward = onward + _all(chance[move]) * worth
                _add_folded(slopes, move, worth * visited)
            leaving = _load(when, state)
            own = _if_above(leaving, now, gain, _if_above(leaving, sooner, cost, nothing))
            _store(ring, (row + state) & mask, onward * _load(away, state) + (own * _load(weights, state) + _all(TINY)))
