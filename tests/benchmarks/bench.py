"""What the benchmarks share: the real window in a scratch profile, and Porto Alegre's mission."""

import argparse
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication

import planner
from ui.app import set_up


def shared_folder(description):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", type=Path, help="the folder that holds data/ and cases/")
    return parser.parse_args().folder


def porto_alegre(folder):
    site = planner.import_streets(folder / "data/streets/porto-alegre.osm.pbf").scenario
    site = planner.import_targets(folder / "data/incidents/porto-alegre-crashes-2016.csv", site, hot_spots=150).scenario
    return planner.set_mission(site, "day", "routes", vehicles=4, shift_s=3600, speed_kmh=30)


@contextmanager
def window_on(site):
    app = QApplication.instance() or QApplication([])
    set_up(app)
    from ui.window import Window

    with tempfile.TemporaryDirectory() as scratch:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, scratch)
        planner.save(site, path := Path(scratch) / "site.json")
        window = Window()
        window.furnish()
        window.resize(1920, 1080)
        window.show()
        window.filing.open(path)
        spin(
            until=lambda: (
                window.at_desk() and not window.workspace.jobs.running and not window.desk.canvas.renderer.busy
            )
        )
        yield window
        window.close_now()


def spin(until, each=lambda: None, every_ms=10):
    """Runs the event loop, and returns the milliseconds between the ticks of a timer."""
    loop, timer, ticks = (
        QEventLoop(),
        QTimer(interval=every_ms, timerType=Qt.TimerType.PreciseTimer),
        [time.perf_counter()],
    )

    def tick():
        ticks.append(time.perf_counter())
        each()
        if until():
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    timer.stop()
    return 1000 * np.diff(ticks)


def after(seconds):
    end = time.perf_counter() + seconds
    return lambda: time.perf_counter() > end


def spread(gaps):
    median, high = np.percentile(gaps, [50, 99])
    return f"median {median:.1f} ms, 99th percentile {high:.1f} ms, longest {gaps.max():.1f} ms"
