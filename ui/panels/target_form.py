"""The selected target's name, stakes and instructions."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QWidget

from planner.errors import InputError
from planner.scenario import edits
from planner.scenario.values import LARGEST
from ui import widgets
from ui.document import gestures
from ui.document.workspace import Workspace
from ui.panels.inputs import NumberBox, TextBox, add_row, form


class TargetForm(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self.name = TextBox(lambda text: self._change("Rename", name=text))
        self.value = NumberBox(1e-6, LARGEST, decimals=6)
        self.penalty = NumberBox(0, LARGEST, decimals=6)
        self.loss, self.reward = (NumberBox(-LARGEST, LARGEST, decimals=6) for _ in range(2))
        self.instructions = TextBox(
            lambda text: self._change("Change instructions of", instructions=text), "For the crew"
        )
        self.value.valueChanged.connect(lambda value: self._change("Change value of", value=value))
        self.penalty.valueChanged.connect(lambda value: self._change("Change penalty of", attacker_penalty=value))
        self.loss.valueChanged.connect(lambda value: self._change("Change your loss at", defender_loss=value))
        self.reward.valueChanged.connect(lambda value: self._change("Change your reward at", defender_reward=value))
        fields = form()
        add_row(fields, "Name", "What the map and the sheets call this target.", self.name)
        add_row(
            fields,
            "Value",
            "What a successful attack here gains, in a unit of your choice. Use the same one for all.",
            self.value,
        )
        add_row(fields, "Penalty", "What an attacker loses if he is caught here, in the same unit.", self.penalty)
        add_row(
            fields, "Your loss", "What a successful attack costs you. It follows Value until you set it.", self.loss
        )
        add_row(fields, "Your reward", "What catching him gains you. It follows Penalty until you set it.", self.reward)
        add_row(fields, "Note", "Instructions to print at this checkpoint on the crew's sheet.", self.instructions)
        delete = widgets.button("Delete target", lambda: gestures.delete_target(self._document))
        self.setLayout(widgets.column(fields, widgets.row(None, delete)))
        self._document.selected.connect(self._refresh)
        self._document.changed.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        target = self._document.selected_target
        self.setVisible(target is not None)
        if target:
            self.name.setPlaceholderText(target.id)
            self.name.show_value(target.name)
            self.value.show_value(target.value)
            self.penalty.show_value(target.attacker_penalty)
            self.loss.show_value(target.loss)
            self.reward.show_value(target.reward)
            self.instructions.show_value(target.instructions)

    def _change(self, verb: str, **change: Any) -> None:
        target = self._document.selected_target
        if target is None:
            return
        changed = replace(target, **change)
        if changed.reward + changed.loss < 0:
            self._refresh()
            self._workspace.complain(InputError(f"{target.label}: your loss and your reward must add up to 0 or more"))
        else:
            self._document.edit(
                f"{verb} {target.label}", edits.put(self._document.scenario, "targets", changed), f"{verb} {target.id}"
            )
