import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog

import planner
from planner.scenario.items import Ref
from planner.scenario.model import Scenario
from planner.scenario.storage import scenario_text
from tests.support.sites import drawn, fork, grid, shapes
from tests.support.user import LEFT, SHIFT
from ui.document import gestures

SQUARE = [[(0, 0), (100, 0)], [(100, 0), (100, 100)], [(100, 100), (0, 100)], [(0, 100), (0, 0)]]


@pytest.fixture
def show(user, tmp_path):
    def show(site):
        planner.save(site, tmp_path / "site.json")
        user.open(tmp_path / "site.json")

    return show


def rounded(site):
    """To the metre, which is as well as a mouse can aim."""
    return sorted(tuple((round(x), round(y)) for x, y in line) for line in shapes(site))


def column(table, index):
    return [table.model().index(row, index).data() for row in range(table.rowCount())]


def test_a_site_is_drawn_with_the_mouse_solved_undone_to_nothing_and_redone(user):
    user.click("Draw a site")
    user.click_map((-100, 0))
    user.double_click_map((100, 0))
    user.click("One-way")
    user.click_map((2, 3), (0, 50), (100, 50), (98, 2))
    assert rounded(user.site) == [((-100, 0), (2, 0)), ((2, 0), (0, 50), (100, 50), (100, 0)), ((2, 0), (100, 0))]
    assert [edge.oneway for edge in user.site.edges] == [False, False, True]
    user.click("Junction")
    user.click_map((-50, 2))
    user.click("Target")
    user.click_map((-100, 0))
    user.enter("Value", "12")
    user.click("A whole street")
    user.click_map((50, 55))
    user.enter("Value", "6")
    user.click("Sensor")
    user.drag_map((-100, 0), (-70, 0))
    user.click("Lane")
    user.click_map((100, 0), (120, -60), (-100, 0))
    user.click("Random street patrols")
    user.click("Pick depot")
    user.click_map((2, 0))
    user.enter("Vehicles", "1")
    user.enter("Shift", "0.7")
    user.settle()
    user.solve()
    assert "he expects 4," in user.outcome

    whole, names = user.site, []
    while user.last_edit:
        names.append(user.last_edit)
        user.press("Ctrl+Z")
    assert user.site == Scenario()
    assert names[::-1] == [
        *["Draw street"] * 2,
        "Split street",
        *["Add target", "Change value of Target 1", "Add target", "Change value of Target 2"],
        *["Add sensor", "Draw lane", "Add mission", "Change depot", "Change vehicles", "Change shift"],
        "Solve Random street patrols",
    ]
    for _ in names:
        user.press("Ctrl+Shift+Z")
    user.settle()
    assert user.site is whole
    assert "he expects 4," in user.outcome


def test_the_status_line_says_what_a_click_does_and_escape_cancels(user, show):
    show(drawn(*SQUARE))
    user.press("A")
    user.hover((50, 1))
    assert user.hint.startswith("Click to start a street on this street, and split it")
    user.click_map((0, 0), (30, 40))
    user.hover((30, 70))
    assert float(user.hint.split(" m.")[0]) == pytest.approx(80, abs=0.5)
    user.press("Backspace")
    user.hover((99, 99))
    assert user.hint.startswith("141 m. Click to end it at this junction")
    user.press("Escape")
    assert user.hint.startswith("Click to start")
    user.press("Escape")
    assert user.window.commands.by_name["select"].isChecked()
    assert not user.last_edit


@pytest.mark.parametrize(("pixels", "streets"), [(9, 6), (12, 5)])
def test_a_click_snaps_within_ten_pixels(user, show, pixels, streets):
    show(drawn(*SQUARE))
    user.press("A")
    QTest.mouseClick(user.canvas, LEFT, pos=user.pixel((50, 0)) - QPoint(0, pixels))
    user.double_click_map((50, 50))
    assert len(user.site.edges) == streets


def test_sensors_are_drawn_as_a_circle_an_area_or_picked_targets_with_weights(user, saved):
    user.open(saved(fork()))
    user.press("N")
    user.click_map((90, 0), (90, 20))
    user.click("Area")
    user.click_map((-60, -9), (-40, -9), (-50, 20), (-60, -9))
    user.click("Picked targets")
    user.click_map((100, 0), (-50, 0))
    user.press("Return")
    user.click_row(weights := user.control("Weights"), 1, 1)
    QTest.keyClicks(weights.focusWidget(), "2,5")
    QTest.keyClick(weights.focusWidget(), Qt.Key.Key_Return)
    user.wait(lambda: user.last_edit == "Change a weight of Sensor 3")
    circle, area, picked = user.site.sensors
    assert (circle.radius_m, len(area.area), picked.targets) == (
        pytest.approx(20, abs=0.5),
        3,
        {"fuel": 1, "shed": 2.5},
    )
    user.press("S")
    user.click_map((90, 20))
    user.drag_map((90, 20), (90, 40))
    assert user.site.sensors[0].radius_m == pytest.approx(40, abs=0.5)


