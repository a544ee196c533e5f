"""Imports streets, into a new scenario or an existing one."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from planner import wording
from planner.errors import InputError, about
from planner.files import PathLike
from planner.importers.formats.opening import OSM, opened
from planner.importers.layers import chosen_layer
from planner.importers.linework.adding import add_lines
from planner.importers.linework.graphs import with_node_sheet
from planner.importers.linework.lines import Linework, linework_of
from planner.importers.linework.meeting import CROSSINGS, Crossing, Rules
from planner.importers.locating import settled
from planner.importers.options import Bbox, Options, check_tolerance, checked_options
from planner.importers.osm.backdrop import credited, with_backdrop
from planner.importers.osm.reading import read_extract
from planner.importers.osm.streets import street_lines
from planner.importers.osm.tags import NETWORKS, Network
from planner.importers.own.parts import own_streets
from planner.importers.summary import Imported, Summary, named_after
from planner.network.layout import layout_of
from planner.network.survey import street_problems
from planner.progress import Progress, silent
from planner.scenario.bulk import in_bulk
from planner.scenario.items import Edge, Node
from planner.scenario.model import Scenario
from planner.scenario.validity import validate


def import_streets(
    path: PathLike,
    into: Scenario | None = None,
    *,
    network: Network = "drive",
    tolerance_m: float | None = None,
    crossings: Crossing | None = None,
    bbox: Bbox | None = None,
    layer: str | None = None,
    crs: str | None = None,
    units: str | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
    progress: Progress = silent,
) -> Imported:
    """Reads a map or a list of edges. Ends within `tolerance_m` of a line join it, and lines that cross with no
    shared point are joined or kept apart by `crossings`. Left unset, both follow the file's evidence."""
    path, site, summary, rules = Path(path), into or Scenario(), Summary(), Rules(tolerance_m, crossings)
    options = checked_options("streets", bbox, layer, crs, units, encoding, columns, progress)
    check_tolerance(tolerance_m)
    if network not in NETWORKS:
        raise InputError(f"there is no network {network!r}. {wording.choices(network, NETWORKS)}")
    if crossings is not None and crossings not in CROSSINGS:
        raise InputError(f"crossings cannot be {crossings!r}. {wording.choices(crossings, CROSSINGS)}")
    with about(path), in_bulk(), opened(path, options) as source:
        if source.site:
            site, nodes, edges = own_streets(source.site, site, rules, options.box, summary)
        elif source.format == OSM:
            site, nodes, edges = _from_extract(path, site, network, rules, options, summary)
        else:
            found = with_node_sheet(chosen_layer(source, "streets", options, summary), source.offers, summary)
            site, work = linework_of(found, site, network, options, summary)
            # The features take more memory than all that follows.
            del found, source.offers[:]
            progress("Joining streets", None)
            site, nodes, edges = add_lines(site, work, rules, options.box, summary)
            site = credited(site) if work.from_osm else site
        validate(site)
        summary.notes.insert(0, _headline(site, nodes, edges))
        for problem in street_problems(layout_of(site)):
            summary.note(f"Kept: {problem.message}.")
    return Imported(named_after(path, site), summary)


def _from_extract(
    path: Path, site: Scenario, network: Network, rules: Rules, options: Options, summary: Summary
) -> tuple[Scenario, list[Node], list[Edge]]:
    site = settled(site, on_globe=True)
    extract = read_extract(path, network, options.box, options.progress)
    options.progress("Joining streets", None)
    lines = street_lines(extract, network, options.box, summary)
    where = "inside the box (it goes west,south,east,north)" if options.box else "in it"
    summary.require(lines, f"there are no streets of the network {network!r} {where}.")
    site, nodes, edges = add_lines(site, Linework(lines, named=True, from_osm=True), rules, None, summary)
    options.progress("Drawing water, parks and buildings", None)
    return credited(with_backdrop(site, extract, lines, summary)), nodes, edges


def _headline(site: Scenario, nodes: Sequence[Node], edges: Sequence[Edge]) -> str:
    length = wording.distance(layout_of(site).length_m[len(site.edges) - len(edges) :].sum())
    return (
        f"Read {wording.count(len(edges), 'street')} ({length}, {sum(edge.oneway for edge in edges):,} one-way) "
        f"and {wording.count(len(nodes), 'junction')}."
    )
