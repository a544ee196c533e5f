"""Qt for the command line, which has no screen."""

import sys

from planner.errors import WatchbillError

_kept_alive: list[object] = []


def ensure_qt() -> None:
    """Drawing text aborts the process unless there is a Qt application."""
    try:
        from PySide6.QtCore import QLoggingCategory
        from PySide6.QtGui import QGuiApplication
    except ImportError as error:
        raise WatchbillError(f"PDF needs Qt, which could not be loaded: {error}") from error
    # Qt would tell of a missing font once for each that it tries. The export says it once.
    QLoggingCategory.setFilterRules("qt.text.font.db=false")
    if QGuiApplication.instance() is None:
        # Only on Linux does the offscreen platform find the system's fonts, and only there can a screen be missing.
        offscreen = ["-platform", "offscreen"] if sys.platform == "linux" else []
        _kept_alive.append(QGuiApplication(["watchbill", *offscreen]))
