"""The open scenario, with its undo stack and the one selection."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from planner.scenario.items import Mission, Ref, Target
from planner.scenario.model import Scenario

UNDO_LIMIT = 500


class Document(QObject):
    replaced = Signal()
    """Another file is about to be shown: whatever belongs to the old one must go."""
    changed = Signal()
    selected = Signal()
    mission_chosen = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.scenario = Scenario()
        self.path: Path | None = None
        self.selection: Ref | None = None
        self.mission_id: str | None = None
        self.undo = QUndoStack(self)
        self.undo.setUndoLimit(UNDO_LIMIT)

    @property
    def mission(self) -> Mission | None:
        return next((mission for mission in self.scenario.missions if mission.id == self.mission_id), None)

    @property
    def selected_target(self) -> Target | None:
        item = self.scenario.find(self.selection) if self.selection and self.selection.group == "targets" else None
        return item if isinstance(item, Target) else None

    def open(self, scenario: Scenario, path: Path | None) -> None:
        self.scenario, self.path, self.selection, self.mission_id = scenario, path, None, None
        self.undo.clear()
        self.replaced.emit()
        self.show(scenario)

    def edit(self, name: str, scenario: Scenario, run: str | None = None) -> None:
        """Edits in a row with the same `run`, such as clicks on a spin box, are undone as one."""
        if scenario != self.scenario:
            self.undo.push(_Edit(self, name, scenario, run))

    def select(self, ref: Ref | None) -> None:
        if ref != self.selection:
            self.selection = ref
            self.selected.emit()

    def choose_mission(self, id: str | None) -> None:
        if id != self.mission_id:
            self.mission_id = id
            self.mission_chosen.emit()

    def show(self, scenario: Scenario) -> None:
        """For the undo stack. Everyone else calls `edit`."""
        self.scenario = scenario
        lost_mission = self.mission is None
        if lost_mission:
            self.mission_id = scenario.missions[0].id if scenario.missions else None
        if self.selection and scenario.find(self.selection) is None:
            self.select(None)
        self.changed.emit()
        if lost_mission:
            self.mission_chosen.emit()


class _Edit(QUndoCommand):
    def __init__(self, document: Document, name: str, after: Scenario, run: str | None) -> None:
        super().__init__(" ".join(name.replace("&", "&&").split()))
        self._document, self._run = document, run
        self._before, self._after = document.scenario, after

    def redo(self) -> None:
        self._document.show(self._after)

    def undo(self) -> None:
        self._document.show(self._before)

    def id(self) -> int:
        return 1 if self._run else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._run != self._run:
            return False
        self._after = other._after
        self.setObsolete(self._after == self._before)
        return True
