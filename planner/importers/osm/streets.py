"""Picks the streets of one network from an extract."""

from collections.abc import Iterator

from planner import wording
from planner.importers.box import Box
from planner.importers.chains import Line, Traits
from planner.importers.osm import tags as rules
from planner.importers.osm.reading import Extract, Way
from planner.importers.summary import Summary


def street_lines(extract: Extract, network: rules.Network, box: Box | None, summary: Summary) -> list[Line]:
    """Lines meet only where they share a node, so a bridge does not join what passes under it."""
    lines: list[Line] = []
    clipped = 0
    for id, reason in extract.refused.items():
        summary.leave_out(f"way {id}", reason)
    for way in extract.streets:
        runs = list(_runs(way, network, box))
        lines += runs
        if runs:
            clipped += None in way.points
        elif None in way.points or box is None:
            summary.leave_out(f"way {way.id}", "with no two neighbouring points in the file")
    if clipped:
        summary.note(
            f"{wording.count(clipped, 'street')} ran off the edge of the extract, "
            "and only the parts inside it were kept."
        )
    bollards = len({f"n{id}" for id in extract.bollards} & {node for line in lines for node in line.nodes})
    unheeded = [wording.count(n, noun) for n, noun in ((extract.turn_bans, "turn ban"), (bollards, "bollard")) if n]
    if unheeded and network != "walk":
        summary.note(
            f"Routes do not heed the file's {wording.some(unheeded)}. Close any street that crews must not use."
        )
    return lines


def _runs(way: Way, network: rules.Network, box: Box | None) -> Iterator[Line]:
    """The stretches between missing nodes. Joining across one would invent a street."""
    direction = rules.direction(way.tags, network)
    on_foot = network == "walk"
    traits = Traits(
        name=rules.name(way.tags),
        oneway=bool(direction),
        speed_kmh=None if on_foot else rules.speed_kmh(way.tags),
        road=way.tags["highway"],
        roundabout=rules.is_roundabout(way.tags) and not on_foot,
    )
    step = -1 if direction == -1 else 1
    nodes, points = way.nodes[::step], way.points[::step]
    run = Line(f"w{way.id}", [], [], traits, rules.level(way.tags))
    for index, point in enumerate([*points, None]):
        if point is None or (box and not box.holds(*point)):
            if len(run.nodes) > 1:
                yield run
            run = run.part(0, -1)
        elif not run.nodes or nodes[index] != nodes[index - 1]:
            run.nodes.append(f"n{nodes[index]}")
            run.points.append(point)
