"""Makes lines into ferry lanes."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import shapely
from scipy.spatial import KDTree

from planner import wording
from planner.importers.chains import lengths
from planner.importers.columns import TIMETABLE, Columns, no_coordinates, text
from planner.importers.features import Layer
from planner.importers.linework.lines import only_lines, paths_of
from planner.importers.locating import locate, settled
from planner.importers.options import Options
from planner.importers.osm import tags
from planner.importers.osm.backdrop import credited
from planner.importers.osm.reading import read_ferry_ways
from planner.importers.placing import with_ids
from planner.importers.summary import Summary
from planner.network.plane import Plane
from planner.progress import Progress
from planner.scenario.items import Lane
from planner.scenario.lanes import landing_names, with_landings
from planner.scenario.model import Scenario
from planner.scenario.values import Point

TOLERANCE_M = 25.0
NOTHING = "there are no lines in it to make lanes of."


def with_lines(
    path: Path, layer: Layer | None, site: Scenario, tolerance_m: float, options: Options, summary: Summary
) -> Scenario:
    """Of the layer, or else of the extract at `path`. A lane that touches the box is kept whole."""
    if layer:
        site, drafts = _read(layer, site, options, summary)
    else:
        site, drafts = credited(settled(site, on_globe=True)), list(_ferry_ways(path, summary, options.progress))
        summary.require(drafts, "there are no ways tagged route=ferry in it.")
    drafts = [lane for lane in drafts if _is_in_box(lane, options, summary)]
    summary.require(drafts, NOTHING)
    drafts = _distinct(site, _landed(site, drafts, tolerance_m, summary), summary)
    drafts = [with_landings(lane, landing_names(site.lanes)) for lane in drafts]
    summary.note("They have no ferries yet. Import a timetable, or add some.")
    return replace(site, lanes=(*site.lanes, *with_ids(drafts, site.lanes, "lane", summary)))


def _ferry_ways(path: Path, summary: Summary, progress: Progress) -> Iterator[Lane]:
    cut = 0
    for way in read_ferry_ways(path, progress):
        runs = way.runs()
        cut += bool(runs) and None in way.points
        if not runs:
            summary.leave_out(f"way {way.id}", "with no two neighbouring points in the file")
        for number, run in enumerate(runs, 1):
            yield Lane(id=f"w{way.id}" + f".{number}" * (len(runs) > 1), name=tags.name(way.tags), path=run)
    if cut:
        summary.note(
            f"{wording.count(cut, 'lane')} ran off the edge of the extract, and only the parts inside were kept."
        )


def _read(layer: Layer, site: Scenario, options: Options, summary: Summary) -> tuple[Scenario, list[Lane]]:
    if layer.placeless:
        raise no_coordinates(layer, lines=True)
    columns, features = Columns(layer, options), only_lines(layer, summary)
    if ferries := [feature for feature in features if text(feature, "route") == "ferry"]:
        for feature in (feature for feature in features if text(feature, "route") != "ferry"):
            summary.leave_out(feature.where, "not tagged route=ferry")
    features = ferries or features
    summary.require(features, NOTHING)
    site, geometries = locate(layer, features, site, options, summary)
    several = shapely.get_num_geometries(geometries) > 1
    geometries[several] = shapely.line_merge(geometries[several])
    id, name, lanes = columns.find("id"), columns.find("name"), []
    ends = [columns.find(meaning, TIMETABLE[meaning]) for meaning in ("from", "to")]
    for feature, paths, is_whole in zip(features, paths_of(geometries), ~several, strict=True):
        # Merging the parts of a line may have turned it round.
        start, end = (text(feature, column) or "" if is_whole else "" for column in ends)
        lane = partial(Lane, id=text(feature, id) or "", name=text(feature, name))
        lanes += [lane(path=tuple(path), landings=(start, end) if start or end else None) for path in paths]
    return site, lanes


def _is_in_box(lane: Lane, options: Options, summary: Summary) -> bool:
    if options.box and not shapely.box(*options.box).intersects(shapely.LineString(lane.path)):
        summary.leave_out(lane.label or "a lane", "outside the box")
        return False
    return True


def _landed(site: Scenario, drafts: list[Lane], tolerance_m: float, summary: Summary) -> list[Lane]:
    """Lanes connect only where their ends are the very same point. The site's own ends stay where they are."""
    lanes, old = [*site.lanes, *drafts], 2 * len(site.lanes)
    ends: list[Point] = [lane.path[end] for lane in lanes for end in (0, -1)]
    metres = (Plane.around(np.array(ends)) if site.on_globe else Plane()).to_metres(ends)
    # A short lane must not shrink to nothing.
    reach = np.minimum(tolerance_m, np.repeat(lengths([lane.path for lane in lanes], site.on_globe), 2) / 4)
    landing, moved = list(range(len(ends))), 0
    for end, near in enumerate(KDTree(metres).query_ball_point(metres[old:], reach[old:]), old):
        earlier = [other for other in near if other < end and landing[other] == other]
        landing[end] = min(earlier, key=lambda other: np.hypot(*(metres[other] - metres[end])), default=end)
        moved += ends[landing[end]] != ends[end]
    if moved:
        summary.note(f"Moved {wording.count(moved, 'end')} by up to {tolerance_m:g} m, onto the end of another lane.")
    return [
        replace(lane, path=(ends[landing[2 * n]], *lane.path[1:-1], ends[landing[2 * n + 1]]))
        for n, lane in enumerate(drafts, len(site.lanes))
    ]


def _distinct(site: Scenario, drafts: list[Lane], summary: Summary) -> list[Lane]:
    """The two directions of a crossing are one lane."""
    seen, kept = {lane.path for lane in site.lanes}, []
    for number, lane in enumerate(drafts, 1):
        if len(set(lane.path)) < 2:
            summary.leave_out(lane.label or f"line {number}", "with no length")
        elif lane.path in seen or lane.path[::-1] in seen:
            summary.leave_out(lane.label or f"line {number}", "the same as another lane, or its way back")
        else:
            kept.append(lane)
            seen.add(lane.path)
    return kept
