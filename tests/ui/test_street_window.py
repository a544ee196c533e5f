import pytest

from tests.support.sites import fork, grid
from ui.map.layers.coverage import coverage_colour

pytestmark = pytest.mark.usefixtures("compiled")


def test_a_click_makes_a_watch_as_likely_as_asked_and_the_result_says_what_it_costs(user, saved):
    user.open(saved(fork()))
    user.click("Pick must watch")
    user.enter("Least share of days", "50")
    user.click_map((-50, 0))
    assert user.document.mission.settings["at_least"] == {"shed": 0.5}
    user.solve()
    assert "What must be watched costs 2" in user.desk.mission.details.text()
    user.click_map((-50, 0))
    assert "at_least" not in user.document.mission.settings


def test_wishes_that_clash_are_named(user, saved):
    user.open(saved(fork()))
    user.click("Pick must watch")
    user.click_map((-50, 0), (100, 0))
    user.solve()
    user.wait(lambda: "'Fuel' (100%) and 'Shed' (100%)" in f"{user.notice} {user.outcome}")
    user.click("Clear must watch")
    user.solve()
    assert user.workspace.solver.result.plan.attacker_utility == pytest.approx(4)


def test_the_coverage_layer_shades_each_street_by_its_chance(user, saved):
    user.open(saved(fork()))
    user.solve()
    user.click("Show how often streets are driven")
    user.workspace.playback.play(False)
    user.workspace.playback.seek(0)
    user.settle()
    assert user.canvas.scene.coverage.chance == pytest.approx([2 / 3, 1 / 3])
    picture, theme = user.canvas.grab().toImage(), user.workspace.look.theme
    for x, step in ((65, 0.7), (-80, 0.4)):
        assert picture.pixelColor(user.pixel((x, 0))) == coverage_colour(theme, step)
    user.press("C")
    assert user.canvas.scene.coverage is None
    assert not user.desk.mission.coverage.isChecked()


def test_one_drag_makes_every_street_a_target_and_the_sweep_plays(user, saved):
    raw = grid(3, 0) | {"missions": []}
    raw["nodes"].append({"id": "trap", "x": 150, "y": 150})
    raw["edges"].append({"id": "in", "from": "1,1", "to": "trap", "oneway": True})
    user.open(saved(raw))
    user.press("E")
    user.drag_map((-20, -20), (220, 220))
    assert user.notice == "Made targets of 12 streets. Left out 1 that a vehicle cannot both reach and leave."
    assert len({target.name for target in user.site.targets}) == 12
    user.click("Sweep of every target")
    assert user.desk.focusWidget() is user.desk.mission.solve_bar.solve
    user.solve()
    user.wait(lambda: user.workspace.playback.patrol)
    assert not user.desk.player.another.isVisible()
    assert user.outcome.startswith("Every target is passed")
    assert user.desk.load.isVisible()
    assert not user.desk.exposure.isVisible()
    assert max(user.desk.load.whole.opts["height"]) * 60 == pytest.approx(user.workspace.solver.result.plan.longest_s)
    assert user.desk.mission.table.model().headerData(1, user.desk.mission.table.horizontalHeader().orientation()) == (
        "Vehicle"
    )


def test_an_outline_takes_only_the_streets_inside_it_once(user, saved):
    user.open(saved(grid(3, 0) | {"missions": []}))
    user.press("E")
    corners = (25, -22), (175, -22), (175, 25), (25, 25), (25, -22)
    user.click_map(*corners)
    assert [target.edge for target in user.site.targets] == ["h0,0", "h0,1"]
    user.click_map(*corners)
    assert "a target already" in user.notice
    user.press("Ctrl+Z")
    assert not user.site.targets
