"""Simulated attacks: thousands of drawn days, any of which can be replayed on the map."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QSlider

from planner import wording
from planner.analysis import simulating
from planner.analysis.doubt import Doubt, doubt
from planner.analysis.simulating import Simulation
from planner.patrols.patrol import Patrol
from ui import widgets
from ui.document.workspace import Workspace
from ui.jobs.runner import Job
from ui.panels.inputs import NumberBox
from ui.panels.player import Player
from ui.plots.losses import LossChart
from ui.study.page import StudyPage
from ui.study.rows import RowsTable

LEAD = "Play one attack on each of thousands of days drawn from the plan."
MOST_CARE = 50
SHOWN = ("All attacks", "Caught", "Succeeded")


class AttacksPage(StudyPage):
    title = "Attacks"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Simulate")
        self.found: Simulation | None = None
        self._rows = np.zeros(0, int)
        self._replaying: Job | None = None
        self.attacker, self.shown = QComboBox(), QComboBox()
        for row, (name, meaning) in enumerate(simulating.ATTACKERS.items()):
            self.attacker.addItem(f"{name.capitalize()} attacker", name)
            self.attacker.setItemData(row, f"He {meaning}.", Qt.ItemDataRole.ToolTipRole)
        self.shown.addItems(SHOWN)
        self.care = QSlider(Qt.Orientation.Horizontal)
        self.care.setRange(0, MOST_CARE)
        self.care.setValue(int(simulating.USUAL_CARE))
        self.care.setTracking(False)
        self._care = widgets.holder(widgets.row(widgets.label("careless"), self.care, widgets.label("careful")))
        self.memory = NumberBox(1, simulating.MOST_MEMORY, 1, "days seen", 0)
        self.days = NumberBox(1, simulating.MOST_DAYS, 1000, "days", 0)
        self.memory.setValue(simulating.USUAL_MEMORY)
        self.days.setValue(simulating.USUAL_DAYS)
        widgets.describe(
            self.attacker, "Attacker", " ".join(f"A {n} one {m}." for n, m in simulating.ATTACKERS.items())
        )
        widgets.describe(
            self.care, "His care", "On the left he picks blindly, and on the right nearly always his best."
        )
        widgets.describe(self.memory, "Days that he goes by")
        widgets.describe(self.days, "Days to simulate")
        widgets.describe(self.shown, "Attacks to list")
        self.chart, self.table = LossChart(workspace), RowsTable("Attacks", "Click one to replay it on the map.")
        body = widgets.row(self.chart, self.table)
        body.setStretch(0, 1)
        body.setStretch(1, 1)
        foot = widgets.row(Player(workspace, sampling=False), self.shown)
        foot.setStretch(0, 1)
        self.lay_out((self.attacker, self._care, self.memory, self.days), body, foot)
        self.attacker.currentIndexChanged.connect(self._ask_again)
        self.care.valueChanged.connect(self._ask_again)
        self.shown.currentIndexChanged.connect(self._list)
        self.table.chosen.connect(self._replay)
        self._strategy: object = None
        self.forget()

    def refresh(self) -> None:
        result = self.workspace.solver.result
        if self.basis and (not result or result.plan.strategy is not self._strategy):
            self._drop()
        self.go.setEnabled(not self.no_contest)
        self._care.setVisible(self.attacker.currentData() == "noisy")
        self.memory.setVisible(self.attacker.currentData() == "learning")
        if not self.basis:
            self.say(self.no_contest or LEAD, "muted")

    def start(self) -> None:
        site, result = self.document.scenario, self.workspace.solver.result
        if not result:
            return
        asked = self.attacker.currentData(), int(self.days.value()), float(self.care.value()), int(self.memory.value())

        def work(job: Job) -> tuple[Simulation, Doubt]:
            def stopped(share: float) -> bool:
                job.tell("Simulating", share)
                return job.stopped()

            return simulating.attack(site, result, *asked, None, stopped), doubt(site, result)

        def done(found: tuple[Simulation, Doubt]) -> None:
            self.found = found[0]
            self.chart.show_losses(self.found, simulating.planned_loss(result))
            self.say(f"{self.found.words()} {found[1].words()}")
            self._list()

        self.forget()
        self.hold_for(result.plan.mission)
        self._strategy = result.plan.strategy
        self.run(work, done)

    def forget(self) -> None:
        self.found = None
        self.chart.show_losses(None, 0)
        self.table.empty()

    def _ask_again(self) -> None:
        self.refresh()
        if self.basis:
            self._drop()
            self.begin()

    def _list(self) -> None:
        if not (found := self.found):
            return
        loss, caught, succeeded = found.outcomes.loss, found.outcomes.caught, found.outcomes.succeeded
        self._rows = rows = np.flatnonzero((np.ones_like(caught), caught, succeeded)[self.shown.currentIndex()])

        def cells(row: int) -> tuple[str, ...]:
            day, choice = rows[row], found.contest.choices[found.chosen[rows[row]]]
            outcome = "caught" if caught[day] else "succeeded" if succeeded[day] else "no gain"
            return f"{day + 1:,}", f"{choice.name} {choice.moment}".strip(), outcome, wording.number(loss[day])

        self.table.fill(("Day", "Click to replay", "", "Loss"), len(rows), cells, wide=1)

    def _replay(self, row: int) -> None:
        def show(patrol: Patrol) -> None:
            if found is self.found and self.isVisible():
                self.workspace.playback.play_day([patrol], self)

        if found := self.found:
            attack, jobs = int(self._rows[row]), self.workspace.jobs
            jobs.abandon(self._replaying)
            self._replaying = jobs.start(None, lambda _: found.replay(attack), show)
