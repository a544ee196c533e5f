"""The main window. It holds the parts together, and does little itself."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QMainWindow, QStackedWidget

import resources
from planner.editing.picturing import with_picture
from planner.errors import InputError
from planner.importers.formats.feed import feed_folder
from planner.scenario.items import Picture
from planner.scenario.model import Scenario
from planner.version import VERSION
from ui import widgets
from ui.actions import Actions
from ui.document import gestures
from ui.document.workspace import Workspace
from ui.filing import Filing
from ui.jobs.collector import Collector
from ui.map.tools.picture import PictureTool
from ui.map.tools.street import StreetTool
from ui.map.tools.tool import Tool
from ui.panels.desk import Desk
from ui.panels.notice import Notice
from ui.panels.rescue import RescueBar
from ui.panels.start import StartPage
from ui.panels.status import StatusBar
from ui.pictures import images_of
from ui.presenting import Presenting

FIRST_WIDTH_M, FIRST_OPACITY = 500.0, 0.7
ABOUT = (
    f"Watchbill {VERSION}. Draw or import a site, mark what matters, press Solve, and print the sheets. "
    "The figures assume an attacker who knows the plan's odds but not the day's draw. A street patrol stops him if it "
    "passes his target at any time in that shift, and a guard if she gets there before his attack ends."
)


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.workspace = workspace = Workspace(self)
        self._collector = Collector(lambda: bool(workspace.jobs.running) or workspace.playback.playing, self)
        self.filing = Filing(self, workspace)
        self.notice, self.status = Notice(), StatusBar(workspace.jobs)
        self.start_page, self.desk = (
            StartPage(self.filing, workspace.look, self.draw_site),
            Desk(workspace),
        )
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(self.desk)
        self.rescue = RescueBar(self.filing, workspace.recovery.left_behind())
        self.presenting = Presenting(self)
        layout = widgets.column(self.rescue, self.notice, self.presenting.bar, self._pages)
        layout.setSpacing(0)
        layout.setStretch(3, 1)
        self.setCentralWidget(widgets.holder(layout))
        self.setStatusBar(self.status)
        self.commands = Actions(self)
        self.desk.site.inspector.offer(self.commands.by_name)
        self.setWindowIcon(QIcon(str(resources.FOLDER / "icon.svg")))
        self.setAcceptDrops(True)
        self._may_close = False

        document = workspace.document
        workspace.said.connect(self.notice.tell)
        workspace.jobs.failed.connect(self.notice.complain)
        self.desk.canvas.hinted.connect(self.status.hint.setText)
        self.filing.pictured.connect(self._lay_picture)
        self.desk.site.problems.scale_wanted.connect(self.scale_picture)
        document.replaced.connect(self.notice.hide)
        document.changed.connect(self.notice.drop_remark)
        document.said.connect(self.notice.remark)
        document.changed.connect(lambda: self._show_page(at_desk=True))
        for signal in (document.undo.cleanChanged, self.filing.saved):
            signal.connect(self._name)
        workspace.look.apply()
        self._show_start()

    def at_desk(self) -> bool:
        return self._pages.currentWidget() is self.desk

    def leave_desk(self) -> None:
        self.filing.ask_to_leave(self._show_start)

    def use_tool(self, tool: type[Tool]) -> None:
        self.desk.canvas.use(self.desk.canvas.tool_of(tool))
        self.desk.canvas.setFocus()

    def draw_site(self) -> None:
        self.filing.new(lambda: self.use_tool(StreetTool))

    def work_on_picture(self) -> None:
        if self.workspace.document.scenario.backdrop.picture:
            self.use_tool(PictureTool)
        else:
            self.filing.choose_picture()

    def scale_picture(self) -> None:
        self.desk.canvas.tool_of(PictureTool).moving = False
        self.use_tool(PictureTool)

    def about(self) -> None:
        self.notice.tell(ABOUT)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        # A Shapefile is several files, and people drop them all.
        if len({path.with_suffix("") for path in paths}) == 1:
            paths = [path for path in paths if path.suffix.lower() == ".shp"] or paths
        # So is an unpacked feed.
        if len({path.parent for path in paths}) == 1:
            paths = [path for path in paths if feed_folder(path) == path.parent][:1] or paths
        if len(paths) == 1:
            self.filing.take(paths[0])
        else:
            self.notice.complain(InputError("drop one file at a time: the map first, then its targets"))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._may_close and not self.filing.settle():
            event.ignore()
            self.filing.ask_to_leave(self.close_now)
            return
        self.presenting.leave()
        self.workspace.playback.play(False)
        self.workspace.jobs.shut_down()
        self.workspace.recovery.close()
        self.rescue.release()
        self._collector.close()
        # The stack clears itself as it is destroyed, when its listeners can no longer ask it anything.
        self.workspace.document.undo.blockSignals(True)
        self.workspace.settings.setValue("geometry", self.saveGeometry())

    def close_now(self) -> None:
        """Closes without asking about unsaved work."""
        self._may_close = True
        self.close()

    def _lay_picture(self, name: str, data: str) -> None:
        """A first picture fills the view, which is as good a guess at its scale as any."""
        document, canvas = self.workspace.document, self.desk.canvas
        site = document.scenario
        image, blank = images_of(data)[0], not len(canvas.scene.extent)
        width_m = (
            FIRST_WIDTH_M
            if blank
            else 0.9 * min(canvas.width(), canvas.height() * image.width() / image.height()) / canvas.view.scale
        )
        with gestures.attempt(document):
            ((x, y),) = canvas.scene.ground.layout.plane.stored((0, 0) if blank else (canvas.view.x, canvas.view.y))
            picture = Picture(name=name, x=x, y=y, width_m=width_m, opacity=FIRST_OPACITY, unscaled=True, data=data)
            document.edit("Add picture", with_picture(replace(site, name=site.name or Path(name).stem), picture))
            if blank:
                canvas.fit()
            self.scale_picture()
            self.notice.remark("Now set the picture's scale: click two points whose distance you know.")

    def _show_start(self) -> None:
        self.workspace.document.open(Scenario(), None)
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
