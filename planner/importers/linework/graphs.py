"""Lines from a file that names each street's two junctions: GraphML, or a table of edges."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import shapely

from planner import wording
from planner.errors import Ambiguous, InputError
from planner.importers.chains import UNNAMED, Line, lengths
from planner.importers.columns import Columns, text, usual_ends
from planner.importers.features import Layer, Offer
from planner.importers.formats.graphml import UNORDERED
from planner.importers.linework.fields import Street
from planner.importers.osm.tags import Network
from planner.importers.summary import Summary
from planner.scenario.values import Point

Paths = list[list[list[Point]]]
Pairs = list[tuple[str, str]]

# How far apart two mentions of one junction may lie: coordinates are often rounded.
SAME_M = 3.0
NODE_IDS = ("id", "node", "node_id", "name")


def with_node_sheet(layer: Layer, others: Sequence[Offer], summary: Summary) -> Layer:
    """Gives a table of edges the coordinates that another sheet lists for its junctions."""
    if not layer.placeless or not (ends := usual_ends(layer.columns)):
        return layer
    wanted = {text(feature, end) for feature in layer.features for end in ends}
    for nodes in (offer.read() for offer in others if offer.info.points):
        points = [node for node in nodes.features if isinstance(node.geometry, shapely.Point)]
        for column in NODE_IDS:
            at = {text(node, column): node.geometry for node in points}
            if wanted <= at.keys() - {None}:
                summary.note(f"The junctions' places were read from {nodes.name!r}.")
                lines = [shapely.LineString([at[text(f, end)] for end in ends]) for f in layer.features]
                features = [f._replace(geometry=line) for f, line in zip(layer.features, lines, strict=True)]
                return replace(layer, features=features, crs=nodes.crs, placeless=False, straight=True)
    return layer


def end_ids(
    columns: Columns, streets: Sequence[Street], ends: tuple[str, str], paths: Paths, on_globe: bool, summary: Summary
) -> Pairs | None:
    """Each street's junctions, or None if the columns turn out to hold something else, such as side streets."""
    pairs = [(text(street.feature, ends[0]) or "", text(street.feature, ends[1]) or "") for street in streets]
    faults = [
        f"{s.feature.where} lacks one of its two junctions" for s, p in zip(streets, pairs, strict=True) if "" in p
    ]
    faults += [f"{s.feature.where} is in several parts" for s, p in zip(streets, paths, strict=True) if len(p) > 1]
    first: dict[str, Point] = {}
    mentions = [
        (street, id, [first.setdefault(id, point), point])
        for street, pair, parts in zip(streets, pairs, paths, strict=True)
        for path in parts
        for id, point in zip(pair, (path[0], path[-1]), strict=True)
    ]
    for (street, id, _), gap_m in zip(mentions, lengths([m[2] for m in mentions], on_globe), strict=True):
        if gap_m > SAME_M:
            faults.append(f"{street.feature.where} puts the junction {id!r} {gap_m:,.0f} m from where it was before")
    if not faults:
        _tell_of_lookalikes(pairs, summary)
        return pairs
    layer = columns.layer
    if layer.placeless or layer.straight or layer.directed is not None or "from" in columns.given:
        if layer.placeless or not layer.is_table:
            raise InputError(faults[0])
        question = (
            f"{faults[0]}. Do the columns {columns.title(ends[0])!r} and {columns.title(ends[1])!r} name junctions?"
        )
        raise Ambiguous(question, "If not, join the lines by their coordinates with --column from=.", "columns")
    summary.note(f"Lines meet and run as their shapes do, not as their columns of ends say, because {faults[0]}.")
    return None


def _tell_of_lookalikes(pairs: Pairs, summary: Summary) -> None:
    spelled: dict[str, str] = {}
    for id in (id for pair in pairs for id in pair):
        if (other := spelled.setdefault(id.casefold(), id)) != id:
            summary.note(f"Ids that differ only in letter case, such as {other!r} and {id!r}, are two junctions.")
            return


def meeting_paths(streets: Sequence[Street], pairs: Pairs, paths: Paths) -> Paths:
    """One path for each street, which ends exactly at its junctions."""
    at: dict[str, Point] = {}
    for (tail, head), parts in zip(pairs, paths, strict=True):
        for path in parts:
            at.setdefault(tail, path[0])
            at.setdefault(head, path[-1])
    for street, pair in zip(streets, pairs, strict=True):
        for id in (id for id in pair if id not in at):
            raise InputError(f"{street.feature.where}: the junction {id!r} has no coordinates")
    return [
        [[at[tail], *(parts[0][1:-1] if parts else ()), at[head]]]
        for (tail, head), parts in zip(pairs, paths, strict=True)
    ]


def linked(
    layer: Layer, lines: list[tuple[Street, Line]], pairs: Pairs, network: Network, from_osm: bool, summary: Summary
) -> list[Line]:
    """A two-way street that is listed once each way becomes one line."""
    found: list[Line] = []
    unpaired: dict[tuple[str, str], list[int]] = defaultdict(list)
    by_arrow, merged, guessed = set(), 0, False
    # OSMnx has merged its chains already, unless no edge has a shape.
    whole = not (from_osm and layer.straight)
    for number, ((street, line), (tail, head)) in enumerate(zip(lines, pairs, strict=True)):
        bends = [f"{UNNAMED}{number}.{n}" for n in range(len(line.points) - 2)]
        line = line._replace(nodes=[tail, *bends, head], whole=whole)
        if line.traits.oneway:
            if UNORDERED in street.feature.fields and from_osm:
                raise Ambiguous(
                    f"{street.feature.where} is one-way, but the graph is undirected and does not say which way. "
                    "Save it as a directed graph, or read it without one-ways.",
                    "For that, use --column oneway=.",
                    "columns",
                )
            guessed |= UNORDERED in street.feature.fields
            found.append(line.flipped() if street.backwards else line)
        elif (twin := next((n for n in unpaired[head, tail] if _is_reverse(found[n], line)), None)) is not None:
            unpaired[head, tail].remove(twin)
            by_arrow.discard(twin)
            merged += 1
        else:
            unpaired[tail, head].append(len(found))
            if layer.directed and not street.told and network != "walk":
                by_arrow.add(len(found))
            found.append(line)
    for n in by_arrow:
        found[n] = found[n]._replace(traits=found[n].traits._replace(oneway=True))
    if merged:
        summary.note(
            f"{wording.count(merged, 'two-way street')} stood in it once each way, and became one street each."
        )
    if by_arrow:
        summary.note(f"{wording.count(len(by_arrow), 'edge')} had no edge back, and so became one-way.")
    if guessed:
        summary.note("The graph is undirected, so its one-ways were taken to run from source to target.")
    if layer.is_table and merged and not any(street.told for street, _ in lines) and (once := len(found) - merged):
        summary.note(f"{once:,} stood in it one way only. If those are one-ways, give it a column named oneway.")
    return found


def _is_reverse(line: Line, other: Line) -> bool:
    if len(line.points) != len(other.points):
        return False
    if line.stated and other.stated and abs(line.stated[0] - other.stated[0]) > 0.01 + 1e-4 * line.stated[0]:
        return False
    pairs = zip(line.points, reversed(other.points), strict=True)
    return all(abs(x - u) + abs(y - v) < 1e-6 for (x, y), (u, v) in pairs)
