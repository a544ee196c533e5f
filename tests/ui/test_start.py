import os
import subprocess
import sys
import threading

import pytest
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QWidget

from planner.missions.registry import KINDS
from planner.plans import preparing
from planner.version import VERSION
from tests.support.sites import fork
from ui.document.readiness import PREPARING
from ui.window import HEAVY

LIBRARIES = {"numpy", "scipy", "shapely", "pyproj", "pydantic", "pyqtgraph", "numba", "highspy"}


def loaded_by(program):
    program += "\nimport sys; print(*sys.modules)"
    return set(subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout.split())


def test_the_window_is_made_without_the_heavy_libraries():
    loaded = loaded_by(
        "import ui.cli, ui.app, ui.window as w, PySide6.QtWidgets as q; a = q.QApplication([]); w.Window().show()"
    )
    assert loaded & {"qtawesome", *LIBRARIES} == {"qtawesome"}


def test_the_loading_thread_brings_the_heavy_libraries_and_no_qt():
    assert loaded_by(f"import {', '.join(HEAVY)}") & {"scipy", "PySide6", "numba"} == {"scipy"}


def test_a_click_before_they_are_loaded_is_not_lost(next_start):
    early = next_start(furnished=False)
    early.click("Demo museum")
    early.window.load()
    early.wait(early.window.at_desk)
    assert early.document.mission.kind == "rounds"


def test_the_window_can_be_closed_while_they_load(next_start):
    window = next_start(furnished=False).window
    window.load()
    assert window.close()
    assert (window.ready, window.jobs.running) == (False, [])


@pytest.fixture
def compiler(monkeypatch):
    """One that takes until the test lets it end."""
    done, asked = threading.Event(), []

    def compile_apart(module, stopped):
        asked.append(module)
        while not done.wait(0.01):
            if stopped():
                raise preparing.Cancelled
        return True

    monkeypatch.setattr(preparing, "_compile_apart", compile_apart)
    return done, asked


def test_the_time_limit_waits_for_the_compiler_and_says_so(user, saved, compiler):
    (done, asked), solver = compiler, user.workspace.solver
    user.open(saved(fork()))
    user.workspace.readiness.begin()
    user.click("Solve")
    user.wait(lambda: solver.job.stage == PREPARING)
    assert solver.share is None
    done.set()
    user.settle()
    assert solver.result.optimal
    assert sorted(asked) == sorted({kind.warming for kind in KINDS.values()})
    assert user.window.profile.value("compiled") == VERSION


def test_a_later_start_sees_only_to_the_search_in_use(user, saved, compiler):
    done, asked = compiler
    done.set()
    user.window.profile.setValue("compiled", VERSION)
    user.workspace.readiness.begin()
    user.open(saved(fork()))
    assert asked == [KINDS["routes"].warming]


def test_stop_ends_the_wait(user, saved, compiler):
    user.open(saved(fork()))
    user.workspace.readiness.begin()
    user.click("Solve")
    user.click("Stop")
    user.wait(lambda: user.notice == "Stopped before there was anything to keep.")


def test_no_part_flashes_up_as_a_window_of_its_own_while_it_is_built(next_start, qapp):
    shown = []

    class Spy(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Show and isinstance(watched, QWidget) and watched.isWindow():
                shown.append(watched)
            return False

    qapp.installEventFilter(spy := Spy())
    window = next_start().window
    qapp.removeEventFilter(spy)
    assert shown == [window]


def test_the_program_ends_cleanly_with_a_copy_on_the_clipboard(tmp_path):
    program = """
import planner, resources, ui.window, PySide6.QtWidgets as widgets
app, window = widgets.QApplication([]), ui.window.Window()
window.furnish()
window.workspace.document.open(planner.load(resources.demos()["museum"]), None)
window.desk.select_all()
window.desk.copy()
window.close_now()
"""
    profile = os.environ | {"XDG_CONFIG_HOME": str(tmp_path)}
    assert subprocess.run([sys.executable, "-c", program], env=profile).returncode == 0
