"""A roster as GPX 1.1: a timed track for each unit and day, and a waypoint for each checkpoint.

A response to an alarm is a track too, but has no times, since nobody knows when it will be run.
A boat has a route of its legs in place of waypoints. A roving guard has a route of her visits, and one waypoint for
each target, however often she comes.
"""

import re

import numpy as np
from gpxpy.gpx import GPX, GPXRoute, GPXRoutePoint, GPXTrack, GPXTrackPoint, GPXTrackSegment, GPXWaypoint

from planner.errors import InputError
from planner.patrols.clock import Clock
from planner.patrols.passages import passages
from planner.patrols.patrol import Patrol, Round, Track
from planner.plans.rosters import duties
from planner.progress import Progress, silent
from planner.scenario.model import Scenario
from planner.scenario.results import Roster
from planner.version import VERSION

NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
STRAIGHT = 1e-3
NO_GLOBE = "GPX needs longitudes and latitudes, but this site is drawn on a plane of its own (crs is local)"


def gpx_bytes(scenario: Scenario, roster: Roster, progress: Progress = silent) -> bytes:
    if not scenario.on_globe:
        raise InputError(NO_GLOBE)
    gpx = GPX()
    gpx.creator = f"Watchbill {VERSION}"
    gpx.name = _text(f"{scenario.name or 'Patrols'}, roster {roster.number}")
    training = "Training only: drawn from a seed, so it can be predicted." if roster.seeded else None
    gpx.description = training
    for done, (day, patrols) in enumerate(duties(scenario, roster)):
        progress("Writing GPX", done / len(roster.days))
        clock, plane = Clock(day, patrols[0].start_clock_s, scenario.timezone), patrols[0].layout.plane
        for alarm, track in ((patrol.alarm, track) for patrol in patrols for track in patrol.tracks):
            if alarm and not track.stops:
                continue
            name = _text(f"{day} {track.unit}" + (f", {alarm.name}, alarm {alarm.draw}" if alarm else ""))
            degrees = np.round(plane.to_scenario(track.points), 7).tolist()
            points = [
                GPXTrackPoint(lat, lon, time=None if alarm else clock.utc(round(seconds, 1)))
                for (lon, lat), seconds in zip(degrees, track.times.tolist(), strict=True)
            ]
            gpx.tracks.append(GPXTrack(name, training))
            gpx.tracks[-1].segments.append(GPXTrackSegment(points))
            if patrols[0].escort:
                gpx.routes.append(_legs(patrols[0], track, clock, name))
                continue
            if walked := patrols[0].round:
                gpx.waypoints = _checkpoints(patrols[0], walked)
                gpx.routes.append(route := GPXRoute(name))
                for at, seconds in zip(walked.visits.tolist(), walked.times.tolist(), strict=True):
                    place = gpx.waypoints[at]
                    route.points.append(
                        GPXRoutePoint(place.latitude, place.longitude, time=clock.utc(seconds), name=place.name)
                    )
                continue
            for number, stop in enumerate(track.stops, 1):
                lon, lat = np.round(plane.to_scenario([stop.x, stop.y])[0], 7).tolist()
                gpx.waypoints.append(
                    GPXWaypoint(
                        lat,
                        lon,
                        time=None if alarm else clock.utc(round(stop.time_s)),
                        name=_text(f"{number} {stop.name}"),
                        comment=name,
                        description=stop.instructions and _text(stop.instructions),
                    )
                )
    return gpx.to_xml("1.1").encode()


def _checkpoints(patrol: Patrol, walked: Round) -> list[GPXWaypoint]:
    degrees = np.round(patrol.layout.plane.to_scenario(walked.points), 7).tolist()
    return [
        GPXWaypoint(
            lat, lon, name=_text(f"{number} {one.label}"), description=one.instructions and _text(one.instructions)
        )
        for number, (one, (lon, lat)) in enumerate(zip(walked.targets, degrees, strict=True), 1)
    ]


def _legs(patrol: Patrol, track: Track, clock: Clock, name: str) -> GPXRoute:
    """A point where each leg starts, with its words, and every bend, so that a plotter keeps to the lanes."""
    route, legs = GPXRoute(name), passages(patrol, track, clock)
    starts = {leg.start_s: leg for leg in legs}
    runs = np.diff(track.points, axis=0)
    aside = np.abs(runs[:-1, 0] * runs[1:, 1] - runs[:-1, 1] * runs[1:, 0])
    bends = np.r_[True, aside > STRAIGHT * np.hypot(*runs[:-1].T) * np.hypot(*runs[1:].T), True]
    degrees = np.round(patrol.layout.plane.to_scenario(track.points), 7).tolist()
    for (lon, lat), seconds, bend in zip(degrees, track.times.tolist(), bends.tolist(), strict=True):
        if (leg := starts.pop(seconds, None)) or bend:
            point = GPXRoutePoint(lat, lon, time=clock.utc(round(seconds, 1)))
            if leg:
                point.name, point.description = _text(f"{leg.time} {leg.text}"), _text(leg.note)
            route.points.append(point)
    return route


def _text(text: str) -> str:
    """Without the characters that XML cannot hold even when escaped."""
    return NOT_XML.sub(" ", text)
