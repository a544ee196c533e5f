"""Targets that no sensor watches, and sensors that watch nothing."""

from collections.abc import Iterator

from planner.network.sensing import sensor_weights
from planner.scenario.items import Ref
from planner.scenario.model import Scenario
from planner.scenario.problems import NO_SENSOR, Problem, Repair


def sensor_problems(scenario: Scenario) -> Iterator[Problem]:
    """A site with no sensors at all is taken not to need any."""
    if not (scenario.sensors and scenario.targets):
        return
    weights = sensor_weights(scenario)
    watched = {id for found in weights.values() for id in found}
    for target in scenario.targets:
        if target.id not in watched:
            yield Problem(
                "warning",
                f"no sensor watches target {target.label!r}",
                where=Ref("targets", target.id),
                sort=NO_SENSOR,
                repairs=(Repair("Give it a sensor", "add_sensor", (target.id,), for_all=True),),
            )
    for sensor in scenario.sensors:
        if not weights[sensor.id]:
            yield Problem(
                "warning",
                f"sensor {sensor.label!r} watches no target",
                where=Ref("sensors", sensor.id),
                sort="sensors that watch nothing",
                repairs=(Repair("Delete it", "delete_sensor", (sensor.id,), for_all=True),),
            )
