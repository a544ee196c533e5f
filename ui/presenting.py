"""Full screen for a room: large type, keys for the player, values that can be hidden, and the scenario's tour."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence

from planner.analysis.tours import captioned
from planner.importers.clocks import DAY_S
from planner.plans.verdict import verdict
from planner.scenario.items import Ref
from planner.scenario.model import TourStep
from planner.scenario.values import clock_seconds
from ui import widgets
from ui.menus import PRESENT

if TYPE_CHECKING:
    from ui.window import Window

LARGE = 'QWidget { font-size: 13pt; } QLabel[role="caption"] { font-size: 18pt; }'
KEYS = "Space: play · ← →: step · D: draw again · R: run · H: hide values · Esc: leave"
TOUR_KEYS = "Page Down: next"
STEPS_A_PATROL = 60
HIDDEN = "The values are hidden. Where would you strike?"


class Presenting(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window, self._workspace, self._desk = window, window.workspace, window.desk
        self.step = 0
        self._state = window.windowState()
        self._due: TourStep | None = None
        """A step that waits for its mission's plan and patrol."""
        self.caption, self._keys, self.where = (
            widgets.label(role="caption", wrap=True),
            widgets.label(role="muted"),
            widgets.label(),
        )
        self._back = widgets.tool_button("<", lambda: self.turn(-1), "Step before")
        self._on = widgets.tool_button(">", lambda: self.turn(1), "Next step")
        leave = widgets.tool_button("Leave", self.leave, "Leave the presentation")
        self.bar = widgets.holder(
            widgets.column(
                self.caption,
                widgets.row(self._keys, None, self._back, self.where, self._on, leave),
                margin=widgets.MARGIN,
            )
        )
        self.bar.setStyleSheet(LARGE)
        self.bar.hide()
        playback = self._workspace.playback
        keys: dict[str, Callable[[], object]] = {
            "Space": lambda: playback.play(not playback.playing),
            "Right": lambda: self._step_time(1),
            "Left": lambda: self._step_time(-1),
            "D": self._draw_again,
            "H": lambda: self._workspace.present(True, not self._workspace.values_hidden),
            "R": self._run,
            "PgDown": lambda: self.turn(1),
            "PgUp": lambda: self.turn(-1),
            "Escape": self.leave,
            PRESENT: self.leave,
        }
        for number, name in enumerate(self._desk.study.pages, 1):
            keys[f"Ctrl+{number}"] = partial(self._desk.show_page, name)
        self._actions = [QAction(self, shortcut=QKeySequence(key), enabled=False) for key in keys]
        for action, run in zip(self._actions, keys.values(), strict=True):
            action.triggered.connect(lambda _=False, run=run: run())
        window.addActions(self._actions)
        workspace = self._workspace
        workspace.document.replaced.connect(self.leave)
        for signal in (workspace.solver.changed, workspace.layers_changed, playback.drawn):
            signal.connect(self._follow)

    @property
    def tour(self) -> tuple[TourStep, ...]:
        return self._workspace.document.scenario.tour

    def enter(self) -> None:
        self._state, self.step = self._window.windowState(), 0
        self._switch(True)
        self._window.showFullScreen()
        self._desk.canvas.use(None)
        self._desk.canvas.setFocus()
        self._go_to(0)

    def leave(self) -> None:
        if self._workspace.presenting:
            self._due = None
            self._workspace.playback.play_day([], self)
            self._switch(False)
            self._window.setWindowState(self._state & ~Qt.WindowState.WindowFullScreen)
            self._desk.canvas.use(None)

    def turn(self, by: int) -> None:
        if 0 <= self.step + by < len(self.tour):
            self._go_to(self.step + by)

    def _switch(self, on: bool) -> None:
        window = self._window
        for part in (window.menuBar(), window.commands.toolbar, window.status):
            part.setVisible(not on)
        self.bar.setVisible(on)
        window.notice.hide()
        self._desk.setStyleSheet(LARGE * on)
        self._workspace.present(on, False)
        for action in self._actions:
            action.setEnabled(on)

    def _go_to(self, index: int) -> None:
        self.step, workspace = index, self._workspace
        if not self.tour:
            self._desk.show_page(None)
            self._follow()
            return
        step, document = self.tour[index], workspace.document
        workspace.playback.play_day([], self)
        if step.mission and document.scenario.find(Ref("missions", step.mission)):
            document.choose_mission(step.mission)
        workspace.present(True, step.hide_values)
        workspace.show_coverage(step.coverage)
        self._desk.show_page(step.show if step.show in self._desk.study.pages else None)
        wanted = (Ref(group, step.select or "") for group in ("targets", "ferries", "sensors"))
        document.select([ref for ref in wanted if document.scenario.find(ref)][:1])
        self._desk.canvas.frame_site()
        self._due = step
        self._follow()

    def _follow(self) -> None:
        workspace, playback = self._workspace, self._workspace.playback
        if not workspace.presenting:
            return
        result, tour = workspace.solver.result, self.tour
        self.step = min(self.step, max(0, len(tour) - 1))
        plain = HIDDEN if workspace.values_hidden else verdict(result).outcome if result else "There is no plan yet."
        self.caption.setText(captioned(tour[self.step].text, result) if tour else plain)
        self._keys.setText(f"{TOUR_KEYS} · {KEYS}" if tour else KEYS)
        self.where.setText(f"{self.step + 1} of {len(tour)}")
        for part in (self._back, self.where, self._on):
            part.setVisible(bool(tour))
        self._back.setEnabled(self.step > 0)
        self._on.setEnabled(self.step + 1 < len(tour))
        if (step := self._due) and result and playback.patrol and not playback.drawing:
            self._due = None
            self._play(step)

    def _play(self, step: TourStep) -> None:
        playback, page = self._workspace.playback, self._desk.study.pages.get(step.show or "")
        if step.routine and playback.patrol:
            playback.play_day([playback.patrol], self)
        if step.select in playback.sensors:
            playback.fire(step.select)
        playback.play(step.pause_at is None)
        if step.pause_at and playback.patrol:
            playback.seek((clock_seconds(step.pause_at) - playback.patrol.start_clock_s) % DAY_S)
        if step.run and page and not page.basis:
            page.begin()

    def _step_time(self, by: int) -> None:
        playback = self._workspace.playback
        playback.play(False)
        start_s, end_s = playback.span
        playback.seek(playback.time_s + by * min(playback.speed, (end_s - start_s) / STEPS_A_PATROL))

    def _run(self) -> None:
        """The study's own button, which Space cannot press here."""
        if page := self._desk.study.pages.get(self._desk.study.shown or ""):
            page.begin()

    def _draw_again(self) -> None:
        if self._desk.study.shown == "game":
            self._desk.study.game.watch()
        else:
            self._workspace.playback.draw_another()
            self._workspace.playback.play(True)
