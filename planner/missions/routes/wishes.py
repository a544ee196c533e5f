"""Settles whether the floors of `at_least` can be met together, by listing every day over those targets alone."""

from dataclasses import replace

import numpy as np

from planner import wording
from planner.arrays import Flags, Floats, Ints
from planner.errors import InputError
from planner.missions.routes.game import Game, build_game
from planner.missions.routes.settings import TIE
from planner.missions.streets.exact import AllDays
from planner.missions.streets.ground import Day
from planner.solving.budget import Budget
from planner.solving.mixer import Mix, Mixer

ADVICE = "Ask less of one of them, or add vehicles or time to the shift."


def lawful_days(game: Game, targets: Ints, budget: Budget) -> list[Day]:
    """Days of which some mix meets these targets' floors. There are none if the targets are too many or time runs out.

    Floors that cannot be met are an error, which names a set of them from which none can be spared.
    """
    few = _only(game, targets)
    if not (all_days := AllDays(few)).feasible():
        return []
    sets, covers = all_days.find()
    if (mix := _meeting(covers, few.floor, budget)) is None:
        return []
    if not mix.shortfall:
        return [game.day(all_days.day(sets[index]).walks) for index in mix.strategies]
    floor = few.floor.copy()
    for target in np.argsort(floor, kind="stable"):
        without = np.where(np.arange(len(floor)) == target, 0.0, floor)
        if without.any() and (mix := _meeting(covers, without, budget)) and mix.shortfall:
            floor = without
    clashing = targets[floor > 0]
    raise InputError(
        f"no plan can watch {_named(game, clashing)} together, as at_least asks. {ADVICE}"
        + (" With the closed streets open, a plan can." if _closures_to_blame(game, clashing, budget) else "")
    )


def not_found(game: Game, targets: Ints) -> InputError:
    return InputError(
        f"no plan was found in time to watch {_named(game, targets)} together, as at_least asks. {ADVICE} "
        "A longer search may also find one."
    )


def _named(game: Game, targets: Ints) -> str:
    return wording.some([f"{game.targets[t].label!r} ({wording.percent(game.floor[t])})" for t in targets], 15)


def _only(game: Game, targets: Ints) -> Game:
    """The same streets, so that its days are the game's too."""
    return replace(
        game,
        targets=tuple(game.targets[target] for target in targets),
        watches=game.watches[:, targets],
        **{name: getattr(game, name)[targets] for name in ("node", "value", "gain", "loss", "saving", "floor")},
    )


def _meeting(covers: Flags, floor: Floats, budget: Budget) -> Mix[int] | None:
    ones = np.ones(len(floor))
    mixer: Mixer[int] = Mixer(ones, ones, np.maximum(0, floor - 0.4 * TIE), floor > 0)
    mixer.add(range(len(covers)), covers & (floor > 0))
    return mixer.solve(budget)


def _closures_to_blame(game: Game, targets: Ints, budget: Budget) -> bool:
    if not game.settings.closed:
        return False
    opened = _only(build_game(game.scenario, game.settings.model_copy(update={"closed": ()})), targets)
    if not (all_days := AllDays(opened)).feasible():
        return False
    mix = _meeting(all_days.find()[1], opened.floor, budget)
    return mix is not None and not mix.shortfall
