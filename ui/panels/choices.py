"""A drop-down list whose entries come and go with the plan."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from ui import widgets

MOST_LIST_PX = 480


class ChoiceBox(QComboBox):
    def __init__(self, name: str, tip: str = "", letters: int = 14) -> None:
        super().__init__()
        self._choices: dict[str, str] = {}
        self._chosen: str | None = None
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(letters)
        self.view().setTextElideMode(Qt.TextElideMode.ElideMiddle)
        widgets.describe(self, name, tip)
        widgets.WheelGuard(self)

    def offer(self, choices: dict[str, str]) -> None:
        """Names by value. The choice stays if it can, also over a spell with none."""
        if choices == self._choices:
            return
        if self._choices:
            self._chosen = self.currentData()
        self._choices = choices
        self.clear()
        for value, name in choices.items():
            self.addItem(name, value)
        self.setCurrentIndex(max(0, self.findData(self._chosen)))
        widest = max(map(self.fontMetrics().horizontalAdvance, choices.values()), default=0)
        self.view().setMinimumWidth(min(widest + 40, MOST_LIST_PX))
