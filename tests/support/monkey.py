"""Works the whole window at random, from a seed, and collects every fault that this brings out."""

import json
import random
import sys
import time
from collections import Counter
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QEvent, QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDropEvent, QImage, QKeySequence, QMouseEvent, QWheelEvent
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialog,
    QFileDialog,
    QGraphicsView,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QTabBar,
    QWidget,
)
from shiboken6 import isValid

import resources
from planner.scenario.storage import read_scenario, scenario_text
from tests.support.osm import degrees, town, write_osm
from tests.support.sites import fork, grid
from ui import faults

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton
PLAIN, SHIFT, CTRL = (getattr(Qt.KeyboardModifier, f"{name}Modifier") for name in ("No", "Shift", "Control"))
TEXTS = (
    *("", " ", "0", "1", "2", "3", "7", "25", "90", "-1", "0.5", "1,5", "1e9", "1e-9", "99999999", "nan", "inf", "50%"),
    *("07:30", "24:00", "47:59", "yes", "gate", "=1+1", "<b>Süd & Co", "{name}", "%s", "[*]", "水門", "x" * 300),
    *("a\tb\n1\t2", "name\tvalue\nMill\t4", '{"format": 1}'),
)
KEYS = (
    *("Tab", "Shift+Tab", "Return", "Return", "Escape", "Space", "Up", "Down", "Left", "Right", "Home", "End"),
    *("PgUp", "PgDown", "Delete", "Backspace", "F2", "+", "-", "Shift+Down", "Ctrl+A", "Ctrl+C", "Ctrl+V", "Ctrl+Z"),
    *("D", "H", "R", "M", "X", "Menu"),
)
CONTROLS = (QAbstractButton, QComboBox, QAbstractSpinBox, QLineEdit, QPlainTextEdit, QAbstractItemView, QTabBar)
# Entries that would leave little else to try, if they came as often as the rest.
SELDOM = {"quit": 0, "close": 0.1, "new": 0.2, "select_all": 0.4, "delete_mission": 0.4, "present": 0.4, "dark": 0.2}
OFTEN = {"undo": 5, "redo": 2, "sheets": 3, "solve": 2}
LIMIT_S, PATIENCE_S, SPELL = 2.5, 60, 50


def write_files(folder):
    """What there is to open, import or drop."""
    write_osm(folder / "town.osm", town())
    places = "".join("Place {},{},{},{}\n".format(n, *degrees(n, 5 - n), n + 1) for n in range(5))
    texts = {
        "fork.json": json.dumps(fork()),
        "grid.json": json.dumps(grid(5, 8)),
        "cut.json": json.dumps(fork())[:90],
        "places.csv": f"name,lon,lat,value\n{places}",
        "local.csv": "name,x,y,radius\nA,100,0,60\nB,200,210,90\n",
        "streets.csv": "from,to,length\na,b,100\nb,c,150\nc,a,90\n",
        "notes.txt": "nothing to see",
    }
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8")
    picture = QImage(120, 80, QImage.Format.Format_RGB32)
    picture.fill(Qt.GlobalColor.gray)
    picture.save(str(folder / "plan.png"))
    for name, path in resources.demos().items():
        (folder / f"{name}.json").write_bytes(path.read_bytes())


def _dismiss():
    if waiting := QApplication.activePopupWidget() or QApplication.activeModalWidget():
        waiting.close()


