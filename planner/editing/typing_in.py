"""Changes items by what was typed or pasted into their fields. All of it is taken, or none."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from planner import wording
from planner.arrays import Floats
from planner.editing import adding, growth, timetables
from planner.editing.fields import LANDINGS, Field, Reading, fields_of
from planner.editing.moving import moved_nodes
from planner.editing.selection import items_of
from planner.errors import InputError, about
from planner.importers import numbers
from planner.importers.clocks import typed_share
from planner.importers.measures import measure
from planner.importers.placing import JUNCTION_M, WITHIN_M
from planner.network.layout import layout_of
from planner.network.sensing import sensor_points, sensor_weights
from planner.network.snapping import Spot, snap_far
from planner.network.splitting import split_at
from planner.scenario import edits
from planner.scenario.items import Item, Sensor
from planner.scenario.lanes import landings_of, with_landings
from planner.scenario.model import GROUPS, WORDS, Scenario
from planner.scenario.records import read_record, write_record
from planner.scenario.validity import item_faults
from planner.scenario.values import LARGEST, Json

ALIKE_M = 0.05
DRAWN_ONLY = ("nodes", "edges", "lanes")


class Row(NamedTuple):
    id: str | None
    """None for a new item."""
    texts: dict[str, str]
    where: str = ""
    """What a message calls it, if not by its item's name."""


def typed_in(
    scenario: Scenario, group: str, rows: Sequence[Row], decimal_mark: str | None = None
) -> tuple[Scenario, list[str]]:
    """(the site, each row's id). Text that is the same as what a field shows leaves that field as it is."""
    typist = _Typist(scenario, group, decimal_mark)
    old = {item.id: item for item in items_of(scenario, group, (row.id for row in rows if row.id))}
    spare = edits.fresh_ids(
        adding.PREFIXES[group], {item.id for item in getattr(scenario, group)} if len(old) < len(rows) else ()
    )
    items, places = [], dict[str, Any]()
    for row in rows:
        item = old[row.id] if row.id else None
        with about(row.where or (item.label if item else "")):
            changed, place = typist.changed(item, row.id or next(spare), row.texts)
            items.append(changed)
            if place is not None:
                places[changed.id] = typist.on_street(place, item) if group == "targets" else place
    if group == "targets" and places:
        scenario, items = _placed(scenario, items, places)
    scenario = edits.put(scenario, group, *(item for item in items if item is not old.get(item.id)))
    if group == "lanes":
        scenario = _sharing_names(scenario, old, items)
    return moved_nodes(scenario, places) if group == "nodes" and places else scenario, [item.id for item in items]


def _sharing_names(scenario: Scenario, old: dict[str, Any], lanes: list[Any]) -> Scenario:
    """A landing that was renamed on one lane is renamed on all that meet there."""
    names = dict(end for lane in lanes for end in landings_of(lane) if end not in landings_of(old[lane.id]))
    return edits.put(scenario, "lanes", *(with_landings(lane, names) for lane in scenario.lanes)) if names else scenario


def _placed(scenario: Scenario, targets: list[Any], places: dict[str, Any]) -> tuple[Scenario, list[Any]]:
    spots = {id: place for id, place in places.items() if isinstance(place, Spot)}
    scenario, nodes = split_at(scenario, list(spots.values()))
    fields = places | {id: {"node": node, "edge": None} for id, node in zip(spots, nodes, strict=True)}
    return scenario, [replace(target, **fields[target.id]) if target.id in fields else target for target in targets]


