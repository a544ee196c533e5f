"""What keeps a `sweep` from being solved."""

from collections.abc import Iterator

import numpy as np

from planner.missions.streets.access import Access
from planner.missions.streets.ground import NO_LIMIT_S
from planner.missions.streets.settings import DepotSettings
from planner.scenario.items import Ref
from planner.scenario.model import Scenario
from planner.scenario.problems import LEAVE_OUT, OUT_OF_REACH, Problem, Repair


def problems(scenario: Scenario, settings: DepotSettings) -> Iterator[Problem]:
    if not settings.chosen_targets(scenario):
        yield Problem("error", "there are no targets to sweep. Add or import some, or take every street in an area.")
        return
    access = Access(scenario, settings)
    if np.isinf(access.needs_s).all():
        yield access.cut_off()
        return
    for index in np.flatnonzero(np.isinf(access.needs_s)).tolist():
        target = access.targets[index]
        message = (
            f"target {target.label!r} is out of reach: {access.why_not(index, NO_LIMIT_S)}. Leave it out of the sweep."
        )
        repair = Repair("Leave it out", LEAVE_OUT, (target.id,), for_all=True)
        yield Problem("error", message, where=Ref("targets", target.id), sort=OUT_OF_REACH, repairs=(repair,))
    yield from access.size_problems(NO_LIMIT_S, "Sweep a smaller area, with fewer targets (targets).")
