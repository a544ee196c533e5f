import re

import pytest

import planner
from planner.scenario.items import Ref
from tests.support.papers import pages
from tests.support.sites import corridor
from ui.cli import main


def test_the_museum_opens_solved_with_its_three_plots(user):
    user.click("Demo museum")
    desk, playback = user.desk, user.workspace.playback
    user.wait(lambda: playback.patrol and desk.stay.target)
    assert [plot for plot in desk.plots if plot.isVisible()] == [desk.exposure, desk.stay, desk.tradeoff]
    user.wait(desk.tradeoff.chart.isVisible)
    assert user.outcome.startswith("An intruder's best choice is")


def test_a_target_fills_until_she_comes(user, saved):
    user.open(saved(corridor(apart_m=600)))
    user.solve()
    playback = user.workspace.playback
    user.wait(lambda: playback.patrol)
    playback.play(False)
    user.settle()
    spot, filled = user.pixel((600 * playback.patrol.round.visits[0], 0)), []
    for minutes in (2, 10, 18, 22):
        playback.seek(60 * minutes)
        image = user.canvas.grab().toImage()
        filled.append([image.pixelColor(spot.x(), spot.y() + down).blue() < 200 for down in (5, -5)])
    assert filled == [[False, False], [True, False], [True, True], [False, False]]


def test_from_a_bare_site_to_round_sheets(user, saved, tmp_path):
    raw = corridor((2, 1), 60) | {"missions": []}
    raw["targets"][0]["instructions"] = "Try the door."
    user.open(saved(raw))
    user.click("Roving guard")
    assert user.document.mission.settings == {"speed_kmh": 5, "step_s": 15}
    user.click("Growing loss")
    assert [target.loss_rate for target in user.site.targets] == [(2, 0.2), (1, 0.1)]
    assert user.control("Growing loss").isChecked()
    user.press("Ctrl+Z")
    assert user.control("Steady loss").isChecked()
    user.enter("Penalty", "9")
    user.enter("Shift", "0.1")
    user.solve()
    # There and back is six steps, and he leaves after five.
    assert "he expects 2.5. He starts as she leaves it, and leaves after 1 min 15 s" in user.outcome
    user.wait(lambda: user.desk.stay.target == "A")
    user.document.select([Ref("targets", "B")])
    user.wait(lambda: user.desk.stay.target == "B")
    assert user.desk.stay.curve.getData()[1].max() == pytest.approx(1.25)
    user.choose("Intruder sees", "Nothing")
    user.solve()
    assert user.outcome == "An intruder does best to stay away."
    assert "If he can follow her after all, he expects 2.5." in user.desk.mission.details.text()
    user.draw_days(1)
    user.save_as(tmp_path / "round.pdf")
    text = " ".join(pages(tmp_path / "round.pdf"))
    visits = re.findall(r"(08:\d\d:\d\d) Checkpoint", text)
    assert (visits[:3], len(visits)) == (["08:00:00", "08:00:45", "08:01:30"], 9)
    assert all(words in text for words in ("Try the door.", "9 visits", "Done at", "Make a U-turn at the checkpoint"))


def test_varying_the_randomness_and_choosing_an_alpha(user, saved):
    user.open(saved(corridor((2, 1, 1, 3), 60, method="tsp-b", penalty=30)))
    user.click("Advanced")
    assert user.control("alpha").text() == "Tuned"
    user.enter("alpha", "0.5")
    user.solve()
    assert user.workspace.solver.result.plan.alpha == 0.5
    user.click("Vary the randomness")
    user.settle()
    traces = user.workspace.solver.result.plan.tradeoff
    assert {name: len(trace) > 5 for name, trace in traces.items()} == dict.fromkeys(
        ("tsp-b", "bwalk", "state-graph"), True
    )
    assert user.desk.tradeoff.chart.isVisible()


def test_a_solve_too_short_to_search_says_so(user, saved):
    user.open(saved(corridor((3, 2, 2))))
    user.workspace.solver.limit_s = 0.01
    user.workspace.solver.start()
    user.settle()
    assert "this plan is a rough one" in user.notice


def test_the_command_line_takes_a_shift_in_hours(saved):
    path = saved(corridor())
    assert main(["mission", str(path), "night", "shift_s=2h", "step_s=0.5min"]) == 0
    assert [planner.load(path).mission("night").settings[name] for name in ("shift_s", "step_s")] == [7200, 30]


def test_the_shapes_of_loss_keep_their_names_in_a_full_panel(user, saved):
    user.open(saved(corridor((2, 1, 1, 3), 60, method="tsp-b", attacker="local")))
    user.solve()
    user.click("Advanced")
    user.window.resize(1366, 700)
    user.settle()
    button = user.control("Steady loss")
    assert button.visibleRegion().boundingRect().height() >= button.sizeHint().height()
    assert button.parentWidget().geometry().bottom() < user.control("Method").geometry().top()