def test_items_are_selected_by_click_shift_and_box_and_edited_together(user, show):
    show(drawn(*SQUARE[:3], [*SQUARE[3], {"speed_kmh": 50}]))
    user.click_map((50, 0))
    user.click_map((0, 50), (50, 100), (50, 0), keys=SHIFT)
    assert user.document.selection == {Ref("edges", "e3"), Ref("edges", "e4")}
    assert user.control("Limit").placeholderText() == "Several values"
    user.enter("Limit", "20")
    user.click("One-way")
    assert [(edge.speed_kmh, edge.oneway) for edge in user.site.edges] == [(None, False)] * 2 + [(20, True)] * 2
    assert user.last_edit == "Change one-way of 2 streets"
    user.click("Box")
    user.drag_map((-5, -5), (105, 20))
    assert user.document.selection == {Ref("edges", "e1"), Ref("nodes", "0,0"), Ref("nodes", "100,0")}
    user.drag_map((90, 90), (105, 105), keys=SHIFT)
    assert len(user.document.selection) == 4


def test_junctions_and_bends_are_dragged(user, show):
    show(drawn(*SQUARE))
    user.drag_map((100, 100), (80, 90))
    user.click_map((30, 0))
    user.drag_map((50, 0), (50, 20))
    user.drag_map((50, 20), (40, 30))
    assert rounded(user.site)[0] == ((0, 0), (40, 30), (100, 0))
    user.double_click_map((40, 30))
    assert rounded(user.site)[::2] == [((0, 0), (100, 0)), ((80, 90), (0, 100))]
    before = user.site
    user.drag_map((0, 0), (30, 30), let_go=False)
    user.press("Escape")
    QTest.mouseRelease(user.canvas, LEFT)
    assert user.site is before
    user.drag_map((80, 90), (1, 50))
    assert user.last_edit == "Join junction"
    assert (len(user.site.nodes), len(user.site.edges)) == (4, 5)


def test_streets_are_split_merged_reversed_copied_and_deleted(user, saved):
    user.open(saved(fork()))
    user.click_map((30, 0))
    user.press("X")
    assert rounded(user.site)[1:] == [((0, 0), (30, 0)), ((30, 0), (100, 0))]
    user.press("M")
    user.press("R")
    assert rounded(user.site)[1] == ((100, 0), (30, 0), (0, 0))
    user.press("Ctrl+C")
    user.hover((0, 40))
    user.press("Ctrl+V")
    assert ((50, 40), (-20, 40), (-50, 40)) in rounded(user.site)
    user.click_map((0, 0))
    user.press("M")
    assert "has its depot on the junction" in user.notice
    also = "1 junction, 2 streets, 1 target (Shed) and the depot of day"
    assert user.desk.site.inspector.also.text() == f"Deleting also takes {also}."
    user.press("Delete")
    assert user.notice == f"Deleted Gate, and with it {also}. Undo brings them back."
    user.press("Ctrl+Z")
    assert user.document.selection == {Ref("nodes", "depot")}


def test_a_table_is_sorted_searched_typed_in_and_pasted_into(user, saved):
    user.open(saved(fork()))
    table = user.desk.shelf.tables["targets"]
    QGuiApplication.clipboard().setText("Name\tValue\tX\tY\nShed 10\t7,5\t20\t5\nShed 9\t30\t60\t5\n")
    user.press("Ctrl+V", table)
    assert user.notice == "Added 2 targets."
    header = table.horizontalHeader()
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(20, 8))
    assert column(table, 0) == ["Fuel", "Shed", "Shed 9", "Shed 10"]
    user.enter("Search", "SHED ", then=None)
    assert column(table, 1) == ["6", "30", "7.5"]
    user.click_row(table, 1, 1)
    QGuiApplication.clipboard().setText("1\n2\n")
    user.press("Ctrl+V", table)
    assert [target.value for target in user.site.targets] == [12, 6, 2, 1]
    user.click_row(table, 0, 0)
    QTest.keyClick(table, Qt.Key.Key_B)
    QTest.keyClicks(table.focusWidget(), "arn")
    QTest.keyClick(table.focusWidget(), Qt.Key.Key_Return)
    user.wait(lambda: user.site.targets[1].name == "barn")
    before = user.site
    QGuiApplication.clipboard().setText("Name\tValue\nFuel\t5\nbarn\tmuch")
    user.click("Paste cells")
    assert (user.site, user.notice) == (before, "Row 3: value 'much' is not a finite number.")


