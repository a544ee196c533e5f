"""What lies under the map: the patrol with its plots, one of the site's tables, the roster, or a study."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QStackedWidget, QTabBar, QWidget

from ui import widgets
from ui.document.workspace import Workspace
from ui.panels.site_table import SiteTable

GROUPS = ("targets", "sensors", "ferries")
PATROL, ROSTER, STUDY = 0, len(GROUPS) + 1, len(GROUPS) + 2
UNBOUNDED_PX = 2**24 - 1
PASTE_TIP = (
    "Paste cells from a spreadsheet, from the current cell on. With a header row they go by it: a known name "
    "changes that item, and any other is added."
)


class Shelf(QWidget):
    folded = Signal(bool)

    def __init__(
        self, workspace: Workspace, patrol: QWidget, roster: QWidget, study: QWidget, add_ferry: Callable[[], object]
    ) -> None:
        super().__init__()
        self._workspace, self._solving = workspace, False
        self.tables = {group: SiteTable(workspace, group) for group in GROUPS}
        self.tabs, self._pages = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False), QStackedWidget()
        widgets.describe(self.tabs, "Patrol and tables")
        for title, page in (("Patrol", patrol), *self.tables.items(), ("Roster", roster), ("Study", study)):
            self.tabs.addTab(title.capitalize())
            self._pages.addWidget(page)
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setMaximumWidth(170)
        widgets.describe(self.search, "Search", "Show only the rows that hold this text.")
        for button in self.search.findChildren(QWidget):
            button.setAccessibleName("Clear the search")
        self._paste = widgets.tool_button(
            "Paste", lambda: self.table.paste() if self.table else None, "Paste cells", PASTE_TIP
        )
        self._ferry = widgets.tool_button("Add ferry…", add_ferry, "Add a ferry", "It needs a lane to sail.")
        self._fold = widgets.tool_button(
            "",
            lambda: self.unfold(self._pages.isHidden()),
            "Fold or unfold",
            "Give this room to the map, or take it back.",
        )
        self._fold.setAutoRaise(True)
        layout = widgets.column(
            widgets.row(self.tabs, None, self._ferry, self._paste, self.search, self._fold), self._pages
        )
        layout.setContentsMargins(widgets.GAP, 2, widgets.GAP, 2)
        layout.setSpacing(4)
        self.setLayout(layout)
        self.tabs.currentChanged.connect(self._turn)
        self.tabs.tabBarClicked.connect(lambda: self.unfold(True))
        workspace.look.changed.connect(self._show_controls)
        self.search.textChanged.connect(lambda text: self.table.search(text) if self.table else None)
        workspace.document.changed.connect(self._count)
        workspace.document.replaced.connect(self._start)
        workspace.brought.connect(lambda role: self.show_table(role) if role == "ferries" else None)
        workspace.solver.changed.connect(self._follow_solver)
        workspace.presenting_changed.connect(self._follow_presenting)
        self._turn()

    @property
    def table(self) -> SiteTable | None:
        page = self._pages.currentWidget()
        return page if isinstance(page, SiteTable) else None

    @property
    def is_folded(self) -> bool:
        return self._pages.isHidden()

    def show_table(self, group: str) -> None:
        self.show_tab(1 + GROUPS.index(group))

    def show_tab(self, index: int) -> None:
        self.tabs.setCurrentIndex(index)
        self.unfold(True)

    def unfold(self, unfolded: bool) -> None:
        if unfolded == self._pages.isHidden():
            self._pages.setVisible(unfolded)
            self._show_controls()
            self.setMaximumHeight(UNBOUNDED_PX if unfolded else self.minimumSizeHint().height())
            self.folded.emit(not unfolded)

    def start_search(self) -> None:
        self.show_table(self.table.group if self.table else "targets")
        self.search.setFocus()
        self.search.selectAll()

    def _turn(self) -> None:
        self.search.clear()
        self._pages.setCurrentIndex(self.tabs.currentIndex())
        self._show_controls()

    def _show_controls(self) -> None:
        table = None if self._pages.isHidden() else self.table
        for control in (self.search, self._paste):
            control.setVisible(table is not None)
        self._ferry.setVisible(table is self.tables["ferries"])
        self._fold.setIcon(self._workspace.look.icon("chevron-up" if self._pages.isHidden() else "chevron-down"))

    def _start(self) -> None:
        self.search.clear()
        site = self._workspace.document.scenario
        first = "ferries" if site.ferries and not site.targets else "targets"
        self.tabs.setCurrentIndex(0 if site.plans else 1 + GROUPS.index(first))
        self.unfold(bool(site.plans or site.targets or site.ferries))

    def _count(self) -> None:
        site = self._workspace.document.scenario
        self._ferry.setEnabled(bool(site.lanes))
        for index, group in enumerate(GROUPS, 1):
            size = len(getattr(site, group))
            self.tabs.setTabText(index, group.capitalize() + (f" ({size:,})" if size else ""))

    def _follow_solver(self) -> None:
        before, self._solving = self._solving, self._workspace.solver.job is not None
        if self._solving and not before:
            self.show_tab(PATROL)

    def _follow_presenting(self) -> None:
        """A room is shown neither the tables nor the crews' real days."""
        for index in range(PATROL + 1, STUDY):
            self.tabs.setTabVisible(index, not self._workspace.presenting)
