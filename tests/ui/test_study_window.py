import csv
import re
from xml.etree import ElementTree

import pyqtgraph as pg
import pytest
from PIL import Image, ImageChops
from PySide6.QtCore import QTime
from PySide6.QtTest import QTest

import planner
import resources
from planner.analysis.duel import ATTACKS
from tests.support.sites import fork, yard
from tests.support.user import LEFT
from ui.document import gestures

DEMOS = list(resources.demos())


@pytest.fixture
def solved(open_solved):
    return open_solved(fork())


def open_demo(user, name):
    user.click(f"Demo {name}")
    user.wait(lambda: user.workspace.playback.patrol)
    user.settle()


def study(user, number):
    user.press(f"Ctrl+{number}")
    user.settle()
    return list(user.desk.study.pages.values())[number - 1]


def test_a_curve_fills_in_and_a_click_adopts_a_point(solved):
    user, page = solved, study(solved, 1)
    user.enter("Up to", "2")
    user.click("Draw the curve")
    user.wait(lambda: len(page.chart.points) == 1 and page.job)
    user.settle()
    assert page.message.text().startswith("With 1 vehicle, as now, he expects 4. With 2 vehicles, he expects 0.")
    chart = page.chart.chart
    place = chart.mapFromScene(chart.getViewBox().mapViewToScene(pg.Point(*page.chart.points[1])))
    QTest.mouseClick(chart.viewport(), LEFT, pos=place)
    user.settle()
    assert (user.last_edit, user.site.missions[0].settings["vehicles"]) == ("Adopt 2 vehicles", 2)
    assert "gains nothing" in user.outcome
    assert len(page.chart.points) == 2
    user.enter("Shift", "9")
    user.settle()
    assert not page.chart.points


def test_a_what_if_with_a_sensor_out(open_solved):
    raw = yard()
    raw["sensors"] = [{"id": id, "targets": {id: 1}} for id in ("fuel", "shed")]
    user = open_solved(raw)
    page = study(user, 2)
    user.click("What if")
    user.settle()
    user.click("Pick sensors out")
    QTest.mouseClick(user.canvas, LEFT, pos=pg.Point(*user.canvas.scene.sensors.pixels(user.canvas.view)[1]).toPoint())
    user.settle()
    user.click("Compare")
    user.settle()
    assert (
        page.message.text() == "night: he expects 0. night, what if: he expects 6. 1 target is worse off, and 0 better."
    )
    assert "he expects 6" in user.outcome


def test_stop_keeps_the_methods_so_far_and_a_failure_says_why(user, saved):
    user.open(saved(yard(posts=["depot", "east"])))
    page = study(user, 2)
    user.click("Compare")
    user.wait(lambda: len(page.found.trials) >= 2)
    user.click("Stop: Compare")
    user.settle()
    assert 2 <= len(page.chart.bars) < 7
    assert re.match("best: he expects 0. covering-sets.* failed: .*one guard", page.message.text())
    user.choose("Method to look at", "best")
    user.click("Use its plan")
    user.settle()
    assert user.site.plans[0].method == "best"


def test_todays_patrol_is_clicked_in_scored_and_kept(solved):
    user, page = solved, study(solved, 3)
    user.click("Click it in")
    user.click_map((100, 0))
    assert (
        page.message.text()
        == "An attacker who has learned today's patrol expects 6, at Shed. Against the plan he expects 4."
    )
    assert user.canvas.scene.assessment is page.today.assessment
    user.click_map((-50, 0))
    assert "no time for stop 2, Shed" in page.message.text()
    assert page.tool.broken.id == "shed"
    user.press("Backspace")
    user.settle()
    assert user.site.missions[0].settings["today"] == [[["targets", "fuel"]]]
    assert user.workspace.solver.result.optimal
    study(user, 1)
    assert user.canvas.scene.assessment is user.workspace.solver.result.assessment


