"""Turns JSON objects into records and back, keeping the fields that this version does not know."""

import dataclasses
import difflib
import json
import math
from functools import cache
from typing import Any, TypeVar, cast

from pydantic import TypeAdapter, ValidationError

from planner import limits
from planner.errors import InputError
from planner.scenario.items import Record
from planner.scenario.values import Json

R = TypeVar("R", bound=Record)

RULES = {
    "finite_number": "must be a finite number",
    "float_type": "must be a number",
    "int_type": "must be a whole number",
    "string_type": "must be text",
    "string_unicode": "must be text with no broken characters",
    "string_too_short": "must not be empty",
    "bool_type": "must be true or false",
    "tuple_type": "must be a list",
    "dict_type": "must be an object",
    "greater_than": "must be above {gt:g}",
    "greater_than_equal": "must be at least {ge:g}",
    "less_than_equal": "must be at most {le:g}",
    "too_short": "must have at least {min_length} entries",
    "too_long": "must have at most {max_length} entries",
    "literal_error": "must be {expected}",
    "value_error": "{error}",
}


@cache
def fields_by_key(cls: type[Record]) -> dict[str, dataclasses.Field[Any]]:
    """The fields by their names in the file."""
    return {f.metadata.get("key", f.name): f for f in dataclasses.fields(cls) if f.name != "extra"}


@cache
def _adapter(cls: type[Record]) -> TypeAdapter[Any]:
    return TypeAdapter(cls)


def read_record(cls: type[R], raw: object) -> R:
    if not isinstance(raw, dict):
        raise InputError(f"it must be an object, not {_shown(raw)}")
    fields = fields_by_key(cast(type, cls))
    values = {fields[key].name: value for key, value in raw.items() if key in fields and value is not None}
    if len(values) < len(raw):
        values["extra"] = {key: value for key, value in raw.items() if key not in fields} or None
        check_json(values["extra"], level=cls.LEVEL)
    try:
        record: R = _adapter(cast(type, cls)).validate_python(values)
    except ValidationError as error:
        raise InputError(explain(error, {f.name: key for key, f in fields.items()})) from error
    return record


def write_record(record: Record) -> Json:
    """The record's JSON object, without the fields that are unset."""
    raw = {}
    for key, field in fields_by_key(cast(type, type(record))).items():
        value = getattr(record, field.name)
        if value != field.default or "always" in field.metadata:
            raw[key] = value
    return raw | record.extra if record.extra else raw


def likely_meant(cls: type, unknown: str) -> str | None:
    """The field of which an unknown one looks like a misspelling."""
    return next(iter(difflib.get_close_matches(unknown.lower(), fields_by_key(cls), n=1, cutoff=0.85)), None)


def explain(error: ValidationError, keys: dict[str, str] | None = None) -> str:
    """The first thing that is wrong, as 'field must be …, not …'."""
    first = error.errors()[0]
    if not first["loc"]:
        return first["msg"].removeprefix("Value error, ")
    name, *inner = (part for part in first["loc"] if not str(part).startswith(" "))
    place = (keys or {}).get(str(name), str(name)) + "".join(f"[{part!r}]" for part in inner)
    if first["type"] == "missing":
        return f"{place} is missing"
    given = first["input"]
    kind = "finite_number" if isinstance(given, float) and not math.isfinite(given) else first["type"]
    rule = RULES[kind].format(**first.get("ctx", {})) if kind in RULES else f"is wrong ({first['msg']})"
    return f"{place} {rule}, not {_shown(given)}"


def check_json(value: object, place: str = "", level: int = 1) -> None:
    """Free-form values must also be finite, and shallow enough to be read again from this level of a file."""
    if level > limits.DEPTH.most and isinstance(value, dict | list | tuple):
        raise InputError(f"{place[:40]}…: {limits.DEPTH.error()}")
    if isinstance(value, float) and not math.isfinite(value):
        raise InputError(f"{place} must be a finite number, not {_shown(value)}")
    if isinstance(value, dict):
        for key, inner in value.items():
            check_json(inner, f"{place}[{key!r}]" if place else key, level + 1)
    elif isinstance(value, list | tuple) and set(map(type, value)) != {str}:
        for index, inner in enumerate(value):
            check_json(inner, f"{place}[{index}]", level + 1)


def _shown(value: object) -> str:
    text = json.dumps(value, ensure_ascii=False, default=str)
    return text if len(text) <= 60 else text[:59] + "…"
