"""Starts the window."""

import os
import signal
import sys
import threading
from pathlib import Path
from typing import TYPE_CHECKING

from planner.errors import WatchbillError
from ui import faults

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

    from ui.window import Window

SIZE = (1600, 1000)


def run(path: Path | None) -> int:
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        raise WatchbillError(
            "there is no display to open the window on. `watchbill --help` lists what works without one."
        )
    try:
        from PySide6.QtCore import QByteArray, QSize, Qt
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise WatchbillError(f"the window needs Qt, which could not be loaded: {error}") from error
    app = QApplication(["watchbill"])
    set_up(app)
    from ui.window import Window

    faults.watch_for_crashes()
    window = Window()
    geometry = window.profile.value("geometry")
    if not (isinstance(geometry, QByteArray) and window.restoreGeometry(geometry)):
        room = window.screen().availableSize()
        window.resize(QSize(*SIZE).boundedTo(room))
        if window.width() == room.width() or window.height() == room.height():
            window.setWindowState(Qt.WindowState.WindowMaximized)
    report_errors_in(window)
    signal.signal(signal.SIGINT, lambda *_: window.close())
    window.furnished.connect(lambda: window.workspace.readiness.begin())
    window.look.apply()
    window.show()
    # The first paint must not wait for the loading thread's turns at the GIL.
    app.processEvents()
    window.load()
    if path:
        window.take(path)
    return app.exec()


def report_errors_in(window: "Window") -> None:
    """By a signal, since they may come from any thread."""
    sys.excepthook = lambda kind, error, trace: window.jobs.failed.emit(error)
    threading.excepthook = lambda fault: window.jobs.failed.emit(fault.exc_value)


def set_up(app: "QApplication") -> None:
    app.setApplicationName("Watchbill")
    app.setDesktopFileName("watchbill")
    app.setStyle("Fusion")
    # A repaint asks for the GIL at every call into Python, and waits this long for a busy worker at each.
    sys.setswitchinterval(0.00005)
