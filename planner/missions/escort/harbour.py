"""A mission's water, steps and ferries on its plane, as the rules define them. Times count from its start."""

import math
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from planner.arrays import Floats
from planner.errors import InputError
from planner.missions.escort import defaults, pace
from planner.missions.escort.settings import OVERTIME_S, EscortSettings
from planner.network.lanes import LaneLine, Voyage, plane_of, voyage
from planner.scenario.items import Ferry, Lane
from planner.scenario.model import Scenario
from planner.scenario.values import Json

SAME_STATION_M = 1e-3
MOST_STATIONS, MOST_STEPS = 20_000, 20_000


class Part(NamedTuple):
    """The stretch of a lane between two neighbouring stations."""

    lane: int
    tail: int
    head: int
    length_m: float
    line: Floats


class Harbour:
    def __init__(self, scenario: Scenario, settings: EscortSettings) -> None:
        self.settings = settings
        self.lanes: list[Lane] = settings.chosen_lanes(scenario)
        self.ferries: list[Ferry] = settings.chosen_ferries(scenario)
        if not self.lanes:
            raise InputError("there are no ferry lanes. Draw some, or import a timetable.")
        self.plane = plane_of(self.lanes, scenario.on_globe)
        self.lines = [LaneLine.of(lane, self.plane) for lane in self.lanes]
        self.spacing_m = settings.spacing_m or defaults.spacing_m(settings, self.lines)

    @cached_property
    def step_s(self) -> float:
        return self.settings.step_s or self.usual_step_s

    @cached_property
    def usual_step_s(self) -> float:
        return defaults.step_s(self.settings, self.spacing_m, self.parts_m, *self.ferry_paces)

    @cached_property
    def parts_m(self) -> Floats:
        """By lane: how far apart its stations are."""
        return np.array([line.length_m / _whole(line.length_m / self.spacing_m) for line in self.lines])

    @cached_property
    def ferry_paces(self) -> tuple[Floats, Floats]:
        number = {lane.id: number for number, lane in enumerate(self.lanes)}
        lanes = [number[ferry.lane] for ferry in self.ferries]
        return pace.ferry_paces(self.lines, list(zip(lanes, self.voyages, strict=True)))

    @cached_property
    def times(self) -> Floats:
        """When each step begins, and then when the last ends."""
        duration = self.settings.duration_s
        if duration / self.step_s > MOST_STEPS:
            raise InputError(f"the shift has over {MOST_STEPS:,} steps. Lengthen the step (step_s), or end it sooner.")
        return np.append(self.step_s * np.arange(_whole(duration / self.step_s)), float(duration))

    @cached_property
    def reach_m(self) -> Floats:
        """How far a boat can go in each step."""
        return self.settings.speed_ms * (np.diff(self.times) + OVERTIME_S)

    @cached_property
    def cuts(self) -> list[Floats]:
        """How far along each lane its stations lie."""
        if sum(line.length_m / self.spacing_m for line in self.lines) > MOST_STATIONS:
            raise InputError(
                f"the lanes have over {MOST_STATIONS:,} stations. Set them further apart (spacing_m), or pick fewer "
                "lanes."
            )
        return [np.linspace(0, line.length_m, 1 + _whole(line.length_m / self.spacing_m)) for line in self.lines]

    @property
    def stations(self) -> Floats:
        return self._network[0]

    @property
    def parts(self) -> list[Part]:
        return self._network[1]

    @cached_property
    def voyages(self) -> list[Voyage]:
        lines = {lane.id: line for lane, line in zip(self.lanes, self.lines, strict=True)}
        start, duration = self.settings.start_s, self.settings.duration_s
        return [voyage(ferry, lines[ferry.lane], start, duration) for ferry in self.ferries]

    @cached_property
    def _network(self) -> tuple[Floats, list[Part]]:
        points = np.concatenate([line.at(cuts) for line, cuts in zip(self.lines, self.cuts, strict=True)])
        pairs = KDTree(points).query_pairs(SAME_STATION_M, output_type="ndarray")
        links = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(points),) * 2)
        station = connected_components(links, directed=False)[1]
        stations, parts, first = points[np.unique(station, return_index=True)[1]], [], 0
        for lane, (line, cuts) in enumerate(zip(self.lines, self.cuts, strict=True)):
            for number, (start, end) in enumerate(pairwise(cuts.tolist()), first):
                tail, head = station[number : number + 2].tolist()
                bends = line.points[(line.along > start + SAME_STATION_M) & (line.along < end - SAME_STATION_M)]
                if tail != head:
                    parts.append(
                        Part(lane, tail, head, end - start, np.vstack([stations[tail], bends, stations[head]]))
                    )
            first += len(cuts)
        return stations, parts


def suggested(scenario: Scenario, settings: EscortSettings) -> Json:
    if not settings.chosen_lanes(scenario):
        return {}
    harbour = harbour_of(scenario, settings)
    return {"spacing_m": defaults.spacing_m(settings, harbour.lines), "step_s": harbour.usual_step_s}


def _whole(count: float) -> int:
    """Rounded up, but not for a rounding error."""
    return max(1, math.ceil(count - 1e-9))


_latest: list[tuple[Scenario, EscortSettings, Harbour]] = []


def harbour_of(scenario: Scenario, settings: EscortSettings) -> Harbour:
    """The last one is remembered, since checking, scoring and drawing all ask for it."""
    for site, same, harbour in _latest.copy():
        kept = site.lanes is scenario.lanes and site.ferries is scenario.ferries
        if kept and (site.crs, same) == (scenario.crs, settings):
            return harbour
    _latest[:] = [(scenario, settings, harbour := Harbour(scenario, settings))]
    return harbour
