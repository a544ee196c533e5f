import json

import gpxpy
import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialog,
    QHeaderView,
    QLabel,
    QSlider,
)

import planner
from planner.plans.scoring import verify
from planner.scenario.items import Ref
from tests.support.osm import degrees, osm_xml, town, write_osm
from tests.support.papers import pages
from tests.support.sites import fork, grid
from tests.support.user import LEFT
from ui.map.drawing import font
from ui.map.labels import Labels


def open_demo(user):
    user.click("Demo town")
    user.wait(lambda: user.workspace.playback.patrol)
    user.settle()


def start_long_solve(user, path):
    user.open(path)
    user.choose("Time limit", "for 30 min")
    user.click("Solve")
    user.wait(lambda: user.workspace.solver.result)


def test_from_a_map_to_the_crews_sheets(user, tmp_path):
    user.click("Import a map")
    user.choose_file(write_osm(tmp_path / "riverside.osm", town()))
    user.click("Import")
    user.wait(lambda: user.site.edges)
    user.settle()
    assert user.notice.startswith("Read 60 streets")
    assert "no targets" in user.outcome
    assert not user.desk.mission.solve_bar.solve.isEnabled()

    rows = [degrees(0, 0)] * 5 + [degrees(5, 5)] * 3 + [degrees(5, 0)]
    (tmp_path / "thefts.csv").write_text("lon,lat\n" + "".join(f"{x},{y}\n" for x, y in rows))
    user.drop(tmp_path / "thefts.csv")
    user.choose("Each row is", "An incident")
    user.enter("Hot spots", "2")
    user.click("Import")
    user.wait(lambda: user.site.targets)
    user.settle()
    assert [target.value for target in user.site.targets] == [5, 3]

    user.click("Target")
    user.click_map(degrees(0, 4.5))
    user.enter("Value", "8")
    user.click("Pick depot")
    user.click_map(degrees(3, 2))
    user.enter("Vehicles", "1")
    user.enter("Shift", "2.5")
    assert [target.value for target in user.site.targets] == [5, 3, 8]
    assert user.site.missions[0].settings == {"depot": "n303", "vehicles": 1, "shift_s": 150, "speed_kmh": 30}

    user.solve()
    assert user.outcome.startswith("An attacker's best choice is")
    assert "proven to be the best" in user.desk.mission.details.text()
    user.wait(lambda: user.workspace.playback.time_s > 0)

    user.draw_days(3)
    user.save_as(tmp_path / "week.pdf")
    assert "Save the scenario too" in user.save_as(tmp_path / "week.gpx", "Tracks")
    user.click("Close")
    tracks = gpxpy.parse((tmp_path / "week.gpx").read_text(encoding="utf-8")).tracks
    sheets = pages(tmp_path / "week.pdf")
    assert sum("Page 1 of" in page for page in sheets) == len(tracks) == 3
    assert all(f"Roster {user.site.rosters[0].number}" in page for page in sheets)

    user.press("Ctrl+S")
    user.choose_file(tmp_path / "site.json")
    user.wait(lambda: not user.window.isWindowModified())
    stored = planner.load(tmp_path / "site.json")
    assert verify(stored, stored.plans[0]).optimal
    assert stored.rosters == user.site.rosters


def test_the_demo_plays_solved_after_one_click(user):
    open_demo(user)
    assert "best choice is" in user.outcome
    user.wait(lambda: user.workspace.playback.time_s > 0)
    assert len(user.desk.exposure.ranked) == len(user.site.targets)
    assert user.document.path is None
    assert not user.window.isWindowModified()


def test_the_player_pauses_scrubs_and_draws_another_day(user):
    open_demo(user)
    playback, slider = user.workspace.playback, user.desk.player.slider
    user.click("Play or pause")
    QTest.keyClick(slider, Qt.Key.Key_Home)
    assert (playback.playing, user.desk.player.clock.text()) == (False, "22:00")
    at_the_depot = user.canvas.grab().toImage()
    QTest.mouseClick(slider, LEFT, pos=slider.rect().center())
    assert playback.time_s == pytest.approx(playback.patrol.end_s / 2, rel=0.05)
    assert user.canvas.grab().toImage() != at_the_depot
    user.choose("Playing speed", "×300")
    before = playback.patrol
    user.click("Draw another")
    user.wait(lambda: playback.patrol is not before)
    assert (playback.time_s, playback.speed, playback.playing) == (0, 300, False)


