"""Reads the ways and relations that matter from an extract, in any of its four encodings."""

import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import groupby, islice
from pathlib import Path
from typing import Any, NamedTuple

import osmium
from osmium.osm import NODE, RELATION, WAY

from planner import limits
from planner.errors import InputError
from planner.importers.box import Box
from planner.importers.osm import pbf
from planner.importers.osm import tags as rules
from planner.importers.osm.packing import encoding_of, xml_chunks
from planner.progress import Progress
from planner.scenario.values import Point

LEAST_WAY_BYTES, LONGEST_TAG = 10, 100
HIGHWAY = re.compile(rb"""highway["'] v=["'](\w+)""")
BLOCKING = ("bollard", "block", "jersey_barrier", "bus_trap")


class Way(NamedTuple):
    id: int
    tags: dict[str, str]
    nodes: list[int]
    points: list[Point | None]
    """None for a node that is not in the file."""

    def runs(self) -> list[tuple[Point, ...]]:
        """Its stretches between missing nodes."""
        runs = (tuple(filter(None, run)) for _, run in groupby(self.points, key=bool))
        return [run for run in runs if len(run) > 1]


class Multipolygon(NamedTuple):
    kind: str
    members: list[int]


@dataclass
class Extract:
    streets: list[Way] = field(default_factory=list)
    refused: dict[int, str] = field(default_factory=dict)
    """Why each other highway is no street of this network."""
    scenery: list[Way] = field(default_factory=list)
    multipolygons: list[Multipolygon] = field(default_factory=list)
    bollards: set[int] = field(default_factory=set)
    turn_bans: int = 0


def read_extract(path: Path, network: rules.Network, box: Box | None, progress: Progress) -> Extract:
    # Most service roads are driveways and parking aisles, which no patrol drives.
    classes = {"drive": rules.ROADS - {"service"}, "walk": rules.ROADS | rules.PATHS, "all": rules.WAYS}[network]
    with _opened(path, progress, set() if box else classes) as source:
        return _read(source, network, box, progress)


def read_ferry_ways(path: Path, progress: Progress) -> list[Way]:
    with _opened(path, progress, set()) as source:
        ferries = osmium.filter.TagFilter(("route", "ferry"))
        wanted = {w.id: (dict(w.tags), [n.ref for n in w.nodes]) for w in _objects(source, WAY, ferries) if w.visible}
        ids = {id for _, nodes in wanted.values() for id in nodes}
        progress("Reading the map's points", None)
        only = [osmium.filter.IdFilter(ids)] if min(ids, default=0) >= 0 else []
        points = {node.id: _point(node.location) for node in _objects(source, NODE, *only) if node.id in ids}
    return [Way(id, tags, nodes, [points.get(node) for node in nodes]) for id, (tags, nodes) in wanted.items()]


@contextmanager
def _opened(path: Path, progress: Progress, counted: set[str]) -> Iterator[Any]:
    """Ways of the classes `counted` must be within the limit. Counting is far quicker than reading."""
    encoding, limit = encoding_of(path) or "osm", limits.STREET_LINES
    try:
        # An absolute path: the library would hand a name such as "http:…" to curl.
        source: Any = osmium.io.File(name := str(path.absolute()), encoding)
        if sys.platform == "win32" and not name.isascii():
            # There it would read the name in the system's code page.
            source = osmium.io.FileBuffer(path.read_bytes(), encoding)
        if encoding != "pbf":
            _check_text(xml_chunks(path, encoding, progress), counted)
        elif pbf.checked_size(path, progress) > LEAST_WAY_BYTES * limit.most and counted:
            progress("Counting the streets", None)
            ways = _objects(source, WAY, osmium.filter.TagFilter(*(("highway", road) for road in counted)))
            limit.check(sum(1 for _ in islice(ways, limit.most + 1)))
        yield source
    except (RuntimeError, ValueError, OSError, EOFError, zlib.error, osmium.InvalidLocationError) as error:
        if "encoding" in str(error):
            raise InputError(f"an extract must be saved as UTF-8 ({error})") from error
        raise InputError(f"the file is cut off or damaged ({error})") from error


def _check_text(chunks: Iterator[bytes], counted: set[str]) -> None:
    wanted, count, rest = {road.encode() for road in counted}, 0, b""
    for chunk in chunks:
        whole, _, rest = (rest[-LONGEST_TAG:] + chunk).rpartition(b">")
        limits.STREET_LINES.check(count := count + sum(map(wanted.__contains__, HIGHWAY.findall(whole))))


def _read(source: Any, network: rules.Network, box: Box | None, progress: Progress) -> Extract:
    extract = Extract()
    # All nodes first, in a pass of their own, because a file may list them after its ways.
    locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locations.ignore_errors()
    progress("Reading the map's points", None)
    barriers = osmium.filter.TagFilter(*(("barrier", value) for value in BLOCKING))
    for node in _objects(source, NODE, locations, barriers):
        if not any(node.tags.get(key) in rules.WELCOME for key in rules.ACCESS_KEYS["drive"]):
            extract.bollards.add(node.id)

    for relation in _objects(source, RELATION):
        tags = dict(relation.tags)
        extract.turn_bans += tags.get("type") == "restriction"
        if tags.get("type") == "multipolygon" and (kind := rules.area_kind(tags)):
            extract.multipolygons.append(Multipolygon(kind, [m.ref for m in relation.members if m.type == "w"]))
    members = {id for multipolygon in extract.multipolygons for id in multipolygon.members}

    seen: set[int] = set()
    for way in _objects(source, WAY, locations):
        if len(seen) % 2000 == 0:
            progress(f"Reading streets ({len(seen):,} lines so far)", None)
        id, tags = way.id, dict(iter(way.tags))
        if id in seen or not way.visible:
            continue
        seen.add(id)
        refusal = rules.refusal(tags, network) if "highway" in tags else None
        is_street, is_scenery = "highway" in tags and not refusal, id in members or rules.is_scenery(tags)
        # Reading a way's nodes is the slow part, so it is done only where they matter.
        found = _way(way, tags) if is_street or is_scenery or (refusal and box) else None
        if found and box and id not in members and not _may_touch(found, box):
            continue
        if refusal:
            extract.refused[id] = refusal
        if found and is_street:
            extract.streets.append(found)
        if found and is_scenery:
            extract.scenery.append(found)
    _locate_new_nodes(source, extract.streets + extract.scenery)
    return extract


def _way(way: Any, tags: dict[str, str]) -> Way:
    nodes = list(way.nodes)
    return Way(way.id, tags, [node.ref for node in nodes], [_point(node.location) for node in nodes])


def _may_touch(way: Way, box: Box) -> bool:
    return min(way.nodes, default=0) < 0 or any(point and box.holds(*point) for point in way.points)


def _locate_new_nodes(source: Any, ways: list[Way]) -> None:
    """Editors give new nodes negative ids, which the library's index cannot hold."""
    if not (lacking := [way for way in ways if min(way.nodes, default=0) < 0]):
        return
    points = {node.id: _point(node.location) for node in _objects(source, NODE) if node.id < 0}
    for way in lacking:
        way.points[:] = [points.get(id, point) for id, point in zip(way.nodes, way.points, strict=True)]


def _objects(source: Any, kind: Any, *filters: Any) -> Iterator[Any]:
    with osmium.io.Reader(source, kind) as reader:
        yield from osmium.OsmFileIterator(reader, *filters)


def _point(location: Any) -> Point | None:
    return (location.lon, location.lat) if location.valid() else None