def test_ferries_sail_every_so_many_minutes_and_a_timetable_can_be_typed(user, saved):
    user.open(saved(fork() | {"lanes": [{"id": "sound", "path": [[-100, 30], [100, 30]]}]}))
    user.click_map((20, 30))
    user.click("Add ferry")
    for name, text in (
        ("Every", "20"),
        ("First departure", "6:00"),
        ("Last departure", "6:20"),
        ("Crossing takes", "15"),
    ):
        user.enter(name, text)
    assert "It takes 2 ferries" in user.shown(QDialog)[0].message.text()
    user.click("Add")
    assert [ferry.timetable[::3] for ferry in user.site.ferries] == [
        (("06:00", 0), ("06:35", 0)),
        (("06:20", 0), ("06:55", 0)),
    ]
    user.click_row(user.control("Ferries"), 1)
    user.click("Timetable")
    user.control("Calls").setPlainText("09:00\tend\n08:00\t0")
    user.click("Keep")
    assert "08:00 follows 09:00" in user.shown(QDialog)[0].message.text()
    user.control("Calls").setPlainText("09:00\tend\n9:10\t25%")
    user.click("Keep")
    assert user.site.ferries[1].timetable == (("09:00", 1), ("09:10", 0.25))


def test_problems_are_live_the_same_as_checks_and_repaired_by_a_click(user, show):
    show(drawn(*SQUARE, [(0, 100), (50, 20)]))
    problems = user.desk.site.problems.list
    user.click("Zoom out")
    user.click_map((50, 20))
    user.enter("Y", "2")
    user.settle()
    assert user.workspace.reviewer.review.problems == planner.check(user.site)
    assert column_of(problems) == ["The end of a street is 2 m from another street, but is not joined to it."]
    user.click_row(problems, 0)
    assert (user.canvas.view.x, user.canvas.view.y) == (50, 2)
    user.click("Join them")
    user.settle()
    assert (problems.count(), len(user.site.edges), user.last_edit) == (0, 6, "Repair (join them)")


def column_of(view):
    return [view.item(row).text() for row in range(view.count())]


def test_many_problems_of_a_kind_fold_into_one_row_with_one_repair(user, show):
    show(drawn([(0, 0), (500, 0)], *([(x, -50), (x, 50)] for x in range(100, 500, 100))))
    problems = user.desk.site.problems.list
    assert column_of(problems) == ["4 crossings with no junction", "4 islands"]
    user.click_row(problems, 0)
    assert problems.count() == 6
    user.click("All 4: add a junction")
    user.settle()
    assert (problems.count(), len(user.site.edges)) == (0, 13)


def test_painting_only_around_an_edit_gives_the_picture_that_painting_all_would(user, saved):
    user.open(saved(grid(6, 2)))
    user.drag_map((user.site.nodes[8].x, user.site.nodes[8].y), (150, 240))
    user.click_map((user.site.nodes[27].x, user.site.nodes[27].y))
    user.press("Delete")
    user.click("Dismiss")
    user.settle()
    user.press("Ctrl+Z")
    user.press("Ctrl+Z")
    user.settle()
    patched = user.canvas.grab().toImage()
    user.canvas.renderer.clear()
    user.canvas.look_at(user.canvas.view)
    user.settle()
    whole = user.canvas.grab().toImage()
    assert max(abs(a - b) for a, b in zip(bytes(patched.constBits()), bytes(whole.constBits()), strict=True)) < 24
    assert scenario_text(user.site) == scenario_text(planner.load(user.document.path))


def test_text_that_is_still_being_typed_goes_in_before_a_command_takes_its_item_away(user, saved):
    user.open(saved(fork()))
    user.click_map((100, 0))
    user.enter("Value", "77", then=None)
    user.window.commands.by_name["delete"].trigger()
    assert [target.id for target in user.site.targets] == ["shed"]
    user.document.undo.undo()
    assert user.site.targets[0].value == 77


def test_text_for_an_item_that_has_gone_meanwhile_is_dropped(user, saved):
    user.open(saved(fork()))
    user.click_map((100, 0))
    user.enter("Value", "77", then=None)
    gestures.delete(user.document)
    user.settle()
    assert (user.document.undo.count(), [target.id for target in user.site.targets]) == (1, ["shed"])
