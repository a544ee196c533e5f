"""Takes lines the whole way to being streets of a site."""

from dataclasses import replace

from planner.importers.box import Box
from planner.importers.chains import Line, build_streets, check_edges, least_edges
from planner.importers.linework import clipping
from planner.importers.linework.joining import join
from planner.importers.linework.lines import NO_LINES, Linework
from planner.importers.linework.meeting import Rules, meet, with_bridges
from planner.importers.summary import Summary
from planner.scenario.items import Edge, Node
from planner.scenario.model import Scenario

EMPTY_BOX = "there are no streets of the network inside the box (it goes west,south,east,north)."


def add_lines(
    site: Scenario, work: Linework, rules: Rules, box: Box | None, summary: Summary
) -> tuple[Scenario, list[Node], list[Edge]]:
    """(the site with the lines as streets, the new junctions, the new streets)."""
    summary.require(work.lines, NO_LINES)
    if box:
        work = work._replace(lines=_within(work, box, summary))
    elif not site.nodes:
        check_edges(least_edges(work.lines))
    work, among_new = meet(work, site.on_globe, rules, summary)
    lines = work.lines
    if box:
        # Only now, so that ends cut at the box's edge are not taken for ends that nearly meet.
        lines = [part for number, line in enumerate(lines) for part in clipping.inside(line, number, box)]
    summary.require(lines, EMPTY_BOX if box else "no line in it is longer than the tolerance.")
    with_old = False
    if site.nodes:
        site, lines, with_old = join(site, work._replace(lines=lines), rules, summary)
    junctions, old = {node.id for node in site.nodes}, len(site.edges)
    nodes, edges = build_streets(lines, junctions, {edge.id for edge in site.edges}, site.on_globe)
    nodes = [node for node in nodes if node.id not in junctions]
    check_edges(old + len(edges))
    site = replace(site, nodes=(*site.nodes, *nodes), edges=(*site.edges, *edges))
    if edges and (among_new or with_old):
        site = with_bridges(site, old, among_new, with_old)
    return site, nodes, list(site.edges[old:])


def _within(work: Linework, box: Box, summary: Summary) -> list[Line]:
    lines = []
    for line in work.lines:
        if clipping.may_touch(line.points, box):
            lines.append(line)
        else:
            summary.leave_out(f"line {line.source}", "outside the box")
    summary.require(lines, EMPTY_BOX)
    return lines
