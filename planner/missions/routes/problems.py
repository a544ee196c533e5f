"""What keeps a `routes` mission from being solved, or leaves targets unprotected."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from planner import wording
from planner.missions.routes.settings import TIE, RoutesSettings
from planner.missions.streets.access import Access
from planner.scenario.items import Ref
from planner.scenario.model import Scenario
from planner.scenario.problems import OUT_OF_REACH, Problem


def problems(scenario: Scenario, settings: RoutesSettings) -> Iterator[Problem]:
    targets = settings.chosen_targets(scenario)
    if not targets:
        yield Problem("error", "there are no targets to protect. Add or import some.")
        return
    access = Access(scenario, settings)
    needs_s, beyond = access.needs_s, access.needs_s > settings.limit_s
    if np.isinf(needs_s).all():
        yield access.cut_off()
    elif beyond.all():
        nearest = targets[int(needs_s.argmin())]
        message = (
            f"a shift of {wording.duration(settings.shift_s)} is too short to reach anything: the nearest "
            f"target, {nearest.label!r}, takes {wording.duration(needs_s.min())} there and back. "
            "Lengthen the shift (shift_s) or move the depot."
        )
        yield Problem("error", message, where=Ref("targets", nearest.id))
    else:
        for index in sorted(np.flatnonzero(beyond).tolist(), key=lambda index: -targets[index].value):
            target = targets[index]
            message = f"target {target.label!r} is out of reach: {access.why_not(index, settings.limit_s)}"
            promised = settings.at_least.get(target.id, 0) > 0
            message += ", so at_least cannot be met" if promised else ""
            severity: Literal["error", "warning"] = "error" if promised else "warning"
            yield Problem(severity, message, where=Ref("targets", target.id), sort=OUT_OF_REACH)
    largest = max(targets, key=lambda target: target.value + target.attacker_penalty)
    if (tie := TIE * (largest.value + largest.attacker_penalty)) > 1e-3 * np.median([t.value for t in targets]):
        message = (
            f"target {largest.label!r} counts so much more than the others that results within {wording.number(tie)} "
            "of each other are taken as equal. Lower its figures, or make its watch certain with at_least."
        )
        yield Problem("warning", message, where=Ref("targets", largest.id))
    yield from access.size_problems(settings.limit_s, "Choose fewer targets, or shorten the shift (shift_s).")
    for id in sorted(settings.at_least.keys() - {target.id for target in targets}):
        yield Problem(
            "error", f"at_least names target {id!r}, which is not among the mission's targets", where=Ref("targets", id)
        )
