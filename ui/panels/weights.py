"""The targets that a sensor watches, each with its weight."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem

from planner.editing.fields import number_text
from planner.errors import InputError
from planner.importers import numbers
from planner.network.sensing import sensor_weights
from planner.scenario import edits
from planner.scenario.items import Sensor
from planner.scenario.values import LARGEST
from ui import widgets
from ui.document import gestures
from ui.document.document import Document

MOST_ROWS, SHOWN_ROWS = 300, 5
TIP = (
    "An attack on a target raises one of its sensors, in proportion to their weights. Changing a weight turns "
    "a circle or an area into a picked set."
)


class WeightTable(QTableWidget):
    def __init__(self, document: Document) -> None:
        super().__init__(0, 2)
        self._document = document
        self._sensor: Sensor | None = None
        self._weights: dict[str, float] = {}
        widgets.describe(self, "Weights", TIP)
        self.setHorizontalHeaderLabels(["Watches", "Weight"])
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.horizontalHeader().resizeSection(1, self.fontMetrics().horizontalAdvance("Weight") + 16)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.setEditTriggers(QAbstractItemView.EditTrigger.AllEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.itemChanged.connect(self._typed)

    def show_sensor(self, sensor: Sensor) -> None:
        site = self._document.scenario
        self._sensor, self._weights = (
            sensor,
            sensor_weights(site)[sensor.id] if sensor.targets is None else sensor.targets,
        )
        names, rows = {target.id: target.label for target in site.targets}, list(self._weights.items())[:MOST_ROWS]
        with QSignalBlocker(self):
            self.setRowCount(len(rows))
            for row, (id, weight) in enumerate(rows):
                for column, text in enumerate((names[id], number_text(weight))):
                    if (cell := self.item(row, column)) is None:
                        self.setItem(row, column, cell := QTableWidgetItem())
                        cell.setFlags(cell.flags() if column else Qt.ItemFlag.ItemIsEnabled)
                    cell.setText(text)
        shown = max(1, min(SHOWN_ROWS, len(rows))) * self.verticalHeader().defaultSectionSize()
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + shown + 2 * self.frameWidth())

    def _typed(self, cell: QTableWidgetItem) -> None:
        if (sensor := self._sensor) is None:
            return
        with gestures.attempt(self._document):
            try:
                if not 0 <= (weight := numbers.number(cell.text())) <= LARGEST:
                    raise ValueError("must be 0 or more")
            except ValueError as error:
                text = cell.text()
                self.show_sensor(sensor)
                raise InputError(f"the weight {text!r} {error}") from error
            weights = self._weights | {list(self._weights)[cell.row()]: weight}
            changed = replace(sensor, targets=weights, radius_m=None, area=None)
            self._document.edit(
                f"Change a weight of {sensor.label}", edits.put(self._document.scenario, "sensors", changed)
            )
