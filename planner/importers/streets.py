"""Imports streets, into a new scenario or an existing one."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from planner import wording
from planner.errors import InputError, about
from planner.files import PathLike
from planner.importers.box import Box
from planner.importers.chains import Line, build_streets
from planner.importers.joining import join
from planner.importers.osm.backdrop import backdrop_shapes
from planner.importers.osm.reading import Extract, read_extract
from planner.importers.osm.streets import street_lines
from planner.importers.osm.tags import NETWORKS, Network
from planner.importers.summary import Imported, Summary
from planner.network.layout import layout_of
from planner.network.survey import street_problems
from planner.progress import Progress, silent
from planner.scenario.bulk import in_bulk
from planner.scenario.model import GLOBE, Scenario
from planner.scenario.validity import check_size

CREDIT = "© OpenStreetMap contributors"


def import_streets(
    path: PathLike,
    into: Scenario | None = None,
    *,
    network: Network = "drive",
    bbox: tuple[float, float, float, float] | None = None,
    progress: Progress = silent,
) -> Imported:
    """Reads an OpenStreetMap extract. `bbox` is (west, south, east, north)."""
    path, scenario, summary = Path(path), into or Scenario(), Summary()
    box = Box(*bbox).checked() if bbox else None
    if network not in NETWORKS:
        raise InputError(f"there is no network {network!r}. {wording.choices(network, NETWORKS)}")
    with about(path), in_bulk():
        if not scenario.on_globe and (scenario.nodes or scenario.lanes or scenario.sensors):
            raise InputError(
                "a map of the globe cannot be added to a site drawn on a plane of its own. Start a new site."
            )
        extract = read_extract(path, network, box, progress)
        progress("Joining streets", None)
        lines = street_lines(extract, network, box, summary)
        if not lines:
            where = "inside the box (it goes west,south,east,north)" if box else "in it"
            raise InputError(
                " ".join([f"there are no streets of the network {network!r} {where}.", *summary.omissions(2)])
            )
        scenario = replace(scenario, crs=GLOBE, name=scenario.name or _site_name(path))
        scenario = _with_streets(scenario, lines, summary)
        progress("Drawing water, parks and buildings", None)
        scenario = _with_backdrop(scenario, extract, lines, summary)
    for problem in street_problems(layout_of(scenario)):
        summary.note(f"Kept: {problem.message}.")
    return Imported(scenario, summary)


def _with_streets(scenario: Scenario, lines: list[Line], summary: Summary) -> Scenario:
    if scenario.nodes:
        scenario, lines, known = join(scenario, lines)
        if known:
            summary.note(f"The site had {wording.count(known, 'way')} of the file already.")
    junctions = {node.id for node in scenario.nodes}
    nodes, edges = build_streets(lines, junctions, {edge.id for edge in scenario.edges})
    nodes = [node for node in nodes if node.id not in junctions]
    try:
        check_size("edges", len(scenario.edges) + len(edges))
    except InputError as error:
        raise InputError(f"{error}. Clip it to a box (--bbox).") from error
    length = wording.distance(sum(edge.length_m or 0 for edge in edges))
    summary.notes.insert(
        0,
        f"Read {wording.count(len(edges), 'street')} ({length}, {sum(edge.oneway for edge in edges):,} one-way) "
        f"and {wording.count(len(nodes), 'junction')}.",
    )
    return replace(scenario, nodes=(*scenario.nodes, *nodes), edges=(*scenario.edges, *edges))


def _with_backdrop(scenario: Scenario, extract: Extract, lines: list[Line], summary: Summary) -> Scenario:
    xs, ys = zip(*(point for line in lines for point in line.points), strict=True)
    shapes, broken = backdrop_shapes(extract, Box(min(xs), min(ys), max(xs), max(ys)))
    known = {(old.rings, old.line) for old in scenario.backdrop.shapes}
    shapes = [shape for shape in shapes if not known or (shape.rings, shape.line) not in known]
    if shapes:
        kinds = Counter(shape.kind for shape in shapes)
        nouns = {"water": ("piece of water", "pieces of water"), "park": ("green space",), "building": ("building",)}
        summary.note(f"Backdrop: {wording.some([wording.count(kinds[k], *nouns[k]) for k in nouns if kinds[k]])}.")
    if broken:
        summary.note(f"The backdrop lacks {wording.count(broken, 'area')} whose outline is not whole in the file.")
    return replace(
        scenario, backdrop=replace(scenario.backdrop, credit=CREDIT, shapes=(*scenario.backdrop.shapes, *shapes))
    )


def _site_name(path: Path) -> str:
    return path.name.split(".")[0].replace("-", " ").replace("_", " ").title() or "Site"
