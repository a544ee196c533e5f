"""Walks to every screen of the window. Each is given by name, as the window or dialog that is then on top."""

from PySide6.QtCore import QCoreApplication, QEvent
from PySide6.QtWidgets import QDialog

import resources
from planner.scenario.items import Ref
from tests.support.monkey import write_files
from ui.panels.shelf import ROSTER


def _dialog(user, name):
    user.wait(lambda: user.shown(QDialog))
    user.settle()
    yield name, user.shown(QDialog)[-1]
    for dialog in user.shown(QDialog):
        dialog.reject()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def _command(user, name):
    user.window.commands.by_name[name].trigger()
    user.settle()


def _demo(user, name):
    user.document.undo.setClean()
    user.window.filing.open_demo(name)
    user.settle()
    user.workspace.playback.play(False)
    user.desk.show_page(None)
    user.settle()
    return name, user.window


def _selected(user, group):
    user.document.select([Ref(group, getattr(user.site, group)[0].id)])
    if group in user.desk.shelf.tables:
        user.desk.shelf.show_table(group)
    user.settle()
    return group, user.window


def screens(user, folder):
    window, desk = user.window, user.desk
    write_files(folder)
    yield "start", window
    for name in resources.demos():
        yield _demo(user, name)
    for name in desk.study.pages:
        _command(user, f"study_{name}")
        yield name, window
    for group in ("targets", "edges"):
        yield _selected(user, group)
    for name in ("sheets", "tour", "manual"):
        _command(user, name)
        yield from _dialog(user, name)
    user.draw_days(2)
    yield from _dialog(user, "printing")
    desk.shelf.show_tab(ROSTER)
    user.settle()
    yield "roster", window
    user.drop(folder / "places.csv")
    yield from _dialog(user, "import")
    _command(user, "present")
    yield "presenting", window
    window.presenting.leave()
    _demo(user, "harbour")
    yield _selected(user, "ferries")
    for name in ("timetable", "curve"):
        _command(user, name)
        yield from _dialog(user, f"ferry {name}")
    _demo(user, "fairground")
    yield _selected(user, "sensors")
    _command(user, "sensor")
    user.click("Advanced")
    yield "sensor tool", window
    _command(user, "anchor")
    yield from _dialog(user, "anchor")
    _command(user, "new")
    yield "empty", window
    user.drop(folder / "plan.png")
    user.wait(lambda: user.site.backdrop.picture)
    user.settle()
    yield "picture", window
