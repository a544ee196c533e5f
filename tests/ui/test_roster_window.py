import threading
from datetime import date, timedelta

import gpxpy
import pytest
from PySide6.QtCore import QDate, Qt
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from planner.exporters.csv import CsvWriter
from tests.support.papers import ODD_NAME, pages
from tests.support.sites import fork, yard


@pytest.fixture
def solved(open_solved):
    return open_solved(fork(vehicles=2, shift_s=200))


def played(user):
    return [[user.site.edges[leg.edge].id for leg in track.legs] for track in user.workspace.playback.patrol.tracks]


def test_the_calendar_plays_any_day_and_one_can_be_drawn_again(user):
    user.click("Demo town")
    user.settle()
    user.draw_days(5)
    user.click("Close")
    (roster,), days = user.site.rosters, user.control("Days")
    for day in roster.days[:3]:
        user.settle()
        assert played(user) == day["routes"]
        user.workspace.playback.draw_another()
        assert played(user) == day["routes"]
        user.press("Right", days)
    user.settle()
    user.click("Draw day again")
    user.wait(lambda: user.shown(QMessageBox))
    assert "spoils the odds" in user.shown(QMessageBox)[0].text()
    user.answer("Yes")
    user.wait(lambda: user.site.rosters != (roster,))
    user.settle()
    (again,) = user.site.rosters
    assert [old == new for old, new in zip(roster.days, again.days, strict=True)] == [True, True, True, False, True]
    assert played(user) == again.days[3]["routes"]
    assert user.last_edit == f"Draw {date.today() + timedelta(3)} again"

    user.click("Delete roster")
    assert not user.site.rosters
    user.press("Ctrl+Z")
    assert user.site.rosters == (again,)


def test_a_days_alarms_play_in_turn_and_other_tabs_go_back_to_samples(open_solved):
    user = open_solved(yard())
    user.draw_days(1, "Cards")
    user.click("Close")
    playback, draws = user.workspace.playback, []
    for _ in range(4):
        draws.append(playback.patrol.alarm.draw)
        playback.draw_another()
    assert draws == [1, 2, 3, 1]
    kept = playback.patrol
    user.desk.shelf.tabs.setCurrentIndex(0)
    user.settle()
    assert playback.patrol not in (None, kept)
    assert not user.workspace.rostering.shifts


def test_units_are_named_previewed_and_saved_apart(solved, tmp_path):
    user = solved
    user.click("Sheets")
    user.control("Units' names").setPlainText(f"{ODD_NAME}\n{ODD_NAME}")
    user.click("For training only")
    user.click("Draw")
    user.settle()
    assert "Two units are called" in user.dialog.message.text()
    user.control("Units' names").setPlainText(ODD_NAME)
    user.click("Draw")
    user.control("Preview")
    user.settle()
    preview = user.dialog.preview
    assert (preview.where.text(), preview.picture.pixmap().width() > 400) == ("Page 1 of 1", True)
    user.control("To").setDate(QDate.currentDate().addDays(1))
    user.choose("Distances", "Imperial")
    user.click("One file for each unit")
    assert "Saved day 1 =1+1  b Süd & Co.pdf and day 2 Vehicle 2.pdf" in user.save_as(tmp_path / "day.pdf")
    first = pages(next(tmp_path.glob("day 1*")))
    assert [all(words in page for words in (ODD_NAME, " ft", "TRAINING ONLY")) for page in first] == [True, True]
    user.save_as(tmp_path / "day.pdf")
    assert "Replace day 1" in user.shown(QMessageBox)[0].text()
    user.answer("Cancel")
    user.click("Close")

    days = user.site.rosters[0].days
    user.click("Name units")
    user.control("Units' names").setPlainText("Red\nBlue")
    user.click("Rename")
    user.wait(lambda: user.workspace.rostering.shifts[1].startswith("Blue: Start 08:00"))
    assert user.site.rosters[0].days == days


