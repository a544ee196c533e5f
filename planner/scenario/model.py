"""The scenario: one immutable value that is the whole job."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from planner import wording
from planner.errors import InputError
from planner.scenario.items import Edge, Ferry, Item, Lane, Mission, Node, Picture, Record, Ref, Sensor, Shape, Target
from planner.scenario.results import Plan, Roster
from planner.scenario.values import Clock, Flag, Number, Text

GLOBE: Literal["EPSG:4326"] = "EPSG:4326"

# Each list of items, with its class and what messages call one entry.
GROUPS: dict[str, tuple[type[Item], str]] = {
    "nodes": (Node, "node"),
    "edges": (Edge, "edge"),
    "targets": (Target, "target"),
    "sensors": (Sensor, "sensor"),
    "lanes": (Lane, "lane"),
    "ferries": (Ferry, "ferry"),
    "missions": (Mission, "mission"),
}
# What the window calls one entry, and several.
WORDS = {
    "nodes": ("junction", "junctions"),
    "edges": ("street", "streets"),
    "targets": ("target", "targets"),
    "sensors": ("sensor", "sensors"),
    "lanes": ("lane", "lanes"),
    "ferries": ("ferry", "ferries"),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class Backdrop(Record):
    LEVEL = 2

    credit: Text | None = None
    shapes: tuple[Shape, ...] = ()
    picture: Picture | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Anchor(Record):
    """Where a point of a local site lies on the globe. `up_deg` is the bearing of the site's y axis."""

    LEVEL = 2

    x: Number = 0.0
    y: Number = 0.0
    lon: Annotated[Number, Field(ge=-180, le=180)]
    lat: Annotated[Number, Field(ge=-90, le=90)]
    up_deg: Number = 0.0


@dataclass(frozen=True, slots=True, kw_only=True)
class TourStep(Record):
    """What a presentation says and shows. docs/teaching.md gives the meanings."""

    text: Text
    mission: Text | None = None
    show: Text | None = None
    run: Flag = False
    select: Text | None = None
    pause_at: Clock | None = None
    routine: Flag = False
    coverage: Flag = False
    hide_values: Flag = False


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Scenario(Record):
    LEVEL = 1

    name: Text | None = None
    crs: Literal["local", "EPSG:4326"] = "local"
    timezone: Text | None = None
    anchor: Anchor | None = None
    nodes: tuple[Node, ...] = ()
    edges: tuple[Edge, ...] = ()
    targets: tuple[Target, ...] = ()
    sensors: tuple[Sensor, ...] = ()
    lanes: tuple[Lane, ...] = ()
    ferries: tuple[Ferry, ...] = ()
    missions: tuple[Mission, ...] = ()
    backdrop: Backdrop = Backdrop()
    plans: tuple[Plan, ...] = ()
    rosters: tuple[Roster, ...] = ()
    tour: tuple[TourStep, ...] = ()

    def __repr__(self) -> str:
        return f"<Scenario {self.name!r}: {len(self.edges)} edges, {len(self.targets)} targets>"

    @property
    def on_globe(self) -> bool:
        return self.crs == GLOBE

    def find(self, ref: Ref) -> Item | None:
        return next((item for item in getattr(self, ref.group) if item.id == ref.id), None)

    def mission(self, mission_id: str | None = None) -> Mission:
        """The mission with this id, or the only one."""
        ids = [mission.id for mission in self.missions]
        if not ids:
            raise InputError("there is no mission yet. Add one with `watchbill mission`.")
        if mission_id is None and len(ids) > 1:
            raise InputError(f"there are several missions: {wording.some(ids)}. Name one with --mission.")
        if mission_id is not None and mission_id not in ids:
            raise InputError(f"there is no mission {mission_id!r}. {wording.choices(mission_id, ids)}")
        return self.missions[0 if mission_id is None else ids.index(mission_id)]

    def plan(self, mission_id: str) -> Plan | None:
        """The plan kept for a mission, which may be out of date."""
        return next((plan for plan in self.plans if plan.mission == mission_id), None)
