"""The choice of how loss grows at a mission's targets, with a small picture of each."""

from functools import partial

import numpy as np
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QSizePolicy, QWidget

from planner.editing.growth import GROWTHS, growth_of, set_growth
from planner.scenario.edits import named_ids
from planner.scenario.items import Target
from ui import widgets
from ui.document.workspace import Workspace
from ui.map.drawing import font, pen, polyline
from ui.theme import Theme, faded

PICTURE, MINUTES = QSize(44, 20), 15


class GrowthChoice(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document, self._look, self.buttons = workspace.document, workspace.look, {}
        for name, growth in GROWTHS.items():
            title = name.capitalize()
            self.buttons[name] = button = widgets.tool_button(
                title, partial(self._choose, name), f"{title} loss", growth.meaning
            )
            button.setCheckable(True)
            button.setProperty("role", "shape")
            button.setFont(font(11))
            button.setIconSize(PICTURE)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
            button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._caption, choices = widgets.label(), widgets.row(*self.buttons.values())
        choices.setSpacing(2)
        layout = widgets.column(self._caption, choices)
        layout.setSpacing(2)
        self.setLayout(layout)
        self._look.changed.connect(self._restyle)
        self._restyle()

    def refresh(self) -> None:
        shapes = {growth_of(target) for target in self._targets()}
        self._caption.setText("Loss while he stays" + " (set by target)" * (len(shapes) > 1 or None in shapes))
        for name, button in self.buttons.items():
            button.setChecked(shapes == {name})

    def _targets(self) -> list[Target]:
        mission = self._document.mission
        listed = set(named_ids(mission, "targets")) if mission else set()
        return [one for one in self._document.scenario.targets if one.node and (not listed or one.id in listed)]

    def _choose(self, name: str) -> None:
        self._document.edit(f"Make losses {name}", set_growth(self._document.scenario, self._targets(), name))
        self.refresh()

    def _restyle(self) -> None:
        for name, button in self.buttons.items():
            button.setIcon(QIcon(_picture(GROWTHS[name].terms, self._look.theme)))


def _picture(terms: tuple[float, ...], theme: Theme) -> QPixmap:
    """The loss a minute, over time."""
    picture, minutes = QPixmap(PICTURE * 3), np.linspace(0, MINUTES, 16)
    picture.setDevicePixelRatio(3)
    picture.fill(Qt.GlobalColor.transparent)
    right, floor = PICTURE.width() - 1, PICTURE.height() - 1
    most = max(np.polyval(growth.terms[::-1], MINUTES) for growth in GROWTHS.values())
    curve = np.column_stack([1 + minutes / MINUTES * (right - 1), floor - np.polyval(terms[::-1], minutes) / most * 18])
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillPath(polyline(np.vstack([[1, floor], curve, [right, floor]])), faded(theme.shades[1], 0.55))
        painter.strokePath(polyline(curve), pen(theme.shades[-1], 1.4))
    return picture
