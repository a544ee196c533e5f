"""Works the real window with mouse and keys, finding controls by the names that a screen reader would say."""

import numpy as np
from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QWidget

from ui.dialogs.importing.dialog import ImportDialog
from ui.dialogs.page_preview import PagePreview
from ui.dialogs.task import TaskDialog

LEFT = Qt.MouseButton.LeftButton
PLAIN, SHIFT = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier
PATIENCE_MS = 30_000


class User:
    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window

    workspace = property(lambda self: self.window.workspace)
    desk = property(lambda self: self.window.desk)
    canvas = property(lambda self: self.desk.canvas)
    document = property(lambda self: self.workspace.document)
    site = property(lambda self: self.document.scenario)

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def settle(self):
        jobs, plots = self.workspace.jobs, self.desk.plots
        self.wait(
            lambda: (
                not (
                    jobs.running
                    or self.canvas.renderer.busy
                    or any(plot.due.isActive() for plot in plots)
                    or any(preview.due.isActive() for preview in self.shown(PagePreview))
                    or any(dialog.busy for dialog in self.shown(ImportDialog))
                )
            )
        )

    def shown(self, kind, name=None):
        return [w for w in self.window.findChildren(kind) if w.isVisible() and name in (None, w.accessibleName())]

    def control(self, name):
        """The last one of that name, which is in the topmost dialog if any is."""
        self.wait(lambda: [w for w in self.shown(QWidget, name) if w.isEnabled()])
        return max(self.shown(QWidget, name), key=lambda w: w.window() is not self.window)

    def click(self, name):
        control = self.control(name)
        QTest.mouseClick(control, LEFT, pos=QPoint(8, control.height() // 2))

    def focus(self, widget):
        widget.window().activateWindow()
        widget.setFocus()
        self.wait(widget.hasFocus)

    def press(self, keys, widget=None):
        self.focus(widget := widget or self.canvas)
        QTest.keySequence(widget, QKeySequence(keys))

    def enter(self, name, text, then=Qt.Key.Key_Tab):
        box = self.control(name)
        self.focus(box := box if hasattr(box, "selectAll") else box.focusProxy())
        box.selectAll()
        QTest.keyClicks(box, text)
        if then:
            QTest.keyClick(box, then)

    def choose(self, name, text):
        box = self.control(name)
        QTest.keyClick(box, Qt.Key.Key_Home)
        for _ in range(box.findText(text, Qt.MatchFlag.MatchStartsWith)):
            QTest.keyClick(box, Qt.Key.Key_Down)
        assert box.currentText().startswith(text)

    def choose_file(self, path):
        self.wait(lambda: self.shown(QFileDialog))
        line = self.shown(QFileDialog)[0].findChild(QLineEdit, "fileNameEdit")
        line.setText(str(path))
        QTest.keyClick(line, Qt.Key.Key_Return)

    def answer(self, button):
        self.wait(lambda: self.shown(QMessageBox))
        QTest.mouseClick(self.shown(QMessageBox)[0].button(getattr(QMessageBox.StandardButton, button)), LEFT)

    def drop(self, path):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path))])
        rest = Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier
        QApplication.sendEvent(self.window, QDragEnterEvent(QPointF(400, 300), *rest))
        QApplication.sendEvent(self.window, QDropEvent(QPointF(400, 300), *rest))

    def open(self, path):
        self.drop(path)
        self.wait(lambda: self.document.path == path)
        self.settle()

    def pixel(self, place):
        """Where a point in the scenario's own coordinates is on the map."""
        return self.canvas.view.pixel(self.canvas.scene.ground.layout.plane.to_metres(np.array(place))[0]).toPoint()

    def click_map(self, *places, keys=PLAIN):
        for place in places:
            QTest.mouseClick(self.canvas, LEFT, keys, self.pixel(place))
        self.settle()

    def double_click_map(self, place):
        """As a real mouse sends it: a whole click first."""
        self.click_map(place)
        QTest.mouseDClick(self.canvas, LEFT, pos=self.pixel(place))
        QTest.mouseRelease(self.canvas, LEFT, pos=self.pixel(place))
        self.settle()

    def hover(self, place):
        self._move(self.canvas, self.pixel(place), Qt.MouseButton.NoButton, PLAIN)

    def drag(self, start, end, keys=PLAIN, widget=None, let_go=True):
        QTest.mousePress(widget := widget or self.canvas, LEFT, keys, start)
        for point in ((start + end) / 2, end):
            self._move(widget, point, LEFT, keys)
        if let_go:
            QTest.mouseRelease(widget, LEFT, keys, end)

    def drag_map(self, start, end, **options):
        self.drag(self.pixel(start), self.pixel(end), **options)
        self.settle()

    def _move(self, widget, pixel, buttons, keys):
        places = QPointF(pixel), QPointF(widget.mapToGlobal(pixel))
        QApplication.sendEvent(
            widget, QMouseEvent(QEvent.Type.MouseMove, *places, Qt.MouseButton.NoButton, buttons, keys)
        )
        widget.repaint()

    def click_row(self, view, row, column=0, keys=PLAIN):
        QTest.mouseClick(view.viewport(), LEFT, keys, view.visualRect(view.model().index(row, column)).center())

    @property
    def hint(self):
        return self.window.status.hint.text()

    @property
    def last_edit(self):
        return self.document.undo.undoText()

    def solve(self):
        self.click("Solve")
        self.settle()

    def draw_days(self, days, button="Sheets"):
        """Leaves the window of their sheets open."""
        self.click(button)
        self.enter("Days", str(days))
        self.click("Draw")
        self.control("Preview")
        self.settle()

    def save_as(self, path, what=None):
        """Returns what the dialog then says."""
        if what:
            self.choose("What", what)
        self.click("Save")
        self.choose_file(path)
        self.settle()
        return self.dialog.message.text()

    @property
    def dialog(self):
        return self.shown(TaskDialog)[-1]

    @property
    def outcome(self):
        return self.desk.mission.outcome.text()

    @property
    def notice(self):
        return self.window.notice.text.text() if self.window.notice.isVisible() else None
