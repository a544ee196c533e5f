"""Solve, how long for, its progress, and Stop."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QComboBox, QProgressBar, QWidget

from planner.missions.registry import KINDS
from ui import widgets
from ui.document.workspace import Workspace

LIMITS = {"for 10 s": 10, "for 30 s": 30, "for 1 min": 60, "for 5 min": 300, "for 30 min": 1800}
DEFAULT = "for 30 s"


class SolveBar(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._solver = workspace, workspace.solver
        self.solve = widgets.button("Solve", self.start, "primary", "Work out the plan that leaves an attacker least.")
        self.stop = widgets.button("Stop", self._solver.stop, tip="End now, and keep the best plan so far.")
        self.limit = QComboBox()
        self.limit.addItems(list(LIMITS))
        self.limit.currentTextChanged.connect(lambda text: setattr(self._solver, "limit_s", LIMITS[text]))
        self.limit.setCurrentText(DEFAULT)
        widgets.describe(self.limit, "Time limit", "The longest to search. It ends sooner if a plan is proven best.")
        widgets.WheelGuard(self.limit)
        self._bar = QProgressBar(textVisible=False)
        widgets.describe(self._bar, "Progress of solving")
        self._stage = widgets.label(role="muted", wrap=True)
        self.setLayout(widgets.column(widgets.row(self.solve, self.limit, None, self.stop), self._bar, self._stage))
        self._timer = QTimer(self, interval=200)
        self._timer.timeout.connect(self._tick)
        self._solver.changed.connect(self._refresh)

    def start(self) -> None:
        if self.solve.isEnabled():
            # Moving the focus commits a number that is still being typed.
            self.solve.setFocus()
            self._solver.start()
            self.stop.setFocus()

    def _refresh(self) -> None:
        job, mission = self._solver.job, self._workspace.document.mission
        solvable = (
            mission is not None and mission.kind in KINDS and not self._workspace.reviewer.review.error(mission.id)
        )
        self.stop.setEnabled(job is not None and not job.stopped())
        self.solve.setEnabled(job is None and solvable)
        self.limit.setEnabled(job is None)
        self._bar.setVisible(job is not None)
        self._stage.setVisible(job is not None)
        if job is None:
            self._timer.stop()
        else:
            elsewhere = "" if mission and mission.id == self._solver.mission_id else "Another mission: "
            self._stage.setText(elsewhere + ("Stopping" if job.stopped() else job.stage or "Starting") + "…")
            self._timer.start()
            self._tick()

    def _tick(self) -> None:
        widgets.show_share(self._bar, self._solver.share)
