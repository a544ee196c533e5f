"""What a site is made of. The fields are those of the file; docs/files.md gives their meanings."""

from dataclasses import dataclass, field
from typing import Annotated, ClassVar, NamedTuple

from pydantic import Discriminator, Field, Tag

from planner.scenario.values import Clock, Flag, Id, Json, NotNegative, Number, Point, Positive, Share, Speed, Text


@dataclass(frozen=True, slots=True, kw_only=True)
class Record:
    """Anything stored as a JSON object. `extra` carries the fields that its class does not name."""

    LEVEL: ClassVar[int] = 3
    """How deep it lies in a scenario's file."""

    extra: Json | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Item(Record):
    id: Id
    name: Text | None = None

    @property
    def label(self) -> str:
        return self.name or self.id


class Ref(NamedTuple):
    """Points at one item: the name of its list, and its id."""

    group: str
    id: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Node(Item):
    x: Number
    y: Number
    dead_end: Flag = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Edge(Item):
    from_node: Id = field(metadata={"key": "from"})
    to_node: Id = field(metadata={"key": "to"})
    length_m: NotNegative | None = None
    oneway: Flag = False
    speed_kmh: Speed | None = None
    road: Text | None = None
    roundabout: Flag = False
    bridge: Flag = False
    path: tuple[Point, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Target(Item):
    node: Id | None = None
    edge: Id | None = None
    value: Positive
    instructions: Text | None = None
    attack_time_s: NotNegative | None = None
    attacker_penalty: NotNegative = 0.0
    defender_loss: Number | None = None
    defender_reward: Number | None = None
    loss_rate: Annotated[tuple[NotNegative, ...], Field(min_length=1)] | None = None

    @property
    def rates(self) -> tuple[float, ...]:
        return self.loss_rate or (self.value,)

    @property
    def loss(self) -> float:
        return self.value if self.defender_loss is None else self.defender_loss

    @property
    def reward(self) -> float:
        return self.attacker_penalty if self.defender_reward is None else self.defender_reward


@dataclass(frozen=True, slots=True, kw_only=True)
class Sensor(Item):
    targets: dict[Id, NotNegative] | None = None
    x: Number | None = None
    y: Number | None = None
    radius_m: NotNegative | None = None
    area: Annotated[tuple[Point, ...], Field(min_length=3)] | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Lane(Item):
    path: Annotated[tuple[Point, ...], Field(min_length=2)]
    landings: tuple[Text, Text] | None = None
    """The names at its start and at its end. An empty one is unknown."""


# The tags start with a space so that error messages can tell them from field names.
FerryValue = Annotated[
    Annotated[NotNegative, Tag(" number")]
    | Annotated[tuple[tuple[Share, NotNegative], ...], Field(min_length=1), Tag(" curve")],
    Discriminator(lambda value: " curve" if isinstance(value, list | tuple) else " number"),
]


@dataclass(frozen=True, slots=True, kw_only=True)
class Ferry(Item):
    lane: Id
    timetable: Annotated[tuple[tuple[Clock, Share], ...], Field(min_length=1)]
    value: FerryValue
    vessel: Text | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Shape(Record):
    """Water, a park or a building, drawn under the streets: an area's rings, outer first, or a line."""

    LEVEL = 4

    kind: Text
    rings: tuple[Annotated[tuple[Point, ...], Field(min_length=3)], ...] = ()
    line: tuple[Point, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Picture(Record):
    """A plan or a photo under the streets. `data` is its file in Base64, and x and y are its middle."""

    name: Text | None = None
    x: Number
    y: Number
    width_m: Positive
    turn_deg: Number = 0.0
    opacity: Share = 1.0
    unscaled: Flag = False
    data: Text = field(repr=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class Mission(Item):
    """Its settings stay as stored, for its kind to read: a half-filled or unknown mission can be saved."""

    kind: Id

    @property
    def settings(self) -> Json:
        return self.extra or {}
