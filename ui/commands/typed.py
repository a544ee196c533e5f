"""Reads SETTING=VALUE words by what each setting holds, so that `depot=12` is an id and `vehicles=12` a number."""

import json
import math
from collections.abc import Iterable
from contextlib import suppress

from planner.errors import InputError, about
from planner.importers.clocks import clock, typed_seconds
from planner.importers.measures import measure, shares
from planner.missions.registry import KINDS
from planner.missions.settings import Ask
from planner.network.layout import layout_of
from planner.network.snapping import nearest_node
from planner.scenario.model import Scenario
from planner.scenario.values import CLOCK, Json

FAR_M = 1000
# A number may carry another unit, as in 27kn or 2h.
UNITS = {"speed": "km/h", "boat_speed": "km/h", "metres": "m", "seconds": "s", "minutes": "s", "hours": "s"}


def pairs(words: Iterable[str]) -> dict[str, str]:
    for word in words:
        if "=" not in word:
            raise InputError(f"{word!r} should be written as NAME=VALUE")
    return {name.strip(): text.strip() for name, _, text in (word.partition("=") for word in words)}


def json_or_text(text: str) -> object:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return text


def typed_settings(scenario: Scenario, id: str, kind: str | None, words: Iterable[str]) -> Json:
    kind = kind or next((mission.kind for mission in scenario.missions if mission.id == id), "")
    asks = KINDS[kind].settings.asks() if kind in KINDS else {}
    settings = {}
    for name, text in pairs(words).items():
        if name in ("kind", "id"):
            raise InputError(f"{name} is not a setting. Write: watchbill mission SCENARIO ID --kind KIND")
        with about(f"mission {id!r}: {name}"):
            settings[name] = None if text in ("", "null") else _value(scenario, asks.get(name), text)
    return settings


def _value(scenario: Scenario, ask: Ask | None, text: str) -> object:
    parsed = json_or_text(text)
    if ask and ask.input in ("clock", "day_clock") and not CLOCK.fullmatch(text):
        with suppress(InputError):
            return clock(typed_seconds(text))
    if ask is None or ask.input in ("text", "choice", "clock", "day_clock", "id"):
        text = parsed if isinstance(parsed, str) else text
        return _node(scenario, text) if ask and ask.group == "nodes" else text
    if ask.input == "places":
        parts = parsed if isinstance(parsed, list) else text.strip("[]").split(";" if ";" in text else ",")
        return [_node(scenario, str(part).strip()) for part in parts if part != ""]
    if ask.input == "ids" and not isinstance(parsed, list):
        return [id.strip() for id in text.strip("[]").split(",")]
    if ask.input == "chances" and isinstance(parsed, str) and not text.startswith("{"):
        return {
            id.strip(): json_or_text(chance) for id, _, chance in (part.rpartition(":") for part in text.split(","))
        }
    if ask.input == "shares" and not isinstance(parsed, list):
        return shares(text)
    if ask.input in UNITS and isinstance(parsed, str):
        with suppress(ValueError):
            return round(measure(parsed, UNITS[ask.input]), 6)
    return parsed


def _node(scenario: Scenario, text: str) -> str:
    layout = layout_of(scenario)
    if text in layout.node_index:
        return text
    named = {node.id for node in scenario.nodes if node.name == text}
    named = named or {target.node for target in scenario.targets if target.node and text in (target.id, target.name)}
    if len(named) > 1:
        raise InputError(f"{len(named)} places are called {text!r}. Give a node's id, or x,y.")
    with suppress(ValueError):
        x, y = map(float, text.split(","))
        if not named and scenario.nodes:
            point = layout.plane.to_metres([x, y])[0]
            node = nearest_node(layout, point)
            if not math.dist(point, layout.node_xy[node]) <= FAR_M:
                order = ", longitude first" if scenario.on_globe else ""
                raise InputError(f"there is no junction within {FAR_M} m of {text}. Give x,y{order}.")
            return scenario.nodes[node].id
    return named.pop() if named else text
