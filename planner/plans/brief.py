"""A mission made ready for work: its scenario, its kind and its checked settings."""

from dataclasses import dataclass
from typing import Any

from planner.errors import about
from planner.missions.kind import Kind
from planner.missions.registry import kind_named
from planner.missions.settings import Settings
from planner.scenario.items import Mission
from planner.scenario.model import Scenario


@dataclass(frozen=True)
class Brief:
    scenario: Scenario
    mission: Mission
    kind: Kind[Any, Any]
    settings: Settings

    @classmethod
    def of(cls, scenario: Scenario, mission_id: str | None = None) -> "Brief":
        mission = scenario.mission(mission_id)
        with about(f"mission {mission.id!r}"):
            kind = kind_named(mission.kind)
            return cls(scenario, mission, kind, kind.settings.read(scenario, mission))

    @property
    def subject(self) -> str:
        """What error messages call it."""
        return f"mission {self.mission.id!r}"
