"""The working page: the site on the left, the map with its player and plots, and the mission on the right."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter

from planner.editing.selection import refs
from planner.missions.registry import KINDS
from planner.scenario.model import WORDS
from ui import widgets
from ui.dialogs.timetable import TimetableDialog
from ui.document import clipboard, gestures
from ui.document.workspace import Workspace
from ui.map.canvas import Canvas
from ui.map.tools.tool import SNAP_PX
from ui.panels.mission import MissionPanel
from ui.panels.player import Player
from ui.panels.roster import RosterPanel
from ui.panels.shelf import PATROL, ROSTER, STUDY, Shelf
from ui.panels.site import SitePanel
from ui.panels.site_table import SiteTable
from ui.plots.convergence import ConvergencePlot
from ui.plots.exposure import ExposurePlot
from ui.plots.lane import LanePlot
from ui.plots.load import LoadPlot
from ui.plots.over_time import OverTimePlot
from ui.plots.stay import StayPlot
from ui.plots.teamwork import TeamworkPlot
from ui.plots.tradeoff import TradeoffPlot
from ui.snapshots import Snapshots
from ui.study.panel import StudyPanel

# Of 10,000.
SHELF_SHARE, STUDY_SHARE, LARGER_BY = 3400, 4800, 800


class Desk(QSplitter):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=1)
        self._workspace = workspace
        self.canvas, self.player = Canvas(workspace), Player(workspace)
        self.site = SitePanel(self.canvas)
        self.exposure, self.convergence = ExposurePlot(workspace), ConvergencePlot(workspace)
        self.mission = MissionPanel(self.canvas, self.make_sheets)
        self.roster = RosterPanel(workspace)
        self.study = StudyPanel(self.canvas)
        self.teamwork = TeamworkPlot(workspace)
        self.over_time, self.along_lane = OverTimePlot(workspace), LanePlot(workspace)
        self.load = LoadPlot(workspace)
        self.stay, self.tradeoff = StayPlot(workspace), TradeoffPlot(workspace)
        self.plots = (
            self.exposure,
            self.load,
            self.over_time,
            self.along_lane,
            self.teamwork,
            self.stay,
            self.tradeoff,
            self.convergence,
        )
        plots = widgets.row(*self.plots)
        for index, stretch in enumerate((6, 6, 7, 6, 4, 5, 6, 4)):
            plots.setStretch(index, stretch)
        self._plots = widgets.holder(plots)
        under = widgets.column(self.player, self._plots)
        under.setStretch(1, 1)
        self.shelf = Shelf(workspace, widgets.holder(under), self.roster, self.study, self.add_ferry)
        self._middle = middle = QSplitter(Qt.Orientation.Vertical, handleWidth=1)
        middle.addWidget(self.canvas)
        middle.addWidget(self.shelf)
        middle.setChildrenCollapsible(False)
        middle.setSizes([660, 340])
        self.shelf.tables["ferries"].timetable_wanted.connect(self.edit_timetable)
        self.shelf.folded.connect(self._fold)
        for index, part in enumerate((self.site, middle, self.mission)):
            self.addWidget(part)
            self.setStretchFactor(index, int(part is middle))
        letter = self.fontMetrics().horizontalAdvance("n")
        self.setSizes([33 * letter, 700, 40 * letter])
        workspace.document.selected.connect(self._reveal)
        workspace.brought.connect(self._show_import)
        for signal in (workspace.solver.changed, workspace.presenting_changed):
            signal.connect(self._choose_plots)
        self._share = SHELF_SHARE
        for signal in (self.shelf.tabs.currentChanged, workspace.layers_changed):
            signal.connect(self._share_height)
        self.snapshots = Snapshots(self, self.canvas)
        self._choose_plots()

    def _choose_plots(self) -> None:
        mission = self._workspace.document.mission
        kind = KINDS.get(mission.kind) if mission else None
        afloat, attacked = bool(kind and kind.own_plane), not kind or kind.has_attacker
        self.exposure.setVisible(attacked and not afloat)
        self.load.setVisible(not attacked)
        for plot in (self.over_time, self.along_lane):
            plot.setVisible(afloat)
        # Four plots would not fit, so the solve's own gives way when it is over.
        timed, solving = bool(kind and kind.timed_losses), self._workspace.solver.job is not None
        self.stay.setVisible(timed)
        # Large type leaves no room for those that only a planner needs.
        planning = not self._workspace.presenting
        self.tradeoff.setVisible(timed and not solving and planning)
        self.convergence.setVisible((solving or not timed) and planning)

    def _show_import(self, role: str) -> None:
        if role in ("targets", "sensors"):
            self.shelf.show_table(role)
        if role == "targets":
            self.canvas.frame_site()
        else:
            self.canvas.fit()

    def show_page(self, study: str | None) -> None:
        """One of the studies, or else the patrol."""
        if study:
            self.study.turn_to(study)
        self.shelf.show_tab(STUDY if study else PATROL)

    def what_if(self) -> None:
        self.show_page("compare")
        self.study.compare.what_if()

    def make_sheets(self) -> None:
        """Those of the roster in use, or else of a new one."""
        roster = self._workspace.rostering.in_use()
        self.shelf.show_tab(ROSTER)
        if roster:
            self._workspace.rostering.choose(roster, self._workspace.rostering.day)
            self.roster.issue()
        else:
            self.roster.draw()

    def add_ferry(self) -> None:
        document = self._workspace.document
        lanes = [*(lane.id for lane in document.chosen("lanes")), *(ferry.lane for ferry in document.chosen("ferries"))]
        dialog = TimetableDialog(self, self._workspace, lanes[0] if lanes else document.scenario.lanes[0].id)
        dialog.accepted.connect(lambda: self.shelf.show_table("ferries"))
        dialog.show()

    def edit_timetable(self) -> None:
        for ferry in self._workspace.document.chosen("ferries")[:1]:
            TimetableDialog(self, self._workspace, ferry.lane, ferry).show()

    def copy(self) -> None:
        if (table := self._table()) and table.chosen():
            table.copy()
        else:
            clipboard.copy(self._workspace.document)

    def cut(self) -> None:
        self.copy()
        gestures.delete(self._workspace.document)

    def paste(self) -> None:
        """Cells go into the table that has the keys. Items go where the pointer is, or last picked."""
        canvas = self.canvas
        if table := self._table():
            table.paste()
        else:
            middle = canvas.view.metres(canvas.view.rect.center() if canvas.pointer is None else canvas.pointer)
            place = canvas.clicked if canvas.pointer is None and canvas.clicked is not None else middle
            clipboard.paste(self._workspace.document, place, SNAP_PX / canvas.view.scale)

    def select_all(self) -> None:
        document = self._workspace.document
        if table := self._table():
            table.selectAll()
        else:
            document.select(
                ref for group in WORDS for ref in refs(group, (i.id for i in getattr(document.scenario, group)))
            )

    def _share_height(self) -> None:
        """A study needs more of it than the plots do, and the player alone hardly any."""
        tab, workspace = self.shelf.tabs.currentIndex(), self._workspace
        self._plots.setVisible(not workspace.values_hidden)
        for panel in (self.site, self.mission):
            panel.setVisible(not workspace.presenting)
        share = STUDY_SHARE if tab == STUDY else 0 if workspace.values_hidden else SHELF_SHARE
        share += LARGER_BY * workspace.presenting * (share == SHELF_SHARE)
        if share != self._share:
            self._share = share
            self._fold(self.shelf.is_folded)

    def _fold(self, folded: bool) -> None:
        view, extent = self.canvas.view, self.canvas.scene.extent
        self._middle.setSizes([10_000, 0] if folded else [10_000 - self._share, self._share])
        for points, frame in ((extent, self.canvas.fit), (self.canvas.scene.targets.points, self.canvas.frame_site)):
            if view.sees(points).all() and not self.canvas.view.sees(points).all():
                frame()

    def _table(self) -> SiteTable | None:
        return focused if isinstance(focused := self.window().focusWidget(), SiteTable) else None

    def _reveal(self) -> None:
        if ref := self._workspace.document.one:
            self.canvas.reveal(ref)
