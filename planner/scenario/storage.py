"""The JSON files of scenarios, plans and rosters."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from planner import files, limits
from planner.errors import InputError, about
from planner.files import PathLike
from planner.scenario.bulk import in_bulk
from planner.scenario.items import Picture, Record, Shape
from planner.scenario.model import GROUPS, Anchor, Backdrop, Scenario, TourStep
from planner.scenario.records import R, check_json, read_record, write_record
from planner.scenario.results import Plan, Roster
from planner.scenario.validity import check_size, validate
from planner.scenario.values import Json
from planner.version import FORMAT

_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, separators=(",", ":")).encode


def load(path: PathLike) -> Scenario:
    """Reads and validates a scenario file."""
    with about(Path(path)), in_bulk():
        return read_scenario(files.read_json(Path(path), limits.ITEMS))


def save(scenario: Scenario, path: PathLike) -> None:
    """Writes a scenario file atomically."""
    _write(Path(path), scenario_text(scenario))


def scenario_text(scenario: Scenario) -> str:
    return _text({"format": FORMAT} | write_record(scenario)) + "\n"


def load_plan(path: PathLike) -> Plan:
    """Reads a plan file. Whether it suits a scenario is checked where it is used."""
    with about(Path(path)):
        return _read_result(Plan, files.read_json(Path(path)))


def save_plan(plan: Plan, path: PathLike) -> None:
    """Writes a plan file atomically."""
    _write(Path(path), _text(write_record(plan)) + "\n")


def load_roster(path: Path) -> Roster:
    with about(path):
        return _read_result(Roster, files.read_json(path))


def save_roster(roster: Roster, path: Path) -> None:
    _write(path, _text(write_record(roster)) + "\n")


def _write(path: Path, text: str) -> None:
    """A file that could not be opened must not take the place of one that can."""
    with about(path):
        limits.FILE.check(len(text) if text.isascii() else len(text.encode("utf-8", "backslashreplace")))
    files.write_text(path, text)


def read_scenario(raw: object) -> Scenario:
    top = dict(_checked_format(raw, "scenario"))
    del top["format"]
    lists: Json = {}
    for group, (cls, noun) in GROUPS.items():
        lists[group] = _read_list(cls, top.pop(group, None), group, noun)
    lists["tour"] = _read_list(TourStep, top.pop("tour", None), "tour", "tour step")
    for group, result in (("plans", Plan), ("rosters", Roster)):
        with about(group):
            lists[group] = tuple(_read_result(result, entry) for entry in _entries(top.pop(group, None), group))
    with about("backdrop"):
        backdrop = _read_backdrop(top.pop("backdrop", None) or {})
    with about("anchor"):
        anchor = None if (given := top.pop("anchor", None)) is None else read_record(Anchor, given)
    scenario = replace(read_record(Scenario, top), backdrop=backdrop, anchor=anchor, **lists)
    validate(scenario)
    return scenario


def _checked_format(raw: object, noun: str) -> Json:
    if not isinstance(raw, dict) or raw.get("format") is None:
        hint = "" if noun != "scenario" else " A map or a list of places is brought in by importing it."
        raise InputError(f'this is not a Watchbill {noun}: it has no "format" field.{hint}')
    found = "plan" if "strategy" in raw else "roster" if "days" in raw else "scenario"
    if found != noun and ("mission" in raw or "missions" in raw):
        raise InputError(f"this is a {found}, but a {noun} is needed here")
    if type(raw["format"]) not in (int, float) or raw["format"] < 1 or raw["format"] % 1:
        raise InputError(f"format must be a whole number such as {FORMAT}, not {raw['format']!r}")
    if raw["format"] > FORMAT:
        raise InputError(f"format {raw['format']} comes from a newer Watchbill; this one reads format {FORMAT}")
    return raw


def _entries(raw: object, group: str) -> list[Any]:
    if raw is None:
        return []
    if not isinstance(raw, list):
        raise InputError(f"{group} must be a list")
    check_size(group, len(raw))
    return raw


def _read_list(cls: type[R], raw: object, group: str, noun: str) -> tuple[R, ...]:
    records = []
    for number, entry in enumerate(_entries(raw, group), 1):
        try:
            records.append(read_record(cls, entry))
        except InputError as error:
            id = entry.get("id") if isinstance(entry, dict) else None
            which = repr(id) if id and isinstance(id, str) else f"number {number}"
            raise InputError(f"{noun} {which}: {error}") from error
    return tuple(records)


def _read_backdrop(raw: object) -> Backdrop:
    if not isinstance(raw, dict):
        raise InputError("it must be an object")
    shapes = _read_list(Shape, raw.get("shapes"), "shapes", "shape")
    with about("picture"):
        picture = None if raw.get("picture") is None else read_record(Picture, raw["picture"])
    return replace(read_record(Backdrop, raw | {"shapes": None, "picture": None}), shapes=shapes, picture=picture)


def _read_result(cls: type[R], raw: object) -> R:
    top = _checked_format(raw, cls.__name__.lower())
    # As deep as it would lie in its scenario, where the window keeps it.
    check_json(top, level=cls.LEVEL)
    if isinstance(result := read_record(cls, top), Roster):
        limits.DAYS.check(len(result.days))
    return result


def _text(value: object, levels: int = 2) -> str:
    """JSON with one item on each line, which reads and compares well."""
    if isinstance(value, Plan | Backdrop):
        return _text(write_record(value))
    if isinstance(value, Record):
        return _encode(write_record(value))
    if isinstance(value, dict) and value and levels:
        pairs = (f"{_encode(key)}:{_text(inner, levels - 1)}" for key, inner in value.items())
        return "{\n" + ",\n".join(pairs) + "\n}"
    if isinstance(value, list | tuple) and value and isinstance(value[0], Record | dict):
        return "[\n" + ",\n".join(_text(inner, 0) for inner in value) + "\n]"
    return _encode(value)
