"""Seeded random actions in the real window. Each run has a process of its own, so a crash or a hang shows too."""

import argparse
import faulthandler
import os
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

EACH = 500
STARTS = ("town", "fairground", "harbour", "museum", "grid")
HANG_S = 30


def one_run(seed, actions):
    from PySide6.QtCore import QSettings, QTimer
    from PySide6.QtWidgets import QApplication

    from tests.support.monkey import Monkey
    from ui.app import set_up
    from ui.window import Window

    faulthandler.enable()
    warnings.simplefilter("error", RuntimeWarning)
    set_up(app := QApplication([]))
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["XDG_CONFIG_HOME"] = profile = str(Path(scratch) / "profile")
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, profile)
        window = Window()
        window.furnish()
        window.resize(1366, 768)
        window.show()
        # Only a window that answers can put the alarm off.
        watchdog = QTimer(app, interval=200)
        watchdog.timeout.connect(lambda: faulthandler.dump_traceback_later(HANG_S, exit=True))
        watchdog.start()
        monkey = Monkey(window, scratch, seed)
        try:
            monkey.run(STARTS[seed % len(STARTS)], actions)
        finally:
            print(*{fault.strip().rpartition("File")[2]: fault for fault in monkey.faults}.values(), sep="\n", end="")
        window.close_now()
    print(f"seed {seed}: {len(monkey.faults)} faults in", dict(monkey.done.most_common()), flush=True)
    return bool(monkey.faults)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--actions", type=int, default=10_000)
    parser.add_argument("--seed", type=int, default=0, help="of the first run; the others count up from it")
    given, began = parser.parse_args(), time.monotonic()
    if given.actions <= EACH:
        return one_run(given.seed, given.actions)
    seeds = range(given.seed, given.seed + given.actions // EACH)
    command = [sys.executable, "-m", __spec__.name, f"--actions={EACH}"]
    failed = [seed for seed in seeds if subprocess.run([*command, f"--seed={seed}"]).returncode]
    print(f"{len(seeds) * EACH} actions in {time.monotonic() - began:.0f} s. Seeds that failed: {failed or 'none'}")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
