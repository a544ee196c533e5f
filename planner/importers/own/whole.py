"""Makes the whole scenario of the features."""

from dataclasses import replace

import shapely

from planner import wording
from planner.errors import InputError, about
from planner.importers.linework.adding import add_lines
from planner.importers.linework.lines import linework_of
from planner.importers.linework.meeting import Rules
from planner.importers.options import Options
from planner.importers.own.entries import Entries, Entry, read_entries
from planner.importers.own.streets import read_network
from planner.importers.placing import JUNCTION_M, WITHIN_M, Place, with_targets
from planner.importers.summary import Summary
from planner.network.layout import layout_of
from planner.network.snapping import spot_under
from planner.progress import Progress, silent
from planner.scenario.edits import closing_parts, retire
from planner.scenario.items import Ferry, Lane, Sensor, Target
from planner.scenario.lanes import reverse_lanes, with_landings
from planner.scenario.model import GLOBE, Scenario
from planner.scenario.records import R, read_record
from planner.scenario.storage import read_scenario
from planner.scenario.validity import validate
from planner.scenario.values import Json
from planner.version import FORMAT

NOWHERE = {"node": None, "edge": None}


def read_site(top: Json, summary: Summary, progress: Progress = silent) -> Scenario:
    found = read_entries(top, summary, progress)
    if found.rest is None:
        summary.note("Its feature 'site' is gone, and with it the site's name, ferries, missions and backdrop.")
    rest = found.rest or {"format": FORMAT, "crs": "local" if found.plane else GLOBE}
    site = read_scenario(rest | {"ferries": None})
    nodes, edges = read_network(found.of["junction"], found.of["street"], site.on_globe, summary)
    split = {entry.copy_of for entry in found.of["lane"]}
    lanes = tuple(_lane(entry, bool(entry.copy_of) or entry.raw["id"] in split) for entry in found.of["lane"])
    sensors = tuple(_record(Sensor, entry, _sensor_shape(entry)) for entry in found.of["sensor"])
    origins = {street.raw["id"]: street.copy_of for street in found.of["street"] if street.copy_of}
    site = closing_parts(replace(site, nodes=nodes, edges=edges, lanes=lanes), origins)
    site = _with_own_targets(site, found.of["target"], summary)
    site = _with_strangers(site, found, summary)
    site = replace(site, sensors=sensors, ferries=_ferries(rest.get("ferries") or [], lanes, summary))
    site = reverse_lanes(site, {entry.raw["id"] for entry in found.of["lane"] if _is_reversed(entry)})
    if gone := {id for sensor in sensors for id in sensor.targets or ()} - {target.id for target in site.targets}:
        summary.note(f"Sensors no longer list {wording.count(len(gone), 'target')} that the file lacks.")
    site = retire(site, "targets", dict.fromkeys(gone))
    validate(site)
    return site


def _record(cls: type[R], entry: Entry, more: Json) -> R:
    with about(entry.where):
        return read_record(cls, entry.raw | more)


def _lane(entry: Entry, is_part: bool) -> Lane:
    """In the direction that it was written in, which its landings and its ferries go by."""
    lane = _record(Lane, entry, {"path": entry.points[::-1] if _is_reversed(entry) else entry.points})
    cuts = {lane.path[0], lane.path[-1]} - {*entry.drawn[:1], *entry.drawn[-1:]}
    return with_landings(lane, dict.fromkeys(cuts, "")) if is_part else lane


def _is_reversed(entry: Entry) -> bool:
    ends, were = ([*points[:1], *points[-1:]] for points in (entry.points, entry.drawn))
    return entry.moved and ends == were[::-1] and (ends != were or entry.points == entry.drawn[::-1])


def _sensor_shape(entry: Entry) -> Json:
    if entry.is_area:
        return {"area": entry.points}
    return dict(zip("xy", entry.points[0], strict=True)) if entry.points else {}


def _with_own_targets(site: Scenario, entries: list[Entry], summary: Summary) -> Scenario:
    """One that was moved, or whose junction or street is gone, goes onto the nearest street."""
    layout, targets, places, shifted = layout_of(site), [], [], 0
    for entry in entries:
        target = _record(Target, entry, {})
        node = site.nodes[layout.node_index[target.node]] if target.node and target.node in layout.node_index else None
        went_along = node is not None and (node.x, node.y) == entry.points[0]
        if went_along or (not entry.moved and (node or target.edge in layout.edge_index)):
            targets.append(target)
            continue
        point, shifted = layout.plane.to_metres(entry.points)[0], shifted + 1
        if target.edge and (spot := spot_under(layout, point, WITHIN_M, 0)):
            targets.append(replace(target, edge=site.edges[spot.edge].id))
        else:
            places.append(Place(f"{entry.where} ({target.label})", shapely.Point(point), entry.raw | NOWHERE))
    if shifted:
        summary.note(f"{wording.count(shifted, 'target')} had moved or lost its place, and went to the nearest street.")
    site = replace(site, targets=tuple(targets))
    return with_targets(site, places, WITHIN_M, JUNCTION_M, summary) if places else site


def _with_strangers(site: Scenario, found: Entries, summary: Summary) -> Scenario:
    """New lines become streets."""
    layer, lines = found.strangers, []
    for feature in layer.features:
        if isinstance(feature.geometry, shapely.LineString | shapely.MultiLineString):
            lines.append(feature)
        else:
            summary.leave_out(feature.where, "new, and not a line (put target or sensor in its column 'watchbill')")
    if not lines:
        return site
    options = Options(crs=GLOBE if site.on_globe else "local")
    site, work = linework_of(replace(layer, features=lines), site, "all", options, summary)
    site, _, edges = add_lines(site, work, Rules(None, None), None, summary)
    summary.note(f"{wording.count(len(lines), 'new line')} became {wording.count(len(edges), 'street')}.")
    return site


def _ferries(raw: object, lanes: tuple[Lane, ...], summary: Summary) -> tuple[Ferry, ...]:
    if not isinstance(raw, list):
        raise InputError("ferries must be a list")
    with about("ferries"):
        ferries = [read_record(Ferry, entry) for entry in raw]
    ids = {lane.id for lane in lanes}
    for ferry in (ferry for ferry in ferries if ferry.lane not in ids):
        summary.leave_out(f"ferry {ferry.label}", "whose lane is gone")
    return tuple(ferry for ferry in ferries if ferry.lane in ids)
