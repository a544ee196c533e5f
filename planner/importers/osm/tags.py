"""What OpenStreetMap's tags mean for a patrol."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Literal

from planner.importers.measures import KMH_PER

Tags = Mapping[str, str]
Network = Literal["drive", "walk", "all"]
NETWORKS: tuple[Network, ...] = ("drive", "walk", "all")

MAIN_ROADS = {"motorway", "trunk", "primary", "secondary", "tertiary"}
ROADS = (
    MAIN_ROADS
    | {f"{road}_link" for road in MAIN_ROADS}
    | {"unclassified", "residential", "living_street", "service", "road"}
)
PATHS = {"footway", "path", "pedestrian", "steps", "track", "corridor", "bridleway"}
WAYS = ROADS | PATHS | {"cycleway", "busway", "bus_guideway"}
OUT_OF_USE = {"construction", "proposed", "planned", "abandoned", "razed", "platform", "raceway", "elevator"}
FORECOURTS = {"parking_aisle", "driveway", "drive-through", "emergency_access"}
# From the most specific key to the most general: the first that is present decides.
ACCESS_KEYS = {"drive": ("motorcar", "motor_vehicle", "vehicle", "access"), "walk": ("foot", "access")}
BARRED = {"no", "private", "agricultural", "forestry", "military", "emergency", "bus", "psv", "use_sidepath"}
WELCOME = {"yes", "designated", "permissive", "destination"}
SPEED = re.compile(r"(\d{1,3}(?:[.,]\d+)?) *(km/h|kmh|kph|mph|knots|)")
WALKING_KMH = 7.0

WATER = {
    ("natural", "water"),
    ("waterway", "riverbank"),
    ("waterway", "dock"),
    ("landuse", "reservoir"),
    ("landuse", "basin"),
}
GREEN = {
    "leisure": {"park", "garden", "pitch", "golf_course", "common", "playground", "recreation_ground"},
    "landuse": {"grass", "forest", "meadow", "cemetery", "village_green", "recreation_ground", "allotments"},
    "natural": {"wood", "scrub", "grassland"},
}
SCENERY_KEYS = frozenset(("building", "natural", "waterway", "landuse", "leisure"))


def refusal(tags: Tags, network: Network) -> str | None:
    """Why a way tagged `highway` is not part of this network, or None if it is."""
    road = tags["highway"]
    if road not in WAYS:
        return "not a street in use (planned, under construction, a platform or the like)"
    if tags.get("area") == "yes" and (network == "drive" or road != "pedestrian"):
        return "an area, not a street"
    if network == "all":
        return None
    key, access = next(
        ((key, _values(tags[key])) for key in ACCESS_KEYS[network] if key in tags), ("", frozenset[str]())
    )
    if access and access <= BARRED:
        return "private or closed by its access tags (the network 'all' keeps these)"
    invited = key != "access" and bool(access & WELCOME)
    if network == "walk":
        for_motors = road.startswith("motorway") or tags.get("motorroad") == "yes"
        return "not for people on foot" if (for_motors or road not in ROADS | PATHS) and not invited else None
    if road not in ROADS and not (invited and road in ("track", "pedestrian")):
        return "not for cars (the networks 'walk' and 'all' keep paths)"
    if tags.get("service") in FORECOURTS:
        return "a driveway or parking aisle (the network 'all' keeps these)"
    if direction(tags, network) is None:
        return "one-way in a direction that changes with the hour"
    return None


def direction(tags: Tags, network: Network) -> int | None:
    """1 along the way only, -1 against it only, 0 both ways, and None where it changes with the hour."""
    if network == "walk":
        return 0
    keys = ("oneway:motorcar", "oneway:motor_vehicle", "oneway:vehicle", "oneway")
    said = next((_values(tags[key]) for key in keys if key in tags), frozenset[str]())
    # Where the tag contradicts itself, the one-way reading never sends a crew against the traffic.
    if said & {"yes", "true", "1"}:
        return 1
    if said & {"-1", "reverse"}:
        return -1
    if "reversible" in said:
        return None
    if said & {"no", "false", "0", "alternating"}:
        return 0
    return int(is_roundabout(tags) or tags["highway"] in ("motorway", "motorway_link"))


def is_roundabout(tags: Tags) -> bool:
    return tags.get("junction") in ("roundabout", "circular")


def level(tags: Tags) -> int:
    """Above 0 for a bridge, below 0 for a tunnel. A passage through a building is on the ground."""
    layer = re.match(r"[+-]?\d{1,2}\b", tags.get("layer", ""))
    bridge, tunnel = (tags.get(key, "no") not in ("no", "building_passage") for key in ("bridge", "tunnel"))
    return (int(layer[0]) if layer else 0) or (1 if bridge else -1 if tunnel else 0)


def speed_kmh(tags: Tags) -> float | None:
    """The lowest limit that is given as a number."""
    return lowest_kmh(";".join(tags.get(key, "") for key in ("maxspeed", "maxspeed:forward", "maxspeed:backward")))


@lru_cache(maxsize=1024)
def lowest_kmh(text: str) -> float | None:
    said = _values(text)
    limits = [
        float(m[1].replace(",", ".")) * KMH_PER[m[2].replace("/", "") or "kmh"]
        for value in said
        if (m := SPEED.fullmatch(value))
    ]
    limits += [WALKING_KMH] if "walk" in said else []
    return min((round(limit, 6) for limit in limits if limit >= 1), default=None)


def name(tags: Tags) -> str | None:
    return tags.get("name") or tags.get("ref") or None


def is_scenery(tags: Tags) -> bool:
    return not SCENERY_KEYS.isdisjoint(tags)


def area_kind(tags: Tags) -> str | None:
    if tags.get("building", "no") != "no":
        return "building"
    if any(tags.get(key) == value for key, value in WATER):
        return "water"
    return "park" if any(tags.get(key) in values for key, values in GREEN.items()) else None


def is_watercourse(tags: Tags) -> bool:
    return tags.get("waterway") in ("river", "canal", "stream") and tags.get("tunnel", "no") == "no"


@lru_cache(maxsize=1024)
def _values(text: str) -> frozenset[str]:
    return frozenset(part.strip().lower() for part in text.split(";")) - {""}
