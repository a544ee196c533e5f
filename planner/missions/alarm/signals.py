"""Which sensor an attack raises."""

from collections import defaultdict

from planner.missions.alarm.settings import AlarmSettings
from planner.network.sensing import sensor_weights
from planner.scenario.model import Scenario


def signals(scenario: Scenario, settings: AlarmSettings) -> dict[str, dict[str, float]]:
    """By sensor: the chance that an attack on each of the mission's targets raises it. Idle sensors are left out."""
    chosen = {target.id for target in settings.chosen_targets(scenario)}
    weights = {
        sensor: {id: weight for id, weight in watched.items() if id in chosen}
        for sensor, watched in sensor_weights(scenario).items()
        if sensor not in settings.sensors_out
    }
    total = defaultdict[str, float](float)
    for watched in weights.values():
        for id, weight in watched.items():
            total[id] += weight
    return {s: {id: weight / total[id] for id, weight in watched.items()} for s, watched in weights.items() if watched}
