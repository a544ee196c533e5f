"""The settings of a `routes` mission."""

from typing import Annotated

from pydantic import Field

from planner.missions.settings import Ask, StreetSettings
from planner.network.layout import layout_of
from planner.network.snapping import nearest_node
from planner.scenario.model import Scenario
from planner.scenario.values import MOST_UNITS, Id, Json, Positive, Share, Whole

# The two tolerances of the mission's rules.
OVERTIME_S = 1e-6
TIE = 1e-6


class RoutesSettings(StreetSettings):
    depot: Annotated[Id, Ask("Depot", "Where every vehicle starts and ends its shift.", "id", "nodes")]
    vehicles: Annotated[
        Whole, Field(ge=1, le=MOST_UNITS), Ask("Vehicles", "How many vehicles drive in each shift.", "count")
    ]
    shift_s: Annotated[Positive, Ask("Shift", "The longest that a vehicle may be away from the depot.", "minutes")]
    at_least: Annotated[
        dict[Id, Share], Ask("Watch at least", "The least chance that a target is watched.", "chances", "targets", True)
    ] = Field(default_factory=dict)


def starter(scenario: Scenario) -> Json:
    settings: Json = {"vehicles": 2, "shift_s": 3600, "speed_kmh": 30}
    if not scenario.edges:
        return settings
    layout = layout_of(scenario)
    middle = layout.node_xy.mean(axis=0)
    if scenario.targets:
        middle = sum(map(layout.place, scenario.targets)) / len(scenario.targets)
    return {"depot": scenario.nodes[nearest_node(layout, middle)].id} | settings