def test_a_simulated_attack_is_replayed_and_the_slider_asks_again(solved):
    user, page, playback = solved, study(solved, 4), solved.workspace.playback
    user.click("Simulate")
    user.settle()
    assert all(words in page.message.text() for words in ("Of 10,000 days", "95% sure", "never under 3.2 or over 4.8"))
    for shown, caught in (("Caught", True), ("Succeeded", False)):
        user.choose("Attacks to list", shown)
        user.click_row(page.table, 1)
        user.settle()
        assert playback.patrol.strike.caught == caught
    user.choose("Attacker", "Noisy")
    user.settle()
    before = page.found
    user.press("Home", page.care)
    user.settle()
    assert page.found is not before
    assert set(page.found.chosen) == {0, 1}


@pytest.mark.parametrize("demo", DEMOS)
def test_a_round_of_being_the_attacker(user, demo):
    open_demo(user, demo)
    page, playback = study(user, 5), user.workspace.playback
    assert page.message.text().startswith("Day 1 of a fixed routine")
    user.click("Watch a day")
    user.settle()
    if page.moment.isVisible():
        page.moment.setTime(QTime(0, 0).addSecs(page.duel.contest.start_clock_s + 1200))
    for number in range(2 * ATTACKS):
        user.click("Attack")
        user.wait(lambda: page.message.text().startswith("A fresh day") or len(page.duel.strikes) > number)  # noqa: B023
        strike = playback.patrol.strike
        assert strike.name == page.target.currentText().partition(" (")[0]
        playback.seek(playback.patrol.end_s)
        assert page.duel.strikes[number:] == [strike]
        assert page.message.text().startswith(strike.words())
        assert ("Now the plan" in page.message.text()) == (number == ATTACKS - 1)
    assert page.scores.text().count("of 3") == 2
    assert page.message.text().endswith(page.duel.verdict())
    assert not page.go.isEnabled()
    user.click("Start again")
    user.settle()
    assert page.scores.text().count("not yet played") == 2


@pytest.mark.parametrize("demo", DEMOS)
def test_every_tour_is_walked(user, demo):
    open_demo(user, demo)
    before, presenting, desk = user.site, user.window.presenting, user.desk
    user.press("F11")
    assert user.window.isFullScreen()
    assert len(before.tour) >= 5
    for number, step in enumerate(before.tour, 1):
        if step.show == "curve":
            user.wait(lambda: desk.study.curve.job)
            user.click("Stop: How many?")
        user.settle()
        caption = presenting.caption.text()
        assert (presenting.where.text(), desk.study.shown) == (f"{number} of {len(before.tour)}", step.show)
        assert caption.startswith(step.text[:20].partition("{")[0])
        assert "{" not in caption
        assert user.canvas.scene.discreet == step.hide_values
        assert (user.canvas.scene.assessment is None) == (step.hide_values or step.show == "game")
        assert step.mission in (None, user.document.mission_id)
        assert step.select is None or user.document.one.id == step.select
        assert user.workspace.playback.playing == (step.pause_at is None)
        if step.show == "today":
            assert (
                desk.study.today.today.assessment.attacked.utility
                > 1.5 * user.workspace.solver.result.plan.attacker_utility
            )
        assert step.show != "attacks" or desk.study.attacks.found.days == 10_000
        user.press("PgDown")
    user.press("Escape")
    assert (user.window.isFullScreen(), desk.mission.isVisible(), user.site) == (False, True, before)


def test_a_shorter_tour_starts_at_its_beginning(user, saved):
    for steps in (3, 1):
        user.open(saved(fork() | {"tour": [{"text": f"Step {n}"} for n in range(steps)]}, f"{steps}.json"))
        user.press("F11")
        assert user.window.presenting.caption.text() == "Step 0"
        for keys in ("PgDown", "PgDown", "Escape"):
            user.press(keys)