def test_a_target_is_moved_deleted_and_brought_back_by_name(user, saved):
    user.open(saved(fork()))
    original, undo = user.site, user.window.commands.by_name["undo"]
    user.drag(user.pixel((100, 0)), user.pixel((50, 0)))
    moved = user.site.find(Ref("nodes", user.site.targets[0].node))
    assert (moved.x, moved.y) == pytest.approx((50, 0), abs=1)
    assert undo.text() == "&Undo Move Fuel"
    user.press("Delete")
    assert ([target.id for target in user.site.targets], undo.text()) == (["shed"], "&Undo Delete Fuel")
    user.press("Ctrl+Z")
    user.press("Ctrl+Z")
    assert user.site is original
    assert not user.window.isWindowModified()


def test_a_drop_off_the_streets_changes_nothing_and_says_why(user, saved):
    user.open(saved(fork()))
    user.drag(user.pixel((100, 0)), user.pixel((50, 30)))
    assert not user.document.undo.canUndo()
    assert user.window.status.hint.text().startswith("There is no street there")


def test_an_edit_that_the_plan_depends_on_outdates_it_until_undone(user, saved):
    user.open(saved(fork()))
    user.solve()
    user.click_map((100, 0))
    user.enter("Note", "Try the gate")
    user.settle()
    assert "he expects 4," in user.outcome
    user.enter("Vehicles", "2")
    user.settle()
    assert "out of date: the settings (vehicles) have changed" in user.outcome
    assert not user.desk.mission.sheets.isEnabled()
    assert user.workspace.playback.patrol is None
    user.press("Ctrl+Z")
    user.settle()
    assert "he expects 4," in user.outcome


def test_a_loss_of_ones_own_makes_the_game_general_sum(user, saved):
    user.open(saved(fork()))
    user.click_map((-50, 0))
    user.enter("Your loss", "3")
    user.enter("Your reward", "-4")
    assert user.notice == "Shed: your reward + your loss must be at least 0, not -1."
    assert (user.site.targets[1].defender_loss, user.site.targets[1].defender_reward) == (3, None)
    user.solve()
    assert "is Shed: he expects 4, down from 12 with no patrol. You then expect −2." in user.outcome


def test_a_street_is_closed_and_opened_by_clicks(user, saved):
    user.open(saved(fork()))
    user.click("Pick closed streets")
    user.click_map((-70, 0))
    assert user.site.missions[0].settings["closed"] == ["w"]
    assert "'Shed' is out of reach" in user.desk.site.problems.list.item(0).text()
    user.click_map((-70, 0))
    assert "closed" not in user.site.missions[0].settings


def test_the_map_the_tables_and_the_plot_share_one_selection(user, saved):
    user.open(saved(fork()))
    user.solve()
    tables, chart = (user.desk.shelf.tables["targets"], user.desk.mission.table), user.desk.exposure.chart

    def selected():
        user.desk.shelf.show_table("targets")
        return {user.document.chosen("targets")[0].name, *(table.selectedIndexes()[0].data() for table in tables)}

    user.click_map((-50, 0))
    assert selected() == {"Shed"}
    user.desk.shelf.tabs.setCurrentIndex(0)
    QTest.mouseClick(chart.viewport(), LEFT, pos=chart.mapFromScene(chart.getViewBox().mapViewToScene(QPointF(1, 2))))
    assert selected() == {"Fuel"}
    QTest.mouseClick(tables[0].viewport(), LEFT, pos=tables[0].visualRect(tables[0].model().index(1, 0)).center())
    assert selected() == {"Shed"}


