"""The problems list. A click goes to the spot, and offers the repairs."""

from collections import defaultdict
from functools import partial

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QSizePolicy,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from planner import wording
from planner.editing.repairs import repair
from planner.editing.selection import surviving
from planner.inspection.site import SCALE_PICTURE
from planner.scenario.model import Scenario
from planner.scenario.problems import Problem, Repair
from ui import widgets
from ui.document import gestures
from ui.document.workspace import Workspace
from ui.jobs.runner import Job
from ui.map.scene import prepare

MOST_SHOWN, FOLDED_FROM = 100, 4
ICON_ROOM_PX = 30


class _Wrapping(QStyledItemDelegate):
    """Qt's own guess at a wrapped row's height ignores the icon, and cuts the last line off."""

    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        width = self._view.viewport().width() - 2 * self._view.spacing()
        room = QRect(0, 0, width - ICON_ROOM_PX, 0)
        return QSize(
            width, self._view.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, index.data()).height() + 4
        )


class ProblemList(QWidget):
    scale_wanted = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._problems: list[Problem] = []
        self._rows: list[Problem | str | None] = []
        """A problem, the heading of a sort, or the row that says how many more there are."""
        self._open: set[str] = set()
        self._repairs = widgets.column()
        self._repairs.setSpacing(2)
        self._heading = widgets.label("PROBLEMS", "heading")
        self._none = widgets.label("None found.", "muted")
        self.list = QListWidget()
        widgets.describe(self.list, "Problems")
        self.list.setWordWrap(True)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setSpacing(2)
        self.list.setIconSize(QSize(16, 16))
        self.list.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.list.setMinimumHeight(60)
        self.list.setItemDelegate(_Wrapping(self.list))
        layout = widgets.column(self._heading, self._none, self.list, self._repairs)
        layout.setStretch(2, 100)
        layout.addStretch(1)
        self.setLayout(layout)
        self.list.itemClicked.connect(self._go)
        self.list.itemActivated.connect(self._go)
        workspace.reviewer.reviewed.connect(self._follow)
        workspace.look.changed.connect(self._fill)
        for signal in (workspace.document.changed, workspace.document.selected):
            signal.connect(partial(self._offer, None))
        self._fill()

    def _follow(self) -> None:
        if (problems := self._workspace.reviewer.review.problems) != self._problems:
            self._problems = problems
            self._fill()

    def _fill(self) -> None:
        look, problems = self._workspace.look, self._problems
        names = {mission.id: mission.label for mission in self._workspace.document.scenario.missions}
        icons = {
            "error": look.icon("alert-circle", look.theme.error, look.theme.on_accent),
            "warning": look.icon("alert", look.theme.warning, look.theme.on_accent),
        }
        self._heading.setText(f"PROBLEMS ({len(problems):,})" if problems else "PROBLEMS")
        self._none.setVisible(not problems)
        self.list.setVisible(bool(problems))
        sorts: dict[object, list[Problem]] = defaultdict(list)
        for index, problem in enumerate(problems):
            sorts[problem.sort if problem.sort and problem.severity != "error" else index].append(problem)
        scrolled = self.list.verticalScrollBar().value()
        self.list.clear()
        self._rows = []
        for sort, alike in list(sorts.items())[:MOST_SHOWN]:
            if isinstance(sort, str) and len(alike) >= FOLDED_FROM:
                icon = look.icon(
                    "chevron-down" if sort in self._open else "chevron-right", look.theme.warning, look.theme.on_accent
                )
                self._add(sort, QListWidgetItem(icon, f"{len(alike):,} {sort}"))
                if sort not in self._open:
                    continue
            for problem in alike[:MOST_SHOWN]:
                whose = f"{names.get(problem.mission, problem.mission)}: " if problem.mission and len(names) > 1 else ""
                self._add(problem, QListWidgetItem(icons[problem.severity], widgets.sentence(whose + problem.message)))
            if len(alike) > MOST_SHOWN:
                self._add(
                    None, QListWidgetItem(f"… and {len(alike) - MOST_SHOWN:,} more, which `watchbill check` lists.")
                )
        self.list.doItemsLayout()
        self.list.verticalScrollBar().setValue(scrolled)

    def _add(self, row: Problem | str | None, item: QListWidgetItem) -> None:
        self._rows.append(row)
        self.list.addItem(item)

    def _go(self, item: QListWidgetItem) -> None:
        index, document = self.list.row(item), self._workspace.document
        if isinstance(row := self._rows[index], str):
            self._open ^= {row}
            self._fill()
            self.list.setCurrentRow(index)
        elif row:
            if any(mission.id == row.mission for mission in document.scenario.missions):
                document.choose_mission(row.mission)
            if row.where:
                document.select(surviving(document.scenario, frozenset([row.where])))
            self._workspace.sought.emit(row)
        self._offer(row)

    def _offer(self, row: Problem | str | None) -> None:
        while (item := self._repairs.takeAt(0)) is not None:
            if widget := item.widget():
                widget.hide()
                widget.deleteLater()
        # A repair that was found before the last edit may no longer fit.
        if row is None or not self._workspace.reviewer.current:
            return
        if isinstance(row, Problem):
            offers = {one.text: [one] for one in row.repairs}
        else:
            alike: dict[str, list[Repair]] = defaultdict(list)
            for one in (one for problem in self._problems if problem.sort == row for one in problem.repairs):
                alike[one.text] += [one] * one.for_all
            offers = {f"All {len(repairs):,}: {text.lower()}": repairs for text, repairs in alike.items() if repairs}
        for text, repairs in offers.items():
            button = widgets.button(text, partial(self._repair, text, repairs))
            button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            self._repairs.addWidget(button)

    def _repair(self, text: str, repairs: list[Repair]) -> None:
        workspace, document = self._workspace, self._workspace.document
        before, theme, name = document.scenario, workspace.look.theme, f"Repair ({text[0].lower()}{text[1:]})"

        def work(job: Job) -> Scenario:
            prepare(mended := repair(before, repairs, job.progress), theme)
            return mended

        def done(mended: Scenario) -> None:
            if document.scenario is not before:
                document.said.emit("The site was changed meanwhile, so nothing was repaired.")
                return
            document.edit(name, mended, select=frozenset())
            if lost := len(before.targets) - len(mended.targets):
                document.said.emit(f"With the streets went {wording.count(lost, 'target')}. Undo brings them back.")

        if repairs[0].action == SCALE_PICTURE:
            self.scale_wanted.emit()
        elif len(repairs) > 1:
            workspace.jobs.start("Repairing", work, done)
        else:
            with gestures.attempt(document):
                done(repair(before, repairs))
