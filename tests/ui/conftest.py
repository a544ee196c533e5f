import gc
import json
import multiprocessing

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QSettings
from PySide6.QtWidgets import QApplication

import planner
from planner.scenario.edits import keep_plan
from planner.scenario.storage import read_scenario
from tests.support.user import User
from ui.app import set_up
from ui.window import Window


@pytest.fixture(scope="session", autouse=True)
def application(qapp):
    """Made first, so that an export does not make a lesser one of its own."""
    set_up(qapp)


@pytest.fixture
def user(qtbot, tmp_path, compiled):
    """Someone at a new window of 1366×768. The window must leave no thread or process behind."""
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    window = Window()
    window.furnish()
    window.resize(1366, 768)
    with qtbot.waitActive(window):
        window.show()
    yield User(qtbot, window)
    window.close_now()
    assert not window.workspace.jobs.running
    assert not multiprocessing.active_children()
    window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    QApplication.instance().setStyleSheet("")
    gc.collect()


@pytest.fixture
def open_solved(user, tmp_path):
    """Solves in this process, which is seconds quicker than the window's Solve."""

    def open_solved(raw):
        site = read_scenario(raw)
        planner.save(keep_plan(site, planner.solve(site, seed=1)), path := tmp_path / "solved.json")
        user.open(path)
        return user

    return open_solved


@pytest.fixture
def saved(tmp_path):
    def saved(raw, name="site.json"):
        (tmp_path / name).write_text(json.dumps(raw))
        return tmp_path / name

    return saved


@pytest.fixture
def next_start(user, qtbot):
    """Opens another window on the same profile."""
    windows = []

    def start(furnished=True):
        windows.append(window := Window())
        if furnished:
            window.furnish()
        with qtbot.waitActive(window):
            window.show()
        return User(qtbot, window)

    yield start
    for window in windows:
        window.close_now()
        window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
