"""The compiled searches over a team: a route for each guard, and a post for each guard."""

# ruff: noqa: NPY002

from typing import NamedTuple

import numpy as np

from planner.arrays import Floats, Ints
from planner.solving.compiling import allocating, inlined


class Lines(NamedTuple):
    """The rows, or the columns, of a sparse matrix."""

    starts: Ints
    place: Ints
    value: Floats


@allocating
def ascend(team: Ints, starts: Ints, cells: Ints, prize: Floats, choice: Ints, kicks: int, seed: int) -> float:
    """Improves `choice`, a route for each guard, for the prizes that they collect together, which it returns.

    Guard g may take routes `team[g]` up to `team[g + 1]`. Each kick gives two guards a random route.
    """
    np.random.seed(seed)
    guards, trial, most = len(choice), choice.copy(), -1.0
    # Each cell's prize while no guard has it, and else 0.
    free, count = prize.copy(), np.zeros(len(prize), np.int64)
    for kick in range(kicks + 1):
        for guard in range(guards):
            trial[guard] = choice[guard]
        for _ in range(2 if kick else 0):
            guard = np.random.randint(guards)
            trial[guard] = np.random.randint(team[guard], team[guard + 1])
        for cell in range(len(prize)):
            free[cell], count[cell] = prize[cell], 0
        for route in trial:
            for cell in cells[starts[route] : starts[route + 1]]:
                free[cell], count[cell] = 0.0, count[cell] + 1
        guard, calm = np.random.randint(guards), 0
        while calm < guards:
            guard, calm, held = (guard + 1) % guards, calm + 1, 1e-12
            for cell in cells[starts[trial[guard]] : starts[trial[guard] + 1]]:
                count[cell] -= 1
                free[cell] = prize[cell] * (count[cell] == 0)
                held += free[cell]
            for route in range(team[guard], team[guard + 1]):
                got = 0.0
                for index in range(starts[route], starts[route + 1]):
                    got += free[cells[index]]
                if got > held:
                    trial[guard], held, calm = route, got + 1e-12, 1
            for cell in cells[starts[trial[guard]] : starts[trial[guard] + 1]]:
                free[cell], count[cell] = 0.0, count[cell] + 1
        total = prize.sum() - free.sum()
        if total >= most:
            most = total
            for guard in range(guards):
                choice[guard] = trial[guard]
    return most


class Tally(NamedTuple):
    """What the chosen columns add up to."""

    have: Floats
    """By row: how far over its need."""
    holders: Ints
    """By plain row: the sum of its chosen columns, which is the column itself where only one is."""
    loss: Floats
    """By chosen column: the weight of the plain rows that it alone meets."""


@inlined
def _count_in(columns: Lines, plain: int, need: Floats, weight: Floats, tally: Tally, column: int, sign: int) -> None:
    for entry in range(columns.starts[column], columns.starts[column + 1]):
        row = columns.place[entry]
        counts = row < plain and need[row] > 0
        if counts and -0.5 < tally.have[row] < 0.5:
            tally.loss[tally.holders[row]] -= weight[row]
        tally.have[row] += sign * columns.value[entry]
        if counts:
            tally.holders[row] += sign * column
            if -0.5 < tally.have[row] < 0.5:
                tally.loss[tally.holders[row]] += weight[row]


@allocating
def satisfy(
    rows: Lines, columns: Lines, plain: int, need: Floats, chosen: Ints, weight: Floats, steps: int, seed: int
) -> bool:
    """Swaps the `chosen` columns until they meet every row's `need`. Rows that stay short gain `weight`."""
    np.random.seed(seed)
    size = len(columns.starts) - 1
    tally = Tally(-need * (1 - 1e-10), np.zeros(plain, np.int64), np.zeros(size))
    have, gain, moved, taken = tally.have, np.zeros(size), np.full(size, -9), np.zeros(size, np.bool_)
    short, listed, count = np.arange(len(weight)), np.ones(len(weight), np.bool_), len(weight)
    for column in chosen:
        taken[column] = True
        _count_in(columns, plain, need, weight, tally, column, 1)
    for step in range(steps + 1):
        before, count = count, 0
        for index in range(before):
            row = short[index]
            listed[row] = have[row] < 0 < need[row]
            if listed[row]:
                short[count], count = row, count + 1
                weight[row] += 1 / need[row]
        if count == 0 or step == steps:
            break
        place, least = np.random.randint(len(chosen)), np.inf
        for index in range(len(chosen)):
            column = chosen[index]
            loss, entry = tally.loss[column], columns.starts[column + 1] - 1
            while entry >= columns.starts[column] and columns.place[entry] >= plain:
                row = columns.place[entry]
                loss, entry = loss + weight[row] * max(0.0, columns.value[entry] - max(have[row], 0.0)), entry - 1
            if moved[column] < step - 1 and (loss < least or (loss == least and moved[column] < moved[chosen[place]])):
                place, least = index, loss
        out, wanted = chosen[place], short[np.random.randint(count)]
        _count_in(columns, plain, need, weight, tally, out, -1)
        for row in columns.place[columns.starts[out] : columns.starts[out + 1]]:
            if have[row] < 0 < need[row] and not listed[row]:
                short[count], listed[row], count = row, True, count + 1
        for entry in range(rows.starts[wanted], rows.starts[wanted + 1]):
            gain[rows.place[entry]] = 0.0
        for row in short[:count]:
            for entry in range(rows.starts[row], rows.starts[row + 1]):
                gain[rows.place[entry]] += weight[row] * min(rows.value[entry], -have[row])
        into, most, rest = out, -1.0, np.random.randint(1, 4)
        for entry in range(rows.starts[wanted], rows.starts[wanted + 1]):
            column = rows.place[entry]
            worth = gain[column] if moved[column] < step - rest else -0.5
            if not taken[column] and (worth > most or (worth == most and moved[column] < moved[into])):
                into, most = column, worth
        taken[out], moved[out] = False, step
        chosen[place], taken[into], moved[into] = into, True, step
        _count_in(columns, plain, need, weight, tally, into, 1)
    return count == 0
