"""The start page: the demos as pictures, the ways in, and recent files."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon, QShowEvent
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

import resources
from ui import widgets
from ui.look import Look
from ui.profile import Profile

PICTURE = QSize(440, 290)
CARD_SHARE, SIDE_PX = 0.62, 300
LEAD = "Plans security patrols that an attacker cannot predict, and proves how near the best they are."


class Ways(NamedTuple):
    demo: Callable[[str], object]
    take: Callable[[Path], object]
    choose_import: Callable[[], object]
    draw: Callable[[], object]
    choose_picture: Callable[[], object]
    choose_open: Callable[[], object]
    read: Callable[[], object]


class StartPage(QWidget):
    def __init__(self, ways: Ways, profile: Profile, look: Look) -> None:
        super().__init__()
        self._take, self._profile, self._look = ways.take, profile, look
        cards = []
        for name, path in resources.demos().items():
            card = widgets.tool_button(
                f"{name.capitalize()}: watch a solved plan", partial(ways.demo, name), f"Demo {name}"
            )
            card.setProperty("role", "card")
            card.setIcon(QIcon(str(path.with_suffix(".png"))))
            card.setIconSize(PICTURE * CARD_SHARE)
            card.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
            card.setCursor(Qt.CursorShape.PointingHandCursor)
            cards.append(card)
        self._ways = {
            "map-plus": widgets.button(
                "Import a map…",
                ways.choose_import,
                "row",
                "Start from an OpenStreetMap extract, a GIS file of streets, or a ferry timetable.",
            ),
            "vector-polyline": widgets.button("Draw a site", ways.draw, "row", "Start from an empty map."),
            "image-outline": widgets.button(
                "Trace a picture…", ways.choose_picture, "row", "Start from a site plan or a photo: PNG, JPEG or SVG."
            ),
            "folder-open-outline": widgets.button(
                "Open…", ways.choose_open, "row", "Open a scenario that was saved before."
            ),
        }
        self._guide = widgets.button("Five-minute start", ways.read, "row", "The first page of the manual.")
        self._recent = widgets.column()
        hint = widgets.label(
            "Or drop a file on this window: OpenStreetMap, Shapefile, GeoPackage, GeoJSON, KML, GraphML, "
            "a ferry timetable (GTFS, CSV or XLSX) or a picture.",
            "muted",
            wrap=True,
        )
        side = widgets.holder(
            widgets.column(
                widgets.label("YOUR OWN SITE", "heading"), *self._ways.values(), hint, self._guide, self._recent, None
            )
        )
        side.setFixedWidth(SIDE_PX)
        grid = QGridLayout()
        for index, card in enumerate(cards):
            grid.addWidget(card, *divmod(index, 2))
        body = widgets.row(widgets.column(widgets.label("TRY A DEMO", "heading"), grid, None), side)
        body.setSpacing(32)
        page = widgets.column(widgets.label("Watchbill", "title"), widgets.label(LEAD, "muted"))
        page.addSpacing(24)
        page.addLayout(body)
        self.setLayout(widgets.column(None, widgets.row(None, page, None), None, margin=widgets.MARGIN))
        self.layout().itemAt(1).setAlignment(Qt.AlignmentFlag.AlignVCenter)  # type: ignore[union-attr]
        # Or it would set the window's least height, also while the desk is on show.
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        look.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        for icon, button in self._ways.items():
            button.setIcon(self._look.icon(icon))
        self._guide.setIcon(self._look.icon("book-open-variant"))
        while (item := self._recent.takeAt(0)) is not None:
            if widget := item.widget():
                widget.deleteLater()
        if paths := self._profile.recent():
            self._recent.addSpacing(widgets.MARGIN)
            self._recent.addWidget(widgets.label("RECENT", "heading"))
        for path in paths:
            text = self.fontMetrics().elidedText(path.name, Qt.TextElideMode.ElideMiddle, SIDE_PX - 40)
            self._recent.addWidget(
                widgets.button(widgets.no_mnemonic(text), partial(self._take, path), "row", str(path))
            )
