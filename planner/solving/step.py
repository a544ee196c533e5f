"""What a method yields as it works."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field

from planner.scenario.values import Json

COMPILING = "Loading the search"
# It gets a record whenever a kernel must be compiled, and cannot just be loaded.
COMPILER_LOG = logging.getLogger("watchbill.compiling")
UNSEARCHED = "ended before the search was loaded, so this plan is a rough one"


@dataclass(frozen=True)
class Step:
    """The state of a solve. A method yields one often; the last one is its answer."""

    stage: str
    strategy: Callable[[], Json] | None
    """Writes out the best strategy so far, which is costly. It stays the same object until one is better."""
    bound: float | None
    findings: Json = field(default_factory=dict)
    """What else it has found or proven, by the plan's field names."""