def test_the_keys_of_a_presentation_play_and_change_nothing(solved):
    user, playback = solved, solved.workspace.playback
    before = user.site
    user.press("F11")
    assert "he expects 4" in user.window.presenting.caption.text()
    user.press("Space")
    playback.seek(0)
    user.press("Right")
    assert (playback.playing, playback.time_s) == (False, pytest.approx(200 / 60))
    patrol = playback.patrol
    user.press("D")
    user.wait(lambda: playback.patrol is not patrol)
    user.press("H")
    assert {target.value for target in user.canvas.scene.targets.targets} == {1}
    assert not user.desk.exposure.isVisible()
    assert "4" not in user.window.presenting.caption.text()
    user.settle()
    user.click_map((100, 0))
    user.press("Del")
    user.drag_map((100, 0), (50, 0))
    assert user.site is before


def test_a_trainer_writes_a_tour(solved, tmp_path):
    user = solved
    study(user, 4)
    user.window.commands.by_name["tour"].trigger()
    user.click("Add this view")
    user.enter("Words of the step", "He gets {expects} {other}", then=None)
    user.click("Run the study at once")
    user.click("Close")
    planner.save(user.site, tmp_path / "tour.json")
    assert planner.load(tmp_path / "tour.json").tour == user.site.tour
    user.press("F11")
    user.settle()
    assert (user.window.presenting.caption.text(), user.desk.study.attacks.found.days) == ("He gets 4 {other}", 10_000)


@pytest.mark.parametrize("demo", DEMOS)
def test_the_map_and_every_plot_are_saved(user, tmp_path, demo):
    open_demo(user, demo)
    snapshots = user.desk.snapshots
    snapshots.menu.aboutToShow.emit()
    the_map, _, *plots = snapshots.menu.actions()
    assert len(plots) >= 2
    for number, action in enumerate([the_map, *plots]):
        for suffix in ("png", "svg", "csv")[: 2 + bool(number)]:
            action.trigger()
            user.choose_file(path := tmp_path / f"{number}.{suffix}")
            user.wait(path.exists)
        with Image.open(tmp_path / f"{number}.png") as image:
            assert len(image.getcolors(2**24)) > 20
        assert len(ElementTree.parse(tmp_path / f"{number}.svg").findall(".//{*}text")) > 3
        if number:
            titles, *rows = csv.reader(path.read_text(encoding="utf-8-sig").splitlines())
            assert {len(row) for row in rows} == {len(titles)}


def test_a_plots_lines_are_not_left_for_an_svg_reader_to_stretch(solved, tmp_path):
    solved.desk.snapshots.save_chart(solved.desk.exposure)
    solved.choose_file(path := tmp_path / "plot.svg")
    solved.wait(path.exists)
    groups = ElementTree.parse(path).findall(".//{*}g[@transform]")
    thin = [
        one
        for one in groups
        if len(one)
        and all(
            "non-scaling" in line.get("vector-effect", "") and line.tag.endswith(("path", "polyline")) for line in one
        )
    ]
    assert {one.get("transform") for one in thin} == {"matrix(1,0,0,1,0,0)"}


def test_a_patrol_is_saved_as_a_gif_that_moves(solved, tmp_path):
    user = solved
    user.desk.snapshots.save_patrol()
    user.choose_file(tmp_path / "patrol.gif")
    user.wait((tmp_path / "patrol.gif").exists)
    with Image.open(tmp_path / "patrol.gif") as image:
        first = image.convert("RGB")
        image.seek(image.n_frames // 2)
        assert image.n_frames > 50
        assert ImageChops.difference(first, image.convert("RGB")).getbbox()
    user.settle()
    user.desk.snapshots.save_map()
    user.choose_file(tmp_path / "map.jpg")
    assert "only as .png, .svg" in user.notice


def test_a_study_that_is_begun_right_after_an_edit_waits_for_its_controls(user, open_solved):
    open_solved(yard()).desk.show_page("curve")
    gestures.add_mission(user.document, "routes")
    (page := user.desk.study.curve).begin()
    user.wait(lambda: page.job)
    assert page.curve.setting == "vehicles"
