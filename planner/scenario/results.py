"""What solving and drawing leave behind: plans and rosters."""

from dataclasses import dataclass, field

from planner.scenario.items import Record
from planner.scenario.values import Flag, Id, Json, Number, Text, Whole
from planner.version import FORMAT


@dataclass(frozen=True, slots=True, kw_only=True)
class Plan(Record):
    format: Whole = field(default=FORMAT, metadata={"always": True})
    mission: Id
    kind: Id
    method: Text | None = None
    version: Text | None = None
    fingerprint: Text | None = None
    parts: dict[str, Text] | None = None
    plane: Text | None = None
    attacker_utility: Number | None = None
    defender_utility: Number | None = None
    bound: Number | None = field(default=None, metadata={"always": True})
    # (seconds, objective, bound) as the solve went on; an entry from before the first bound has two numbers.
    history: tuple[tuple[Number, ...], ...] = ()
    strategy: Json


@dataclass(frozen=True, slots=True, kw_only=True)
class Roster(Record):
    """Drawn days. Each is `{"date": "YYYY-MM-DD", "routes": [one route per unit]}`."""

    format: Whole = field(default=FORMAT, metadata={"always": True})
    mission: Id
    fingerprint: Text
    number: Whole
    seeded: Flag = False
    days: tuple[Json, ...]
