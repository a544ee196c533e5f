"""A tour's words name the plan's figures, so that they stay true when it is solved again."""

import re
from collections.abc import Callable

from planner.missions.assessment import Assessment
from planner.plans.scoring import Result
from planner.wording import number

FIGURES: dict[str, Callable[[Assessment], str]] = {
    "expects": lambda found: number(found.figures.get("attacker_utility", 0)),
    "routine": lambda found: number(found.routine),
    "unguarded": lambda found: number(max(one.unguarded for one in found.exposures)),
    "target": lambda found: found.attacked.name,
}


def captioned(text: str, result: Result | None) -> str:
    return re.sub(
        rf"\{{({'|'.join(FIGURES)})\}}", lambda name: FIGURES[name[1]](result.assessment) if result else "?", text
    )
