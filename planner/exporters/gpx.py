"""A roster as GPX 1.1: a timed track for each unit and day, and a waypoint for each checkpoint.

Devices cut names short and merge those that are then alike, so each starts with a code. See docs/sheets.md.
It is written as text: a library's tree of a month's points would take several times the memory of all the rest.
"""

import html
import re
import zlib
from collections.abc import Iterable, Iterator
from string import ascii_lowercase

import numpy as np

from planner import files
from planner.arrays import Floats
from planner.errors import InputError
from planner.exporters.order import TRAINING, Order, Pulse, Writer
from planner.network.globe import Globe
from planner.patrols.sheet import Run, Sheet
from planner.plans.rosters import dates
from planner.progress import Progress
from planner.version import VERSION

NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
STRAIGHT = 1e-3
MOST_LETTERS = 30
# What common handheld devices take.
LIMITS = {"track points": 10_000, "tracks": 200, "waypoints": 2_000, "points in one route": 250}
NO_GLOBE = "GPX needs longitudes and latitudes, but this site has no place on the globe."


class GpxWriter(Writer):
    def __init__(self, order: Order, draft: files.Draft) -> None:
        super().__init__(order, draft)
        if not Globe.of(order.scenario).placed:
            raise InputError(NO_GLOBE)
        days = dates(order.roster)
        self._day = "%m%d" if len({(day.month, day.day) for day in days}) == len(days) else "%y%m%d"
        self._caution = TRAINING if order.roster.seeded else None
        self._waypoints: dict[str, str] = {}
        # The format wants routes and tracks last, so they wait, packed.
        self._routes, self._tracks = list[bytes](), list[bytes]()
        self._points = self._longest_route = 0

    def add(self, sheet: Sheet, pulse: Pulse) -> None:
        sensors: dict[str, int] = {}
        for run in sheet.runs:
            code, name, about = f"{sheet.date:{self._day}}-{sheet.unit + 1}", sheet.name, [str(sheet.date), sheet.name]
            if alarm := run.patrol.alarm:
                code += f"-{sensors.setdefault(alarm.sensor, len(sensors) + 1)}{ascii_lowercase[(alarm.draw - 1) % 26]}"
                name, about = alarm.name, [*about, alarm.name, f"alarm {alarm.draw}"]
                if not run.track.stops:
                    continue
            comment = ", ".join(
                [*about, f"roster {self.order.roster.number}", *[f"draw {sheet.draw}"] * bool(sheet.draw)]
            )
            words = _words(f"{code} {name}", comment, self._caution)
            self._add_waypoints(run, code if alarm else f"{code}-", comment)
            self._add_track(run, words)
            if points := list(_legs(run) if run.patrol.escort else _visits(run) if run.patrol.round else ()):
                self._routes.append(_packed("<rte>", words, *points, "</rte>"))
                self._longest_route = max(self._longest_route, len(points))

    def finish(self, progress: Progress) -> Iterable[str]:
        top = (
            '<?xml version="1.0" encoding="UTF-8"?>',
            f'<gpx xmlns="http://www.topografix.com/GPX/1/1" version="1.1" creator="Watchbill {VERSION}">',
            f"<metadata>{_tag('name', self.order.title)}{_tag('desc', self._caution)}</metadata>",
        )
        for part in (_packed(*top, *self._waypoints.values()), *self._routes, *self._tracks, _packed("</gpx>")):
            self.draft.write(zlib.decompress(part))
        counts = self._points, len(self._tracks), len(self._waypoints), self._longest_route
        for (what, most), count in zip(LIMITS.items(), counts, strict=True):
            if count > most:
                advice = "Follow the track instead" if "route" in what else "Export fewer days, or a file for each unit"
                yield f"{self.draft.path.name} has {count:,} {what}, and many devices take only {most:,}. {advice}."

    def _add_track(self, run: Run, words: str) -> None:
        places, times = _places(run, run.track.points), run.track.times.tolist()
        points = [f"<trkpt {place}>{_time(run, time)}</trkpt>" for place, time in zip(places, times, strict=True)]
        self._tracks.append(_packed("<trk>", words, "<trkseg>", *points, "</trkseg></trk>"))
        self._points += len(points)

    def _add_waypoints(self, run: Run, code: str, comment: str) -> None:
        """A roving guard's checkpoints are the same on every visit and day, so each comes once."""
        for number, stop, place in sorted(zip(run.numbers, run.track.stops, _stop_places(run), strict=True)):
            if run.patrol.round:
                key, inner = str(number), _words(f"{number} {stop.name}", stop.name, stop.instructions)
            else:
                key, time = f"{code}{number}", "" if run.patrol.escort else _time(run, stop.time_s)
                inner = time + _words(f"{key} {stop.name}", f"{stop.name} ({comment})", stop.instructions)
            self._waypoints[key] = f"<wpt {place}>{inner}</wpt>"


def _visits(run: Run) -> Iterator[str]:
    for number, stop, place in zip(run.numbers, run.track.stops, _stop_places(run), strict=True):
        yield f"<rtept {place}>{_time(run, stop.time_s)}{_words(f'{number} {stop.name}')}</rtept>"


def _legs(run: Run) -> Iterator[str]:
    """A point where each leg starts, with its words, and every bend, so that a plotter keeps to the lanes."""
    track, starts = run.track, {cue.time_s: cue for cue in run.cues}
    steps = np.diff(track.points, axis=0)
    aside = np.abs(steps[:-1, 0] * steps[1:, 1] - steps[:-1, 1] * steps[1:, 0])
    bends = np.r_[True, aside > STRAIGHT * np.hypot(*steps[:-1].T) * np.hypot(*steps[1:].T), True]
    for place, seconds, bend in zip(_places(run, track.points), track.times.tolist(), bends.tolist(), strict=True):
        if (cue := starts.pop(seconds, None)) or bend:
            words = _words(f"{run.time(seconds)} {cue.text}", cue.text, cue.note) if cue else ""
            yield f"<rtept {place}>{_time(run, seconds)}{words}</rtept>"


def _stop_places(run: Run) -> list[str]:
    stops = run.track.stops
    return _places(run, np.array([(stop.x, stop.y) for stop in stops])) if stops else []


def _places(run: Run, points: Floats) -> list[str]:
    return [f'lat="{lat:.7f}" lon="{lon:.7f}"' for lon, lat in run.globe.coordinates(points).tolist()]


def _time(run: Run, seconds: float) -> str:
    if run.clock is None:
        return ""
    when = run.clock.utc(round(seconds, 1)).isoformat(timespec="milliseconds")
    return f"<time>{when[:23].removesuffix('.000')}Z</time>"


def _words(name: str, comment: str | None = None, description: str | None = None) -> str:
    return (
        _tag("name", " ".join(NOT_XML.sub(" ", name).split())[:MOST_LETTERS].strip())
        + _tag("cmt", comment)
        + _tag("desc", description)
    )


def _tag(name: str, text: str | None) -> str:
    """Without the characters that XML cannot hold even when escaped."""
    return f"<{name}>{html.escape(NOT_XML.sub(' ', text), quote=False)}</{name}>" if text else ""


def _packed(*lines: str) -> bytes:
    return zlib.compress("".join(f"{line}\n" for line in lines).encode(), 1)