class _Typist:
    def __init__(self, scenario: Scenario, group: str, decimal_mark: str | None) -> None:
        self._scenario, self._group, self._mark = scenario, group, decimal_mark
        self._reading, self._layout = Reading(scenario), layout_of(scenario)
        self._fields = {field.key: field for field in fields_of(scenario, group)}
        self._ids: dict[str, dict[str, set[str]]] = {}
        self._usual_value = adding.usual_value(scenario) if group == "targets" else adding.FIRST_VALUE

    def changed(self, item: Any, id: str, texts: dict[str, str]) -> tuple[Item, Floats | None]:
        """(the item, or a new one for None; its new place in metres, if the caller has to move it there)."""
        texts = {key: text.strip() for key, text in texts.items()}
        texts = {k: text for k, text in texts.items() if text != (self._reading.text(item, k).strip() if item else "")}
        if item and not texts:
            return item, None
        if item is None and self._group in DRAWN_ONLY:
            raise InputError(f"there is no such {WORDS[self._group][0]}, and a new one must be drawn on the map")
        values = {key: self._parsed(self._fields[key], text) for key, text in texts.items()}
        place = self._place(item, values)
        raw = write_record(item) if item else {"id": id}
        if self._group == "sensors":
            values = self._sensor_values(item, values, place)
        elif self._group == "lanes":
            names = [values.pop(key, self._reading.value(item, key)) or "" for key in LANDINGS]
            values["landings"] = names if any(names) else None
        elif item is None and self._group == "targets":
            # The caller puts it on its street.
            raw |= {"value": self._usual_value, "node": "?"}
        elif item is None:
            raw |= {"value": self._usual_value} | (
                {"lane": self._scenario.lanes[0].id} if len(self._scenario.lanes) == 1 else {}
            )
        if self._group == "targets":
            values = self._with_loss(raw, values)
        try:
            made = read_record(GROUPS[self._group][0], raw | values)
            for fault in item_faults(made):
                raise InputError(fault)
        except InputError as error:
            raise InputError(self._in_words(str(error))) from error
        return made, None if self._group == "sensors" else place

    def on_street(self, point: Floats, target: Any) -> Spot | Json:
        """A place to split a street at, or the target's fields if there is no need."""
        whole_street = target is not None and target.edge is not None
        found = snap_far(self._layout, point, ALIKE_M if whole_street else JUNCTION_M, WITHIN_M)
        if found.node is not None:
            return {"node": self._layout.nodes[found.node].id, "edge": None}
        if found.spot is None:
            raise InputError(f"there is no street within {WITHIN_M:g} m of that place")
        return {"edge": self._layout.edges[found.spot.edge].id} if whole_street else found.spot

    def _with_loss(self, raw: Json, values: Json) -> Json:
        """A loss keeps in proportion to the value, unless it is typed too."""
        value = values.get("value") or raw["value"]
        if "loss_rate" not in values and "value" in values and "loss_rate" in raw:
            return values | {"loss_rate": growth.scaled(raw["loss_rate"], value / raw["value"])}
        if (text := values.get("loss_rate")) is None:
            return values
        if (name := text.casefold().replace(" ", "-")) in growth.GROWTHS:
            return values | {"loss_rate": growth.rate_for(name, value)}
        try:
            terms = [self._number(self._fields["loss_rate"], term.strip()) or 0 for term in text.split(";")]
        except InputError as error:
            raise InputError(f"{error}. Write {', '.join(growth.GROWTHS)}, or numbers such as 2; 0.5") from error
        return values | {"loss_rate": terms}

    def _in_words(self, message: str) -> str:
        for key, field in self._fields.items():
            message = message.replace(key, field.label.lower()) if "_" in key else message
        return message

    def _place(self, item: Any, values: Json) -> Floats | None:
        if not values.keys() & {"x", "y"}:
            if item is None and self._group == "targets":
                raise InputError(f"a new target needs its {self._fields['x'].label} and {self._fields['y'].label}")
            return None
        x, y = (values.pop(key) if key in values else item and self._reading.value(item, key) for key in "xy")
        if x is None or y is None:
            raise InputError(f"a place needs both {self._fields['x'].label} and {self._fields['y'].label}")
        if self._scenario.on_globe and (abs(x) > 180 or abs(y) > 90):
            raise InputError(f"({x:g}, {y:g}) is no longitude and latitude")
        if max(abs(x), abs(y)) > LARGEST:
            raise InputError(f"({x:g}, {y:g}) is too far out")
        return np.array(self._layout.plane.to_metres([x, y])[0])

    def _sensor_values(self, sensor: Sensor | None, values: Json, place: Floats | None) -> Json:
        """A radius makes it a circle, and a list of targets a list."""
        plane = self._layout.plane
        if values.get("radius_m") is not None:
            values |= {"targets": None, "area": None}
        elif "targets" in values or "radius_m" in values:
            listed = values["targets"] if "targets" in values else sensor and sensor_weights(self._scenario)[sensor.id]
            values |= {"targets": listed or {}, "radius_m": None, "area": None}
        elif sensor is None:
            raise InputError("a new sensor needs a radius and a place, or its targets")
        if sensor and sensor.area and "area" not in values:
            corners = sensor_points(self._layout, sensor)
            return values if place is None else values | {"area": plane.stored(corners - corners.mean(axis=0) + place)}
        if place is not None:
            values["x"], values["y"] = plane.stored(place)[0]
        elif sensor and sensor.x is None and values.get("radius_m") is not None:
            values["x"], values["y"] = (self._reading.value(sensor, key) for key in "xy")
        return values

    def _parsed(self, field: Field, text: str) -> Any:
        if field.input == "flag":
            return text == "yes"
        if not text:
            return None
        if field.key == "timetable":
            return timetables.typed_timetable(text)
        if field.key == "lane":
            return self._id("lanes", text)
        if field.key == "targets":
            return dict(map(self._weighted, filter(None, map(str.strip, text.split(";")))))
        if (
            field.key == "value"
            and self._group == "ferries"
            and any(word in text for word in (";", "%", "start", "end"))
        ):
            pairs = [part.strip().rpartition(" ") for part in text.split(";") if part.strip()]
            return tuple((typed_share(share), self._number(field, worth)) for share, _, worth in pairs)
        return self._number(field, text) if field.input == "number" or field.key == "value" else text

    def _number(self, field: Field, text: str) -> float | None:
        try:
            if field.key in ("x", "y") and self._scenario.on_globe:
                return numbers.degrees(text)
            return None if numbers.is_blank(text) else measure(text, field.unit, self._mark)
        except ValueError as error:
            raise InputError(f"{field.label.lower()} {text!r} {error}") from error

    def _weighted(self, text: str) -> tuple[str, float | None]:
        name, colon, weight = text.rpartition(":")
        if not colon or text.casefold() in self._known("targets"):
            return self._id("targets", text), 1.0
        return self._id("targets", name.strip()), self._number(Field("", "Weight", ""), weight.strip())

    def _id(self, group: str, name: str) -> str:
        ids, (noun, plural) = self._known(group).get(name.casefold(), set()), WORDS[group]
        if len(ids) > 1 and name not in ids:
            raise InputError(
                f"{len(ids)} {plural} are called {name!r}. Rename one, or write its id: {wording.some(sorted(ids))}."
            )
        if not ids:
            names = [item.label for item in getattr(self._scenario, group)]
            raise InputError(
                f"there is no {noun} {name!r}. {wording.choices(name, names) if names else 'Draw it first.'}"
            )
        return name if len(ids) > 1 else next(iter(ids))

    def _known(self, group: str) -> dict[str, set[str]]:
        if group not in self._ids:
            names = defaultdict(set)
            for item in getattr(self._scenario, group):
                names[item.label.casefold()].add(item.id)
            self._ids[group] = {item.id.casefold(): {item.id} for item in getattr(self._scenario, group)} | names
        return self._ids[group]
