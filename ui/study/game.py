"""Be the attacker: watch days, pick a target and a moment, and see a fresh draw play out."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, QTime
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QTimeEdit

from planner import wording
from planner.analysis.duel import ATTACKS, SIDES, Duel
from planner.analysis.simulating import contest_of
from planner.editing.selection import refs
from planner.importers.clocks import DAY_S
from planner.missions.contest import Attempt
from planner.patrols.patrol import Patrol, Strike
from planner.plans.rosters import random_source
from planner.scenario.items import Ferry
from ui import widgets
from ui.document.workspace import Workspace
from ui.panels.choices import ChoiceBox
from ui.panels.inputs import NumberBox
from ui.panels.player import Player
from ui.study.page import StudyPage
from ui.study.rows import RowsTable

LEAD = (
    f"You have {ATTACKS} attacks against a fixed routine, and then {ATTACKS} against the plan. Watch as many "
    "days as you like."
)


class GamePage(StudyPage):
    title = "Be the attacker"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Attack", "Plays a fresh day, with your attack on it.")
        self.duel: Duel | None = None
        self._pending: Strike | None = None
        """An attack that is still playing out."""
        self._watched, self._strategy = 0, object()
        self._watch = widgets.button("Watch a day", self.watch)
        self._again = widgets.button("Start again", self._restart)
        self.target, self.moment = (
            ChoiceBox("Your target", "Or click it on the map.", 14),
            QTimeEdit(),
        )
        self.moment.setDisplayFormat("HH:mm:ss")
        widgets.describe(self.moment, "Your moment", "Or pause the player at it.")
        self.stay = NumberBox(0.01, 1e4, 1, "min", 2)
        self.stay.setValue(5)
        widgets.describe(self.stay, "How long you stay", "You leave then, unless she has caught you.")
        self._when, self._long = widgets.label("at"), widgets.label("for")
        self.scores, self.table = widgets.label(role="lead", wrap=True), RowsTable("Your attacks")
        body = widgets.row(widgets.column(self.scores, None, widgets.row(self._again, None)), self.table)
        body.setStretch(0, 4)
        body.setStretch(1, 5)
        controls = self._watch, self.target, self._when, self.moment, self._long, self.stay
        self.lay_out(controls, body, Player(workspace, sampling=False))
        self.target.activated.connect(self._point_out)
        workspace.layers_changed.connect(self._offer_targets)
        workspace.playback.moved.connect(self._follow_clock)
        self.document.selected.connect(self._follow_selection)

    def refresh(self) -> None:
        site, result = self.document.scenario, self.workspace.solver.result
        playable = not self.no_contest
        if self.basis and not (result and playable and result.plan.strategy is self._strategy):
            self._drop()
        if result and playable and not self.basis:
            self.hold_for(result.plan.mission)
            self._strategy = result.plan.strategy
            self.run(lambda _: Duel(contest_of(site, result), random_source()), self._open)
        elif not playable:
            self.say(self.no_contest or "", "muted")
        elif self.duel and not self.job and not self.workspace.playback.plays_for(self):
            self.watch()
        self._show_score()

    def watch(self) -> None:
        if duel := self.duel:
            self._play(duel.watch, self._watching)

    def start(self) -> None:
        self._settle()
        if (duel := self.duel) and not duel.over:
            time_s = (self.moment.time().msecsSinceStartOfDay() / 1000 - duel.contest.start_clock_s) % DAY_S
            if duel.contest.duration_s and time_s > duel.contest.duration_s:
                ends = (wording.clock(duel.contest.start_clock_s + at) for at in (0, duel.contest.duration_s))
                self.say(f"Pick a moment from {' to '.join(ends)}.", "warning")
                return
            attempt = Attempt(self.target.currentData(), time_s, 60 * self.stay.value())
            self._play(lambda: [duel.attack(attempt)], self._attacking)

    def forget(self) -> None:
        self.duel, self._pending = None, None

    def hideEvent(self, event: QHideEvent) -> None:
        self._settle()
        self.workspace.show_instead(None)
        super().hideEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        """The plan's shades would be untrue of the routine, and would give the plan's weak spots away."""
        self.workspace.show_instead(None, unshaded=True)
        super().showEvent(event)

    def _restart(self) -> None:
        self._drop()
        self.refresh()

    def _open(self, duel: Duel) -> None:
        self.duel, self._watched, contest = duel, 0, duel.contest
        self._offer_targets()
        self.target.setCurrentIndex(0)
        self._set_moment(contest.duration_s // 120 * 60)
        self._show_score()
        self.watch()

    def _offer_targets(self) -> None:
        """The most valuable first. A loss that grows with time has no one figure."""
        if not ((duel := self.duel) and (result := self.workspace.solver.result)):
            return
        names, listed = duel.contest.targets, result.assessment.listed()
        worth = {one.name if result.assessment.timeline else one.target: one.unguarded for one in listed}
        if duel.contest.stays or self.workspace.values_hidden:
            self.target.offer(dict(sorted(names.items(), key=lambda pair: pair[1])))
        else:
            ranked = sorted(names, key=lambda id: -worth[id])
            most = "up to " * bool(result.assessment.timeline)
            self.target.offer({id: f"{names[id]} ({most}{wording.number(worth[id])})" for id in ranked})

    def _play(self, work: Callable[[], list[Patrol]], shown: Callable[[Patrol], None]) -> None:
        def done(patrols: list[Patrol]) -> None:
            if self.isVisible():
                self.workspace.playback.play_day(patrols, self)
                self.workspace.playback.play(True)
                shown(patrols[0])

        self._settle()
        self.run(lambda _: work(), done)

    def _watching(self, patrol: Patrol) -> None:
        assert self.duel
        self._watched += 1
        seen = f"Day {self._watched} of {SIDES[self.duel.side]}."
        pick = "a target and a moment" if self.duel.contest.duration_s else "a target"
        self.say(f"{seen} {'' if self.duel.strikes else LEAD} Then pick {pick}, and attack.".replace("  ", " "))

    def _attacking(self, patrol: Patrol) -> None:
        self._pending = patrol.strike
        self.say("A fresh day, with your attack…")

    def _settle(self) -> None:
        """Counts the attack that is playing out."""
        if (strike := self._pending) and (duel := self.duel):
            self._pending, side = None, duel.side
            duel.strikes.append(strike)
            then = "Now the plan: each day is drawn anew. Watch a few." if duel.side > side else ""
            self._watched *= duel.side == side
            self.say(f"{strike.words()}. {duel.verdict() if duel.over else then}".strip(), "lead")
            self._show_score()

    def _show_score(self) -> None:
        duel = self.duel
        timed, stays = bool(duel and duel.contest.duration_s), bool(duel and duel.contest.stays)
        for part, shown in ((self._when, timed), (self.moment, timed), (self._long, stays), (self.stay, stays)):
            part.setVisible(shown)
        for control in (self._watch, self._again, self.target):
            control.setEnabled(duel is not None)
        self.go.setEnabled(duel is not None and not duel.over)
        self.scores.setText("\n".join(map(duel.score, range(len(SIDES)))) if duel else "")
        strikes = list(duel.strikes) if duel else []
        self.table.fill(
            ("Against", "Your attacks"),
            len(strikes),
            lambda row: (("routine", "plan")[row // ATTACKS], strikes[row].words()),
            1,
        )
        self.table.scrollToBottom()

    def _follow_clock(self) -> None:
        playback = self.workspace.playback
        if self._pending and playback.time_s >= self._pending.end_s:
            self._settle()
        elif self.isVisible() and not playback.playing and playback.patrol and not playback.patrol.strike:
            self._set_moment(playback.time_s)

    def _set_moment(self, time_s: float) -> None:
        if self.duel:
            with QSignalBlocker(self.moment):
                self.moment.setTime(QTime(0, 0).addSecs(round(self.duel.contest.start_clock_s + time_s) % DAY_S))

    def _point_out(self) -> None:
        site, key = self.document.scenario, self.target.currentData()
        ferries = refs("ferries", (one.id for one in site.ferries if key in (one.vessel, one.label)))
        self.document.select(ferries or refs("targets", [key]))

    def _follow_selection(self) -> None:
        item = self.document.scenario.find(self.document.one) if self.document.one and self.isVisible() else None
        keys = [item.vessel, item.label] if isinstance(item, Ferry) else [item.id] if item else []
        if rows := [row for key in keys if key and (row := self.target.findData(key)) >= 0]:
            self.target.setCurrentIndex(rows[0])
