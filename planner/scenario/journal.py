"""A file of edits, one line each, from which unsaved work can be rebuilt.

A line says only what differs from the line before, so that it can be written as part of the edit itself.
"""

import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from planner import files
from planner.errors import InputError, about
from planner.scenario.bulk import in_bulk
from planner.scenario.changes import sources
from planner.scenario.items import Record
from planner.scenario.memo import by_identity
from planner.scenario.model import GROUPS, Backdrop, Scenario
from planner.scenario.records import write_record
from planner.scenario.storage import read_scenario
from planner.scenario.values import Json
from planner.version import FORMAT

NOTHING = Scenario()
LISTS = (*GROUPS, "plans", "rosters")
NOTED: dict[str, Any] = {"saved": bool, "name": str | None, "path": str | None}

_encode = json.JSONEncoder(allow_nan=False, separators=(",", ":"), default=write_record).encode


@by_identity
def change_line(old: Scenario, new: Scenario) -> bytes:
    """Slow for a large change, such as an import, so a worker can do it ahead."""
    was, now = _lists(old), _lists(new)
    parts = [f'"{name}":[{",".join(_runs(was[name], now[name]))}]' for name in now if now[name] is not was[name]]
    empty: dict[str, Any] = dict.fromkeys(LISTS, ())
    top = {"format": FORMAT} | write_record(replace(new, backdrop=Backdrop(), **empty))
    top["backdrop"] = write_record(replace(new.backdrop, shapes=(), picture=None))
    return f'{{"top":{_encode(top)},"lists":{{{",".join(parts)}}}}}\n'.encode()


def note_line(note: Json) -> bytes:
    """The writer's own remarks, such as whether the work is saved."""
    return _encode({"note": note}).encode() + b"\n"


def last_note(path: Path) -> Json | None:
    note = None
    with path.open("rb") as file:
        for line in file:
            if line.startswith(b'{"note":') and line.endswith(b"\n"):
                note = line
    if note is None:
        return None
    with suppress(ValueError, RecursionError):
        found = json.loads(note)["note"]
        if isinstance(found, dict) and all(isinstance(found.get(name), kinds) for name, kinds in NOTED.items()):
            return found
    # The work itself may be whole, so it is still offered.
    return {"saved": False}


def replay(path: Path) -> Scenario:
    """The scenario after the last line that was written whole."""
    top: Json = {}
    lists: dict[str, list[Json]] = {}
    with about(path), in_bulk():
        try:
            for line in files.read_bytes(path).split(b"\n")[:-1]:
                change = json.loads(line)
                top = change.get("top", top)
                for name, runs in change.get("lists", {}).items():
                    old = lists.get(name, [])
                    lists[name] = [
                        one for run in runs for one in ([run] if isinstance(run, dict) else old[run[0] : run[1]])
                    ]
            backdrop = top["backdrop"] | {"shapes": lists.pop("shapes", []), "picture": None}
            for data, placing in zip(lists.pop("picture_data", []), lists.pop("picture", []), strict=True):
                backdrop["picture"] = placing | data
            raw = top | lists | {"backdrop": backdrop}
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
            raise InputError("the record of unsaved work is damaged") from error
        return read_scenario(raw)


def _lists(scenario: Scenario) -> dict[str, tuple[Any, ...]]:
    # A picture's bytes go apart, so that moving it does not write them again.
    picture = scenario.backdrop.picture
    return {name: getattr(scenario, name) for name in LISTS} | {
        "shapes": scenario.backdrop.shapes,
        "picture": (replace(picture, data=""),) if picture else (),
        "picture_data": (picture.data,) if picture else (),
    }


def _runs(old: tuple[Any, ...], new: tuple[Any, ...]) -> list[str]:
    """Each new entry in full, and each stretch of old ones as [first, after last]."""
    was = sources(old, new)
    starts = np.flatnonzero((was < 0) | (np.diff(was, prepend=-2) != 1) | (np.roll(was, 1) < 0)).tolist()
    return [
        f"[{was[start]},{was[start] + end - start}]" if was[start] >= 0 else _entry(new[start])
        for start, end in zip(starts, [*starts[1:], len(new)], strict=False)
    ]


def _entry(entry: Record | str) -> str:
    return _encode(write_record(entry) if isinstance(entry, Record) else {"data": entry})
