"""Warns of the targets that a mission of guards leaves out."""

from collections.abc import Iterator

from planner.missions.settings import JunctionSettings
from planner.network.layout import layout_of
from planner.scenario.items import Ref
from planner.scenario.model import Scenario
from planner.scenario.problems import Problem, Repair


def on_streets(scenario: Scenario, settings: JunctionSettings) -> Iterator[Problem]:
    for target in scenario.targets:
        if target.edge and (settings.targets is None or target.id in settings.targets):
            layout = layout_of(scenario)
            middle = layout.plane.stored(layout.place(target))[0]
            yield Problem(
                "warning",
                f"target {target.label!r} is a whole street, so it is left out: guards go to targets on junctions",
                where=Ref("targets", target.id),
                sort="targets on streets",
                repairs=(Repair("Put it at the street's middle", "move_target", (target.id,), middle, for_all=True),),
            )
