"""The open scenario, with its undo stack and the one selection."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from planner.editing import selection as selections
from planner.editing.selection import Selection
from planner.scenario.items import Mission, Ref
from planner.scenario.model import Scenario

UNDO_LIMIT = 500


class Document(QObject):
    replaced = Signal()
    """Another file is about to be shown: whatever belongs to the old one must go."""
    changed = Signal()
    selected = Signal()
    mission_chosen = Signal()
    said = Signal(object)
    """News of an edit, or the `InputError` of one that could not be made."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.scenario = Scenario()
        self.path: Path | None = None
        self.selection: Selection = frozenset()
        self.mission_id: str | None = None
        self.undo = QUndoStack(self)
        self.undo.setUndoLimit(UNDO_LIMIT)
        self._showing = False

    @property
    def mission(self) -> Mission | None:
        return next((mission for mission in self.scenario.missions if mission.id == self.mission_id), None)

    @property
    def one(self) -> Ref | None:
        """What is selected, if that is a single item."""
        return next(iter(self.selection)) if len(self.selection) == 1 else None

    def chosen(self, group: str) -> list[Any]:
        return selections.chosen(self.scenario, self.selection, group)

    def open(self, scenario: Scenario, path: Path | None) -> None:
        self.scenario, self.path, self.selection, self.mission_id = scenario, path, frozenset(), None
        self.replaced.emit()
        self.undo.clear()
        self.show(scenario, frozenset())
        self.selected.emit()

    def clear(self) -> None:
        self.open(Scenario(), None)

    def edit(self, name: str, scenario: Scenario, run: str | None = None, select: Selection | None = None) -> None:
        """Edits in a row with the same `run`, such as clicks on a spin box, are undone as one."""
        if self._showing:
            # One edit has hidden a box, which hands in another. The undo stack cannot take it until the first is in.
            base = self.scenario
            QTimer.singleShot(
                0, self, lambda: self.edit(name, scenario, run, select) if self.scenario is base else None
            )
        elif scenario != self.scenario:
            self.undo.push(_Edit(self, name, scenario, run, self.selection if select is None else select))
        elif select is not None:
            self.select(select)

    def select(self, refs: Iterable[Ref]) -> None:
        if (selection := frozenset(refs)) != self.selection:
            self.selection = selection
            self.selected.emit()

    def choose_mission(self, id: str | None) -> None:
        if id != self.mission_id:
            self.mission_id = id
            self.mission_chosen.emit()

    def show(self, scenario: Scenario, selection: Selection) -> None:
        """For the undo stack. Everyone else calls `edit`."""
        before, had_mission = self.selection, self.mission_id
        self.scenario, self.selection = scenario, selections.surviving(scenario, selection)
        lost_mission = self.mission is None
        if lost_mission:
            self.mission_id = scenario.missions[0].id if scenario.missions else None
        self._showing = True
        self.changed.emit()
        if self.selection != before:
            self.selected.emit()
        if lost_mission and self.mission_id != had_mission:
            self.mission_chosen.emit()
        self._showing = False


class _Edit(QUndoCommand):
    def __init__(self, document: Document, name: str, after: Scenario, run: str | None, selection: Selection) -> None:
        super().__init__(" ".join(name.replace("&", "&&").split()))
        self._document, self._run = document, run
        self._before, self._after = (document.scenario, document.selection), (after, selection)

    def redo(self) -> None:
        self._document.show(*self._after)

    def undo(self) -> None:
        self._document.show(*self._before)

    def id(self) -> int:
        return 1 if self._run else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._run != self._run:
            return False
        self._after = other._after
        self.setObsolete(self._after[0] == self._before[0])
        return True
