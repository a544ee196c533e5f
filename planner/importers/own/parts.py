"""Adds one kind of item from Watchbill's own GeoJSON to a site, exactly where the site allows it."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import shapely

from planner.errors import InputError
from planner.importers.box import Box
from planner.importers.chains import UNNAMED, Line, Traits, lengths
from planner.importers.linework.adding import add_lines
from planner.importers.linework.lines import Linework
from planner.importers.linework.meeting import Rules
from planner.importers.locating import settled
from planner.importers.own.whole import NOWHERE, read_site
from planner.importers.placing import JUNCTION_M, AnItem, Place, with_ids, with_targets
from planner.importers.summary import Summary
from planner.network.layout import layout_of
from planner.scenario.items import Edge, Node, Sensor, Target
from planner.scenario.model import Scenario
from planner.scenario.records import write_record
from planner.scenario.values import Json, Point


def own_streets(
    top: Json, into: Scenario, rules: Rules, box: Box | None, summary: Summary
) -> tuple[Scenario, list[Node], list[Edge]]:
    source, site = _opened(top, into, summary)
    summary.require(source.nodes, "the site in it has no streets.")
    site = replace(site, backdrop=replace(site.backdrop, credit=site.backdrop.credit or source.backdrop.credit))
    if not (site.nodes or box or rules != Rules(None, None)):
        return replace(site, nodes=source.nodes, edges=source.edges), list(source.nodes), list(source.edges)
    paths, lines = [_path(source, edge) for edge in source.edges], list[Line]()
    for edge, path, drawn_m in zip(source.edges, paths, lengths(paths, site.on_globe), strict=True):
        ids = [edge.from_node, *(f"{UNNAMED}{len(lines)}.{n}" for n in range(len(edge.path))), edge.to_node]
        traits = Traits(*(getattr(edge, name) for name in Traits._fields))
        stated = None if edge.length_m is None else (edge.length_m, drawn_m)
        lines.append(Line(edge.id, ids, path, traits, int(edge.bridge), stated, whole=True))
    summary.require(lines, "the site in it has no streets.")
    return add_lines(site, Linework(lines, named=True), rules, box, summary)


def own_targets(top: Json, into: Scenario, box: Box | None, within_m: float, summary: Summary) -> tuple[Scenario, int]:
    """(the site with the targets, how many the file holds)."""
    source, site = _opened(top, into, summary)
    exact, places, plane = [], [], layout_of(site).plane
    for target in _within(source.targets, box, lambda target: _place(source, target), summary):
        if (points := _place(source, target)) == _place(site, target):
            exact.append(target)
        else:
            places.append(Place(target.label, _shape(plane.to_metres(points).tolist()), write_record(target) | NOWHERE))
    site = replace(site, targets=(*site.targets, *with_ids(exact, site.targets, "target", summary)))
    return with_targets(site, places, within_m, JUNCTION_M, summary) if places else site, len(source.targets)


def own_sensors(top: Json, into: Scenario, box: Box | None, summary: Summary) -> tuple[Scenario, list[Sensor]]:
    source, site = _opened(top, into, summary)
    written, here = ({target.id: target for target in scenario.targets} for scenario in (source, site))
    labelled = defaultdict(list)
    for target in site.targets:
        labelled[target.label].append(target.id)

    def counterpart(sensor: Sensor, target: Target) -> str:
        """The same id may stand for another target here."""
        namesake = here.get(target.id)
        if namesake and _place(site, namesake) == _place(source, target):
            return target.id
        if len(labelled[target.label]) != 1:
            raise InputError(f"sensor {sensor.label!r} watches {target.label!r}. Import the targets first.")
        return labelled[target.label][0]

    def points(sensor: Sensor) -> Sequence[Point]:
        listed = [point for id in sensor.targets or () for point in _place(source, written[id])]
        return sensor.area or listed or [(sensor.x or 0, sensor.y or 0)]

    return site, [
        replace(s, targets=s.targets and {counterpart(s, written[id]): weight for id, weight in s.targets.items()})
        for s in _within(source.sensors, box, points, summary)
    ]


def own_ferries(top: Json, into: Scenario, box: Box | None, summary: Summary) -> Scenario:
    source, site = _opened(top, into, summary)
    wanted = _within(source.lanes, box, lambda lane: lane.path, summary)
    summary.require(wanted, "the site in it has no lanes.")
    known = {lane.path: lane.id for lane in site.lanes}
    new = [lane for lane in wanted if lane.path not in known]
    lanes = with_ids(new, site.lanes, "lane", summary)
    lane_of = {lane.id: known[lane.path] for lane in wanted if lane.path in known}
    lane_of |= {old.id: lane.id for old, lane in zip(new, lanes, strict=True)}
    had = {ferry.id: ferry for ferry in site.ferries}
    ferries = [replace(ferry, lane=lane_of[ferry.lane]) for ferry in source.ferries if ferry.lane in lane_of]
    for item in [*(lane for lane in wanted if lane.path in known), *(f for f in ferries if had.get(f.id) == f)]:
        summary.leave_out(item.label, "which the site has already")
    ferries = with_ids([ferry for ferry in ferries if had.get(ferry.id) != ferry], site.ferries, "ferry", summary)
    timezone = site.timezone or source.timezone
    return replace(site, lanes=(*site.lanes, *lanes), ferries=(*site.ferries, *ferries), timezone=timezone)


def _opened(top: Json, into: Scenario, summary: Summary) -> tuple[Scenario, Scenario]:
    """(the site in the file, the site to add to)."""
    source = read_site(top, summary)
    return source, replace(settled(into, source.on_globe), name=into.name or source.name)


def _within(
    items: Sequence[AnItem], box: Box | None, points: Callable[[AnItem], Sequence[Point]], summary: Summary
) -> list[AnItem]:
    kept = []
    for item in items:
        if box and not _shape(points(item)).intersects(shapely.box(*box)):
            summary.leave_out(item.label, "outside the box")
        else:
            kept.append(item)
    return kept


def _shape(points: Sequence[Point]) -> shapely.Geometry:
    return shapely.Point(points[0]) if len(points) == 1 else shapely.LineString(points)


def _place(site: Scenario, target: Target) -> list[Point]:
    """The points of the junction or the street that a target names; none if the site lacks it."""
    layout = layout_of(site)
    if target.edge and target.edge in layout.edge_index:
        return _path(site, site.edges[layout.edge_index[target.edge]])
    return [_point(site, target.node)] if target.node and target.node in layout.node_index else []


def _path(site: Scenario, edge: Edge) -> list[Point]:
    return [_point(site, edge.from_node), *edge.path, _point(site, edge.to_node)]


def _point(site: Scenario, id: str) -> Point:
    node = site.nodes[layout_of(site).node_index[id]]
    return node.x, node.y
