"""The right-hand panel: the mission's form, Solve, and the result as sentences and then as a table."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QFrame, QScrollArea, QSizePolicy

from planner.missions.registry import KINDS
from planner.plans.verdict import verdict
from ui import widgets
from ui.document import gestures
from ui.map.canvas import Canvas
from ui.panels.mission_form import MissionForm
from ui.panels.result_table import ResultTable
from ui.panels.solve_bar import SolveBar


class MissionPanel(QScrollArea):
    manual_wanted = Signal(str)

    def __init__(self, canvas: Canvas, make_sheets: Callable[[], object]) -> None:
        super().__init__()
        self._workspace = workspace = canvas.workspace
        self.form, self.solve_bar = MissionForm(canvas), SolveBar(workspace)
        self.outcome, self.details = widgets.label(role="lead", wrap=True), widgets.label(wrap=True)
        for text in (self.outcome, self.details):
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            text.setMinimumWidth(100)
        self.sheets = widgets.button(
            "Sheets…", make_sheets, tip="Draw days from this plan, and print them for the crews."
        )
        caveats = widgets.tool_button(
            "Caveats", self._show_caveats, "Caveats", "What these figures assume, and when not to trust them."
        )
        self.worth = QCheckBox("Show what each post is worth")
        widgets.describe(
            self.worth, self.worth.text(), "Colours every junction by what he expects if the guard waits there."
        )
        self.worth.clicked.connect(self._show_worth)
        self.coverage = QCheckBox("Show how often streets are driven")
        widgets.describe(
            self.coverage, self.coverage.text(), "Shades each street by its chance of being driven on a day."
        )
        self.coverage.clicked.connect(workspace.show_coverage)
        workspace.layers_changed.connect(lambda: self.coverage.setChecked(workspace.coverage_wanted))
        self.table = ResultTable(workspace)
        self.table.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        starters = [widgets.button(kind.title, partial(self._start, name), "row") for name, kind in KINDS.items()]
        self._none = widgets.holder(
            widgets.column(
                widgets.label("MISSION", "heading"), widgets.label("Choose what to plan:", "muted"), *starters, None
            )
        )
        chosen = widgets.column(
            self.form,
            self.solve_bar,
            widgets.row(widgets.label("RESULT", "heading"), None, caveats, self.sheets),
            self.outcome,
            self.details,
            self.worth,
            self.coverage,
            self.table,
            None,
        )
        chosen.setStretchFactor(self.table, 100)
        chosen.setSpacing(8)
        self._chosen = widgets.holder(chosen)
        self.setWidget(widgets.holder(widgets.column(self._none, self._chosen, margin=widgets.MARGIN)))
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(self.solve_bar.minimumSizeHint().width() + 4 * widgets.MARGIN)
        workspace.solver.changed.connect(self._refresh)
        self._refresh()

    def _start(self, kind: str) -> None:
        gestures.add_mission(self._workspace.document, kind)
        # The button is gone, and Qt would pass the keys on to the site's name.
        self.solve_bar.solve.setFocus()

    def _refresh(self) -> None:
        workspace = self._workspace
        mission, result = workspace.document.mission, workspace.solver.result
        self._none.setVisible(mission is None)
        self._chosen.setVisible(mission is not None)
        self.sheets.setEnabled(result is not None and workspace.solver.job is None)
        self.table.setVisible(result is not None)
        self.details.setVisible(result is not None)
        self.worth.setVisible(result is not None and len(result.assessment.posts) == 1)
        self.coverage.setVisible(result is not None and result.assessment.variety is not None)
        self.worth.setEnabled(workspace.solver.job is None)
        rating = workspace.stations.worth_wanted and workspace.solver.job is not None
        self.worth.setChecked(rating or workspace.stations.now.rated is not None)
        if result:
            self.sheets.setText(f"{result.assessment.words.paper}…")
            self.sheets.setAccessibleName(result.assessment.words.paper)
            outcome, *details = verdict(result)
            self._say(outcome, "lead")
            self.details.setText(" ".join(details).strip())
            self.table.show_assessment(result.assessment)
        elif mission:
            review = workspace.reviewer.review
            problem = review.error(mission.id) or next(
                (p for p in review.problems if p.mission == mission.id and mission.kind not in KINDS), None
            )
            if problem:
                self._say(widgets.sentence(problem.message), "error")
            elif workspace.solver.job and workspace.solver.mission_id == mission.id:
                self._say("Looking for a first plan…", "muted")
            elif mission.id in review.refusals:
                self._say(widgets.sentence(review.refusals[mission.id]), "warning")
            else:
                self._say("No plan yet. Press Solve." if workspace.reviewer.current else "Checking…", "muted")

    def _show_caveats(self) -> None:
        if mission := self._workspace.document.mission:
            self.manual_wanted.emit(f"{mission.kind}#when-not-to-trust-it")

    def _show_worth(self, wanted: bool) -> None:
        self._workspace.stations.show_worth(wanted)
        if wanted and self._workspace.stations.now.rated is None:
            self._workspace.solver.study("post_worth")

    def _say(self, text: str, role: str) -> None:
        self.outcome.setText(text)
        widgets.set_role(self.outcome, role)
