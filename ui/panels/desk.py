"""The working page: the site on the left, the map with its player and plots, and the mission on the right."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter

from ui import widgets
from ui.document.workspace import Workspace
from ui.map.canvas import Canvas
from ui.panels.mission import MissionPanel
from ui.panels.player import Player
from ui.panels.site import SitePanel
from ui.plots.convergence import ConvergencePlot
from ui.plots.exposure import ExposurePlot


class Desk(QSplitter):
    def __init__(self, workspace: Workspace, make_sheets: Callable[[], object]) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=1)
        self._workspace = workspace
        self.site, self.canvas, self.player = SitePanel(workspace), Canvas(workspace), Player(workspace)
        self.exposure, self.convergence = ExposurePlot(workspace), ConvergencePlot(workspace)
        self.mission = MissionPanel(self.canvas, make_sheets)
        plots = widgets.row(self.exposure, self.convergence)
        plots.setStretch(0, 3)
        plots.setStretch(1, 2)
        under = widgets.column(self.player, plots, margin=widgets.GAP)
        under.setStretch(1, 1)
        middle = QSplitter(Qt.Orientation.Vertical, handleWidth=1)
        middle.addWidget(self.canvas)
        middle.addWidget(widgets.holder(under))
        middle.setCollapsible(0, False)
        middle.setSizes([680, 310])
        for index, part in enumerate((self.site, middle, self.mission)):
            self.addWidget(part)
            self.setStretchFactor(index, int(part is middle))
        letter = self.fontMetrics().horizontalAdvance("n")
        self.setSizes([31 * letter, 700, 40 * letter])
        workspace.document.selected.connect(self._reveal)

    def _reveal(self) -> None:
        if selection := self._workspace.document.selection:
            self.canvas.go_to(selection, closer=False)
