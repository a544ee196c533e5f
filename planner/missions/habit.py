"""The patrol in use today, as it is clicked in, and how a kind of mission makes a strategy of it."""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from planner.errors import InputError
from planner.scenario.items import Ref
from planner.scenario.model import Scenario
from planner.scenario.values import Json


class Pick(NamedTuple):
    group: str
    id: str
    share: float = 0.0
    """How far along a lane."""

    @property
    def ref(self) -> Ref:
        return Ref(self.group, self.id)


class RuleBroken(InputError):
    def __init__(self, message: str, where: Ref) -> None:
        super().__init__(message)
        self.where = where


class Habit(NamedTuple):
    groups: tuple[Literal["nodes", "edges", "targets", "ferries", "lanes"], ...]
    """What a click may pick."""
    hint: str
    units: Callable[[Any], list[str]]
    """From the settings, the name of each list of picks."""
    strategy: Callable[[Scenario, Any, list[list[Pick]]], tuple[Json, Json]]
    """(the changes to the settings under which it is scored, the strategy)."""
    single: bool = False
    """Whether a unit has one pick only."""


def always(routes: list[Any]) -> list[Json]:
    """The lottery of a fixed routine."""
    return [{"probability": 1, "routes": routes}]
