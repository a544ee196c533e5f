"""Kills a window that edits and saves, at a random moment, and looks for its last finished edit in the next one.

The next window recovers the work if it offers any, and else opens the file. Not for Windows.
"""

import argparse
import multiprocessing
import os
import random
import shutil
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QEvent, QSettings
from PySide6.QtWidgets import QApplication

import planner
import resources
from tests.benchmarks.bench import spin
from tests.support import busy_editor
from ui.window import Window


def edit(folder, seed):
    with (folder / "said").open("w") as sys.stdout:
        busy_editor.main(str(folder), folder / "site.json", str(seed))


def found_after_a_kill(folder):
    """(the digest of what the next window has, whether that was recovered)."""
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    planner.load(folder / "site.json")
    window = Window()
    window.furnish()
    if offered := not window.rescue.isHidden():
        window.rescue.recover.click()
    else:
        window.take(folder / "site.json")
    spin(until=lambda: not window.jobs.running)
    found = busy_editor.digest(window.workspace.document.scenario)
    window.close_now()
    window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    return found, offered


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    given, tally, edits = parser.parse_args(), Counter(), 0
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    context, rng, _app = multiprocessing.get_context("forkserver"), random.Random(given.seed), QApplication([])
    context.set_forkserver_preload([busy_editor.__name__, "ui.actions", "ui.panels.desk", "ui.filing"])
    for _ in range(given.kills):
        with tempfile.TemporaryDirectory() as scratch:
            shutil.copy(rng.choice(list(resources.demos().values())), (folder := Path(scratch)) / "site.json")
            (said := folder / "said").touch()
            (child := context.Process(target=edit, args=(folder, rng.random()))).start()
            least = rng.randint(1, 25)
            while said.read_text().count("finished") < least and child.is_alive():
                time.sleep(0.005)
            time.sleep(rng.uniform(0, 0.3))
            assert child.is_alive(), "the editor failed on its own"
            child.kill()
            child.join()
            lines = [line.split() for line in said.read_text().split("\n")[:-1]]
            finished = [index for index, (what, _) in enumerate(lines) if what == "finished"]
            found, offered = found_after_a_kill(folder)
            edits += len(finished)
            tally["kept" if found in {digest for _, digest in lines[finished[-1] :]} else "LOST"] += 1
            tally.update([f"killed after {lines[-1][0]!r}", "recovered" if offered else "all saved"])
    print(f"{given.kills} kills, after {edits} finished edits in all:", dict(sorted(tally.items())))
    sys.exit(bool(tally["LOST"]))


if __name__ == "__main__":
    main()
