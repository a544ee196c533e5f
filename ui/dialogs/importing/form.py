"""The choices of an import. It shows only those that suit the file and what it is to become."""

import datetime
from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from planner import wording
from planner.errors import Ambiguous
from planner.importers import ferries, targets
from planner.importers.box import Box
from planner.importers.contents import MEANINGS, TABLE_ONLY, UNITS, Contents, LayerInfo
from planner.importers.layers import EVERY
from planner.importers.placing import WITHIN_M
from planner.scenario.values import LARGEST, MOST_TARGETS
from ui import widgets
from ui.dialogs.importing.dates import DateBox
from ui.panels.inputs import NumberBox, add_row, form

Choices = Mapping[Any, str]

AUTOMATIC: Choices = {None: "Automatic"}
ROLES = {"streets": "Streets", "targets": "Targets", "sensors": "Sensors", "ferries": "Ferries, or their lanes"}
NETWORKS = {"drive": "Streets for cars", "walk": "Streets and paths, on foot", "all": "Everything, private ways too"}
CROSSINGS = {**AUTOMATIC, "join": "Join: they are junctions", "keep": "Keep apart: they are bridges"}
SYSTEMS = {"local": "A plane of the site's own", "EPSG:4326": "Longitude and latitude", "EPSG:3857": "Web Mercator"}
ENCODINGS = {
    **AUTOMATIC,
    "utf-8": "UTF-8",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
}
ENCODINGS |= {"cp1253": "Greek", "cp1254": "Turkish", "cp1255": "Hebrew", "cp1256": "Arabic", "cp932": "Japanese"}
ENCODINGS |= {"gb18030": "Chinese", "mac_roman": "Mac"}
LIKELY_INCIDENTS = 1000
RARE = ("tolerance_m", "crossings", "encoding")


