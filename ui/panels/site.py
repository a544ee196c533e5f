"""The left-hand panel: the selection, the missions with their standing, and the problems."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QSplitter

from ui import widgets
from ui.document.workspace import Workspace
from ui.map.canvas import Canvas
from ui.panels.inspector import Inspector
from ui.panels.problems import ProblemList

SHOWN_MISSIONS = 4


class SitePanel(QSplitter):
    """Split, so that the problems stay under the pointer when a click on one fills the inspector."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        workspace = canvas.workspace
        self.inspector, self.missions, self.problems = Inspector(canvas), MissionList(workspace), ProblemList(workspace)
        self._heading = widgets.label("MISSIONS", "heading")
        lower = widgets.column(self._heading, self.missions, self.problems, margin=widgets.MARGIN)
        lower.setStretchFactor(self.problems, 1)
        self.addWidget(self.inspector)
        self.addWidget(widgets.holder(lower))
        self.setSizes([1000, 1000])
        self.setMinimumWidth(200)
        workspace.document.changed.connect(lambda: self._show_missions(bool(workspace.document.scenario.missions)))

    def _show_missions(self, shown: bool) -> None:
        for widget in (self._heading, self.missions):
            widget.setVisible(shown)


class MissionList(QListWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        widgets.describe(self, "Missions")
        self.setIconSize(QSize(16, 16))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        document = workspace.document
        for signal in (document.changed, document.mission_chosen, workspace.reviewer.reviewed, workspace.look.changed):
            signal.connect(self._refresh)
        self.currentRowChanged.connect(lambda row: document.choose_mission(document.scenario.missions[row].id))

    def _refresh(self) -> None:
        workspace, missions = self._workspace, self._workspace.document.scenario.missions
        review, look = workspace.reviewer.review, workspace.look
        self.blockSignals(True)
        while self.count() > len(missions):
            self.takeItem(0)
        while self.count() < len(missions):
            self.addItem(QListWidgetItem())
        for row, mission in enumerate(missions):
            if mission.id in review.results:
                icon, colour, state = "check-circle", look.theme.good, "Solved"
            elif review.error(mission.id):
                icon, colour, state = "alert-circle", look.theme.error, "Cannot be solved yet"
            elif mission.id in review.refusals:
                icon, colour, state = "update", look.theme.warning, "Its plan is out of date"
            else:
                icon, colour, state = "circle-outline", look.theme.muted, "Not solved yet"
            item = self.item(row)
            item.setText(mission.label)
            item.setIcon(look.icon(icon, colour, look.theme.on_accent))
            item.setToolTip(state)
            item.setData(Qt.ItemDataRole.AccessibleDescriptionRole, state)
            if mission.id == workspace.document.mission_id:
                self.setCurrentRow(row)
        self.blockSignals(False)
        self.setFixedHeight(max(self.sizeHintForRow(0), 20) * max(1, min(SHOWN_MISSIONS, len(missions))) + 6)