def test_a_click_on_a_problem_goes_to_the_spot(user, saved):
    raw = fork(depot="isle")
    raw["nodes"].append({"id": "isle", "x": 5000, "y": 5000})
    user.open(saved(raw))
    assert "on an island" in user.outcome
    problems = user.desk.site.problems.list
    QTest.mouseClick(problems.viewport(), LEFT, pos=QPoint(30, 10))
    assert (user.canvas.view.x, user.canvas.view.y) == (5000, 5000)


def test_the_map_pans_and_zooms_about_the_pointer(user, saved):
    user.open(saved(fork()))
    before = user.pixel((50, 0))
    user.drag(QPoint(100, 60), QPoint(140, 90))
    assert user.pixel((50, 0)) - before == QPoint(40, 30)
    spot, scale = QPointF(user.pixel((50, 0))), user.canvas.view.scale
    rest = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False
    QApplication.sendEvent(user.canvas, QWheelEvent(spot, spot, QPoint(), QPoint(0, 120), *rest))
    assert user.canvas.view.scale > scale
    assert (user.pixel((50, 0)) - spot.toPoint()).manhattanLength() <= 1


def test_a_target_is_added_and_solved_for_by_keys_alone(user, saved):
    user.open(saved(fork()))
    for keys in ("T", "Right", "Return", "Escape", "F5"):
        user.press(keys)
    user.settle()
    assert len(user.site.targets) == 3
    assert len(user.workspace.solver.result.assessment.exposures) == 3


def test_a_number_still_being_typed_counts_when_solve_is_pressed(user, saved):
    user.open(saved(fork()))
    user.enter("Vehicles", "2", then=None)
    QTest.keyClick(user.control("Vehicles"), Qt.Key.Key_F5)
    user.settle()
    assert "he expects 0," in user.outcome


def test_stop_keeps_the_best_plan_so_far(user, saved):
    start_long_solve(user, saved(grid(14, 120)))
    so_far = user.workspace.solver.result.objective
    user.click("Stop")
    user.settle()
    assert verify(user.site, user.site.plans[0]).objective >= so_far - 1e-3
    assert user.desk.mission.sheets.isEnabled()


def test_an_edit_during_a_solve_stops_it_and_is_not_lost(user, saved):
    start_long_solve(user, saved(grid(14, 120)))
    user.enter("Vehicles", "3")
    user.settle()
    assert user.site.missions[0].settings["vehicles"] == 3
    assert "Solving stopped" in user.notice
    assert not user.site.plans
    user.press("Ctrl+Z")
    user.settle()
    assert user.site.missions[0].settings["vehicles"] == 2
    assert "best choice is" in user.outcome


@pytest.mark.parametrize(
    ("typed", "seconds"), [("7,5", 450), ("7.5", 450), ("2 h", 7200), ("1,500", 200), ("soon", 200)]
)
def test_a_typed_number_is_understood_or_refused_but_never_garbled(user, saved, typed, seconds):
    user.open(saved(fork()))
    user.enter("Shift", typed)
    assert user.site.missions[0].settings["shift_s"] == seconds


def test_a_moved_target_takes_its_new_streets_name_unless_it_has_its_own(user, saved):
    user.open(saved(fork()))
    user.click("Target")
    user.click_map((30, 0))
    user.drag(user.pixel((30, 0)), user.pixel((-80, 0)))
    user.drag(user.pixel((100, 0)), user.pixel((-20, 0)))
    assert [target.name for target in user.site.targets] == ["Fuel", "Shed", "West Road near East Road"]


@pytest.mark.parametrize(
    ("answer", "open_still", "plans"), [("Save", False, 1), ("Discard", False, 0), ("Cancel", True, 0)]
)
def test_closing_in_the_middle_of_a_solve(user, saved, answer, open_still, plans):
    start_long_solve(user, path := saved(grid(14, 120)))
    user.window.close()
    user.answer(answer)
    user.wait(lambda: not user.workspace.jobs.running and user.window.isVisible() == open_still)
    assert len(planner.load(path).plans) == plans


def test_closing_as_a_solve_starts(user, saved):
    user.open(saved(grid(14, 120)))
    user.click("Solve")
    user.window.close_now()
    assert not user.workspace.jobs.running


