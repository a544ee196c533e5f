"""Collects garbage on the window's thread only: a Qt object freed on a worker crashes the process."""

import gc
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

EVERY_MS = 250
FULL_AFTER = 240


class Collector(QObject):
    def __init__(self, busy: Callable[[], bool], parent: QObject) -> None:
        """A full collection stalls a large site for a moment, so it waits until `busy()` is false."""
        super().__init__(parent)
        self._busy, self._ticks = busy, 0
        self._was_enabled = gc.isenabled()
        gc.disable()
        self._timer = QTimer(self, interval=EVERY_MS)
        self._timer.timeout.connect(self._collect)
        self._timer.start()

    def close(self) -> None:
        self._timer.stop()
        if self._was_enabled:
            gc.enable()

    def _collect(self) -> None:
        self._ticks += 1
        if self._ticks >= FULL_AFTER and not self._busy():
            self._ticks = 0
            gc.collect()
        elif gc.get_count()[0] > gc.get_threshold()[0]:
            gc.collect(1)
