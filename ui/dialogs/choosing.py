"""File dialogs and questions that do not block the window's timers."""

from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

Button = QMessageBox.StandardButton


def choose_file(
    parent: QWidget,
    settings: QSettings,
    title: str,
    kinds: str,
    chosen: Callable[[Path], object],
    save_as: str | None = None,
) -> None:
    """With `save_as`, the name to suggest, it asks for a file to write."""
    dialog = QFileDialog(parent, title, str(settings.value("folder", "")), kinds)
    if save_as:
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(Path(save_as).suffix[1:])
        dialog.selectFile(save_as)
        dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(kind.rpartition(".")[2].rstrip(")")))
    else:
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)

    def finished(accepted: int) -> None:
        dialog.deleteLater()
        if accepted:
            path = Path(dialog.selectedFiles()[0])
            settings.setValue("folder", str(path.parent))
            chosen(path)

    dialog.finished.connect(finished)
    dialog.open()


def ask(
    parent: QWidget,
    title: str,
    text: str,
    buttons: Button,
    default: Button,
    answered: Callable[[Button], object],
    names: Mapping[Button, str] | None = None,
) -> None:
    box = QMessageBox(QMessageBox.Icon.Warning, title, "", buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setDefaultButton(default)
    for button, name in (names or {}).items():
        box.button(button).setText(name)

    def finished() -> None:
        box.deleteLater()
        answered(box.standardButton(box.clickedButton()))

    box.finished.connect(finished)
    box.open()
