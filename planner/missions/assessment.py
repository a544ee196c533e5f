"""What an attacker can expect against a strategy, in a form that every mission kind shares."""

from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from planner.arrays import Floats


class Exposure(NamedTuple):
    target: str
    name: str
    utility: float
    """What he expects here."""
    unguarded: float
    """What he would gain here with no patrol."""
    coverage: float
    """The chance that he is stopped here."""


class Curve(NamedTuple):
    """What he expects on a moving target over time. A time comes twice where that jumps."""

    target: str
    times: Floats
    utilities: Floats
    vessel: str
    """The name under which lists and plots group it."""


class Timeline(NamedTuple):
    """Times count from the clock time `start_s`."""

    start_s: int
    duration_s: int
    curves: tuple[Curve, ...]
    worst_s: float


class Variety(NamedTuple):
    """How hard a lottery of routes is to foresee."""

    days: int
    likeliest: float
    shared: float
    """The share of one day's streets, by length, that another day drives too."""


class Pass(NamedTuple):
    unit: int
    time_s: float


class Workload(NamedTuple):
    """What fixed routes ask of each unit."""

    seconds: tuple[float, ...]
    first_s: tuple[float, ...]
    """The part of that on target streets which no unit has driven before."""
    passes: dict[str, Pass]
    """Each target's first."""


class Stay(NamedTuple):
    """An intruder's best attack on one target, where he chooses how long it lasts."""

    moment: str
    """When he starts, in words."""
    seconds: float | None
    """When he leaves, unless he stays until he is caught."""
    gap_s: float
    """The mean time between two visits."""


class Stays(Protocol):
    @property
    def by_target(self) -> dict[str, Stay]: ...

    def curve(self, target: str) -> tuple[Floats, Floats]:
        """(lengths of stay in seconds, what he expects for each) from his best moment. It is work for a worker."""


class Measure(NamedTuple):
    """How to show the objective to a planner: its label, and what to multiply it by."""

    label: str
    factor: float
    own: bool = False
    """Whether it is the defender's own result, which differs from the attacker's."""


class Words(NamedTuple):
    """How a kind of mission speaks of its plan. The defaults suit patrols that are drawn by the day."""

    unguarded: str = "no patrol"
    unhelped: str = "No route passes {}"
    helped: str = "where they do"
    target: str = "target"
    targets: str = "targets"
    covered: str = "Watched"
    caveat: str = ""
    """What whoever issues the papers must know."""
    coverage: str = "Watched on {} of days"
    routine: str = "Repeating any one of its days as a fixed routine would give him {} or more."
    rivals: str = ""
    """Which plans the bound is about, if not all."""
    paper: str = "Sheets"
    papers: str = "Sheets for the crews"


@dataclass(frozen=True)
class Assessment:
    figures: dict[str, float]
    """The plan file's figures, by field name."""
    attacked: Exposure
    exposures: tuple[Exposure, ...]
    routine: float
    """What he expects if the strategy's best single day is repeated for ever."""
    measure: Measure
    tolerance: float
    """Objectives closer than this count as equal."""
    words: Words = field(default_factory=Words)
    posts: tuple[str, ...] = ()
    """The node at which each unit waits, if units do."""
    needed: int | None = None
    """How many units it takes, where the mission asks for the fewest. That comes before the objective."""
    timeline: Timeline | None = field(default=None, compare=False)
    driven: dict[str, float] = field(default_factory=dict, compare=False)
    """Each street's chance of being driven on a day."""
    variety: Variety | None = None
    workload: Workload | None = field(default=None, compare=False)
    """Only where there is no attacker, and the routes are fixed."""
    stays: Stays | None = field(default=None, compare=False)
    estimate: dict[str, float] | None = None
    """Figures got by simulation."""

    @property
    def group(self) -> str:
        """The scenario's list that holds what he may attack."""
        return "ferries" if self.timeline else "targets"

    def listed(self) -> list[Exposure]:
        """The exposures for a table, where a vessel's worst sailing stands for all of them."""
        if self.timeline is None:
            return list(self.exposures)
        worst: dict[str, Exposure] = {}
        for curve, exposure in zip(self.timeline.curves, self.exposures, strict=True):
            if curve.vessel not in worst or exposure.utility > worst[curve.vessel].utility:
                worst[curve.vessel] = exposure._replace(name=curve.vessel)
        return list(worst.values())
