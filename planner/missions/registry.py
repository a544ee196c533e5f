"""The one place where mission kinds are listed."""

from typing import Any

from planner import wording
from planner.errors import InputError
from planner.missions.alarm.kind import ALARM
from planner.missions.escort.kind import ESCORT
from planner.missions.kind import Kind
from planner.missions.rounds.kind import ROUNDS
from planner.missions.routes.kind import ROUTES
from planner.missions.sweep.kind import SWEEP

_ALL: list[Kind[Any, Any]] = [ROUTES, SWEEP, ALARM, ROUNDS, ESCORT]
KINDS = {kind.name: kind for kind in _ALL}


def kind_named(name: str) -> Kind[Any, Any]:
    if name not in KINDS:
        raise InputError(f"this version cannot solve missions of kind {name!r}. {wording.choices(name, KINDS)}")
    return KINDS[name]
