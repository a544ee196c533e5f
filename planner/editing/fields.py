"""The fields of items that the inspector and the tables show, and their values as text."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from planner.arrays import Floats
from planner.editing.growth import growth_of
from planner.editing.timetables import share_text, timetable_text
from planner.network.layout import layout_of
from planner.network.sensing import sensor_marks, sensor_weights
from planner.scenario.items import Edge, Ferry, Item, Lane, Node, Sensor, Target
from planner.scenario.model import Scenario


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    help: str
    input: Literal["text", "number", "flag"] = "text"
    unit: str = ""
    inspected: bool = True
    """Whether the inspector shows it, as well as the table."""

    @property
    def title(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


NAME = Field("name", "Name", "What the map and the sheets call it.")
LANDINGS = ("start", "end")
FIELDS: dict[str, tuple[Field, ...]] = {
    "nodes": (NAME, Field("dead_end", "Dead end", "It is not meant to join the street beside it.", "flag")),
    "edges": (
        NAME,
        Field(
            "speed_kmh", "Limit", "The speed limit. Patrols keep to the lower of this and their own.", "number", "km/h"
        ),
        Field("length_m", "Length", "Leave it empty to go by the drawn line.", "number", "m"),
        Field("oneway", "One-way", "Only along its arrow. Reverse turns it round.", "flag"),
        Field("bridge", "Bridge or tunnel", "It passes over or under other streets without joining them.", "flag"),
    ),
    "targets": (
        NAME,
        Field(
            "value",
            "Value",
            "What a successful attack here gains, in a unit of your choice. Use one for all.",
            "number",
        ),
        Field("attack_time_s", "Attack time", "How long an attack here takes.", "number", "s"),
        Field(
            "attacker_penalty", "Penalty", "What an attacker loses if he is caught here, in the same unit.", "number"
        ),
        Field("defender_loss", "Your loss", "What a successful attack costs you. Empty, it follows Value.", "number"),
        Field("defender_reward", "Your reward", "What catching him gains you. Empty, it follows Penalty.", "number"),
        Field("instructions", "Note", "Instructions to print at this checkpoint on the crew's sheet."),
        Field(
            "loss_rate",
            "Loss",
            "For a roving guard, what minute t of an attack costs: steady (Value), growing, fast-growing, or the terms "
            "of a + b·t + c·t² as a; b; c. It keeps in proportion when Value is changed.",
        ),
    ),
    "sensors": (
        NAME,
        Field("radius_m", "Radius", "It watches every target within this circle.", "number", "m"),
        Field(
            "targets",
            "Targets",
            "The targets that raise it, each with a weight if not 1: Fuel; Gate: 2",
            inspected=False,
        ),
    ),
    "lanes": (
        NAME,
        Field("start", "Starts at", "The name of the landing at its start, for sheets and timetables."),
        Field("end", "Ends at", "The name of the landing that its arrow points to."),
    ),
    "ferries": (
        NAME,
        Field("lane", "Lane", "The name of the lane that it sails."),
        Field("value", "Value", "What an attack on it gains: a number, or values along the lane: start 5; end 10"),
        Field("vessel", "Vessel", "Ferries with the same vessel are one ship."),
        Field("timetable", "Timetable", "Where it is at each time: 07:00 start; 07:25 end", inspected=False),
    ),
}


def fields_of(scenario: Scenario, group: str) -> tuple[Field, ...]:
    """With the two of its place, where it has one."""
    if group not in ("nodes", "targets", "sensors"):
        return FIELDS[group]
    labels, unit = (("Longitude", "Latitude"), "") if scenario.on_globe else (("X", "Y"), "m")
    place = (
        Field(key, label, "Where it is.", "number", unit, group == "nodes")
        for key, label in zip("xy", labels, strict=True)
    )
    return (*FIELDS[group], *place)


def number_text(value: float) -> str:
    return f"{value + 0.0:.10g}"


class Reading:
    """Reads the fields of one scenario's items."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario

    def value(self, item: Item, key: str) -> Any:
        """Text, a number, a flag, or None where it is unset."""
        if key in ("x", "y"):
            return round(self._place(item)["xy".index(key)], 7 if self.scenario.on_globe else 2)
        if isinstance(item, Sensor) and key == "targets":
            names, weights = self.names["targets"], item.targets or sensor_weights(self.scenario)[item.id]
            return "; ".join(names[id] + ("" if w == 1 else f": {number_text(w)}") for id, w in weights.items())
        if isinstance(item, Target) and key == "loss_rate":
            return item.loss_rate and (growth_of(item) or "; ".join(map(number_text, item.loss_rate)))
        if isinstance(item, Lane) and key in LANDINGS:
            return (item.landings or ("", ""))[LANDINGS.index(key)] or None
        if isinstance(item, Ferry) and key == "lane":
            return self.names["lanes"][item.lane]
        if isinstance(item, Ferry) and key == "timetable":
            return timetable_text(item.timetable)
        if isinstance(item, Ferry) and key == "value" and isinstance(item.value, tuple):
            return "; ".join(f"{share_text(share)} {number_text(worth)}" for share, worth in item.value)
        return getattr(item, key)

    def text(self, item: Item, key: str) -> str:
        value = self.value(item, key)
        if isinstance(value, bool):
            return "yes" if value else "no"
        return "" if value is None else value if isinstance(value, str) else number_text(value)

    def default(self, item: Item, key: str) -> str:
        """What an empty field stands for."""
        if key == "name":
            return "" if isinstance(item, Node | Edge) else item.id
        if isinstance(item, Edge) and key == "length_m":
            layout = layout_of(self.scenario)
            return f"{layout.drawn_m[layout.edge_index[item.id]]:.1f}"
        if isinstance(item, Target) and key in ("defender_loss", "defender_reward"):
            return number_text(item.value if key == "defender_loss" else item.attacker_penalty)
        return "steady" if key == "loss_rate" else ""

    @cached_property
    def names(self) -> dict[str, dict[str, str]]:
        """For targets and lanes, by id: the name, or the id where the name would not tell which is meant."""
        found = {}
        for group in ("targets", "lanes"):
            items = getattr(self.scenario, group)
            uses = Counter(item.label.casefold() for item in items)
            found[group] = {
                i.id: i.label if uses[i.label.casefold()] == 1 and ";" not in i.label else i.id for i in items
            }
        return found

    def _place(self, item: Item) -> tuple[float, float]:
        if isinstance(item, Node):
            return item.x, item.y
        return self._sensors[item.id] if isinstance(item, Sensor) else self._targets[item.id]

    @cached_property
    def _targets(self) -> dict[str, tuple[float, float]]:
        targets = self.scenario.targets
        return self._stored([target.id for target in targets], layout_of(self.scenario).places(targets))

    @cached_property
    def _sensors(self) -> dict[str, tuple[float, float]]:
        marks = sensor_marks(layout_of(self.scenario), self.scenario.targets, self.scenario.sensors)
        return self._stored(list(marks), list(marks.values()))

    def _stored(self, ids: list[str], points: Floats | list[Floats]) -> dict[str, tuple[float, float]]:
        return dict(zip(ids, layout_of(self.scenario).plane.stored(points), strict=True))
