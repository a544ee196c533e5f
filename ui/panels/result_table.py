"""What a plan achieves at each target."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHeaderView

from planner import wording
from planner.missions.assessment import Assessment, Exposure, Pass, Words
from ui.document.workspace import Workspace
from ui.panels.table import Column, ItemTable


class ResultTable(ItemTable):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Result by target", "targets")
        self._assessment: Assessment | None = None
        self._exposures: dict[str, Exposure] = {}
        self._name_columns(Words())
        self.setShowGrid(False)
        self.activated.connect(self.seek)

    def sizeHint(self) -> QSize:
        """Its panel scrolls by this. Were it less than the table's least size, the form would be squeezed instead."""
        return self.minimumSizeHint().expandedTo(self.minimumSize())

    def _name_columns(self, words: Words, swept: bool = False) -> None:
        self._words, titles = words, ("Vehicle", "Minutes") if swept else (words.covered, "He expects")
        self.set_columns([Column(words.target.capitalize()), *(Column(title, True) for title in titles)])
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setSortIndicator(
            2, Qt.SortOrder.AscendingOrder if swept else Qt.SortOrder.DescendingOrder
        )

    def show_assessment(self, assessment: Assessment) -> None:
        if assessment is not self._assessment:
            self._assessment, self.group = assessment, assessment.group
            self._exposures = {exposure.target: exposure for exposure in assessment.listed()}
            if assessment.words != self._words:
                self._name_columns(assessment.words, assessment.workload is not None)
            self.fill(list(self._exposures))

    def value(self, id: str, column: int) -> str | float:
        # Numbers that differ only by rounding keep their order, so that rows do not jump about.
        exposure = self._exposures[id]
        if column and (passed := self._passed(id)):
            return passed[column - 1]
        if column == 1 and (gap_s := self._gap_s(id)):
            return round(gap_s, 3)
        return float(f"{(exposure.coverage, exposure.utility)[column - 1]:.5g}") if column else exposure.name

    def text(self, id: str, column: int) -> tuple[str, str]:
        exposure = self._exposures[id]
        if passed := self._passed(id):
            return (exposure.name, str(passed.unit + 1), f"{passed.time_s / 60:,.1f}")[column], ""
        if column == 1 and (gap_s := self._gap_s(id)):
            return wording.duration(gap_s), ""
        return (exposure.name, wording.percent(exposure.coverage), wording.number(exposure.utility))[column], ""

    def _gap_s(self, id: str) -> float | None:
        return self._assessment.stays.by_target[id].gap_s if self._assessment and self._assessment.stays else None

    def _passed(self, id: str) -> Pass | None:
        return self._assessment.workload.passes[id] if self._assessment and self._assessment.workload else None
