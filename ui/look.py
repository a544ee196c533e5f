"""Dresses the application in a theme, and tells widgets that paint for themselves when it changes."""

from collections.abc import Iterator
from contextlib import contextmanager
from string import Template

import qtawesome
from PySide6.QtCore import QObject, QSettings, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPalette
from PySide6.QtWidgets import QApplication

import resources
from ui.theme import Theme, faded, theme_named

Role = QPalette.ColorRole


class Look(QObject):
    changed = Signal()

    def __init__(self, settings: QSettings, parent: QObject) -> None:
        super().__init__(parent)
        self._settings = settings
        system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        self.dark = bool(settings.value("dark", system_is_dark, bool))

    @property
    def theme(self) -> Theme:
        return theme_named("dark" if self.dark else "light")

    def set_dark(self, dark: bool) -> None:
        self.dark = dark
        self._settings.setValue("dark", dark)
        self.apply()
        self.changed.emit()

    def icon(self, name: str, colour: QColor | None = None, selected: QColor | None = None) -> QIcon:
        icon: QIcon = qtawesome.icon(
            f"mdi6.{name}",
            color=colour or self.theme.text,
            color_selected=selected or colour or self.theme.text,
            color_disabled=faded(self.theme.muted, 0.5),
        )
        return icon

    @contextmanager
    def building(self) -> Iterator[None]:
        """Under a style sheet, each move of a widget to a new parent would restyle it."""
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        app.setStyleSheet("")
        try:
            yield
        finally:
            self.apply()

    def apply(self) -> None:
        theme, app = self.theme, QApplication.instance()
        assert isinstance(app, QApplication)
        palette = QPalette(theme.window, theme.window)
        for colour, roles in (
            (theme.text, (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText)),
            (theme.base, (Role.Base, Role.Button, Role.ToolTipBase)),
            (theme.window, (Role.AlternateBase,)),
            (theme.muted, (Role.PlaceholderText,)),
            (theme.accent, (Role.Highlight, Role.Accent, Role.Link)),
            (theme.on_accent, (Role.HighlightedText,)),
        ):
            for role in roles:
                palette.setColor(role, colour)
        for role in (Role.WindowText, Role.Text, Role.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, role, faded(theme.muted, 0.6))
        app.setPalette(palette)
        colours = {name: value.name() for name, value in vars(theme).items() if isinstance(value, QColor)}
        app.setStyleSheet(Template((resources.FOLDER / "style.qss").read_text(encoding="utf-8")).substitute(colours))
