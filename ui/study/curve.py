"""How many do I need? The curve fills in as it is solved, and a click adopts a point."""

from collections.abc import Sequence

import numpy as np

from planner import wording
from planner.analysis import curves
from planner.analysis.trials import Trial
from planner.errors import InputError
from planner.missions.settings import Ask
from planner.plans.verdict import figure
from planner.scenario import edits
from ui import widgets
from ui.document.workspace import Workspace
from ui.panels.choices import ChoiceBox
from ui.panels.fields import NUMBERS
from ui.panels.inputs import NumberBox
from ui.plots.trials import CurveChart, trial_bar
from ui.study.page import StudyPage, limit_box
from ui.study.rows import RowsTable

STEPS = 6
LEAD = "See what more units, longer shifts or more speed would buy."
ADOPT = "Click a point to adopt it."


class CurvePage(StudyPage):
    title = "How many?"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Draw the curve")
        self.curve, self._asks = curves.Curve("", ()), dict[str, Ask]()
        self.vary, self.limit = ChoiceBox("What to vary", letters=6), limit_box()
        self.low, self.high = NumberBox(0.01, 9999, decimals=2), NumberBox(0.01, 9999, decimals=2)
        widgets.describe(self.low, "From")
        widgets.describe(self.high, "Up to")
        self.chart, self.table = CurveChart(workspace), RowsTable("Points of the curve", ADOPT)
        body = widgets.row(self.chart, self.table)
        body.setStretch(0, 5)
        body.setStretch(1, 4)
        self.lay_out((self.vary, self.low, widgets.label("to"), self.high, self.limit), body)
        self._suggested: object = None
        self.vary.activated.connect(self.refresh)
        for signal in (self.chart.picked, self.table.chosen):
            signal.connect(self._adopt)
        self.forget()

    def refresh(self) -> None:
        brief = self.brief
        self._asks = curves.knobs(brief) if brief else {}
        self.vary.offer({name: ask.label for name, ask in self._asks.items()})
        self.go.setEnabled(brief is not None and not self.workspace.reviewer.review.error(brief.mission.id))
        if not brief:
            return
        setting = self.vary.currentData()
        source = brief.mission.id, setting, curves.present(brief, setting)
        # The range of a curve that is on show stays, also when one of its points is adopted.
        if source != self._suggested and setting != self.curve.setting:
            self._suggested, values = source, curves.usual_values(brief, setting)
            (_, _, _, unit, decimals), factor = _shown(self._asks[setting])
            for box, value in ((self.low, values[0]), (self.high, values[-1])):
                box.unit = unit
                box.setSuffix(f" {unit}" * bool(unit))
                box.setDecimals(decimals)
                box.setMinimum(10.0**-decimals)
                box.setValue(value / factor)
        if self.basis and not self.job:
            self._show(self.curve.trials)

    def start(self) -> None:
        if not (brief := self.brief):
            return
        setting, low, high, seconds = (
            self.vary.currentData(),
            self.low.value(),
            self.high.value(),
            self.limit.currentData(),
        )
        if low > high:
            raise InputError("the curve must start at the lower number")
        ask = self._asks[setting]
        shown = np.arange(low, high + 1) if ask.input == "count" else np.linspace(low, high, STEPS).round(1)
        values = (np.maximum(shown, low) * _shown(ask)[1]).tolist()
        self.hold_for(brief.mission.id)
        self.curve = curves.Curve(setting, ())
        self.chart.span = low, high
        self._show(())
        bench = self.bench(seconds)
        self.run(
            lambda job: curves.trace(brief, setting, values, bench(job)),
            lambda found: self._show(found.trials),
        )

    def progressed(self, news: object) -> None:
        if isinstance(news, tuple) and len(news) != len(self.curve.trials):
            self._show(news)

    def forget(self) -> None:
        self.curve = curves.Curve("", ())
        self.chart.show_curve(self.curve, "", 1, None)
        self.table.empty()
        self.say(LEAD, "muted")

    def _show(self, trials: Sequence[Trial]) -> None:
        brief, setting = self.brief, self.curve.setting
        if not brief:
            return
        self.curve, ask, now = (
            curves.Curve(setting, trials),
            brief.settings.asks()[setting],
            curves.present(brief, setting),
        )
        self.basis[brief.mission.id] |= {trial.plan.fingerprint for trial in trials if trial.plan}
        (_, _, _, unit, _), factor = _shown(ask)
        self.chart.show_curve(self.curve, ask.label + f", {unit}" * bool(unit), factor, now)
        measure = next((trial.result.assessment.measure.label for trial in trials if trial.result), "")
        self.table.fill((ask.label, measure.split(",")[0], "Limit"), len(trials), lambda row: _cells(trials[row]))
        if not self.job:
            self.say(f"{_next_step(trials, now)} {ADOPT}".strip() if trials else LEAD)

    def _adopt(self, index: int) -> None:
        trial, mission = self.curve.trials[index], self.document.mission
        if not (trial.plan and trial.value and mission):
            self.say(f"{trial.label}: {trial.error}", "warning")
            return
        site = curves.varied(self.document.scenario, mission.id, self.curve.setting, trial.value)
        self.document.edit(f"Adopt {trial.label}", edits.keep_plan(site, trial.plan))


def _shown(ask: Ask) -> tuple[tuple[float, float, float, str, int], int]:
    return NUMBERS.get(ask.input) or NUMBERS["speed"]


def _cells(trial: Trial) -> tuple[str, str, str]:
    if not (result := trial.result):
        return trial.label, "failed", ""
    bar = trial_bar(trial)
    limit = "optimal" if result.optimal else "none" if bar.bound is None else wording.number(bar.bound)
    return trial.label, wording.number(bar.value), limit


def _next_step(trials: Sequence[Trial], now: float | None) -> str:
    solved = [(trial, trial.result) for trial in trials if trial.result]
    at = next((index for index, (trial, _) in enumerate(solved[:-1]) if trial.value == now), None)
    failed = [f"{trial.label} failed: {trial.error}." for trial in trials if trial.error][:1]
    if at is None:
        return " ".join(failed)
    (here, before), (there, after) = solved[at : at + 2]
    return " ".join([f"With {here.label}, as now, {figure(before)}. With {there.label}, {figure(after)}.", *failed])
