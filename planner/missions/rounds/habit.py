"""A fixed round of the targets that were clicked."""

from planner import wording
from planner.missions.habit import Habit, Pick, RuleBroken
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.game import build_game
from planner.missions.rounds.settings import RoundsSettings
from planner.scenario.items import Ref
from planner.scenario.model import Scenario
from planner.scenario.values import Json

HINT = "Click the targets in the order of her round. After the last she starts again. A target may come more than once."


def _strategy(scenario: Scenario, settings: RoundsSettings, units: list[list[Pick]]) -> tuple[Json, Json]:
    game = build_game(scenario, settings)
    numbers = {target.id: number for number, target in enumerate(game.targets)}
    for number, pick in enumerate(units[0], 1):
        if pick.id not in numbers:
            raise RuleBroken(f"stop {number} is no target of this mission", pick.ref)
    visits = [numbers[pick.id] for pick in units[0]]
    if missed := [target for number, target in enumerate(game.targets) if number not in visits]:
        names = wording.some([target.label for target in missed], 3)
        raise RuleBroken(f"the round never comes to {names}, so he could stay for ever", Ref("targets", missed[0].id))
    return {}, Chain.cycle(visits).written(game)


HABIT = Habit(("targets",), HINT, lambda settings: ["Round"], _strategy)
