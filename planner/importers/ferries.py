"""Imports ferries from a GTFS feed or a timetable, or lines as their lanes."""

import datetime
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from planner import wording
from planner.errors import InputError, about
from planner.files import PathLike
from planner.importers import lanes, numbers
from planner.importers.chains import lengths
from planner.importers.clocks import hours_ahead, typed_date
from planner.importers.features import Layer
from planner.importers.formats.feed import feed_folder, opened_feed
from planner.importers.formats.opening import GTFS, GUESSED, OSM, Source, opened
from planner.importers.layers import chosen_layer
from planner.importers.locating import settled
from planner.importers.options import Bbox, Options, check_tolerance, checked_options
from planner.importers.own.parts import own_ferries
from planner.importers.sailings.adding import Rules, with_ferries, with_trips
from planner.importers.sailings.gtfs import FerryFeed
from planner.importers.sailings.headings import is_timetable, layout_of
from planner.importers.sailings.positions import positioned
from planner.importers.sailings.table import Table, unknown_columns
from planner.importers.summary import Imported, Summary, named_after
from planner.progress import Progress, silent
from planner.scenario.bulk import in_bulk
from planner.scenario.model import Scenario
from planner.scenario.validity import validate
from planner.scenario.values import LARGEST

VALUE, WAIT_MIN, LONGEST_WAIT_MIN = 10.0, 30.0, 1440


def import_ferries(
    path: PathLike,
    into: Scenario | None = None,
    *,
    date: datetime.date | str | None = None,
    value: float | str = VALUE,
    wait_min: float = WAIT_MIN,
    tolerance_m: float | None = None,
    bbox: Bbox | None = None,
    layer: str | None = None,
    crs: str | None = None,
    units: str | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
    progress: Progress = silent,
) -> Imported:
    """`value` is what a ferry is worth where the file does not say, or the name of the column that does."""
    path, before, summary = Path(path), into or Scenario(), Summary()
    worth, column = _worth(value)
    options = checked_options("ferries", bbox, layer, crs, units, encoding, {**(columns or {}), **column}, progress)
    check_tolerance(tolerance_m)
    if not 0 <= wait_min <= LONGEST_WAIT_MIN:
        raise InputError(f"the longest wait must be from 0 to {LONGEST_WAIT_MIN:,} minutes, not {wait_min:g}")
    day = None if date is None else typed_date(date)
    rules = Rules(worth, 60 * wait_min, lanes.TOLERANCE_M if tolerance_m is None else tolerance_m, options.box)
    with about(path), in_bulk(), opened(path, options) as source:
        is_layered = not source.site and source.format not in (GTFS, OSM)
        chosen = chosen_layer(source, "ferries", options, summary) if is_layered else None
        if chosen and is_timetable(chosen, options):
            site = _from_table(chosen, source, before, day, rules, options, summary)
        elif column:
            raise InputError(f"it is no table of sailings, so the ferries' value must be a number, not {value!r}")
        elif source.format == GTFS:
            site = _from_feed(path, before, day, rules, options, summary)
        else:
            if source.site:
                site = own_ferries(source.site, before, options.box, summary)
            else:
                site = lanes.with_lines(path, chosen, before, rules.tolerance_m, options, summary)
            summary.notes.insert(0, _lanes_read(before, site))
        validate(site)
    return Imported(named_after(path.parent if feed_folder(path) == path.parent else path, site), summary)


def _worth(value: float | str) -> tuple[float, dict[str, str]]:
    """(the number, the column of values as `columns` gives it)."""
    if isinstance(value, str):
        with suppress(ValueError):
            value = numbers.number(value)
    if isinstance(value, str):
        return VALUE, {"value": value}
    if not 0 < value <= LARGEST:
        raise InputError(f"the ferries' value must be above 0 and at most {LARGEST:g}, not {value:g}")
    return float(value), {}


def _from_feed(
    path: Path, site: Scenario, day: datetime.date | None, rules: Rules, options: Options, summary: Summary
) -> Scenario:
    with opened_feed(path, options) as tables:
        feed = FerryFeed(tables, summary)
        site = settled(site, on_globe=True)
        sailed, zone = day or feed.only_day(), feed.timezone()
        hours = hours_ahead(site.timezone, zone, sailed) if zone and site.timezone else 0
        trips = feed.trips(sailed, rules.wait_s, round(3600 * hours))
    if tables.guessed:
        summary.note(GUESSED)
    if not day:
        summary.note("Every date with sailings has these same ones.")
    if zone and not site.timezone:
        site = replace(site, timezone=zone)
        summary.note(f"The site's clock times are now those of {zone}.")
    elif hours:
        summary.note(f"Its times are those of {zone}, and were moved by {hours:+g} h to the site's {site.timezone}.")
    options.progress("Laying the lanes", None)
    return with_trips(site, trips, sailed, rules, summary, real_names=False)


def _from_table(
    layer: Layer,
    source: Source,
    site: Scenario,
    day: datetime.date | None,
    rules: Rules,
    options: Options,
    summary: Summary,
) -> Scenario:
    if not (layout := layout_of(layer, options)):
        raise unknown_columns(layer, "it looks like a timetable, but not all of its columns are known.")
    summary.require(layer.features, "there are no rows in it, below its header.")
    if layout == "positions":
        site, sailed = (
            with_ferries(site, positioned(layer, site, rules.value, options, summary), "Read {}", summary),
            None,
        )
    else:
        others = [offer.read() for offer in source.offers if offer.info.points and layer.placeless]
        table = Table(
            layer, layout, [other for other in others if not is_timetable(other, Options())], site, options, summary
        )
        trips, sailed = table.trips(day, rules.wait_s)
        site = with_trips(table.site, trips, sailed, rules, summary, real_names=True)
    if day and not sailed:
        summary.note("The date made no difference: all of its rows were read.")
    return site


def _lanes_read(before: Scenario, site: Scenario) -> str:
    added, ferries = site.lanes[len(before.lanes) :], len(site.ferries) - len(before.ferries)
    length = wording.distance(sum(lengths([lane.path for lane in added], site.on_globe)))
    sailing = f" and {wording.count(ferries, 'ferry', 'ferries')}" if ferries else ""
    return f"Read {wording.count(len(added), 'lane')} ({length}){sailing}."
