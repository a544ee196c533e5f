"""Every menu entry and tool button, declared as one table."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar

from planner.missions.registry import KINDS
from ui import widgets
from ui.document import gestures
from ui.map.steering import ZOOM_STEP
from ui.map.tools.add_target import AddTargetTool
from ui.map.tools.select import SelectTool

if TYPE_CHECKING:
    from ui.window import Window

Keys = QKeySequence.StandardKey
TOOLBAR = ("open", "import", "save", None, "undo", "redo", None, "select", "target", None, "zoom_in", "zoom_out", "fit")
ICON_ONLY = {"undo", "redo", "zoom_in", "zoom_out"}


class Entry(NamedTuple):
    name: str
    text: str
    run: Callable[[], object]
    keys: Keys | str = ""
    icon: str = ""
    enabled: Callable[[], object] = lambda: True
    checked: Callable[[], bool] | None = None


def _menus(window: "Window") -> dict[str, list[Entry | None]]:
    """None is a separator."""
    workspace, filing, canvas, panel = (window.workspace, window.filing, window.desk.canvas, window.desk.mission)
    document, solver, playback, undo = (
        workspace.document,
        workspace.solver,
        workspace.playback,
        workspace.document.undo,
    )
    working = window.at_desk

    def streets() -> bool:
        return working() and bool(document.scenario.edges)

    def using(tool: type) -> Callable[[], bool]:
        return lambda: type(canvas.tool) is tool

    return {
        "&File": [
            Entry("open", "&Open…", filing.choose_open, Keys.Open, "folder-open-outline"),
            Entry("import", "&Import…", filing.choose_import, "Ctrl+I", "map-plus"),
            None,
            Entry("save", "&Save", filing.save, Keys.Save, "content-save-outline", working),
            Entry("save_as", "Save &as…", filing.save_as, "Ctrl+Shift+S", "", working),
            Entry("sheets", "S&heets…", window.make_sheets, Keys.Print, "printer-outline", panel.sheets.isEnabled),
            None,
            Entry("close", "&Close", window.leave_desk, "Ctrl+W", "", working),
            Entry("quit", "&Quit", window.close, "Ctrl+Q"),
        ],
        "&Edit": [
            Entry("undo", "&Undo", undo.undo, Keys.Undo, "undo", undo.canUndo),
            Entry("redo", "&Redo", undo.redo, Keys.Redo, "redo", undo.canRedo),
            None,
            Entry(
                "select",
                "&Select",
                partial(window.use_tool, SelectTool),
                "S",
                "cursor-default-outline",
                streets,
                using(SelectTool),
            ),
            Entry(
                "target",
                "Add &target",
                partial(window.use_tool, AddTargetTool),
                "T",
                "map-marker-plus-outline",
                streets,
                using(AddTargetTool),
            ),
            Entry(
                "delete",
                "&Delete target",
                partial(gestures.delete_target, document),
                Keys.Delete,
                "delete-outline",
                lambda: document.selected_target,
            ),
        ],
        "&View": [
            Entry("zoom_in", "Zoom &in", partial(canvas.zoom, ZOOM_STEP), Keys.ZoomIn, "magnify-plus-outline", streets),
            Entry(
                "zoom_out",
                "Zoom &out",
                partial(canvas.zoom, 1 / ZOOM_STEP),
                Keys.ZoomOut,
                "magnify-minus-outline",
                streets,
            ),
            Entry("fit", "&Whole site", canvas.fit, "Ctrl+0", "fit-to-screen-outline", streets),
            None,
            Entry(
                "dark",
                "&Dark",
                lambda: workspace.look.set_dark(not workspace.look.dark),
                checked=lambda: workspace.look.dark,
            ),
        ],
        "&Mission": [
            *(
                Entry(
                    f"new_{name}", f"New: {kind.title}", partial(gestures.add_mission, document, name), enabled=working
                )
                for name, kind in KINDS.items()
            ),
            Entry(
                "delete_mission",
                "De&lete mission",
                partial(gestures.delete_mission, document),
                enabled=lambda: document.mission,
            ),
            None,
            Entry("solve", "&Solve", panel.solve_bar.start, "F5", "", panel.solve_bar.solve.isEnabled),
            Entry("stop", "S&top", solver.stop, "Shift+F5", "", lambda: solver.job),
            None,
            Entry(
                "play", "&Play or pause", lambda: playback.play(not playback.playing), "P", "", lambda: playback.patrol
            ),
            Entry("another", "&Draw another day", playback.draw_another, "Ctrl+D", "", lambda: playback.patrol),
        ],
        "&Help": [Entry("about", "&About Watchbill", window.about, Keys.HelpContents)],
    }


class Actions(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._workspace = workspace = window.workspace
        self._entries: dict[QAction, Entry] = {}
        self.by_name: dict[str, QAction] = {}
        for title, entries in _menus(window).items():
            menu = window.menuBar().addMenu(title)
            for entry in entries:
                self._add(menu, entry)
        self.toolbar = QToolBar("Tools", movable=False, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toolbar.setIconSize(QSize(18, 18))
        self.toolbar.toggleViewAction().setVisible(False)
        for name in TOOLBAR:
            if name is None:
                self.toolbar.addSeparator()
            else:
                self.toolbar.addAction(self.by_name[name])
                button = self.toolbar.widgetForAction(self.by_name[name])
                button.setAccessibleName(self.by_name[name].iconText())
                if name in ICON_ONLY:
                    button.setProperty("toolButtonStyle", Qt.ToolButtonStyle.ToolButtonIconOnly)
        window.addToolBar(self.toolbar)
        document = workspace.document
        for signal in (
            document.undo.indexChanged,
            document.changed,
            document.selected,
            workspace.solver.changed,
            workspace.playback.drawn,
            window.desk.canvas.tool_changed,
        ):
            signal.connect(self.refresh)
        workspace.look.changed.connect(self._paint_icons)
        self._paint_icons()

    def refresh(self) -> None:
        for action, entry in self._entries.items():
            action.setEnabled(bool(entry.enabled()))
            if entry.checked:
                action.setChecked(entry.checked())
        undo = self._workspace.document.undo
        for name, text in (("undo", f"&Undo {undo.undoText()}"), ("redo", f"&Redo {undo.redoText()}")):
            self.by_name[name].setText(text.strip())
            self.by_name[name].setToolTip(widgets.plain_tip(text[1:].replace("&&", "&")))

    def _add(self, menu: QMenu, entry: Entry | None) -> None:
        if entry is None:
            menu.addSeparator()
            return
        action = QAction(entry.text, self, checkable=entry.checked is not None)
        action.setShortcuts(
            [QKeySequence(entry.keys)] if isinstance(entry.keys, str) else QKeySequence.keyBindings(entry.keys)
        )
        action.triggered.connect(lambda: entry.run())
        action.triggered.connect(self.refresh)
        menu.addAction(action)
        self._entries[action], self.by_name[entry.name] = entry, action

    def _paint_icons(self) -> None:
        for action, entry in self._entries.items():
            if entry.icon:
                action.setIcon(self._workspace.look.icon(entry.icon))
