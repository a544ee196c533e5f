"""Whatever goes wrong around the window or inside it, the work stays."""

import errno
import io
import multiprocessing
import os
import sys
import tempfile
import threading
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, QTimer

import planner
from planner import files
from planner.analysis.trials import Bench
from planner.plans import isolated
from planner.plans.running import Request
from planner.scenario import journal
from planner.scenario.storage import read_scenario
from tests.support.sites import fork, grid
from ui import app, faults
from ui.cli import main
from ui.document import recovery


def vehicles(site):
    return site.missions[0].settings["vehicles"]


def full(*_):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def come_back(user):
    user.window.changeEvent(QEvent(QEvent.Type.ActivationChange))


@pytest.fixture
def log(tmp_path, monkeypatch):
    monkeypatch.setattr(faults, "folder", lambda: tmp_path / "logs")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return tmp_path / "logs" / "watchbill.log"


def test_a_killed_solver_leaves_its_plan_and_a_window_that_solves_again(user, saved):
    user.open(saved(grid(14, 120)))
    user.click("Solve")
    user.wait(lambda: user.workspace.solver.result)
    for child in multiprocessing.active_children():
        child.kill()
    user.settle()
    assert "may have run out of memory" in user.notice
    assert user.notice.endswith("Its best plan until then is kept.")
    assert user.site.plans
    assert user.desk.mission.solve_bar.solve.isEnabled()


@pytest.mark.parametrize(
    ("owner", "name", "fault", "cause"),
    [(files.os, "fsync", full, "the disk is full"), (files.os, "access", lambda *_: False, "read-only")],
)
def test_a_save_that_fails_keeps_both_the_file_and_the_work(user, saved, tmp_path, owner, name, fault, cause):
    user.open(path := saved(fork()))
    user.enter("Vehicles", "3")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(owner, name, fault)
        user.press("Ctrl+S")
        user.settle()
    assert cause in user.notice
    assert (vehicles(planner.load(path)), user.window.isWindowModified()) == (1, True)
    user.click("Save as")
    user.choose_file(tmp_path / "elsewhere.json")
    user.settle()
    assert (vehicles(planner.load(tmp_path / "elsewhere.json")), user.window.isWindowModified()) == (3, False)


def test_a_full_disk_leaves_the_journal_whole_and_the_next_edit_catches_up(user, saved, tmp_path, monkeypatch):
    class Disk(io.FileIO):
        room = None

        def write(self, data):
            if Disk.room == 0:
                full()
            written = super().write(data[: Disk.room])
            Disk.room = Disk.room and Disk.room - written
            return written

    monkeypatch.setattr(recovery, "FileIO", Disk)
    user.open(saved(fork()))
    user.enter("Vehicles", "3")
    (path,) = (tmp_path / "settings").rglob("*.journal")
    Disk.room = 25
    user.enter("Vehicles", "4")
    assert "cannot be kept for recovery" in user.notice
    assert vehicles(journal.replay(path)) == 3
    Disk.room = None
    user.enter("Speed", "20")
    assert journal.replay(path) == user.site


def test_a_file_changed_by_another_program_is_told_of_once_and_can_be_loaded_again(user, saved):
    user.open(saved(fork()))
    come_back(user)
    assert user.notice is None
    saved(fork(vehicles=12))
    come_back(user)
    assert "changed by another program" in user.notice
    user.click("Load it again")
    user.wait(lambda: vehicles(user.site) == 12)
    come_back(user)
    assert user.notice is None


def test_a_deleted_file_makes_the_work_unsaved(user, saved, tmp_path):
    user.open(path := saved(fork()))
    path.unlink()
    come_back(user)
    assert "moved or deleted" in user.notice
    assert user.window.isWindowModified()
    assert [journal.replay(one) for one in (tmp_path / "settings").rglob("*.journal")] == [user.site]


def test_two_windows_on_one_file_never_save_over_each_other_unasked(user, next_start, saved, tmp_path):
    user.open(path := saved(fork()))
    (other := next_start()).open(path)
    assert "also open in another Watchbill window" in other.notice
    other.enter("Vehicles", "22")
    other.press("Ctrl+S")
    other.settle()
    user.focus(user.canvas)
    assert "changed by another program or window" in user.notice
    user.enter("Vehicles", "3")
    for answer, on_disk in (("Cancel", 22), ("Yes", 3)):
        user.press("Ctrl+S")
        user.answer(answer)
        user.settle()
        assert (vehicles(planner.load(path)), user.notice is None) == (on_disk, answer == "Yes")
    other.press("Ctrl+S")
    other.answer("Save")
    other.choose_file(tmp_path / "mine.json")
    other.settle()
    assert [vehicles(planner.load(one)) for one in (path, tmp_path / "mine.json")] == [3, 22]


def test_an_unexpected_error_keeps_the_work_and_says_where_its_log_is(user, saved, log, monkeypatch):
    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    app.report_errors_in(user.window)
    user.open(saved(fork()))
    user.enter("Vehicles", "3")
    for start, name in (
        (lambda: QTimer.singleShot(0, lambda: 1 / 0), "ZeroDivisionError"),
        (lambda: user.workspace.jobs.start(None, lambda _: {}["gone"], print), "KeyError"),
        (threading.Thread(target=lambda: int("x")).start, "ValueError"),
    ):
        user.window.notice.hide()
        start()
        user.wait(lambda: user.notice)
        assert user.notice.endswith(f"save it. The details are in {log}")
        assert name in log.read_text(encoding="utf-8")
    assert (vehicles(user.site), user.workspace.recovery.safe) == (3, True)


@pytest.mark.parametrize("blocked", [False, True])
def test_the_command_line_logs_an_unexpected_error_somewhere(saved, log, monkeypatch, capsys, blocked):
    if blocked:
        log.parent.write_text("in the way")
    monkeypatch.setattr(planner, "check", lambda site: 1 / 0, raising=False)
    assert main(["check", str(saved(fork()))]) == 1
    words, _, where = capsys.readouterr().err.strip().partition(" The details are in ")
    assert (words, Path(where) != log) == ("Error: Watchbill failed with ZeroDivisionError.", blocked)
    assert "Traceback" in Path(where).read_text(encoding="utf-8")


def test_a_plan_that_no_longer_fits_on_its_disk_goes_elsewhere(saved, log, tmp_path, monkeypatch, capsys):
    save = planner.save_plan

    def save_plan(plan, path):
        with files.writing(path):
            return full() if path.parent == tmp_path else save(plan, path)

    monkeypatch.setattr(planner, "save_plan", save_plan, raising=False)
    assert main(["solve", str(saved(fork())), "--out", str(tmp_path / "plan.json")]) == 2
    (spare,) = tmp_path.glob("watchbill-*/plan.json")
    assert f"the disk is full. The plan is in {spare} instead." in capsys.readouterr().err
    assert planner.load_plan(spare).attacker_utility == pytest.approx(4)


def test_a_solvers_own_fault_is_logged_also_when_a_study_goes_on(log):
    def solve(request, budget, watch):
        raise isolated._failure(isolated._Crash("the solver failed with KeyError", "Traceback: far below"), None)

    trial = Bench(solve=solve, explain=faults.explained).run("one", Request(read_scenario(fork())), (), 1)
    assert trial.error == f"the solver failed with KeyError. The details are in {log}"
    assert "far below" in log.read_text(encoding="utf-8")
