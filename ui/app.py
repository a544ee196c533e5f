"""Starts the window."""

import os
import signal
import sys
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING

from planner.errors import WatchbillError

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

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

    window = Window()
    geometry = window.workspace.settings.value("geometry")
    if not (isinstance(geometry, QByteArray) and window.restoreGeometry(geometry)):
        room = window.screen().availableSize()
        window.resize(QSize(*SIZE).boundedTo(room))
        if window.width() == room.width() or window.height() == room.height():
            window.setWindowState(Qt.WindowState.WindowMaximized)

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        sys.__excepthook__(kind, error, trace)
        window.notice.complain(error)

    sys.excepthook = report
    signal.signal(signal.SIGINT, lambda *_: window.close())
    window.show()
    if path:
        window.filing.take(path)
    return app.exec()


def set_up(app: "QApplication") -> None:
    app.setApplicationName("Watchbill")
    app.setStyle("Fusion")
    # A repaint asks for the GIL at every call into Python, and waits this long for a busy worker at each.
    sys.setswitchinterval(0.00005)
