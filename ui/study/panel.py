"""The study pages, with the list that turns between them."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QListWidget, QSizePolicy, QStackedWidget, QWidget

from ui import widgets
from ui.map.canvas import Canvas
from ui.study.attacks import AttacksPage
from ui.study.compare import ComparePage
from ui.study.curve import CurvePage
from ui.study.game import GamePage
from ui.study.page import StudyPage
from ui.study.today import TodayPage


class _Titles(QListWidget):
    def sizeHint(self) -> QSize:
        widths = (self.fontMetrics().horizontalAdvance(self.item(row).text()) for row in range(self.count()))
        return QSize(max(widths, default=0) + 20, 0)


class StudyPanel(QWidget):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        workspace = canvas.workspace
        self.curve, self.compare, self.today = CurvePage(workspace), ComparePage(workspace), TodayPage(canvas)
        self.attacks, self.game = AttacksPage(workspace), GamePage(workspace)
        self.pages: dict[str, StudyPage] = {
            "curve": self.curve,
            "compare": self.compare,
            "today": self.today,
            "attacks": self.attacks,
            "game": self.game,
        }
        self.list, self._stack = _Titles(), QStackedWidget()
        self.list.setSpacing(2)
        widgets.describe(self.list, "Studies")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Ignored)
        self._stack.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        for page in self.pages.values():
            self.list.addItem(page.title)
            self._stack.addWidget(page)
        self.list.currentRowChanged.connect(self._stack.setCurrentIndex)
        self.list.setCurrentRow(0)
        layout = widgets.row(self.list, self._stack)
        layout.setStretch(1, 1)
        self.setLayout(layout)

    @property
    def shown(self) -> str | None:
        return list(self.pages)[self.list.currentRow()] if self.isVisible() else None

    def turn_to(self, name: str) -> None:
        self.list.setCurrentRow(list(self.pages).index(name))
