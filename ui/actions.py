"""Makes the menus and the tool bar from their table, and keeps them up to date."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QPoint, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar

from ui import widgets
from ui.menus import TOOLS, Entry, menus_of

if TYPE_CHECKING:
    from ui.window import Window

TOOLBAR = (
    ("open", "import", "save"),
    ("undo", "redo"),
    (*(name for name, *_ in TOOLS), "picture"),
    ("zoom_in", "zoom_out", "fit"),
    ("present",),
)
ICON_ONLY = {"undo", "redo", "zoom_in", "zoom_out", "fit"}
SHORT = {"area": "Area"}
CONTEXT = ("rename", "split", "merge", "reverse", "timetable", "cut", "copy", "paste", "delete")


class Actions(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._workspace = workspace = window.workspace
        self._entries: dict[QAction, Entry] = {}
        self.by_name: dict[str, QAction] = {}
        menus = window.menus
        for title, entries in menus_of(window).items():
            for entry in entries:
                self._add(menus[title], entry)
        self.toolbar = QToolBar("Tools", movable=False, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toolbar.setIconSize(QSize(18, 18))
        self.toolbar.toggleViewAction().setVisible(False)
        for names in TOOLBAR:
            if names is not TOOLBAR[0]:
                self.toolbar.addSeparator()
            for name in names:
                self.toolbar.addAction(self.by_name[name])
                button = self.toolbar.widgetForAction(self.by_name[name])
                button.setAccessibleName(self.by_name[name].iconText())
                if name in ICON_ONLY:
                    button.setProperty("toolButtonStyle", Qt.ToolButtonStyle.ToolButtonIconOnly)
        self._filing, self._canvas = window.filing, window.desk.canvas
        self.recent, self.context = QMenu("Open recen&t", window), QMenu(window)
        self.recent.aboutToShow.connect(self._list_recent)
        menus["&File"].insertMenu(self.by_name["import"], self.recent)
        menus["&File"].insertMenu(self.by_name["sheets"], window.desk.snapshots.menu)
        self._canvas.menu_wanted.connect(self._show_context)
        window.addToolBar(self.toolbar)
        document = workspace.document
        for signal in (
            document.undo.indexChanged,
            document.changed,
            document.selected,
            workspace.solver.changed,
            workspace.playback.drawn,
            workspace.layers_changed,
            window.desk.canvas.tool_changed,
        ):
            signal.connect(self.refresh)
        self._canvas.hinted.connect(
            lambda: self.by_name["undo"].setEnabled(document.undo.canUndo() or self._canvas.tool.busy)
        )
        workspace.look.changed.connect(self._paint_icons)
        self._paint_icons()

    def refresh(self) -> None:
        for action, entry in self._entries.items():
            action.setEnabled(bool(entry.enabled()) and not self._workspace.presenting)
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
        action.setObjectName(entry.name)
        if entry.name in SHORT:
            action.setIconText(SHORT[entry.name])
        if entry.tip:
            action.setWhatsThis(entry.tip)
            action.setToolTip(widgets.plain_tip(entry.tip + (f" ({entry.keys})" if entry.keys else "")))
        action.triggered.connect(lambda: self._run(entry))
        menu.addAction(action)
        self._entries[action], self.by_name[entry.name] = entry, action

    def _run(self, entry: Entry) -> None:
        # What was typed came first, and the entry may take away the item that it was typed for.
        widgets.commit_typing(self._canvas.window())
        if entry.enabled():
            entry.run()
        self.refresh()

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._workspace.settings.recent():
            self.recent.addAction(widgets.no_mnemonic(path.name), partial(self._filing.open, path))
        if self.recent.isEmpty():
            self.recent.addAction("None yet").setEnabled(False)

    def _show_context(self, place: QPoint) -> None:
        self.context.clear()
        self.context.addActions([self.by_name[name] for name in CONTEXT if self.by_name[name].isEnabled()])
        self.context.popup(self._canvas.mapToGlobal(place))

    def _paint_icons(self) -> None:
        for action, entry in self._entries.items():
            if entry.icon:
                action.setIcon(self._workspace.look.icon(entry.icon))
