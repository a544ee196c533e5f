"""Methods side by side, or a mission beside a what-if of it."""

from collections.abc import Sequence

from planner import wording
from planner.analysis.comparing import Comparison, side_by_side, with_copy
from planner.analysis.trials import Trial
from planner.plans.verdict import figure
from planner.scenario import edits
from ui import widgets
from ui.document.workspace import Workspace
from ui.panels.choices import ChoiceBox
from ui.plots.trials import BarsChart, trial_bar
from ui.study.page import StudyPage, limit_box
from ui.study.rows import ChangesTable, tally

LEAD = "Compare the methods, or press What if to try a change on a copy of this mission."
TIED = "Two plans that are equally good can differ like that."
COPIED = "This is a copy. Change it on the right, such as its closed streets or its numbers, and press Compare."


class ComparePage(StudyPage):
    title = "Compare"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Compare")
        self.found = Comparison("", ())
        self._picked: int | None = None
        self.against, self.limit = ChoiceBox("Compare with", "Its own methods, or another mission."), limit_box()
        self._copy = widgets.button("What if…", self.what_if, tip="Copies the mission, for you to change and compare.")
        self._use = widgets.button(
            "Use its plan", self._adopt, tip="Keeps the chosen method's plan in place of the mission's."
        )
        self.chart, self.table = BarsChart(workspace, "Side by side"), ChangesTable(workspace)
        self.method = ChoiceBox("Method to look at", letters=10)
        self._choice = widgets.holder(widgets.row(self.method, self._use))
        right = widgets.column(self._choice, self.table)
        right.setStretch(1, 1)
        body = widgets.row(self.chart, right)
        body.setStretch(0, 1)
        body.setStretch(1, 1)
        self.lay_out((self.against, self.limit, self._copy), body)
        self.chart.picked.connect(self._look_at)
        self.method.activated.connect(self._look_at)
        self.forget()

    @property
    def _second(self) -> int:
        """The trial that is set beside the first: the one picked, or else the next that has a plan."""
        solved = (index for index, trial in enumerate(self.found.trials) if index and trial.result)
        return next(solved, 1) if self._picked is None else self._picked

    def refresh(self) -> None:
        mission, brief = self.document.mission, self.brief
        others = {one.id: f"With {one.label}" for one in self.document.scenario.missions if one is not mission}
        self.against.offer({"": "Its methods"} | others)
        self._copy.setEnabled(mission is not None)
        self.go.setEnabled(brief is not None)

    def what_if(self) -> None:
        if mission := self.document.mission:
            site, copy = with_copy(self.document.scenario, mission)
            self.document.edit("Copy mission", site)
            self.document.choose_mission(copy.id)
            self.refresh()
            self.against.setCurrentIndex(self.against.findData(mission.id))
            self.say(COPIED)

    def start(self) -> None:
        site, mission = self.document.scenario, self.document.mission_id or ""
        against = self.against.currentData() or None
        bench, self._picked = self.bench(self.limit.currentData()), None
        self.found = Comparison("mission" if against else "method", ())
        self.hold_for(*filter(None, [mission, against]))
        self._show(())
        self.run(lambda job: side_by_side(site, mission, None, against, bench(job)), self._done)

    def progressed(self, news: object) -> None:
        if isinstance(news, tuple) and len(news) != len(self.found.trials):
            self._show(news)

    def forget(self) -> None:
        self.found = Comparison("", ())
        self._show(())

    def _done(self, found: Comparison) -> None:
        self._show(found.trials)
        site = self.document.scenario
        for trial in found.trials if found.what == "mission" else ():
            site = edits.keep_plan(site, trial.plan) if trial.plan and trial.seconds else site
        self.document.edit("Solve for the comparison", site)

    def _look_at(self, index: int) -> None:
        if self.found.what == "method":
            self._picked = index
            self._show(self.found.trials)

    def _adopt(self) -> None:
        if plan := self.found.trials[self._second].plan:
            self.document.edit(f"Use the plan of {plan.method}", edits.keep_plan(self.document.scenario, plan))

    def _show(self, trials: Sequence[Trial]) -> None:
        self.found = found = Comparison(self.found.what, trials)
        measure = next((trial.result.assessment.measure.label for trial in trials if trial.result), "")
        self.chart.show_bars([trial_bar(trial) for trial in trials], measure, found.rows())
        methods, changes = found.what == "method" and len(trials) > self._second, found.changes(0, self._second)
        self._choice.setVisible(methods)
        self.method.offer({trial.label: trial.label for trial in trials})
        self.method.setCurrentIndex(self._second)
        self._use.setEnabled(methods and trials[self._second].plan is not None)
        group = next((trial.result.assessment.group for trial in trials if trial.result), "")
        self.table.show_changes(changes, group, *((trials[0].label, "This") if methods else ("Before", "After")))
        if self.job:
            return
        shown = [trials[index] for index in dict.fromkeys((0, self._second)) if index < len(trials)]
        figures = [f"{one.label}: {figure(one.result)}." for one in shown if one.result]
        failed = [one for one in shown if one.error] or [one for one in trials if one.error]
        alike = [one.label for one in failed if one.error == failed[0].error]
        failures = [f"{wording.some(alike)} failed: {widgets.sentence(failed[0].error or '')}"] if failed else []
        tied = len({figure(one.result) for one in shown if one.result}) == 1
        moved = [tally(changes) + f" {TIED}" * tied] if changes and self._second else []
        words = [*figures, *moved, *failures]
        self.say(" ".join(words) or LEAD, "" if words else "muted")
