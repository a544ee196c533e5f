"""Decides, from a file's own evidence, which of its near misses and crossings are junctions."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from planner import wording
from planner.importers.chains import Line, check_edges, lengths
from planner.importers.linework import mending
from planner.importers.linework.lines import Linework
from planner.importers.linework.mesh import Mesh, Steps
from planner.importers.linework.welding import undoubled
from planner.importers.summary import Summary
from planner.network.layout import layout_of
from planner.network.plane import Plane
from planner.scenario.model import Scenario

Crossing = Literal["join", "keep"]
CROSSINGS: tuple[Crossing, ...] = ("join", "keep")
TOLERANCE_M = 3.0


@dataclass(frozen=True)
class Rules:
    """None leaves it to the evidence."""

    tolerance_m: float | None
    crossings: Crossing | None


def usual_tolerance_m(lines: list[Line], on_globe: bool) -> float:
    """Less for a plan of short lines, such as corridors."""
    return min(TOLERANCE_M, round(float(np.median(lengths([line.points for line in lines], on_globe))) / 5, 2))


def meet(work: Linework, on_globe: bool, rules: Rules, summary: Summary) -> tuple[Linework, bool]:
    """(the lines, joined to each other; whether their crossings were left unjoined on purpose)."""
    exact = work.named or work.from_osm
    if work.schematic or (work.named and rules.tolerance_m is None and rules.crossings != "join"):
        return work, True
    tolerance_m = rules.tolerance_m
    if tolerance_m is None:
        tolerance_m = 0.0 if exact else usual_tolerance_m(work.lines, on_globe)
    plane = Plane.around(np.array([line.points[0] for line in work.lines])) if on_globe else Plane()
    mesh = Mesh(work.lines, plane)
    degree = mesh.steps.degree
    keep = exact or (work.tagged and bool((degree > 2).any()))
    kept = mend(mesh, tolerance_m, rules, keep, int((degree > 3).sum()), "another line", summary)
    if not mesh.joined:
        return work, kept
    lines = mesh.new_lines("a")
    for line in (line for line in lines if len(line.nodes) < 2):
        summary.leave_out(f"line {line.source}", "shorter than the tolerance")
    lines = [line for line in lines if len(line.nodes) > 1]
    loose = frozenset(mesh.ids[vertex] for vertex in mesh.joined if vertex < len(degree) and degree[vertex] == 1)
    return work._replace(lines=lines if work.named else undoubled(lines), loose=loose), kept


def mend(
    mesh: Mesh, tolerance_m: float, rules: Rules, keep: bool, crossroads: int, what: str, summary: Summary
) -> bool:
    """Whether crossings were left unjoined. They are if the source is known to `keep` them apart, or if it
    has at least as many `crossroads` with a shared vertex: whoever drew those would have drawn these."""
    if ends := mending.join_ends(mesh, tolerance_m):
        how = f"came within {wording.number(tolerance_m)} m of" if tolerance_m else "lay on"
        summary.note(f"Joined {wording.count(ends, 'end')} that {how} {what}. The tolerance sets that distance.")
    found = mending.find_crossings(mesh)
    keep = rules.crossings == "keep" if rules.crossings else keep or found.places <= crossroads
    if found.places:
        places = f"{wording.count(found.places, 'place')} where a line crosses {what} with no shared point"
        if keep:
            summary.note(f"Took {places} for bridges or tunnels. If they are junctions, set crossings to 'join'.")
        else:
            check_edges(2 * found.places)
            mending.join_crossings(mesh, found)
            summary.note(f"Made junctions of {places}. If they are bridges, set crossings to 'keep'.")
    mending.close_up(mesh, tolerance_m)
    return keep


def with_bridges(site: Scenario, old: int, among_new: bool, with_old: bool) -> Scenario:
    """Marks one street at each crossing that was left unjoined on purpose. The first `old` streets stay as they are."""
    layout = layout_of(site)
    vertex = len(layout.nodes) + np.arange(len(layout.points))
    vertex[layout.offsets[:-1]], vertex[layout.offsets[1:] - 1] = layout.tail, layout.head
    steps = Steps(vertex, layout.owner, np.vstack([layout.node_xy, layout.points]))
    one, other = (steps.line[found] for found in steps.crossings(steps.line >= old)[:2])
    meant = np.where(other >= old, among_new, with_old)
    pairs = np.unique(np.column_stack([one, other])[meant], axis=0)
    crossed, edges = np.bincount(pairs.ravel()), list(site.edges)
    for a, b in pairs.tolist():
        if not (edges[a].bridge or edges[b].bridge):
            over = b if b >= old and crossed[b] > crossed[a] else a
            edges[over] = replace(edges[over], bridge=True)
    return replace(site, edges=tuple(edges)) if len(pairs) else site
