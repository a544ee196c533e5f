"""What solving and drawing leave behind: plans and rosters."""

from dataclasses import dataclass, field
from typing import Annotated

from pydantic import Field

from planner.scenario.items import Record
from planner.scenario.values import Figure, Flag, Id, Json, Number, Share, Text, Whole
from planner.version import FORMAT

# The fields that a solve finds, and that cannot be worked out again from the strategy.
FINDINGS = (
    "guards_bound",
    "missed_detections",
    "overlap",
    "normalised_overlap",
    "post_worth",
    "post_worth_at_best",
    "coordinations",
    "apparent_utility",
    "unwished",
    "alpha",
    "tradeoff",
)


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
    attacker_utility: Figure | None = None
    full_attacker_utility: Figure | None = None
    defender_utility: Figure | None = None
    longest_s: Figure | None = None
    bound: Figure | None = field(default=None, metadata={"always": True})
    guards_bound: Whole | None = None
    missed_detections: Share | None = None
    overlap: Number | None = None
    normalised_overlap: Number | None = None
    # What he would expect if he could strike only at step times.
    apparent_utility: Figure | None = None
    # By node: what he expects if the one guard waits there, and for posts not worked out, the least he does.
    post_worth: dict[Id, Number] | None = None
    post_worth_at_best: dict[Id, Number] | None = None
    # By kind of coordination, from the same posts: what he expects, and then the bound if there is one.
    coordinations: dict[Text, Annotated[tuple[Number, ...], Field(min_length=1, max_length=2)]] | None = None
    # By setting: the objective of a plan without that wish, and then its bound if there is one.
    unwished: dict[Text, Annotated[tuple[Number, ...], Field(min_length=1, max_length=2)]] | None = None
    entropy_rate: Number | None = None
    # Figures got by simulation.
    estimate: dict[Text, Figure] | Figure | None = None
    alpha: Number | None = None
    # By method, for each α that it tried: (α, entropy rate, expected maximum reward).
    tradeoff: dict[Text, tuple[tuple[Number, Number, Figure], ...]] | None = None
    # (seconds, objective, bound) as the solve went on; an entry from before the first bound has two numbers.
    history: tuple[tuple[Figure, ...], ...] = ()
    strategy: Json


@dataclass(frozen=True, slots=True, kw_only=True)
class Roster(Record):
    """Drawn days. Each has its `date`, what its mission's kind draws, and if it was drawn again, which `draw` it is."""

    format: Whole = field(default=FORMAT, metadata={"always": True})
    mission: Id
    fingerprint: Text
    parts: dict[str, Text] | None = None
    # A digest of the strategy. Solving again may give another one, with the same fingerprint.
    drawn_from: Text | None = None
    number: Whole
    seeded: Flag = False
    units: tuple[Text, ...] = ()
    days: tuple[Json, ...]