def test_a_broken_file_gets_its_cause_and_changes_nothing(user, saved, tmp_path):
    user.open(saved(fork()))
    user.enter("Vehicles", "2")
    before = user.site
    (tmp_path / "cut.json").write_text(json.dumps(fork())[:90])
    user.drop(tmp_path / "cut.json")
    user.settle()
    assert "cut.json: the file is cut off" in user.notice
    (tmp_path / "cut.osm").write_text(osm_xml(town())[:900])
    user.drop(tmp_path / "cut.osm")
    user.click("Import")
    user.settle()
    assert "cut.osm: the file is cut off" in user.shown(QDialog)[0].question.text()
    assert user.site is before


def test_unsaved_work_is_not_replaced_without_a_question(user, saved, tmp_path):
    user.open(first := saved(fork()))
    user.enter("Vehicles", "2")
    user.drop(second := saved(grid(3, 2), "other.json"))
    user.answer("Cancel")
    assert user.document.path == first
    user.drop(write_osm(tmp_path / "map.osm", town()))
    user.click("Import")
    user.answer("Save")
    user.wait(lambda: user.site.name == "Map")
    assert planner.load(first).missions[0].settings["vehicles"] == 2
    user.drop(second)
    user.answer("Discard")
    user.press("Ctrl+W")
    user.click("other.json")
    user.wait(lambda: user.document.path == second)


def test_names_stay_text(user, saved):
    raw = fork()
    raw["targets"][0]["name"] = "<b>Süd & Co</b>"
    user.open(saved(raw))
    user.solve()
    labels = [label for label in user.shown(QLabel) if "Süd" in label.text()]
    assert {label.textFormat() for label in labels} == {Qt.TextFormat.PlainText}
    assert "&lt;b&gt;" in user.desk.mission.table.model().index(0, 0).data(Qt.ItemDataRole.ToolTipRole)


def test_a_mission_from_another_version_is_shown_and_kept(user, saved):
    raw = fork()
    raw["missions"].insert(0, {"id": "later", "kind": "drones", "swarm": 9})
    user.open(saved(raw))
    assert "cannot solve missions of kind 'drones'" in user.outcome
    QTest.keyClick(user.desk.site.missions, Qt.Key.Key_Down)
    user.solve()
    assert (user.site.plans[0].mission, user.site.missions[0].settings) == ("day", {"swarm": 9})


@pytest.mark.parametrize("dark", [False, True])
def test_it_is_whole_on_a_small_screen_and_every_control_has_a_name(user, dark):
    user.workspace.look.set_dark(dark)
    open_demo(user)
    user.document.select([Ref("targets", "bank")])
    assert user.window.minimumSizeHint().width() <= 1366
    assert user.window.minimumSizeHint().height() <= 700
    assert user.canvas.width() * user.canvas.height() > 1366 * 768 / 3.5
    assert (user.canvas.grab().toImage().pixelColor(400, 3).lightness() < 128) == dark
    kinds = QAbstractButton, QAbstractSpinBox, QComboBox, QSlider, QAbstractItemView
    assert [
        w for kind in kinds for w in user.shown(kind) if not w.accessibleName() and not isinstance(w, QHeaderView)
    ] == []


def test_a_sorted_result_gives_way_to_one_of_another_kind(user, open_solved):
    open_solved(fork())
    user.desk.mission.table.horizontalHeader().setSortIndicator(1, Qt.SortOrder.AscendingOrder)
    user.window.filing.open_demo("harbour")
    user.settle()
    assert user.desk.mission.table.rowCount() == 4


def test_a_name_goes_to_the_side_where_it_is_nearest_to_its_own_marker(qapp):
    def written_at(others):
        with QPainter(image := QImage(400, 400, QImage.Format.Format_RGB32)) as painter:
            labels = Labels(painter, QRectF(image.rect()), QColor("white"), off_lines=True)
            labels.beside(QPointF(200, 200), 20, "Ticket booths", font(12), QColor("black"), others)
        return "below" if labels.is_free(QRectF(230, 170, 10, 10)) else "above"

    assert [written_at(None), written_at(np.array([[200.0, 172.0]]))] == ["above", "below"]
