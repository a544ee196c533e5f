"""The settings that missions share. Forms and the command line are built from these descriptions."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from planner import wording
from planner.errors import InputError
from planner.scenario.items import Mission, Target
from planner.scenario.model import GROUPS, Scenario
from planner.scenario.records import explain
from planner.scenario.values import Clock, Id, Json, Speed, Text

# A `day_clock` may pass 24:00. `ids` are a set. `places` are nodes, one for each unit, so they may repeat.
Input = Literal[
    "count", "amount", "hours", "minutes", "seconds", "metres", "speed", "boat_speed", "clock", "day_clock",
    "text", "choice", "id", "ids", "places", "chances", "shares", "object",
]  # fmt: skip


@dataclass(frozen=True)
class Ask:
    """How to ask a planner for a setting."""

    label: str
    help: str
    input: Input
    group: str | None = None
    """The list whose ids the setting holds."""
    advanced: bool = False
    decides: bool = True
    """Whether a plan depends on it."""
    order: int = 0
    choices: tuple[tuple[str, str], ...] = ()
    """Each value of a choice, with its name in the window."""
    unset: str | None = None
    """What the window shows for no value, where that is allowed."""
    excludes: str | None = None
    """A setting that giving this one unsets."""
    follows: bool = False
    """Whether its kind suggests a value, which it keeps following for as long as nobody changes it."""


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="ignore")

    speed_kmh: Annotated[
        Speed, Ask("Speed", "The cruising speed. A street with a lower limit is taken at that limit.", "speed", order=1)
    ]
    method: Annotated[Text, Ask("Method", "How the plan is worked out.", "text", advanced=True, decides=False)] = "best"
    options: Annotated[Json, Ask("Options", "The method's options.", "object", advanced=True, decides=False)] = Field(
        default_factory=dict
    )

    today: Annotated[
        Any, Ask("Today's patrol", "The patrol that is in use now.", "object", advanced=True, decides=False)
    ] = None

    @classmethod
    def asks(cls) -> dict[str, Ask]:
        found = {name: next(m for m in f.metadata if isinstance(m, Ask)) for name, f in cls.model_fields.items()}
        return dict(sorted(found.items(), key=lambda pair: pair[1].order))

    @classmethod
    def read(cls, scenario: Scenario, mission: Mission) -> Self:
        """A mission's settings, checked against their rules and against the scenario's ids."""
        try:
            settings = cls.model_validate({k: v for k, v in mission.settings.items() if v is not None})
        except ValidationError as error:
            raise InputError(explain(error)) from error
        for name, ask in cls.asks().items():
            if ask.group and (value := getattr(settings, name)):
                known = {item.id for item in getattr(scenario, ask.group)}
                missing = [repr(id) for id in ([value] if ask.input == "id" else value) if id not in known]
                if missing:
                    raise InputError(
                        f"{name} names {GROUPS[ask.group][1]} {wording.some(missing)}, which the site does not have"
                    )
        return settings

    @classmethod
    def displacing(cls, changes: Json) -> Json:
        """Some changes, together with the unsetting of what they exclude."""
        asks = cls.asks()
        given = [asks[name] for name, value in changes.items() if name in asks and value is not None]
        return {ask.excludes: None for ask in given if ask.excludes} | changes

    def deciding(self) -> Json:
        """The settings that a plan depends on. Defaults are left out, so a new one changes no fingerprint."""
        asks = self.asks()
        values: dict[str, Any] = self.model_dump(exclude_defaults=True)
        for name, value in values.items():
            if asks[name].input in ("ids", "places"):
                values[name] = sorted(set(value) if asks[name].input == "ids" else value)
        return {name: value for name, value in values.items() if asks[name].decides}


class StreetSettings(Settings):
    start: Annotated[
        Clock, Ask("Start", "The clock time at which the sheets start.", "clock", decides=False, order=2)
    ] = "08:00"
    closed: Annotated[
        tuple[Id, ...], Ask("Closed streets", "Streets that nobody may use.", "ids", "edges", order=3)
    ] = ()
    targets: Annotated[
        tuple[Id, ...] | None,
        Ask("Targets", "The targets to protect; all of them unless some are picked.", "ids", "targets", True, False, 4),
    ] = None

    def chosen_targets(self, scenario: Scenario) -> tuple[Target, ...]:
        if self.targets is None:
            return scenario.targets
        chosen = set(self.targets)
        return tuple(target for target in scenario.targets if target.id in chosen)


class JunctionSettings(StreetSettings):
    """For guards, who go to targets on junctions and leave out whole streets."""

    def chosen_targets(self, scenario: Scenario) -> tuple[Target, ...]:
        return tuple(target for target in super().chosen_targets(scenario) if target.node)
