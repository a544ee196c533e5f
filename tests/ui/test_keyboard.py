import re
from collections import Counter

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QApplication,
    QCalendarWidget,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QMenu,
    QSlider,
    QTableView,
    QTextEdit,
    QToolBar,
    QWidget,
)

from tests.support.monkey import CONTROLS
from tests.support.screens import screens

# Their parts are worked through them, and the tool bar repeats the menus.
WHOLES = (QComboBox, QAbstractSpinBox, QLineEdit, QCalendarWidget, QTableView, QToolBar, QMenu)


def whole(widget):
    parent, found = widget, widget
    while (parent := parent.parentWidget()) and not parent.isWindow():
        found = parent if isinstance(parent, WHOLES) else found
    return found


def controls(top):
    found = (one for one in top.findChildren(QWidget) if isinstance(one, (*CONTROLS, QSlider, QTextEdit)))
    shown = {whole(one) for one in found if one.isVisible() and one.isEnabled() and one.window() is top}
    captions = {one for one in shown if isinstance(one, QLineEdit) and one.isReadOnly()}
    return {one for one in shown - captions if not isinstance(one, QToolBar | QHeaderView)}


def tabbed_to(top):
    reached = []
    while len(reached) < 300 and not (len(set(reached)) > 1 and reached[0] is reached[-1] is not reached[-2]):
        QTest.keyClick(QApplication.focusWidget() or top, Qt.Key.Key_Tab)
        reached.append(QApplication.focusWidget())
    return {whole(one) for one in reached if one}


def name_of(control):
    return control.accessibleName() or (control.text() if isinstance(control, QAbstractButton) else "")


def test_tab_reaches_every_control_of_every_screen_and_each_has_a_name(user, tmp_path):
    faults = []
    for screen, top in screens(user, tmp_path):
        top.activateWindow()
        user.wait(top.isActiveWindow)
        wanted, reached = controls(top), tabbed_to(top)
        # The arrow keys move within a group of which one is chosen.
        groups = {
            one.group() or one.parent() for one in reached if isinstance(one, QAbstractButton) and one.isChecked()
        }
        for control in wanted:
            grouped = isinstance(control, QAbstractButton) and (control.group() or control.autoExclusive())
            if control not in reached and not (grouped and (control.group() or control.parent()) in groups):
                faults.append(f"{screen}: Tab skips {type(control).__name__} {name_of(control)!r}")
            if not name_of(control):
                faults.append(f"{screen}: a {type(control).__name__} has no name")
        least = top.minimumSizeHint()
        if least.width() > 1366 or least.height() > 715:
            faults.append(f"{screen}: it needs {least.toTuple()} pixels")
    assert not faults, "\n".join(faults)


def test_no_key_has_two_meanings(user):
    actions = user.window.commands.by_name.values()
    keys = Counter(key.toString() for action in actions for key in action.shortcuts())
    for title, menu in user.window.menus.items():
        letters = (re.search("&(.)", action.text()) for action in menu.actions())
        keys.update(f"{title}: {letter[1].upper()}" for letter in letters if letter)
    assert [key for key, count in keys.items() if key and count > 1] == []
