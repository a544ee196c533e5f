"""Something wrong with a site or a mission that still lets the scenario be opened and mended."""

from dataclasses import dataclass
from typing import Literal

from planner.scenario.items import Ref


@dataclass(frozen=True)
class Problem:
    """An error keeps its mission from being solved. A warning does not."""

    severity: Literal["error", "warning"]
    message: str
    mission: str | None = None
    where: Ref | None = None

    def __str__(self) -> str:
        return self.message if self.mission is None else f"mission {self.mission!r}: {self.message}"
