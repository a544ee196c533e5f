"""The time–distance chart: where along one lane the ferries are, and the boats of the day that is playing."""

import numpy as np
import pyqtgraph as pg
import shapely
from PySide6.QtGui import QColor

from planner.arrays import Floats
from planner.exporters.rows import Row
from planner.network.lanes import LaneLine, interpolated
from planner.patrols.patrol import Escort, Track
from planner.plans.scoring import Result
from ui.document.workspace import Workspace
from ui.map.drawing import font
from ui.plots.timed import TimedPlot, show_lines
from ui.theme import Theme, faded

PAGE_S, LOOKS = 5400, 400


class LanePlot(TimedPlot):
    """A long shift is shown a page at a time."""

    def __init__(self, workspace: Workspace) -> None:
        empty = "Solve a mission to see its ferries and boats along a lane."
        super().__init__(workspace, "Along", "Lane to chart", empty, ("Ferries", "Boats, as on the map"), 130)
        self._page = 0.0, 0.0
        self.ferries, self.boats = self.add_lines(), list[pg.PlotCurveItem]()
        self._landings = [pg.TextItem(anchor=(0, side)) for side in (0.15, 0.85)]
        for name in self._landings:
            name.setFont(font(10))
            self.chart.addItem(name, ignoreBounds=True)
        self.chooser.activated.connect(self.redraw)
        workspace.playback.drawn.connect(self.redraw)
        workspace.document.selected.connect(self._follow_selection)
        self.restyle()

    def key_colours(self, theme: Theme) -> tuple[QColor, ...]:
        return faded(theme.muted, 0.4), theme.unit(0)

    def has_data(self, result: Result) -> bool:
        patrol = self.workspace.playback.patrol
        return patrol is not None and patrol.escort is not None

    def rows(self, result: Result) -> list[Row]:
        return [
            {"line": name, "after_s": time_s, f"along_{self.chart.getAxis('left').labelText}": along}
            for name, item in (
                ("ferries", self.ferries),
                *((f"boat {n}", boat) for n, boat in enumerate(self.boats, 1)),
            )
            for time_s, along in np.column_stack(item.getData()).tolist()
        ]

    def draw(self, result: Result, theme: Theme) -> None:
        patrol = self.workspace.playback.patrol
        assert patrol
        assert patrol.escort
        escort, pages = patrol.escort, np.ceil(patrol.end_s / PAGE_S / 1.34)
        length_s = patrol.end_s / pages
        first = min(self.workspace.playback.time_s // length_s, pages - 1) * length_s
        self._page = page = first, first + length_s
        self.offer({lane.id: lane.label for lane in sorted(escort.lanes, key=lambda n: -escort.lines[n.id].length_m)})
        lane = next(lane for lane in escort.lanes if lane.id == self.chooser.currentData())
        line = escort.lines[lane.id]
        unit, metres = ("km", 1000) if line.length_m >= 2000 else ("m", 1)
        sailing = (escort.voyages[n] for n in escort.in_service(*page) if escort.ferries[n].lane == lane.id)
        rows = [np.column_stack([voyage.times, voyage.fractions * line.length_m / metres]) for voyage in sailing]
        show_lines(self.ferries, rows, self.key_colours(theme)[0], 5)
        self.boats += [self.add_lines() for _ in patrol.tracks[len(self.boats) :]]
        for index, item in enumerate(self.boats):
            runs = near_lane(escort, line, patrol.tracks[index], page) if index < len(patrol.tracks) else []
            show_lines(item, [run / (1, metres) for run in runs], theme.unit(index), 1.5)
        top = line.length_m / metres or 1
        for item, name, height in zip(self._landings, lane.landings or ("", ""), (0, top), strict=True):
            item.setText(name, color=theme.muted)
            item.setPos(first, height)
        self.chart.setLabel("left", unit)
        margin = top * (0.17 if lane.landings else 0.05)
        self.frame(patrol.start_clock_s, page, (-margin, top + margin))

    def follow_clock(self) -> None:
        if self.isVisible() and not self._page[0] <= self.workspace.playback.time_s <= self._page[1] + 1e-6:
            self.redraw()
        super().follow_clock()

    def _follow_selection(self) -> None:
        document = self.workspace.document
        lanes = [*(lane.id for lane in document.chosen("lanes")), *(ferry.lane for ferry in document.chosen("ferries"))]
        if lanes and self.chooser.currentData() not in lanes and (index := self.chooser.findData(lanes[0])) >= 0:
            self.chooser.setCurrentIndex(index)
            self.redraw()


def near_lane(escort: Escort, line: LaneLine, track: Track, page: tuple[float, float]) -> list[Floats]:
    """Rows of time and distance along the lane, for each spell in which the boat is within range of it."""
    times = np.linspace(*page, LOOKS)
    if len(turns := track.times[(track.times > page[0]) & (track.times < page[1])]) <= LOOKS:
        times = np.union1d(times, turns)
    places = shapely.points(interpolated(times, track.times, track.points))
    water = shapely.LineString(line.points[[*range(len(line.points)), -1]])
    near = np.flatnonzero(shapely.dwithin(water, places, escort.radius_m + 0.01))
    rows = np.column_stack([times[near], shapely.line_locate_point(water, places[near])])
    return [run for run in np.split(rows, np.flatnonzero(np.diff(near) > 1) + 1) if len(run) > 1]
