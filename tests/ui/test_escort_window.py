import numpy as np
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

from planner.missions.assessment import Curve
from planner.scenario.items import Ref
from tests.support.papers import pages
from tests.support.sites import crossing
from tests.support.user import LEFT
from ui.plots.over_time import thinned


def solve(user, path):
    user.open(path)
    user.solve()
    user.wait(lambda: user.workspace.playback.patrol)
    user.click("Play or pause")
    user.settle()


def click_plot(plot, time_s, height):
    pixel = plot.chart.mapFromScene(plot.chart.getViewBox().mapViewToScene(QPointF(time_s, height)))
    QTest.mouseClick(plot.chart.viewport(), LEFT, pos=pixel)


def test_the_harbour_opens_solved_with_its_ferries_listed_by_vessel(user):
    user.click("Demo harbour")
    user.wait(lambda: user.canvas.units.ferries.afloat)
    user.settle()
    table = user.desk.mission.table
    assert sorted(table.text(id, 0)[0] for id in table.ids) == ["Cormorant", "Kittiwake", "Puffin", "Tern"]
    assert [plot for plot in user.desk.plots if plot.isVisible()] == [
        user.desk.over_time,
        user.desk.along_lane,
        user.desk.convergence,
    ]
    assert "best possible plan" in user.desk.mission.details.text()


def test_the_map_and_the_plots_share_the_players_clock(user, saved):
    solve(user, saved(crossing()))
    over_time, lane, playback = user.desk.over_time, user.desk.along_lane, user.workspace.playback
    click_plot(lane, 60, 1)
    assert playback.time_s == over_time.now.value() == lane.now.value() == pytest.approx(60, abs=5)
    assert sorted(one.boats for one in user.canvas.units.ferries.afloat) == [0, 1]
    playback.seek(300)
    assert [one.boats for one in user.canvas.units.ferries.afloat] == [1, 1]
    (track,), (times, kilometres) = playback.patrol.tracks, lane.boats[0].getData()
    assert 1000 * kilometres == pytest.approx(np.interp(times, track.times, track.points[:, 0]))
    click_plot(over_time, worst_s := user.workspace.solver.result.assessment.timeline.worst_s, 4.3)
    assert playback.time_s == worst_s


def test_a_ferry_clicked_on_the_map_is_picked_out_in_the_plot(user, saved):
    solve(user, saved(crossing()))
    user.workspace.playback.seek(60)
    user.click_map((1800, 0))
    assert user.document.one == Ref("ferries", "home")
    assert user.desk.over_time.chooser.currentText() == "Home"
    assert user.desk.over_time.picked.getData()[1].max() == pytest.approx(4)


def test_the_plots_offer_no_lane_or_vessel_of_a_plan_that_is_gone(user, saved):
    raw = crossing()
    raw["lanes"].append({"id": "creek", "name": "Creek", "path": [[0, 0], [0, 900]]})
    solve(user, saved(raw))
    user.choose("Lane to chart", "Creek")
    choosers = [plot.chooser for plot in (user.desk.over_time, user.desk.along_lane)]
    assert [one.count() for one in choosers] == [3, 2]
    user.enter("Boats", "2")
    user.wait(lambda: not any(one.count() or one.isEnabled() for one in choosers))
    user.solve()
    user.wait(lambda: all(one.isEnabled() for one in choosers))
    assert [one.currentText() for one in choosers] == ["every ferry", "Creek"]


def test_a_newcomer_sets_up_an_escort_in_knots_and_percentages(user, saved):
    raw = crossing() | {"missions": []}
    raw["lanes"].append({"id": "creek", "path": [[0, 0], [0, 900]]})
    user.open(saved(raw))
    user.click("Ferry escort")
    user.choose("Unit of top speed", "knots")
    for name, text in (("Top speed", "20"), ("Protection", "70%, 90%"), ("End", "7:10 am"), ("Range", "100")):
        user.enter(name, text)
    user.click("Pick lanes")
    user.click_map((1000, 0))
    user.enter("Start", "soon")
    assert "'soon' is not a clock time" in user.notice
    assert user.control("Start").text() == "07:00"
    assert user.site.missions[0].settings == {
        "boats": 2,
        "speed_kmh": 37.04,
        "radius_m": 100,
        "protection": [0.7, 0.9],
        "start": "07:00",
        "end": "07:10",
        "spacing_m": 80,
        "step_s": 23,
        "lanes": ["sound"],
    }
    user.solve()
    assert user.workspace.solver.result.optimal


def test_boat_sheets_give_legs_in_plain_words(user, saved, tmp_path):
    solve(user, saved(crossing(boats=2)))
    user.draw_days(1)
    user.save_as(tmp_path / "boats.pdf")
    text = " ".join(pages(tmp_path / "boats.pdf"))
    for words in (
        "Boat 2",
        "Leave Quay heading east with the 07:00 sailing, 6.5 kn",
        "Leave Island heading west",
        "Not for navigation",
    ):
        assert words in text


def test_a_thinned_curve_keeps_its_peaks_and_its_long_stretches():
    times = np.r_[np.linspace(0, 100, 2001), 100, 500]
    utilities = np.r_[np.random.default_rng(1).uniform(0, 1, 2001), 0.25, 0.25]
    utilities[777] = 9
    rows = thinned(Curve("f", times, utilities, "f"), 7)
    assert len(rows) < 25
    assert rows[:, 1].max() == 9
    assert np.interp(300, *rows.T) == 0.25
