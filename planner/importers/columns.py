"""Finds the column that has a meaning, by its usual names or by the user's word, and reads its cells."""

import re
import unicodedata
from collections.abc import Container, Iterable

from planner import wording
from planner.errors import Ambiguous, InputError
from planner.importers import numbers
from planner.importers.features import Feature, Layer, key
from planner.importers.measures import FURTHEST_M, LENGTH_WORDS, measure
from planner.importers.options import METRES_PER, Options
from planner.importers.summary import Summary

USUAL = {
    meaning: tuple(names.split())
    for meaning, names in {
        "id": "id",
        "name": "name title label nome nombre nom site place address",
        "value": "value",
        "instructions": "instructions",
        "targets": "targets target_ids watches covers",
        "radius": "radius range reach coverage_radius detection_radius detection_range radio raio rayon",
        "length": "length len distance dist laenge lange longueur comprimento weight cost",
        "speed": "speed_kmh maxspeed max_speed speed_limit speedlimit speed_lim spd_limit spd_lim spdlimit "
        "posted_speed speed speed_kph speed_km_h kmh kph",
        "speed_mph": "speed_mph maxspeed_mph max_speed_mph speed_limit_mph limit_mph mph",
        "road": "highway fclass road_class roadclass road_type roadtype class type road",
        "bridge": "bridge is_bridge viaduct overpass",
        "tunnel": "tunnel is_tunnel underpass",
        "level": "layer level z_level zlevel",
    }.items()
}
TIMETABLE = {
    meaning: tuple(names.split())
    for meaning, names in {
        "from": "from origin from_stop from_port from_terminal from_landing departure_port departure_terminal "
        "departure_stop departs_from departing_from von",
        "to": "to destination to_stop to_port to_terminal to_landing arrival_port arrival_terminal arrival_stop "
        "arrives_at nach",
        "departs": "departs departure depart departure_time departures departing dep dep_time depart_time leaves leave "
        "etd start_time abfahrt salida partida",
        "arrives": "arrives arrival arrive arrival_time arrivals arriving arr arr_time arrive_time eta end_time "
        "ankunft arrivee llegada chegada",
        "takes": "takes duration duration_min duration_mins duration_minutes duration_s duration_h minutes "
        "crossing_time crossing_min travel_time journey_time",
        "trip": "trip trip_id trip_no trip_number sailing sailing_no run voyage",
        "stop": "stop stop_name landing terminal pier port wharf stop_id",
        "time": "time clock_time zeit uhrzeit heure hora",
        "sequence": "sequence stop_sequence seq order",
        "vessel": "vessel vessel_name boat ship ferry ferry_name block block_id schiff",
        "lane": "lane lane_id lane_name",
        "fraction": "fraction share position along percent fraction_along_lane fraction_along_the_lane",
        "date": "date service_date datum",
        "days": "days day weekdays weekday days_of_week day_of_week runs operates",
        "value": "value",
    }.items()
}
ENDS = (
    *(("from", "to"), ("source", "target"), ("u", "v"), ("from_node", "to_node"), ("from_id", "to_id")),
    *(("fromnode", "tonode"), ("from_node_id", "to_node_id"), ("fnode", "tnode"), ("f_node", "t_node")),
    *(("start_node", "end_node"), ("start_id", "end_id"), ("node1", "node2"), ("node_1", "node_2")),
    *(("node_a", "node_b"), ("src", "dst"), ("origin", "destination"), ("tail", "head"), ("start", "end")),
)
BARE_UNITS = ("m", "metres", "meters", "km", "kilometres", "kilometers", "ft", "feet", "miles")
# JSON and Python's lists can spell half of a character, which no id may hold.
HALVES = re.compile(r"[\ud800-\udfff]")
CONTROLS = re.compile(r"\x1b\[[\d;]*m|[\x00-\x1f\x7f]")


