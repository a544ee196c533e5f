import random
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

import planner
from planner.scenario import journal
from tests.support.busy_editor import digest
from tests.support.sites import fork, grid


def journals(tmp_path):
    return list((tmp_path / "settings").rglob("*.journal"))


def as_if_killed(tmp_path):
    """A copy of the open window's journal, which no window holds."""
    (path,) = journals(tmp_path)
    return Path(shutil.copy(path, path.with_name("left.journal")))


@pytest.mark.parametrize(("seed", "during"), [(1, "begun"), (2, "finished"), (3, "saving"), (4, "saving")])
def test_a_kill_loses_no_finished_edit(next_start, saved, tmp_path, seed, during):
    path, rng = saved(grid(8, 5)), random.Random(seed)
    command = [sys.executable, "-m", "tests.support.busy_editor", tmp_path / "settings", path, str(seed)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=Path(__file__).parents[2]) as child:
        lines = []
        while len(lines) < 40 or not lines[-1].startswith(during):
            lines.append(next(child.stdout))
        time.sleep(rng.random() / 200)
        child.kill()
        lines += child.stdout.readlines()
    last = max(index for index, line in enumerate(lines) if line.startswith("finished") and line.endswith("\n"))
    planner.load(path)
    later = next_start()
    if later.window.rescue.isVisible():
        later.click("Recover")
        later.wait(later.window.at_desk)
        assert later.window.isWindowModified()
    else:
        later.open(path)
    assert digest(later.site) in {line.split()[-1] for line in lines[last:]}


def test_recovered_work_goes_back_into_its_file_and_is_offered_once(user, next_start, saved, tmp_path):
    user.open(path := saved(fork()))
    user.solve()
    user.enter("Vehicles", "3")
    user.press("Ctrl+Z")
    assert not next_start().window.rescue.isVisible()
    left = as_if_killed(tmp_path)
    left.write_bytes(left.read_bytes() + b'{"top":{"format":1,"na')
    later = next_start()
    assert "unsaved work on site.json" in later.window.rescue.text.text()
    assert not next_start().window.rescue.isVisible()
    later.click("Recover")
    later.wait(later.window.at_desk)
    assert (later.site, later.document.path, left.exists()) == (user.site, path, False)
    assert [journal.replay(one) for one in journals(tmp_path)] == [user.site] * 2


def test_recovered_work_does_not_take_the_place_of_a_file_changed_since(user, next_start, saved, tmp_path):
    user.open(saved(fork()))
    user.enter("Vehicles", "3")
    as_if_killed(tmp_path)
    saved(fork(vehicles=9))
    later = next_start()
    later.click("Recover")
    later.wait(later.window.at_desk)
    assert (later.site, later.document.path) == (user.site, None)


def test_unsaved_work_is_kept_for_later_and_discarded_only_when_that_is_confirmed(user, next_start, saved, tmp_path):
    user.open(saved(fork()))
    user.enter("Vehicles", "3")
    left = as_if_killed(tmp_path)
    next_start().click("Later")
    later = next_start()
    for answer, kept in (("Cancel", True), ("Discard", False)):
        later.click("Discard")
        later.answer(answer)
        assert left.exists() == later.window.rescue.isVisible() == kept


def test_saved_or_discarded_work_is_not_offered(user, next_start, saved, tmp_path):
    user.open(saved(fork()))
    user.enter("Vehicles", "3")
    user.press("Ctrl+S")
    user.settle()
    left = as_if_killed(tmp_path)
    assert not next_start().window.rescue.isVisible()
    assert not left.exists()
    user.enter("Vehicles", "4")
    user.press("Ctrl+N")
    user.answer("Discard")
    assert not journals(tmp_path)


def test_editing_goes_on_with_a_warning_where_no_journal_can_be_written(user, saved, tmp_path):
    user.open(saved(fork()))
    folder = Path(user.workspace.settings.fileName()).parent
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "recovery").write_text("in the way")
    user.enter("Vehicles", "3")
    assert "cannot be kept for recovery" in user.notice
    (folder / "recovery").unlink()
    user.enter("Vehicles", "4")
    assert journal.replay(journals(tmp_path)[0]).missions[0].settings["vehicles"] == 4


def test_recent_files_are_in_the_menu(user, saved):
    user.open(first := saved(fork(), "a & b.json"))
    user.open(saved(fork(), "second.json"))
    menu = user.window.commands.recent
    menu.aboutToShow.emit()
    assert [action.text() for action in menu.actions()] == ["second.json", "a && b.json"]
    menu.actions()[1].trigger()
    user.wait(lambda: user.document.path == first)
