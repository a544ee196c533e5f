"""Score today's patrol: it is clicked in on the map, and set beside the plan."""

from PySide6.QtGui import QHideEvent

from planner import wording
from planner.analysis.comparing import changes
from planner.analysis.today import Today, picks_of, score_today
from planner.missions.assessment import Assessment
from planner.missions.habit import RuleBroken
from planner.patrols.patrol import Patrol
from ui import widgets
from ui.map.canvas import Canvas
from ui.map.tools.today import TodayTool
from ui.panels.choices import ChoiceBox
from ui.panels.player import Player
from ui.plots.trials import Bar, BarsChart
from ui.study.page import StudyPage
from ui.study.rows import ChangesTable

LEAD = "Click in the patrol that is in use now, and see what it gives an attacker who has learned it."


class TodayPage(StudyPage):
    title = "Today's patrol"

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas.workspace, "Click it in", "Then click on the map. Escape ends.")
        self._canvas, self.tool = canvas, canvas.tool_of(TodayTool)
        self.today: Today | None = None
        self._scored: object = None
        self.unit = ChoiceBox("Unit to click in", letters=8)
        self._back = widgets.button("Take back", self.tool.take_back, tip="Takes back this unit's last click.")
        self._clear = widgets.button("Clear", self.tool.clear, tip="Takes back all of this unit's clicks.")
        self.chart, self.table = BarsChart(self.workspace, "Today beside the plan"), ChangesTable(self.workspace)
        body = widgets.row(self.chart, self.table)
        body.setStretch(0, 1)
        body.setStretch(1, 1)
        self.lay_out((self.unit, self._back, self._clear), body, Player(self.workspace, sampling=False))
        self.unit.activated.connect(self.refresh)

    def start(self) -> None:
        self._canvas.use(self.tool)
        self._canvas.setFocus()
        self._say_score()

    def refresh(self) -> None:
        brief, site = self.brief, self.document.scenario
        names = brief.kind.habit.units(brief.settings) if brief else []
        self.unit.offer({name: name for name in names})
        self.tool.unit = max(0, self.unit.currentIndex())
        self.unit.setVisible(len(names) > 1)
        self.go.setEnabled(brief is not None)
        for button in (self._back, self._clear):
            button.setEnabled(bool(brief and picks_of(brief.mission, len(names))[self.tool.unit]))
        self._canvas.overlay = self.tool.paint_picks
        source = brief and (brief.mission, self.workspace.reviewer.review.fingerprints.get(brief.mission.id))
        if source != self._scored:
            self._scored, self.tool.broken = source, None
            if brief:
                self.run(lambda _: score_today(site, brief.mission.id), self._show)
            else:
                self._show(None)
        elif not self.job and self.today:
            self._say_score()

    def fail(self, error: Exception) -> None:
        self._show(None)
        # The plan's routes would be taken for those of the clicks. Ferries must stay, to be clicked.
        if (patrol := self.workspace.playback.patrol) and not patrol.escort:
            self.workspace.playback.play_day([Patrol(patrol.layout, patrol.start_clock_s, ())], self)
        self.tool.broken = error.where if isinstance(error, RuleBroken) else None
        if self.tool.broken:
            self._canvas.reveal(self.tool.broken)
        super().fail(error)

    def forget(self) -> None:
        self._scored = None

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self.workspace.jobs.abandon(self.job)
        self._scored = self._canvas.overlay = None
        self.workspace.show_instead(None)
        if self._canvas.tool is self.tool:
            self._canvas.use(None)

    def _show(self, today: Today | None) -> None:
        self.today = today
        self.workspace.show_instead(today.assessment if today else None)
        self.workspace.playback.play_day(today.patrols if today else [], self)
        self._canvas.update()
        self._say_score()

    def _say_score(self) -> None:
        result, today = self.workspace.solver.result, self.today
        sides = {"Today": today.assessment if today else None, "The plan": result.assessment if result else None}
        known = {name: side for name, side in sides.items() if side}
        bars = [Bar(name, _level(side)) for name, side in known.items()]
        swept = any(side.workload for side in known.values())
        axis = "Longest route, min" if swept else "Attacker expects"
        self.chart.show_bars(bars, axis, [{"patrol": name, **side.figures} for name, side in known.items()])
        moved = changes(result.assessment, today.assessment) if result and today else []
        self.table.show_changes(moved, result.assessment.group if result else "", "Plan", "Today")
        if not today:
            self.say(self.tool.hint if self._canvas.tool is self.tool else LEAD, "muted")
            return
        level, planned = wording.number(_level(today.assessment)), wording.number(bars[-1].value)
        if swept:
            self.say(f"Today's last vehicle is back after {level} min." + f" The plan's: {planned} min." * bool(result))
        else:
            own = f"An attacker who has learned today's patrol expects {level}, at {today.assessment.attacked.name}."
            self.say(own + f" Against the plan he expects {planned}." * bool(result))


def _level(assessment: Assessment) -> float:
    return assessment.figures["longest_s"] / 60 if assessment.workload else assessment.figures["attacker_utility"]