class Columns:
    def __init__(self, layer: Layer, options: Options) -> None:
        self.layer, self.given, self._units = layer, options.columns, options.units
        self._found: set[str | None] = set(layer.placed_by)

    def find(self, meaning: str, usual: tuple[str, ...] | None = None) -> str | None:
        """The key of the column, if there is one."""
        if meaning in self.given:
            column = named(self.layer, self.given[meaning]) if self.given[meaning] else None
        else:
            known = self.layer.columns
            column = next((name for name in (USUAL[meaning] if usual is None else usual) if name in known), None)
        if column in self.layer.twins:
            raise InputError(f"there are several columns named {self.title(column)!r}. Rename or remove all but one.")
        self._found.add(column)
        return column

    def note_unread(self, summary: Summary, read: Iterable[str] = ()) -> None:
        """Of a table, where a column may have been meant to count. A map's layers have many that were not."""
        self._found.update(read)
        unread = [repr(title) for column, title in self.layer.columns.items() if column not in self._found]
        if self.layer.is_table and unread:
            summary.note(
                f"Nothing was read from the {'columns' if unread[1:] else 'column'} {wording.some(unread, 8)}."
            )

    def find_measure(self, meaning: str) -> str | None:
        """A column of distances, whose name may end in their unit."""
        units = [*(f"_{word}" for word in LENGTH_WORDS), *(f"_in_{word}" for word in LENGTH_WORDS), ""]
        usual = [name + unit for name in USUAL[meaning] for unit in units]
        return self.find(meaning, (*usual, *(BARE_UNITS if meaning == "length" else ())))

    def ends(self) -> tuple[str, str] | None:
        """The columns that name a street's two junctions."""
        usual = usual_ends(self.layer.columns)
        tail, head = self.find("from", usual[:1]), self.find("to", usual[1:])
        return (tail, head) if tail and head else None

    def title(self, column: str | None) -> str:
        return self.layer.columns[column or ""]

    def unit(self, column: str) -> str | None:
        """The unit that a column's name gives, or else the user."""
        words = column.split("_")
        return LENGTH_WORDS.get("_".join(words[-2:])) or LENGTH_WORDS.get(words[-1]) or self._units

    def number(self, feature: Feature, column: str | None, cell: object = None, unit: str = "") -> float | None:
        """The number in a column, or in `cell`, which is a part of it. With a `unit`, the cell may name another."""
        if numbers.is_blank(cell := feature.fields.get(column or "") if cell is None else cell):
            return None
        try:
            return measure(cell, unit, self.layer.decimal_mark)
        except ValueError as error:
            raise InputError(f"{feature.where}: {self.title(column)} {cell!r} {error}") from error

    def metres(self, feature: Feature, column: str | None) -> float | None:
        unit = self.unit(column or "") or "m"
        if (size := self.number(feature, column, unit=unit)) is not None and size < 0:
            raise InputError(f"{feature.where}: {self.title(column)} must be at least 0, not {size:g}")
        if size is not None and size * METRES_PER[unit] > FURTHEST_M:
            raise InputError(f"{feature.where}: {self.title(column)} {size:g} {unit} is longer than anything on a site")
        return None if size is None else size * METRES_PER[unit]


def usual_ends(keys: Container[str]) -> tuple[str, ...]:
    return next((pair for pair in ENDS if pair[0] in keys and pair[1] in keys), ())


def usual_times(keys: list[str]) -> bool:
    """Whether these are the columns of a timetable."""
    found = {meaning for meaning, names in TIMETABLE.items() if any(name in keys for name in names)}
    return bool(found & {"departs", "arrives", "time"} and found & {"from", "stop", "fraction"})


def named(layer: Layer, name: str) -> str:
    """The key of a column that the user names."""
    if key(name) not in layer.columns:
        known = list(layer.columns.values())
        advice = wording.choices(name, known) if known else "The file has no columns."
        raise Ambiguous(f"there is no column {name!r}. {advice}", "", "columns", known)
    return key(name)


def no_coordinates(layer: Layer, lines: bool = False) -> InputError:
    if not layer.features:
        return InputError("there are no rows in it, below its header")
    names = list(layer.columns.values())
    found = wording.some([repr(name) for name in names], 12) or "its columns"
    if lines:
        question = f"no lines were found among {found}. Which columns hold the two ends of each?"
        hint = "Name them x1, y1, x2 and y2, or use --column x=NAME, and likewise y, x2 and y2, or from and to."
    else:
        question = f"no columns of coordinates were found among {found}. Which hold them?"
        hint = "Name them lat and lon, or use --column x=NAME --column y=NAME."
    return Ambiguous(question, hint, "columns", names)


def text(feature: Feature, column: str | None) -> str | None:
    """A cell as one tidy line. Of a list, the first entry."""
    cell = feature.fields.get(column or "")
    return tidy(cell[0] if isinstance(cell, list) and cell else cell)


def tidy(cell: object) -> str | None:
    if cell is None or cell == []:
        return None
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    whole = HALVES.sub("\ufffd", unicodedata.normalize("NFC", str(cell)))
    return " ".join(CONTROLS.sub(" ", whole).split()) or None


def called(feature: Feature, name_column: str | None) -> str:
    """What the summary calls a feature."""
    return f"{feature.where} ({name})" if (name := text(feature, name_column)) else feature.where
