"""A window that edits and saves until it is killed. It prints a line as each edit is finished."""

import random
import sys
from hashlib import sha256
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication

import planner
from planner.scenario.storage import scenario_text
from tests.support.edits import Editor
from ui.window import Window


def digest(site):
    return sha256(scenario_text(site).encode()).hexdigest()


def main(settings, path, seed):
    app, rng = QApplication([]), random.Random(seed)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings)
    window, editor = Window(), Editor(rng)
    window.furnish()
    document = window.workspace.document
    document.open(planner.load(path), Path(path))
    while True:
        name, site = editor.edit(document.scenario)
        print("begun", digest(site), flush=True)
        document.edit(name, site)
        print("finished", digest(site), flush=True)
        if rng.random() < 0.3:
            window.saving.save()
            print("saving", digest(site), flush=True)
        app.processEvents()


if __name__ == "__main__":
    main(*sys.argv[1:])
