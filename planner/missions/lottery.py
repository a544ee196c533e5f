"""The lottery of the plan file: `[{"probability": p, "routes": [one per unit]}, …]`."""

import math
import random
from typing import Any

from planner.errors import InputError
from planner.scenario.values import Json

Routes = list[list[Any]]


def read_lottery(raw: object, units: int) -> list[tuple[float, Routes]]:
    if not isinstance(raw, list) or not raw:
        raise InputError("the strategy has no lottery")
    lottery = []
    for number, entry in enumerate(raw, 1):
        chance = entry.get("probability") if isinstance(entry, dict) else None
        if isinstance(chance, bool) or not isinstance(chance, int | float) or not -1e-9 <= chance <= 1 + 1e-6:
            raise InputError(f"day {number} of the lottery has no probability between 0 and 1")
        lottery.append((max(0.0, chance), read_routes(entry.get("routes"), units, f"day {number} of the lottery")))
    total = math.fsum(chance for chance, _ in lottery)
    if abs(total - 1) > 1e-6:
        raise InputError(f"the lottery's probabilities add up to {total:g}, not to 1")
    return lottery


def read_routes(raw: object, units: int, what: str) -> Routes:
    if not isinstance(raw, list) or len(raw) != units or not all(isinstance(route, list) for route in raw):
        raise InputError(f"{what} does not have a list of {units} routes")
    return raw


def draw(lottery: list[tuple[float, Routes]], rng: random.Random) -> Routes:
    chances, days = zip(*lottery, strict=True)
    routes: Routes = rng.choices(days, chances)[0]
    # Shuffled, so that a unit's number says nothing about where it goes.
    return rng.sample(routes, len(routes))


def widened(lottery: list[Json], units: int, idle: bool) -> list[Json]:
    """For more units. They are `idle`, or else keep company with the first."""
    return [
        draw | {"routes": [*draw["routes"], *[[] if idle else draw["routes"][0]] * (units - len(draw["routes"]))]}
        for draw in lottery
    ]