class Monkey:
    def __init__(self, window, folder, seed):
        self.window, self.folder, self.rng = window, Path(folder), random.Random(seed)
        self.workspace = window.workspace
        self.faults, self.done, self.trail = [], Counter(), []
        self._checked = None
        write_files(self.folder)

    def run(self, start, actions):
        """The work must be fit to save after each action, and every job must end."""
        # Some of Qt's own questions and menus do not return until they are answered.
        (rescue := QTimer(interval=500)).timeout.connect(_dismiss)
        with self._catching():
            self.window.take(self.folder / f"{start}.json")
            self._settle()
            for done in range(actions):
                if done % SPELL == 0:
                    self._change_mood(start)
                self.workspace.solver.limit_s = LIMIT_S
                act = self._choose()
                self.done[act.__name__.strip("_")] += 1
                self.trail.append(act.__name__)
                rescue.start()
                self.trail[-1] += f" {act()}"
                rescue.stop()
                self._spin(self.rng.choice((0, 0, 0.005, 0.02, 0.08)))
                self._check_saving()
            for dialog in self._dialogs():
                dialog.reject()
            for job in self.workspace.jobs.running:
                job.stop()
            self._settle()

    def _check_saving(self):
        if (site := self.workspace.document.scenario) is not self._checked:
            self._checked, saved = site, json.loads(scenario_text(site))
            again = json.loads(scenario_text(read_scenario(saved)))
            assert again == saved, (self.trail[-3:], [key for key in saved if again.get(key) != saved[key]])

    def _change_mood(self, start):
        """Evenly random work soon wrecks the site and never gets deep into one part, so each spell has its bent."""
        desk, rng = self.window.desk, self.rng
        self.editing = rng.choice((0.1, 0.1, 1, 2))
        self.haunt = rng.choice((self.window, desk.shelf, desk.study, desk.study, desk.mission, desk.site))
        if rng.random() < 0.5 and not QApplication.activeModalWidget():
            self.workspace.document.undo.setClean()
            self.window.take(self.folder / f"{start}.json")
            self._spin(0.3)
        if self.haunt is desk.study:
            desk.show_page(rng.choice(list(desk.study.pages)))

    @contextmanager
    def _catching(self):
        def note(error):
            if faults.is_fault(error):
                self.faults.append("\n".join([*self.trail[-6:], faults.trace_of(error)]))

        before, sys.excepthook = sys.excepthook, lambda kind, error, trace: note(error)
        self.workspace.jobs.failed.connect(note)
        try:
            yield
        finally:
            sys.excepthook = before

    def _spin(self, seconds):
        end = time.monotonic() + seconds
        while True:
            QApplication.processEvents()
            QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            if time.monotonic() >= end:
                return
            time.sleep(0.002)

    def _settle(self):
        end = time.monotonic() + PATIENCE_S
        while self.workspace.jobs.running:
            assert time.monotonic() < end, f"a job hangs: {[job.stage for job in self.workspace.jobs.running]}"
            self._spin(0.01)

    def _dialogs(self):
        return [one for one in self.window.findChildren(QDialog) if one.isVisible()]

    def _choose(self):
        """Sets the window that the next action is in, as modal dialogs and menus allow."""
        if isinstance(popup := QApplication.activePopupWidget(), QWidget):
            self.top = popup
            return self._use_popup
        modal, dialogs = QApplication.activeModalWidget(), self._dialogs()
        self.top = modal or (self.rng.choice(dialogs) if dialogs and self.rng.random() < 0.7 else self.window)
        if isinstance(self.top, QFileDialog):
            return self._choose_file
        if isinstance(self.top, QPrintDialog):
            return self._close_dialog
        acts = {self._work_control: 12, self._press_key: 3, self._use_pointer: 2}
        if self.top is not self.window:
            acts[self._close_dialog] = 1.2
        elif self.window.at_desk():
            acts |= {self._use_menu: 8 * self.editing, self._use_map: 9 * self.editing, self._open_menu: 0.5}
            acts |= {self._drop_file: 0.4, self._resize: 0.15}
        return self.rng.choices(list(acts), list(acts.values()))[0]

    def _shown(self, *kinds):
        found = (one for one in self.top.findChildren(QWidget) if isinstance(one, kinds))
        shown = [one for one in found if one.isVisible() and one.isEnabled() and one.window() is self.top]
        return [one for one in shown if self.haunt.isAncestorOf(one) and self.rng.random() < 0.9] or shown

    def _spot(self, widget):
        share = self.rng.random if self.rng.random() < 0.4 else lambda: self.rng.triangular(0.25, 0.75)
        return QPoint(1 + int(share() * (widget.width() - 1)), 1 + int(share() * (widget.height() - 1)))

    def _focus(self, widget):
        widget.window().activateWindow()
        widget.setFocus()
        self._spin(0)

    def _close_dialog(self):
        self.top.reject()
        return type(self.top).__name__

    def _open_menu(self):
        menus = self.window.desk.snapshots.menu, self.window.commands.recent
        self.rng.choices(menus, (4, 1))[0].popup(self.window.pos())

    def _use_popup(self):
        entries = [one for one in self.top.actions() if one.isEnabled()] if isinstance(self.top, QMenu) else []
        self.top.close()
        if entries:
            (entry := self.rng.choice(entries)).trigger()
            return entry.text()
        return None

    def _choose_file(self):
        """Never by its buttons, which could lead out of the scratch folder."""
        dialog = self.top
        if self.rng.random() < 0.15:
            return self._close_dialog()
        if dialog.acceptMode() == QFileDialog.AcceptMode.AcceptSave:
            suffix = self.rng.choice([dialog.defaultSuffix()] * 6 + ["csv", "svg", "pdf", "txt"])
            path = self.folder / f"saved {self.rng.randrange(10**6)}.{suffix}"
        else:
            path = self._any_file()
        (line := dialog.findChild(QLineEdit, "fileNameEdit")).setText(str(path))
        QTest.keyClick(line, Qt.Key.Key_Return)
        return path.name

    def _any_file(self):
        return self.rng.choice(sorted(path for path in self.folder.glob("[!.]*") if path.is_file()))

    def _drop_file(self):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path := self._any_file()))])
        self.window.dropEvent(QDropEvent(QPointF(400, 300), Qt.DropAction.CopyAction, data, LEFT, PLAIN))
        return path.name

    def _resize(self):
        self.window.resize(*self.rng.choice(((1366, 768), (1366, 768), (400, 300), (1920, 1080))))

    def _use_menu(self):
        if self.workspace.presenting:
            return self._press_key()
        entries = {name: one for name, one in self.window.commands.by_name.items() if one.isEnabled()}
        (name,) = self.rng.choices(list(entries), [(SELDOM | OFTEN).get(name, 1) for name in entries])
        entries[name].trigger()
        return name

    def _press_key(self):
        self._focus(widget := self.top.focusWidget() or self.top)
        keys = self.rng.choice(KEYS)
        if keys == "Ctrl+V" and self.rng.random() < 0.5:
            QApplication.clipboard().setText(self.rng.choice(TEXTS))
        if isValid(widget) and widget.isVisible():
            QTest.keySequence(widget, QKeySequence(keys))
            return f"{keys} in {type(widget).__name__}"
        return None

    def _work_control(self):
        if not (controls := self._shown(*CONTROLS)):
            return None
        control = self.rng.choice(controls)
        name = f"{type(control).__name__} {control.accessibleName()!r}"
        self._focus(control)
        if not (isValid(control) and control.isVisible()):
            return name
        if isinstance(control, QAbstractButton):
            QTest.mouseClick(control, LEFT, pos=QPoint(8, control.height() // 2))
        elif isinstance(control, QComboBox):
            QTest.keyClick(control, self.rng.choice((Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Down)))
        elif isinstance(control, QAbstractItemView):
            return f"{name} {self._work_rows(control)}"
        elif isinstance(control, QTabBar):
            QTest.mouseClick(control, LEFT, pos=control.tabRect(self.rng.randrange(control.count())).center())
        else:
            return f"{name} {self._type(control)!r:.20}"
        return name

    def _type(self, box):
        text = self.rng.choice(TEXTS)
        box.selectAll()
        # Key events of Qt's tests carry ASCII only.
        QApplication.clipboard().setText(text)
        QTest.keySequence(box, QKeySequence("Ctrl+V" if text else "Backspace"))
        if isValid(box) and (key := self.rng.choice((Qt.Key.Key_Return, Qt.Key.Key_Tab, Qt.Key.Key_Tab, None))):
            QTest.keyClick(box, key)
        return text

    def _work_rows(self, view):
        port = view.viewport()
        spot = QPoint(self._spot(port).x(), self.rng.randrange(1, min(port.height(), 110) + 2))
        QTest.mouseClick(port, LEFT, self.rng.choice((PLAIN, PLAIN, PLAIN, SHIFT, CTRL)), spot)
        if self.rng.random() < 0.5 and isValid(port):
            QTest.mouseDClick(port, LEFT, pos=spot)
            self._spin(0)
            if isinstance(editor := QApplication.focusWidget(), QLineEdit | QAbstractSpinBox):
                return f"{spot.toTuple()} {self._type(editor)!r:.20}"
        return spot.toTuple()

    def _use_map(self):
        return self._point_at(self.window.desk.canvas)

    def _use_pointer(self):
        """On whatever draws itself: plots, sliders and previews."""
        found = [one.viewport() for one in self._shown(QGraphicsView)] + self._shown(QAbstractSlider)
        found += [one for one in self._shown(QWidget) if "mousePressEvent" in type(one).__dict__]
        return self._point_at(self.rng.choice(found)) if found else None

    def _point_at(self, widget):
        spot, keys = self._spot(widget), self.rng.choice((PLAIN,) * 5 + (SHIFT, CTRL))
        if widget is (canvas := self.window.desk.canvas):
            self._focus(canvas)
            # Bare ground answers to little.
            layout = canvas.scene.ground.layout
            if (
                len(places := self.rng.choice((layout.node_xy, canvas.scene.targets.points)))
                and self.rng.random() < 0.6
            ):
                pixel = canvas.view.pixel(places[self.rng.randrange(len(places))])
                spot = pixel.toPoint() if canvas.view.rect.contains(pixel) else spot
        how = self.rng.choice(("click",) * 6 + ("double", "drag", "drag", "wheel", "right", "hover"))
        self._move(widget, spot, NONE, keys)
        if how in ("click", "double", "right"):
            QTest.mouseClick(widget, Qt.MouseButton.RightButton if how == "right" else LEFT, keys, spot)
        if how == "double" and isValid(widget):
            QTest.mouseDClick(widget, LEFT, keys, spot)
            QTest.mouseRelease(widget, LEFT, keys, spot)
        elif how == "drag":
            QTest.mousePress(widget, LEFT, keys, spot)
            self._move(widget, end := self._spot(widget), LEFT, keys)
            if self.rng.random() < 0.2:
                self._press_key()
            if isValid(widget):
                QTest.mouseRelease(widget, LEFT, keys, end)
        elif how == "wheel":
            turn, places = QPoint(0, self.rng.choice((-600, -120, 120, 600))), (spot, widget.mapToGlobal(spot))
            wheel = QWheelEvent(*map(QPointF, places), QPoint(), turn, NONE, keys, Qt.ScrollPhase.NoScrollPhase, False)
            QApplication.sendEvent(widget, wheel)
        return f"{how} at {spot.toTuple()}"

    def _move(self, widget, spot, buttons, keys):
        places = QPointF(spot), QPointF(widget.mapToGlobal(spot))
        QApplication.sendEvent(widget, QMouseEvent(QEvent.Type.MouseMove, *places, NONE, buttons, keys))
