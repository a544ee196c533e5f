"""Reads what a file's columns say of each street: whether it counts, its direction, name, speed and level."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from planner import wording
from planner.importers import numbers
from planner.importers.chains import Traits
from planner.importers.columns import USUAL, Columns, called, text, tidy
from planner.importers.features import Feature, key
from planner.importers.linework.directions import CLOSED, read_directions
from planner.importers.osm import tags as rules
from planner.importers.summary import Summary

NAMES: tuple[str, ...] = (
    "name",
    "street_name",
    "streetname",
    "road_name",
    "roadname",
    "full_name",
    "fullname",
    "st_name",
    "label",
)
NAMES += ("street", "strasse", "nome", "nombre", "nom", "title")
OSM_IDS = ("osm_id", "osmid", "osm_way_id", "full_id")
# The tags that the rules read, by the keys of their columns. A Shapefile cuts names to ten letters.
TAGS = {
    form: tag
    for tag in (
        *("access", "vehicle", "motor_vehicle", "motorcar", "foot", "service", "area", "motorroad", "junction", "ref"),
        *("oneway:vehicle", "oneway:motor_vehicle", "oneway:motorcar", "maxspeed:forward", "maxspeed:backward"),
    )
    for form in {key(tag), key(tag)[:10] if ":" not in tag else key(tag)}
}
CLASSES = rules.WAYS | rules.OUT_OF_USE
OTHER_TAG = re.compile(r'"([^"]+)"=>"([^"]*)"')
NOT_SO = {"no", "n", "false", "f", "0", "nein", "non", "nao", "building_passage"}


class Street(NamedTuple):
    feature: Feature
    traits: Traits
    level: int
    backwards: bool
    """Whether traffic runs against the line."""
    told: bool
    """Whether the file says if it is one-way."""


class StreetFields:
    def __init__(self, columns: Columns, features: Sequence[Feature], network: rules.Network) -> None:
        self._columns, self._features, self._network = columns, features, network
        known = columns.layer.columns
        for feature in features if "other_tags" in known else ():
            for tag, cell in OTHER_TAG.findall(text(feature, "other_tags") or ""):
                known.setdefault(key(tag), tag)
                feature.fields.setdefault(key(tag), cell)
        self.from_osm = any(id in known for id in OSM_IDS) or (text(features[0], "id") or "").startswith("way/")
        tagged = [column for column in USUAL["road"] if column in known and self._holds_classes(column)]
        self._road = columns.find("road", (*tagged, *USUAL["road"][:-3]))
        self.tagged = self._road is not None and self._holds_classes(self._road)
        self._name = columns.find("name", NAMES)
        in_mph = None if "speed" in columns.given and not columns.given.get("speed_mph") else columns.find("speed_mph")
        self._speed = in_mph or columns.find("speed")
        self._in_mph = bool(in_mph) or "mph" in (self._speed or "")
        self._raised = {meaning: columns.find(meaning) for meaning in ("bridge", "tunnel", "level")}
        # A column such as "level" may as well rank the roads. Of true levels, the ground is the commonest.
        if (
            "level" not in columns.given
            and not self.tagged
            and 2 * sum(map(self._is_layered, features)) > len(features) + 1
        ):
            self._raised["level"] = None
        # Only in OpenStreetMap is a motorway drawn one carriageway at a time.
        self._implies_oneway = self.tagged and (self.from_osm or self._road in ("highway", "fclass"))
        self._tags = {column: tag for column, tag in TAGS.items() if column in known}
        self._bare_speeds, self._odd_speeds = False, 0

    def streets(self, summary: Summary) -> list[Street]:
        """Those of the network. The others are listed as left out."""
        on_foot, found = self._network == "walk", []
        ways = [None] * len(self._features) if on_foot else read_directions(self._columns, self._features, summary)
        for feature, way in zip(self._features, ways, strict=True):
            tags = {tag: said.lower() for column, tag in self._tags.items() if (said := _joined(feature, column))}
            tags |= {"oneway": way} if way else {}
            classes = self._classes(feature, self._road)
            if refusal := self._refusal(tags, classes):
                summary.leave_out(called(feature, self._name), refusal)
                continue
            direction = rules.direction(tags | {"highway": classes[0] if self._implies_oneway else ""}, self._network)
            traits = Traits(
                name=text(feature, self._name) or text(feature, "ref" if self.tagged else None),
                oneway=bool(direction),
                speed_kmh=None if on_foot else self._speed_kmh(feature, tags),
                road=(classes[0] or None) if self.tagged else text(feature, self._road),
                roundabout=rules.is_roundabout(tags) and not on_foot,
            )
            found.append(Street(feature, traits, self._level(feature, classes), direction == -1, way is not None))
        if raised := sum(street.level != 0 for street in found):
            summary.note(f"{wording.count(raised, 'line')} ran on a bridge, in a tunnel or on another level.")
        self._tell(any(ways) or any(street.traits.oneway for street in found), summary)
        return found

    def _tell(self, has_directions: bool, summary: Summary) -> None:
        if not has_directions and self._network != "walk" and not self._columns.layer.directed:
            summary.note("No one-ways are marked in it, so every street is two-way.")
        if self._bare_speeds:
            title = self._columns.title(self._speed)
            summary.note(f"Speed limits were read from the column {title!r}, as {'mph' if self._in_mph else 'km/h'}.")
        if self._odd_speeds:
            summary.note(f"{wording.count(self._odd_speeds, 'line')} gave no speed limit as a number, and have none.")
        if not self.tagged and self._network != "all":
            summary.note("It has no OpenStreetMap road classes, so no line was left out as a path or a private road.")

    def _refusal(self, tags: dict[str, str], classes: list[str]) -> str | None:
        if tags.get("oneway") == CLOSED:
            return "closed in both directions" if self._network == "drive" else None
        if not self.tagged:
            changing = self._network == "drive" and rules.direction(tags | {"highway": ""}, "drive") is None
            return "one-way in a direction that changes with the hour" if changing else None
        if self.from_osm and not classes[0]:
            return "not a highway"
        # A class of the file's own, such as "local", is no reason to lose a street.
        known = [road if road in CLASSES or self.from_osm else "road" for road in classes]
        return next(filter(None, (rules.refusal(tags | {"highway": road}, self._network) for road in known)), None)

    def _holds_classes(self, column: str) -> bool:
        said = [road for feature in self._features if (road := self._classes(feature, column)[0])]
        return 2 * sum(road in CLASSES for road in said) > len(said)

    @staticmethod
    def _classes(feature: Feature, column: str | None) -> list[str]:
        roads = (key(road).partition("_grade")[0] for road in (_joined(feature, column) or "").split(";"))
        return ["road" if road == "unknown" else road for road in roads]

    def _speed_kmh(self, feature: Feature, tags: dict[str, str]) -> float | None:
        said = _joined(feature, self._speed) or ""
        parts = [part.strip() for part in said.split(";")]
        bare = [part[-1:].isdigit() for part in parts]
        said = ";".join(part + " mph" * (is_bare and self._in_mph) for part, is_bare in zip(parts, bare, strict=True))
        speed = rules.speed_kmh(tags | {"maxspeed": said})
        self._bare_speeds |= bool(speed) and any(bare) and not self.from_osm
        self._odd_speeds += not speed and not self.from_osm and not re.fullmatch(r"0*( mph)?", said)
        return speed

    def _is_layered(self, feature: Feature) -> bool:
        """Whether its column of levels puts it off the ground."""
        return bool(rules.level({"layer": _joined(feature, self._raised["level"]) or ""}))

    def _level(self, feature: Feature, classes: list[str]) -> int:
        bridge, tunnel, layer = (_joined(feature, column) or "no" for column in self._raised.values())
        tags = {"layer": layer if re.fullmatch(r"[+-]?\d(;.*)?", layer) else ""}
        for tag, said in (("bridge", bridge), ("tunnel", tunnel)):
            if tag in classes or not {key(part) for part in said.split(";")} <= NOT_SO:
                tags[tag] = "yes"
        return rules.level(tags)


def _joined(feature: Feature, column: str | None) -> str | None:
    """A cell as text, and a list as OpenStreetMap writes several values."""
    cell = feature.fields.get(column or "")
    if isinstance(cell, list):
        return ";".join(filter(None, map(tidy, cell))) or None
    return None if numbers.is_blank(cell) or cell == "nan" else tidy(cell)
