"""The problems list. A click goes to the spot."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QSizePolicy,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from planner.scenario.problems import Problem
from ui import widgets
from ui.document.workspace import Workspace

MOST_SHOWN = 200
ICON_ROOM_PX = 30


class _Wrapping(QStyledItemDelegate):
    """Qt's own guess at a wrapped row's height ignores the icon, and cuts the last line off."""

    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        width = self._view.viewport().width() - 2 * self._view.spacing()
        room = QRect(0, 0, width - ICON_ROOM_PX, 0)
        return QSize(
            width, self._view.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, index.data()).height() + 4
        )


class ProblemList(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._problems: list[Problem] = []
        self._heading = widgets.label("PROBLEMS", "heading")
        self._none = widgets.label("None found.", "muted")
        self.list = QListWidget()
        widgets.describe(self.list, "Problems")
        self.list.setWordWrap(True)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setSpacing(2)
        self.list.setIconSize(QSize(16, 16))
        self.list.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.list.setMinimumHeight(90)
        self.list.setItemDelegate(_Wrapping(self.list))
        layout = widgets.column(self._heading, self._none, self.list)
        layout.setStretch(2, 1)
        self.setLayout(layout)
        self.list.itemClicked.connect(self._go)
        self.list.itemActivated.connect(self._go)
        workspace.reviewer.reviewed.connect(self._follow)
        workspace.look.changed.connect(self._fill)
        self._fill()

    def _follow(self) -> None:
        if (problems := self._workspace.reviewer.review.problems) != self._problems:
            self._problems = problems
            self._fill()

    def _fill(self) -> None:
        look, problems = self._workspace.look, self._problems
        names = {mission.id: mission.label for mission in self._workspace.document.scenario.missions}
        icons = {
            "error": look.icon("alert-circle", look.theme.error),
            "warning": look.icon("alert", look.theme.warning),
        }
        self._heading.setText(f"PROBLEMS ({len(problems):,})" if problems else "PROBLEMS")
        self._none.setVisible(not problems)
        self.list.setVisible(bool(problems))
        self.setSizePolicy(
            QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding if problems else QSizePolicy.Policy.Fixed
        )
        self.list.clear()
        for problem in problems[:MOST_SHOWN]:
            whose = f"{names.get(problem.mission, problem.mission)}: " if problem.mission and len(names) > 1 else ""
            self.list.addItem(QListWidgetItem(icons[problem.severity], widgets.sentence(whose + problem.message)))
        if len(problems) > MOST_SHOWN:
            self.list.addItem(f"… and {len(problems) - MOST_SHOWN:,} more, which `watchbill check` lists.")

    def _go(self, item: QListWidgetItem) -> None:
        problem, document = self._problems[self.list.row(item)], self._workspace.document
        if any(mission.id == problem.mission for mission in document.scenario.missions):
            document.choose_mission(problem.mission)
        if problem.where:
            document.select(problem.where)
            self._workspace.sought.emit(problem.where)
