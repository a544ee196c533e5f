"""What a mission kind must offer, so that nothing else need know it."""

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import numpy as np

from planner import wording
from planner.errors import InputError
from planner.missions.assessment import Assessment
from planner.missions.contest import Contest
from planner.missions.habit import Habit
from planner.missions.settings import Settings
from planner.network.plane import Plane
from planner.network.reach import Reach
from planner.patrols.patrol import Patrol
from planner.scenario.model import Scenario
from planner.scenario.problems import Problem
from planner.scenario.results import Plan
from planner.scenario.values import Json
from planner.solving.budget import Budget
from planner.solving.step import Step

S = TypeVar("S", bound=Settings)
G = TypeVar("G")


@dataclass(frozen=True)
class Option:
    """The type of its default is the type that it takes. With None it takes a number, and is tuned without one."""

    help: str
    default: bool | int | float | str | None
    choices: tuple[str, ...] = ()
    low: float = 0
    high: float = 1000

    def typed(self, value: Any) -> Any:
        if self.default is None:
            return None if value is None else float(value)
        return type(self.default)(value)

    def check(self, name: str, value: object) -> None:
        if self.choices:
            if value not in self.choices:
                raise InputError(f"the option {name} cannot be {value!r}. {wording.choices(str(value), self.choices)}")
        elif isinstance(self.default, bool):
            if not isinstance(value, bool):
                raise InputError(f"the option {name} must be true or false, not {value!r}")
        elif (value, self.default) != (None, None) and not (
            isinstance(value, int | float)
            and not isinstance(value, bool)
            and self.low <= value <= self.high
            and value == self.typed(value)
        ):
            what = "a whole number" if isinstance(self.default, int) else "a number"
            raise InputError(f"the option {name} must be {what} from {self.low:g} to {self.high:g}, not {value!r}")


@dataclass(frozen=True)
class Method(Generic[G]):
    run: Callable[[G, Budget, np.random.Generator, Json], Iterator[Step]]
    options: Mapping[str, Option] = field(default_factory=dict)

    def filled(self, given: Json) -> Json:
        return {name: option.typed(given.get(name, option.default)) for name, option in self.options.items()}


@dataclass(frozen=True)
class Study(Generic[S]):
    """A further question about a plan, which is answered by solving variants of its mission."""

    title: str
    variants: Callable[[S, Assessment], dict[str, Json]]
    """The changes to the settings, under a name for each variant."""
    findings: Callable[[S, Plan, Mapping[str, Plan]], Json]
    """The plan's new fields, from itself and the variants' plans."""


@dataclass(frozen=True, kw_only=True)
class Kind(Generic[S, G]):
    name: str
    title: str
    settings: type[S]
    starter: Callable[[Scenario], Json]
    """Sensible settings for a new mission on this site."""
    problems: Callable[[Scenario, S], Iterator[Problem]]
    stakes: Callable[[Scenario, S], list[Any]]
    """What a plan depends on beside the streets and the settings, as JSON for its fingerprint."""

    game: Callable[[Scenario, S], G]
    methods: Mapping[str, Method[G]]
    warming: str
    """The module whose `compile_kernels()` readies the methods. It is named, since importing it loads numba."""
    objective: str
    """The plan's field that `bound` limits."""
    maximises: bool
    timed_losses: bool = False
    """Whether an attack costs more the longer it lasts, by its target's `loss_rate`."""

    assess: Callable[[Scenario, S, Json], Assessment]
    """Scores a strategy, or raises `InputError` if it breaks a rule."""
    sample: Callable[[Scenario, S, Json, random.Random], Json]
    """Draws one day from a strategy, in the form that a roster keeps."""
    patrols: Callable[[Scenario, S, Json, str | None], Iterator[Patrol]]
    """A drawn day as timed tracks: its one shift, or each of its responses, to one sensor or to all."""
    triggers: Callable[[Scenario, S], list[str]] = lambda scenario, settings: []
    """The sensors that its units answer."""
    reach: Callable[[Scenario, S, Sequence[str]], Reach] | None = None
    """What units that wait at these nodes can get to in time."""
    studies: Mapping[str, Study[S]] = field(default_factory=dict)
    suggested: Callable[[Scenario, S], Json] = lambda scenario, settings: {}
    """Values for the settings that follow the others."""
    contest: Callable[[Scenario, S, Json, Assessment], Contest] | None = None
    """How attacks on a strategy's days play out. None where there is no attacker."""
    habit: Habit
    knobs: tuple[str, ...]
    """The settings of which more is never worse, with the number of units first."""
    carry: Callable[[Scenario, S, Json], Json] = lambda scenario, settings, strategy: strategy
    """A strategy for less of one of those, made to suit these settings."""
    own_plane: Callable[[Scenario, S], Plane] | None = None
    """The plane of a kind that has nothing to do with the streets."""

    @property
    def has_attacker(self) -> bool:
        return self.contest is not None

    def method(self, name: str, options: Json) -> Method[G]:
        if name not in self.methods:
            raise InputError(f"there is no method {name!r}. {wording.choices(name, self.methods)}")
        known = self.methods[name].options
        for option in options:
            if option not in known:
                hint = wording.choices(option, known) if known else "It has none."
                raise InputError(f"method {name!r} has no option {option!r}. {hint}")
            known[option].check(option, options[option])
        return self.methods[name]
