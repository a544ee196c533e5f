"""The settings of vehicles that set out from a depot."""

from typing import Annotated

from planner.missions.settings import Ask, StreetSettings
from planner.network.layout import layout_of
from planner.network.snapping import nearest_node
from planner.scenario.model import Scenario
from planner.scenario.values import Id, Json, Units

OVERTIME_S = 1e-6


class DepotSettings(StreetSettings):
    depot: Annotated[Id, Ask("Depot", "Where every vehicle starts and ends its shift.", "id", "nodes")]
    vehicles: Annotated[Units, Ask("Vehicles", "How many vehicles drive in each shift.", "count")]


def starter(scenario: Scenario, **more: object) -> Json:
    settings: Json = {"vehicles": 2, **more, "speed_kmh": 30}
    if not scenario.edges:
        return settings
    layout = layout_of(scenario)
    middle = (layout.places(scenario.targets) if scenario.targets else layout.node_xy).mean(axis=0)
    return {"depot": scenario.nodes[nearest_node(layout, middle)].id} | settings
