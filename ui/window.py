"""The main window. It holds the parts together, and does little itself.

It shows with its start page alone, so this module and those it imports must stay light. `furnish` adds the rest.
"""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QMainWindow, QStackedWidget

import resources
from ui import tabbing, widgets
from ui.jobs.collector import Collector
from ui.jobs.runner import Jobs
from ui.look import Look
from ui.manual import Manual
from ui.panels.notice import Notice
from ui.panels.start import StartPage, Ways
from ui.panels.status import StatusBar
from ui.profile import Profile

MENUS = ("&File", "&Edit", "&Draw", "&View", "&Mission", "&Study", "&Help")
# Between them they load the heavy libraries. None uses Qt, so a worker thread may import them.
HEAVY = ("planner.missions.registry", "planner.importers.contents", "planner.editing.picturing")


class Window(QMainWindow):
    furnished = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.profile, self.jobs = Profile(self), Jobs(self)
        self.look = Look(self.profile, self)
        self.manual = Manual(self, self.look)
        self.ready = self._may_close = False
        self._wish: Callable[[], object] = lambda: None
        self._collector = Collector(self._busy, self)
        self.notice, self.status = Notice(), StatusBar(self.jobs)
        self.menus = {title: self.menuBar().addMenu(title) for title in MENUS}
        ways = Ways(
            demo=lambda name: self.when_ready(lambda: self.filing.open_demo(name)),
            take=self.take,
            choose_import=lambda: self.when_ready(lambda: self.filing.choose_import()),
            draw=lambda: self.when_ready(lambda: self.tracing.draw_site()),
            choose_picture=lambda: self.when_ready(lambda: self.filing.choose_picture()),
            choose_open=lambda: self.when_ready(lambda: self.filing.choose_open()),
            read=lambda: self.manual.show_page("start"),
        )
        self.start_page = StartPage(ways, self.profile, self.look)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        self._strips = widgets.column(self.notice, self._pages)
        self._strips.setSpacing(0)
        self._strips.setStretch(1, 1)
        self.setCentralWidget(widgets.holder(self._strips))
        self.setStatusBar(self.status)
        self.setWindowTitle("Watchbill[*]")
        self.setWindowIcon(QIcon(str(resources.FOLDER / "icon.svg")))
        self.setAcceptDrops(True)
        self.jobs.failed.connect(self.notice.complain)

    def load(self) -> None:
        """Furnishes the window once the libraries are in, and keeps it live until then."""
        self.status.hint.setText("Loading…")
        self.jobs.start(None, lambda _: [import_module(name) for name in HEAVY], lambda _: self.furnish())

    def when_ready(self, wish: Callable[[], object]) -> None:
        """Of the wishes that come too early, the last is carried out."""
        if self.ready:
            wish()
        else:
            self._wish = wish

    def take(self, path: Path) -> None:
        self.when_ready(lambda: self.filing.take(path))

    def furnish(self) -> None:
        from ui.actions import Actions
        from ui.document.workspace import Workspace
        from ui.filing import Filing
        from ui.panels.desk import Desk
        from ui.panels.rescue import RescueBar
        from ui.presenting import Presenting
        from ui.saving import Saving
        from ui.tracing import Tracing

        with self.look.building():
            self.workspace = workspace = Workspace(self.profile, self.look, self.jobs, self)
            self.saving, self.desk = Saving(self, workspace), Desk(workspace)
            self.filing = Filing(self, workspace, self.saving)
            self.tracing = Tracing(self.desk.canvas, self.filing)
            self.rescue = RescueBar(self.filing, workspace.recovery.left_behind())
            self.presenting = Presenting(self)
            self._pages.addWidget(self.desk)
            self._strips.insertWidget(0, self.rescue)
            self._strips.insertWidget(2, self.presenting.bar)
            self.commands = Actions(self)
            self.desk.site.inspector.offer(self.commands.by_name)
        document = workspace.document
        workspace.said.connect(self.notice.tell)
        workspace.warned.connect(self.notice.warn)
        self.saving.saved.connect(self.notice.drop_warning)
        self.desk.mission.manual_wanted.connect(self.manual.show_page)
        self.desk.canvas.hinted.connect(self.status.hint.setText)
        self.desk.site.problems.scale_wanted.connect(self.tracing.scale_picture)
        document.replaced.connect(self.notice.hide)
        document.changed.connect(self.notice.drop_remark)
        document.said.connect(self.notice.remark)
        document.changed.connect(lambda: self._show_page(at_desk=True))
        for signal in (document.undo.cleanChanged, self.saving.saved):
            signal.connect(self._name)
        self._show_start()
        self.ready = True
        self.furnished.emit()
        self._wish()

    def at_desk(self) -> bool:
        return self._pages.currentWidget() is not self.start_page

    def leave_desk(self) -> None:
        self.saving.ask_to_leave(self._show_start)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        self.when_ready(lambda: self.filing.take_dropped(paths))

    def focusNextPrevChild(self, next: bool) -> bool:
        return tabbing.tab(self, next)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow() and self.ready:
            self.saving.look_at_disk(self.filing.open)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.ready and not self._may_close and not self.saving.settle():
            event.ignore()
            self.saving.ask_to_leave(self.close_now)
            return
        if self.ready:
            self.presenting.leave()
            self.workspace.close()
            self.rescue.release()
        self.jobs.shut_down()
        self._collector.close()
        self.profile.setValue("geometry", self.saveGeometry())

    def close_now(self) -> None:
        """Closes without asking about unsaved work."""
        self._may_close = True
        self.close()

    def _busy(self) -> bool:
        return bool(self.jobs.running) or (self.ready and self.workspace.playback.playing)

    def _show_start(self) -> None:
        self.workspace.document.clear()
        self._show_page(at_desk=False)

    def _show_page(self, at_desk: bool) -> None:
        if at_desk != self.at_desk() or not at_desk:
            self._pages.setCurrentWidget(self.desk if at_desk else self.start_page)
            self.commands.toolbar.setVisible(at_desk)
            self.status.hint.setText(self.desk.canvas.tool.hint if at_desk else "")
            self.commands.refresh()
            if at_desk:
                self.desk.canvas.setFocus()
        self._name()

    def _name(self) -> None:
        document = self.workspace.document
        name = document.path.name if document.path else document.scenario.name or "Untitled"
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – Watchbill" if self.at_desk() else "Watchbill[*]")
        self.setWindowModified(not document.undo.isClean())
