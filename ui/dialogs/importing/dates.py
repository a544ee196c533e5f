"""Offers the dates on which a timetable has sailings, and takes any that is typed."""

import datetime
from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QLineEdit

from planner.importers.clocks import typed_date
from planner.wording import WEEKDAYS
from ui import widgets

MOST_EACH_WAY = 1000


class DateBox(QComboBox):
    chosen = Signal()

    def __init__(self) -> None:
        super().__init__(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert, maxVisibleItems=15)
        self.setLineEdit(line := QLineEdit(placeholderText="Choose, or type YYYY-MM-DD"))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(18)
        # Or a style may show a list as tall as the screen.
        self.setStyleSheet("combobox-popup: 0")
        widgets.WheelGuard(self)
        self.activated.connect(self.chosen)
        line.editingFinished.connect(self.chosen)
        line.textEdited.connect(lambda text: self.chosen.emit() if len(text) >= len("YYYY-MM-DD") else None)

    def offer(self, days: Sequence[datetime.date]) -> None:
        """Those still to come are first. None is chosen for the user."""
        today, typed = datetime.date.today(), self.currentText()
        coming, past = [day for day in days if day >= today], [day for day in days if day < today]
        with QSignalBlocker(self):
            self.clear()
            for day in (*coming[:MOST_EACH_WAY], *past[-MOST_EACH_WAY:]):
                self.addItem(f"{day} {WEEKDAYS[day.weekday()]}")
            self.setCurrentIndex(self.findText(typed))
            self.setEditText(typed)

    def day(self) -> datetime.date | None:
        words = self.currentText().split()
        return typed_date(words[0]) if words else None
