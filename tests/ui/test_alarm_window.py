import pytest
from PySide6.QtCore import QPoint

from tests.support.papers import pages
from tests.support.sites import yard
from ui.map.layers.posts import RAISED_PX


def solve(user, path):
    user.open(path)
    user.solve()
    user.wait(lambda: user.workspace.playback.patrol)


def utility(user):
    result = user.workspace.solver.result
    return result and result.plan.attacker_utility


def test_the_fairground_opens_solved_and_fires_the_sensor_that_is_chosen(user):
    user.click("Demo fairground")
    playback = user.workspace.playback
    user.wait(lambda: playback.patrol and user.workspace.stations.now.reach)
    assert len(playback.patrol.tracks) == len(user.workspace.stations.now.posts) == 3
    user.wait(lambda: len(user.desk.teamwork.captions) == 3)
    sensor = user.site.sensors[-1]
    user.desk.player.sensor.setCurrentIndex(user.desk.player.sensor.findData(sensor.id))
    user.desk.player.sensor.activated.emit(0)
    user.wait(lambda: playback.patrol.alarm.sensor == playback.sensor == sensor.id)


def test_a_click_on_a_sensor_fires_it(user, saved):
    raw = yard()
    raw["sensors"] = [
        {"id": "east", "x": 100, "y": 25, "radius_m": 30},
        {"id": "west", "x": -100, "y": 25, "radius_m": 30},
    ]
    solve(user, saved(raw))
    playback = user.workspace.playback
    for sensor, x, target in (("west", -100, "shed"), ("east", 100, "fuel")):
        user.click_map((x, 25))
        user.wait(lambda: playback.patrol.alarm.sensor == playback.sensor == sensor)  # noqa: B023
        assert [tuple(deadline) for deadline in playback.patrol.alarm.deadlines] == [(target, 120, pytest.approx(100))]


def test_the_plan_follows_a_dragged_post(user, saved):
    solve(user, saved(yard(posts=None, guards=1)))
    assert utility(user) == pytest.approx(4)
    raised = QPoint(0, round(RAISED_PX))
    user.drag(user.pixel((0, 0)) - raised, user.pixel((100, 0)) - raised)
    user.wait(lambda: utility(user) == 6)
    assert user.site.missions[0].settings["posts"] == ["east"]
    assert "guards" not in user.site.missions[0].settings


def test_teamwork_is_compared_from_the_same_posts(user, saved):
    solve(user, saved(yard(posts=["depot", "depot"])))
    user.click("Compare teamwork")
    user.wait(lambda: user.desk.teamwork.captions)
    levels = {name: figures[0] for name, figures in user.workspace.solver.result.plan.coordinations.items()}
    assert levels == pytest.approx({"full": 0, "partial": 0, "none": 6 * 4 / 9}, abs=1e-5)


def test_each_posts_worth_is_worked_out_for_the_map(user, saved):
    solve(user, saved(yard()))
    user.click("Show what each post is worth")
    user.wait(lambda: user.workspace.stations.now.rated)
    plan = user.workspace.stations.now.rated
    assert (plan.post_worth_at_best or {}) | plan.post_worth == pytest.approx({"depot": 4, "east": 6, "west": 12})


def test_cards_hold_the_post_the_deadlines_and_draws_to_cross_off(user, saved, tmp_path):
    solve(user, saved(yard()))
    user.draw_days(2, "Cards")
    user.save_as(tmp_path / "cards.pdf")
    text = " ".join(pages(tmp_path / "cards.pdf"))
    assert [text.count(words) for words in ("Wait at your post", "Alarm 1:", "Alarm 3:", "Alarm 4:")] == [2, 2, 2, 0]
    assert all(words in text for words in ("Post: Gate", "+1:40", "Be there by +2:00 at the latest"))
    assert user.workspace.solver.result.optimal
