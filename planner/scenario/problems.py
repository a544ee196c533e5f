"""Something wrong with a site or a mission that still lets the scenario be opened and mended."""

import json
from dataclasses import dataclass
from typing import Literal, NamedTuple

from planner.scenario.items import Ref
from planner.scenario.values import Point

OUT_OF_REACH = "targets out of reach"
# The repairs of a mission's own problems. The list of problems puts that mission's id before their ids.
CHANGE_SETTINGS, LEAVE_OUT = "change_settings", "leave_out"
NO_SENSOR = "targets without a sensor"


class Repair(NamedTuple):
    """An obvious way to mend a problem. `planner.editing.repairs` carries it out."""

    text: str
    action: str
    ids: tuple[str, ...] = ()
    at: Point | None = None
    for_all: bool = False
    """Whether it is safe to offer for all such problems at once."""


def setting_repair(text: str, **settings: float) -> Repair:
    return Repair(text, CHANGE_SETTINGS, (json.dumps(settings),))


@dataclass(frozen=True)
class Problem:
    """An error keeps its mission from being solved. A warning does not."""

    severity: Literal["error", "warning"]
    message: str
    mission: str | None = None
    where: Ref | None = None
    at: Point | None = None
    """The spot itself, where `where` is too large to show it."""
    sort: str | None = None
    """What several of its kind are called, such as "islands"."""
    repairs: tuple[Repair, ...] = ()

    def __str__(self) -> str:
        return self.message if self.mission is None else f"mission {self.mission!r}: {self.message}"
