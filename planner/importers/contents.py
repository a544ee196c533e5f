"""Looks into a file, so that a form can offer its layers and columns before anything is imported."""

import datetime
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from planner.errors import InputError, about
from planner.files import PathLike
from planner.importers import systems
from planner.importers.columns import TIMETABLE, usual_ends
from planner.importers.features import Layer, LayerInfo, Offer, key
from planner.importers.formats import opening
from planner.importers.formats.feed import opened_feed
from planner.importers.layers import EVERY, offer_named
from planner.importers.options import MEANINGS, TABLE_ONLY, UNITS, Options
from planner.importers.sailings import days, headings
from planner.importers.sailings.gtfs import FerryFeed
from planner.importers.sailings.table import services_of
from planner.importers.summary import Summary
from planner.progress import Progress, silent
from planner.scenario.bulk import in_bulk

__all__ = ["MEANINGS", "SUFFIXES", "TABLE_ONLY", "UNITS", "Contents", "LayerInfo", "describe"]

SUFFIXES: tuple[str, ...] = (".osm", ".pbf", ".gz", ".bz2", ".graphml", ".geojson", ".json", ".shp", ".zip", ".gpkg")
SUFFIXES += (".kml", ".kmz", ".gpx", ".csv", ".tsv", ".txt", ".xlsx")
JOINING = frozenset({"tolerance_m", "crossings"})
OF_FEEDS = frozenset({"wait_min", "tolerance_m", "encoding"})
# Words in the name of a layer or a file that show what it holds.
FERRY_WORDS = {"ferry", "ferries", "fahre", "fahren", "crossing", "crossings"}
SENSOR_WORDS = {"sensor", "sensors", "alarm", "alarms", "cctv", "detectors"}
STREET_WORDS = {"street", "streets", "road", "roads", "edges"}


@dataclass(frozen=True)
class Contents:
    format: str
    """In plain words, such as "a GeoPackage"."""
    layers: tuple[LayerInfo, ...] = ()
    columns: tuple[str, ...] = ()
    """Of the chosen layer, or else of the likeliest."""
    crs: str | None = None
    role: str = "streets"
    rows: int = 0
    """Of that layer; 0 for an extract, which is not counted."""
    options: frozenset[str] = frozenset()
    """The keyword arguments that make sense for this format."""
    is_table: bool = False
    dates: tuple[datetime.date, ...] = ()
    """Those on which its ferries sail."""


def describe(
    path: PathLike, *, layer: str | None = None, encoding: str | None = None, progress: Progress = silent
) -> Contents:
    """It fails for a broken file, but not for one whose columns or coordinate system are unknown."""
    path, options = Path(path), Options(encoding=encoding, progress=progress)
    with about(path), in_bulk(), opening.opened(path, options) as source:
        if source.site:
            return Contents(source.format, role="site", rows=len(source.site["features"]))
        if source.format == opening.OSM:
            return Contents(source.format, crs=systems.in_words(systems.WGS84), options=JOINING | {"network"})
        if source.format == opening.GTFS:
            with opened_feed(path, options) as feed:
                dates = tuple(days.served(FerryFeed(feed, Summary()).services.values()))
            return Contents(source.format, role="ferries", options=OF_FEEDS, dates=dates)
        if not source.offers:
            return Contents(source.format)
        offer = offer_named(source.offers, layer) if layer and layer != EVERY else max(source.offers, key=_likelihood)
        found = offer.read()
    unsaid = {"layer"} if len(source.offers) == 1 else set()
    unsaid |= {"crs"} if source.format in (opening.KML, opening.GPX) else set()
    unsaid |= {"encoding"} if source.format in (opening.WORKBOOK, opening.GEOPACKAGE) else set()
    return Contents(
        source.format,
        tuple(offer.info for offer in source.offers),
        tuple(found.columns.values()),
        systems.in_words(found.crs) if found.crs else None,
        _role(offer.info, found, path),
        len(found.features),
        (JOINING | {"network", "layer", "crs", "units", "encoding", "columns"}) - unsaid,
        found.is_table,
        _dates(found),
    )


def _is_timed(layer: Layer) -> bool:
    with suppress(InputError):  # The import itself reports columns that share a name.
        return headings.is_timetable(layer, Options())
    return False


def _is_surely_timed(layer: Layer) -> bool:
    """A list of incidents has times too."""
    with suppress(InputError):
        layout = headings.layout_of(layer, Options())
        named = any(column in TIMETABLE[meaning] for meaning in ("trip", "vessel") for column in layer.columns)
        return layout is not None and (layout != "calls" or layer.placeless or named)
    return False


def _dates(layer: Layer) -> tuple[datetime.date, ...]:
    with suppress(InputError):  # The import itself reports a bad cell.
        if (layout := headings.layout_of(layer, Options())) and layout != "positions":
            return tuple(days.served(services_of(layer, layout, Options())))
    return ()


def _likelihood(offer: Offer) -> tuple[bool, ...]:
    info = offer.info
    links = offer.unsure and bool(usual_ends(offer.read().columns))
    # A GPS log's tracks are seldom a site's streets.
    return (
        info.name == "waypoints",
        offer.is_table and _is_surely_timed(offer.read()),
        _says(info.name, STREET_WORDS),
        bool(info.lines) or links,
        bool(info.points),
        bool(info.areas),
    )


def _role(info: LayerInfo, layer: Layer, path: Path) -> str:
    names = f"{info.name} {path.stem}"
    if _is_surely_timed(layer) or (_is_timed(layer) and _says(names, FERRY_WORDS | {"timetable"})):
        return "ferries"
    if info.lines > info.points + info.areas:
        return "ferries" if _says(names, FERRY_WORDS) else "streets"
    if layer.placeless and usual_ends(layer.columns):
        return "streets"
    has_reach = any(column.startswith("radius") or column == "targets" for column in layer.columns)
    return "sensors" if has_reach or _says(names, SENSOR_WORDS) else "targets"


def _says(name: str, words: set[str]) -> bool:
    return not words.isdisjoint(key(name).split("_"))