class ImportForm(QWidget):
    changed = Signal()
    reread = Signal()
    """Another layer or encoding has been chosen, so the columns may be others."""

    def __init__(self, has_site: bool) -> None:
        super().__init__()
        self._has_site, self._contents, self._form = has_site, Contents(""), form()
        self._rows: dict[str, Any] = {}
        self._columns: dict[str, QComboBox] = {}
        self._choice("role", "Import as", "What the file holds.", ROLES)
        self._choice(
            "adding",
            "Add to",
            "Start a new site, or add to the one that is open.",
            {False: "A new site", True: "The open site"},
        )
        self._choice("layer", "Layer", "The part of the file to read.", AUTOMATIC)
        self._rows["date"] = self._date = DateBox()
        add_row(self._form, "Date", "The day whose sailings to read. Choose one, or type it as YYYY-MM-DD.", self._date)
        self._date.chosen.connect(self._follow)
        self._number(
            "wait_min",
            "Longest wait",
            "A vessel that waits at a landing between two trips is a target meanwhile, unless it waits for longer.",
            NumberBox(0, ferries.LONGEST_WAIT_MIN, 5, "min", 1),
            ferries.WAIT_MIN,
        )
        self._number(
            "worth",
            "Each is worth",
            "What an attack on a ferry gains, in a unit of your choice, where the file does not say.",
            NumberBox(0.001, LARGEST),
            ferries.VALUE,
        )
        self._choice("network", "Keep", "Which ways the patrols may use. On foot, one-ways do not count.", NETWORKS)
        incidents = {False: "A target", True: "An incident, for hot spots"}
        self._choice(
            "incidents",
            "Each row is",
            "Incidents, such as crashes or break-ins, become targets where they cluster.",
            incidents,
        )
        self._number(
            "hot_spots",
            "Hot spots",
            "How many targets to make. Each is worth the number of its incidents.",
            NumberBox(1, MOST_TARGETS, 10, decimals=0),
            50,
        )
        self._number(
            "spot_m",
            "Their radius",
            "Incidents within this circle count as one hot spot.",
            NumberBox(1, 1e5, 25, "m", 0),
            targets.RADIUS_M,
        )
        self._choice(
            "value",
            "Value from",
            "The column that says what each is worth. Rows where it is blank or 0 are left out.",
            AUTOMATIC,
        )
        self._number(
            "within_m",
            "Near a street",
            "Places further than this from any street are left out and listed.",
            NumberBox(1, 1e6, 50, "m", 0),
            WITHIN_M,
        )
        self._number(
            "radius_m",
            "Radius",
            "For the points that the file gives no radius.",
            NumberBox(0, 1e6, 10, "m", 1),
            0,
            "From the file",
        )
        self._choice(
            "crs",
            "Coordinates",
            "The file's coordinate system. Choose one, or type its code, such as EPSG:32633.",
            AUTOMATIC,
        )
        self._rows["crs"].setEditable(True)
        self._rows["crs"].setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self._rows["crs"].lineEdit().editingFinished.connect(self._follow)
        self._choice(
            "units",
            "Units",
            "Of coordinates on the site's own plane, and of lengths and radii in its columns.",
            {**AUTOMATIC, **UNITS},
        )
        self._rows["bbox"] = box = QLineEdit(placeholderText="All of it, or drag a box on the map")
        add_row(self._form, "Clip to", "Keep only what lies in this box: west, south, east, north.", box)
        box.editingFinished.connect(self._follow)
        self._more = QCheckBox("Columns and more")
        widgets.describe(self._more, "Columns and more", "Say which column is which, and how lines are joined.")
        self._form.addRow(self._more)
        self._more.toggled.connect(self._show_rows)
        self._number(
            "tolerance_m",
            "Tolerance",
            "An end that comes this near another line joins it.",
            NumberBox(-0.5, 1000, 0.5, "m", 2),
            -0.5,
            "Automatic",
        )
        self._choice("crossings", "Crossings", "What it means where lines cross with no point in common.", CROSSINGS)
        self._choice("encoding", "Text encoding", "Change this only if names come out garbled.", ENCODINGS)
        self._rows["role"].activated.connect(self._offer_columns)
        self.setLayout(widgets.column(self._form, None))
        self._show_rows()

    @property
    def role(self) -> str:
        return str(self.value("role"))

    @property
    def adding(self) -> bool:
        """Whether it goes into the open site."""
        if self.role == "site":
            return False
        return self.role in ("targets", "sensors") or not self._has_site or bool(self.value("adding"))

    @property
    def box(self) -> Box | None:
        text = self._rows["bbox"].text().strip()
        return Box.parse(text) if text and self._suits("bbox") else None

    def set_box(self, text: str) -> None:
        self._rows["bbox"].setText(text)
        self._rows["bbox"].setCursorPosition(0)
        self._follow()

    def value(self, name: str) -> Any:
        widget = self._rows[name]
        if isinstance(widget, NumberBox):
            return None if widget.specialValueText() and widget.value() == widget.minimum() else widget.value()
        if name == "crs" and widget.findText(typed := widget.currentText().strip()) < 0:
            return f"EPSG:{typed}" if typed.isdigit() else typed or None
        return widget.itemData(widget.findText(widget.currentText()) if name == "crs" else widget.currentIndex())

    def options(self) -> dict[str, Any]:
        """The importer's keyword arguments."""
        names = ("layer", "network", "value", "within_m", "radius_m", "wait_min", "crs", "units", *RARE)
        found = {name: self.value(name) for name in names if self._suits(name)} | {"bbox": self.box}
        found["columns"] = {
            key: box.currentData() for key, box in self._columns.items() if box.currentData() is not None
        }
        if self._suits("worth"):
            found |= {"value": self.value("worth"), "date": self._date.day() if self._suits("date") else None}
        if self._suits("hot_spots"):
            found |= {"hot_spots": int(self.value("hot_spots")), "radius_m": self.value("spot_m")}
        return {name: value for name, value in found.items() if value not in (None, {})}

    def offer(self, contents: Contents) -> None:
        first, self._contents = not self._contents.format, contents
        if first:
            _fill(
                self._rows["role"],
                ({"site": "The whole site"} if contents.role == "site" else {}) | ROLES,
                contents.role,
            )
            _fill(self._rows["adding"], {False: "A new site", True: "The open site"}, contents.role != "streets")
            layers = {info.name: _described(info) for info in contents.layers}
            _fill(self._rows["layer"], {**AUTOMATIC, **layers, EVERY: "All that suit"}, None)
            valued = any(name.strip().lower() == "value" for name in contents.columns)
            self._rows["incidents"].setCurrentIndex(int(contents.rows > LIKELY_INCIDENTS and not valued))
        if self.value("crs") is None:
            _fill(
                self._rows["crs"],
                {None: f"Automatic: {contents.crs}" if contents.crs else "Automatic", **SYSTEMS},
                None,
            )
        _fill(self._rows["value"], {**AUTOMATIC, **{name: name for name in contents.columns}}, self.value("value"))
        self._date.offer(contents.dates)
        self._offer_columns()

    def point_to(self, question: Ambiguous) -> None:
        """Shows the row that answers a question, and gives it the keys."""
        self._more.setChecked(self._more.isChecked() or question.option in (*RARE, "columns"))
        rows = self._rows | {"columns": next(iter(self._columns.values()), self._more)}
        if question.option == "date" and not self._suits("date"):
            # Which dates a table has may show only once its columns are named.
            self._date.offer([datetime.date.fromisoformat(choice) for choice in question.choices])
            self._show_rows()
        if question.option == "crs":
            box = self._rows["crs"]
            for code in question.choices:
                if box.findData(code) < 0:
                    box.addItem(code, code)
        if (widget := rows.get(question.option)) and not any(box.hasFocus() for box in self._columns.values()):
            widget.setFocus()

    def _offer_columns(self) -> None:
        chosen = {key: box.currentData() for key, box in self._columns.items()}
        for box in self._columns.values():
            self._form.removeRow(box)
        contents, self._columns = self._contents, {}
        for key, label in MEANINGS[self.role].items() if contents.columns and "columns" in contents.options else ():
            if (key != "value" or self.role == "ferries") and (contents.is_table or key not in TABLE_ONLY):
                self._columns[key] = box = _combo(
                    {**AUTOMATIC, "": "None", **{name: name for name in contents.columns}}
                )
                box.setCurrentIndex(max(0, box.findData(chosen.get(key))))
                box.activated.connect(self._follow)
                add_row(self._form, label, "The column that holds this.", box)
                self._form.labelForField(box).setProperty("wordWrap", True)
        self._follow()

    def _suits(self, name: str) -> bool:
        role, options = self.role, self._contents.options
        if not self._contents.format:
            return False
        if name in ("hot_spots", "spot_m"):
            return role == "targets" and self.value("incidents")
        is_timed = role == "ferries" and (self._contents.is_table or "wait_min" in options)
        return {
            "role": True,
            "adding": self._has_site and role in ("streets", "ferries"),
            "network": role == "streets" and name in options,
            "crossings": role == "streets" and name in options,
            "tolerance_m": role in ("streets", "ferries") and name in options,
            "incidents": role == "targets",
            "value": role == "targets",
            "within_m": role == "targets",
            "radius_m": role == "sensors",
            "date": role == "ferries" and self._date.count() > 0,
            "wait_min": is_timed,
            "worth": is_timed,
            "bbox": role != "site",
        }.get(name, role != "site" and name in options)

    def _show_rows(self) -> None:
        more = self._more.isChecked()
        for name, widget in self._rows.items():
            asked_for = name == "encoding" and more and not self._contents.format
            self._form.setRowVisible(widget, asked_for or (self._suits(name) and (more or name not in RARE)))
        for box in self._columns.values():
            self._form.setRowVisible(box, more)
        self._form.setRowVisible(self._more, bool(self._columns) or any(map(self._suits, RARE)))

    def _follow(self) -> None:
        self._show_rows()
        self.changed.emit()

    def _choice(self, name: str, label: str, tip: str, choices: Choices) -> None:
        self._rows[name] = box = _combo(choices)
        add_row(self._form, label, tip, box)
        box.activated.connect(self.reread if name in ("layer", "encoding") else self._follow)

    def _number(self, name: str, label: str, tip: str, box: NumberBox, value: float, at_least: str = "") -> None:
        self._rows[name] = box
        box.setSpecialValueText(at_least)
        box.setValue(value)
        add_row(self._form, label, tip, box)
        box.valueChanged.connect(self._follow)


def _combo(choices: Choices) -> QComboBox:
    box = QComboBox()
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(18)
    widgets.WheelGuard(box)
    _fill(box, choices, None)
    return box


def _fill(box: QComboBox, choices: Choices, chosen: object) -> None:
    with QSignalBlocker(box):
        box.clear()
        for data, text in choices.items():
            box.addItem(text, data)
        box.setCurrentIndex(max(0, box.findData(chosen)))
    if line := box.lineEdit():
        line.setCursorPosition(0)


def _described(info: LayerInfo) -> str:
    counts = zip((info.points, info.lines, info.areas), ("point", "line", "area"), strict=True)
    held = wording.some([wording.count(n, noun) for n, noun in counts if n])
    return f"{info.name} ({held})" if held else info.name
