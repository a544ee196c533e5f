"""The site list: what the site holds, its targets, and its missions with their standing."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from planner import wording
from planner.scenario.items import Target
from ui import widgets
from ui.document.workspace import Workspace
from ui.panels.problems import ProblemList
from ui.panels.table import Column, TargetTable
from ui.panels.target_form import TargetForm

NO_TARGETS = "No targets yet. Choose Add target and click a street, or import a list of places or incidents."
SHOWN_MISSIONS = 4


class SitePanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._holds = widgets.label(role="muted", wrap=True)
        self._empty = widgets.label(NO_TARGETS, "muted", wrap=True)
        self._empty.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._targets: tuple[Target, ...] | None = None
        self.targets = TargetTable(
            workspace, "Targets", [Column("Target", str), Column("Value", wording.number)], sort_by=1
        )
        self.form, self.missions, self.problems = (
            TargetForm(workspace),
            MissionList(workspace),
            ProblemList(workspace),
        )
        layout = widgets.column(
            widgets.label("SITE", "heading"), self._holds, self._empty, self.targets, self.form,
            widgets.label("MISSIONS", "heading"), self.missions, self.problems,
            margin=widgets.MARGIN,
        )  # fmt: skip
        for widget, stretch in ((self._empty, 2), (self.targets, 2), (self.problems, 1)):
            layout.setStretchFactor(widget, stretch)
        self.setLayout(layout)
        self.setMinimumWidth(200)
        workspace.document.changed.connect(self._refresh)

    def _refresh(self) -> None:
        site = self._workspace.document.scenario
        always = [wording.count(len(site.edges), "street"), wording.count(len(site.targets), "target")]
        others = ((site.sensors, "sensor", None), (site.lanes, "lane", None), (site.ferries, "ferry", "ferries"))
        self._holds.setText(" · ".join(always + [wording.count(len(items), *noun) for items, *noun in others if items]))
        self._empty.setVisible(not site.targets)
        self.targets.setVisible(bool(site.targets))
        if site.targets is not self._targets:
            self._targets = site.targets
            self.targets.fill([(target.id, target.label, target.value) for target in site.targets])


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
