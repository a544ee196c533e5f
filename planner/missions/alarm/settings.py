"""The settings of an `alarm` mission."""

from typing import Annotated, Literal, TypeVar

from pydantic import AfterValidator, Field

from planner.arrays import Floats
from planner.missions.settings import Ask, JunctionSettings
from planner.network.sensing import sensor_weights
from planner.scenario.items import Target
from planner.scenario.model import Scenario
from planner.scenario.values import Id, Json, NotNegative, Units, within_units

OVERTIME_S = 1e-6
COORDINATIONS = {"full": "One joint draw", "partial": "Plan together, draw apart", "none": "Each on her own"}

N = TypeVar("N", float, Floats)
Coordination = Literal["full", "partial", "none"]


class AlarmSettings(JunctionSettings):
    guards: Annotated[
        Units | None,
        Ask(
            "Guards",
            "How many guards wait. Without a number: the fewest who can reach every target in time.",
            "count",
            unset="As few as possible",
            excludes="posts",
        ),
    ] = None
    posts: Annotated[
        Annotated[tuple[Id, ...], Field(min_length=1), AfterValidator(within_units)] | None,
        Ask(
            "Posts",
            "Where the guards must wait, one to a post. Without any, the best posts are chosen for you.",
            "places",
            "nodes",
            unset="Chosen for you",
            excludes="guards",
        ),
    ] = None
    coordination: Annotated[
        Coordination,
        Ask(
            "Teamwork",
            "Whether the guards follow one draw, draw apart from a common plan, or each plan alone.",
            "choice",
            choices=tuple(COORDINATIONS.items()),
        ),
    ] = "full"
    attack_time_s: Annotated[
        NotNegative | None,
        Ask(
            "Attack time",
            "How long an attack takes at a target with no time of its own.",
            "minutes",
            unset="Each target's own",
        ),
    ] = None

    sensors_out: Annotated[
        tuple[Id, ...],
        Ask(
            "Sensors out",
            "Sensors that raise no alarm. A target with no other sensor keeps its whole value.",
            "ids",
            "sensors",
            order=3,
        ),
    ] = ()

    def unwatched(self, scenario: Scenario) -> tuple[Target, ...]:
        """The targets whose sensors are all out."""
        weights, out = sensor_weights(scenario) if self.sensors_out else {}, set(self.sensors_out)
        lost = {id for sensor in out for id in weights[sensor]}.difference(
            *(ids for one, ids in weights.items() if one not in out)
        )
        return tuple(target for target in super().chosen_targets(scenario) if target.id in lost) if lost else ()

    def chosen_targets(self, scenario: Scenario) -> tuple[Target, ...]:
        """Without those, since no guard can help them."""
        lost = {target.id for target in self.unwatched(scenario)}
        return tuple(target for target in super().chosen_targets(scenario) if target.id not in lost)

    @property
    def fewest(self) -> bool:
        return self.posts is None and self.guards is None

    def attack_s(self, target: Target) -> float:
        """Infinite for a target that has no attack time, which is an error of the mission."""
        return next((s for s in (target.attack_time_s, self.attack_time_s) if s is not None), float("inf"))


def starter(scenario: Scenario) -> Json:
    return {"speed_kmh": 30 if scenario.on_globe else 10}


def tolerance(level: N, dearest: float) -> N:
    """How near two values of the objective must be to count as equal."""
    return 1e-6 * level + 1e-8 * dearest