def test_sheets_reprint_the_roster_in_use_and_a_new_one_starts_after_it(solved, tmp_path):
    user = solved
    user.draw_days(7)
    user.save_as(tmp_path / "first.pdf")
    user.click("Close")
    user.click("Sheets")
    user.save_as(tmp_path / "again.pdf")
    assert pages(tmp_path / "first.pdf") == pages(tmp_path / "again.pdf")
    user.click("Close")
    user.click("New roster")
    assert user.control("First day").date() == QDate.currentDate().addDays(7)
    user.control("First day").setDate(QDate.currentDate())
    assert f"Roster {user.site.rosters[0].number} already" in user.dialog.message.text()


def test_an_outdated_plan_is_refused_with_what_changed(solved, tmp_path):
    user = solved
    user.draw_days(1)
    user.enter("Vehicles", "1")
    user.settle()
    assert "out of date: the settings (vehicles) have changed" in user.dialog.message.text()
    assert not user.dialog.go.isEnabled()
    assert "The roster is out of date: the settings (vehicles)" in user.desk.roster.message.text()
    user.press("Ctrl+Z")
    user.settle()
    assert "Saved" in user.save_as(tmp_path / "day.pdf")


def test_a_training_roster_hides_no_real_days(solved):
    user = solved
    user.draw_days(7)
    user.click("Close")
    user.click("New roster")
    user.control("First day").setDate(QDate.currentDate())
    user.click("For training only")
    user.click("Draw")
    user.click("Close")
    user.desk.shelf.tabs.setCurrentIndex(0)
    user.click("Sheets")
    assert str(user.site.rosters[0].number) in user.dialog.lead.text()
    user.click("Close")
    user.click("New roster")
    assert user.control("First day").date() == QDate.currentDate().addDays(7)


def test_gpx_offers_to_anchor_the_site(solved, tmp_path):
    user = solved
    user.draw_days(1)
    user.choose("Time zone", "Africa/Accra")
    user.choose("What", "Tracks")
    assert "no place on the globe" in user.dialog.message.text()
    assert not user.dialog.go.isEnabled()
    user.click("Anchor the site")
    user.enter("Latitude", "95")
    user.click("Anchor")
    assert "Latitude: '95' is not between" in user.dialog.message.text()
    user.enter("Latitude", "5 33 0 N")
    user.enter("Longitude", "-0,2")
    user.click("Anchor")
    user.save_as(tmp_path / "day.gpx")
    start = gpxpy.parse((tmp_path / "day.gpx").read_text(encoding="utf-8")).tracks[0].segments[0].points[0]
    assert (start.latitude, start.longitude, start.time.hour) == (5.55, -0.2, 8)
    assert user.workspace.solver.result.optimal


def test_cancel_keeps_the_old_file_and_the_window(solved, tmp_path, monkeypatch):
    user, begun, go_on = solved, threading.Event(), threading.Event()
    adding = CsvWriter.add
    monkeypatch.setattr(CsvWriter, "add", lambda *given: (adding(*given), begun.set(), go_on.wait(30)))
    user.draw_days(3)
    (folder := tmp_path / "out").mkdir()
    user.choose("What", "Table")
    user.click("Save")
    user.choose_file(folder / "week.csv")
    user.wait(begun.is_set)
    user.click("Cancel")
    go_on.set()
    user.settle()
    assert (user.dialog.message.text(), list(folder.iterdir())) == ("Stopped. Nothing was changed.", [])


def test_print_asks_for_a_printer(solved, tmp_path):
    user = solved
    user.draw_days(1)
    user.click("Print")
    user.wait(lambda: user.shown(QPrintDialog))
    QTest.keyClick(user.shown(QPrintDialog)[0], Qt.Key.Key_Escape)
    printer = QPrinter()
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    user.dialog.print_on(printer)
    user.settle()
    assert len(pages(tmp_path / "printed.pdf")) == 2
