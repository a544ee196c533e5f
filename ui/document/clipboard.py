"""Copies items to the system's clipboard, so that they can be pasted here or in another window."""

import json

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from planner.arrays import Floats
from planner.editing import copying
from planner.editing.selection import described
from planner.errors import InputError
from planner.scenario.storage import read_scenario, scenario_text
from ui.document import gestures
from ui.document.document import Document

KIND = "application/x-watchbill-site"


class _Copied(QMimeData):
    """Tells this window's copies from another's."""


def let_go() -> None:
    """Qt may free the clipboard's content after Python has ended, which crashes if Python made it."""
    if isinstance(data := QGuiApplication.clipboard().mimeData(), _Copied):
        QGuiApplication.clipboard().setText(data.text())


def copy(document: Document, cells: str = "") -> None:
    """`cells` are the same items as a spreadsheet takes them."""
    data = _Copied()
    data.setData(
        KIND, scenario_text(copying.copy(document.scenario, document.selection)).encode("utf-8", "backslashreplace")
    )
    if cells:
        data.setText(cells)
    QGuiApplication.clipboard().setMimeData(data)


def paste(document: Document, middle: Floats, snap_m: float) -> None:
    data = QGuiApplication.clipboard().mimeData()
    with gestures.attempt(document):
        if data is None or not data.hasFormat(KIND):
            raise InputError(
                "nothing from a site has been copied. To paste cells from a spreadsheet, click in a table first."
            )
        part = read_scenario(json.loads(bytes(data.data(KIND).data())))
        scenario, made = copying.paste(document.scenario, part, middle, snap_m)
        document.edit(f"Paste {described(scenario, made)}", scenario, select=made)
