"""What a mission kind must offer, so that nothing else need know it."""

import random
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from planner import wording
from planner.errors import InputError
from planner.missions.assessment import Assessment
from planner.missions.settings import Settings
from planner.patrols.patrol import Patrol
from planner.scenario.model import Scenario
from planner.scenario.problems import Problem
from planner.scenario.values import Json
from planner.solving.budget import Budget
from planner.solving.step import Step

S = TypeVar("S", bound=Settings)
G = TypeVar("G")


@dataclass(frozen=True)
class Method(Generic[G]):
    run: Callable[[G, Budget, np.random.Generator, Json], Iterator[Step]]
    options: tuple[str, ...] = ()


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
    objective: str
    """The plan's field that `bound` limits."""
    maximises: bool

    assess: Callable[[Scenario, S, Json], Assessment]
    """Scores a strategy, or raises `InputError` if it breaks a rule."""
    sample: Callable[[S, Json, random.Random], Json]
    """Draws one day from a strategy, in the form that a roster keeps."""
    patrol: Callable[[Scenario, S, Json], Patrol]
    """A drawn day as timed tracks."""

    def method(self, name: str, options: Json) -> Method[G]:
        if name not in self.methods:
            raise InputError(f"there is no method {name!r}. {wording.choices(name, self.methods)}")
        known = self.methods[name].options
        for option in options:
            if option not in known:
                hint = wording.choices(option, known) if known else "It has none."
                raise InputError(f"method {name!r} has no option {option!r}. {hint}")
        return self.methods[name]
