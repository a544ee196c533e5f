"""What Watchbill remembers for its user from one run to the next."""

import os
from pathlib import Path

from PySide6.QtCore import QObject, QSettings

MOST_RECENT = 5


class Profile(QSettings):
    def __init__(self, parent: QObject) -> None:
        super().__init__(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "Watchbill", "Watchbill", parent)

    @property
    def folder(self) -> Path:
        return Path(self.fileName()).parent

    def recent(self) -> list[Path]:
        stored = self.value("recent", [], list)
        paths = [path for path in stored if isinstance(path, str)] if isinstance(stored, list) else []
        # Unlike pathlib's, this test does not raise on a folder that may no longer be read.
        return [Path(path) for path in paths if os.path.isfile(path)]  # noqa: PTH113

    def remember(self, path: Path) -> None:
        paths = dict.fromkeys(map(str, [path.absolute(), *self.recent()]))
        self.setValue("recent", list(paths)[:MOST_RECENT])
