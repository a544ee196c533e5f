"""What a plan achieves at each target."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHeaderView

from planner.missions.assessment import Assessment, Exposure, Words
from planner.plans import summary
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
        self._words, (name, *titles) = words, summary.titles(words, swept)
        self.set_columns([Column(name), *(Column(title, True) for title in titles)])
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
        if not (column and self._assessment):
            return self._exposures[id].name
        # Numbers that differ only by rounding keep their order, so that rows do not jump about.
        return float(f"{summary.figures(self._assessment, self._exposures[id])[column - 1]:.5g}")

    def text(self, id: str, column: int) -> tuple[str, str]:
        return summary.cells(self._assessment, self._exposures[id])[column] if self._assessment else "", ""
