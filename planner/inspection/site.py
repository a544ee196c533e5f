"""Every problem of the site itself."""

from collections.abc import Iterator

from planner.inspection import gaps, reach, watching
from planner.network.layout import Layout, layout_of
from planner.scenario.memo import by_identity
from planner.scenario.model import Scenario
from planner.scenario.problems import Problem, Repair

SCALE_PICTURE = "scale_picture"


def site_problems(scenario: Scenario) -> Iterator[Problem]:
    layout = layout_of(scenario)
    if scenario.backdrop.picture and scenario.backdrop.picture.unscaled:
        message = "the picture has no scale yet, so the lengths of streets traced over it are guesses"
        yield Problem("warning", message, repairs=(Repair("Set its scale", SCALE_PICTURE),))
    yield from reach.stranded_targets(layout, scenario.targets)
    yield from watching.sensor_problems(scenario)
    yield from _street_problems(layout)
    yield from gaps.lane_gaps(layout, scenario.lanes)


@by_identity
def _street_problems(layout: Layout) -> list[Problem]:
    if not layout.edges:
        return []
    return [*gaps.near_ends(layout), *gaps.crossings(layout), *reach.islands(layout), *reach.traps(layout)]
