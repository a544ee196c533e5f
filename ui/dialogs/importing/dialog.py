"""Tries the import again after each choice, and keeps the result only when Import is pressed."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QPlainTextEdit, QProgressBar, QScrollArea, QWidget

from planner.errors import Ambiguous, InputError
from planner.importers.contents import Contents, describe
from planner.importers.ferries import import_ferries
from planner.importers.sensors import import_sensors
from planner.importers.site import import_site
from planner.importers.streets import import_streets
from planner.importers.summary import Imported, Summary
from planner.importers.targets import import_targets
from planner.missions.registry import KINDS
from planner.scenario import journal
from planner.scenario.model import Scenario
from ui import faults, widgets
from ui.dialogs.importing.form import ImportForm
from ui.dialogs.importing.preview import Preview
from ui.document import gestures
from ui.document.workspace import Workspace
from ui.jobs.runner import Job
from ui.map.drawing import font
from ui.map.scene import Scene, prepare
from ui.panels.inputs import take_numbers
from ui.panels.notice import error_words
from ui.tabbing import Dialog
from ui.theme import Theme

T = TypeVar("T")
Then = Callable[[], object]

READERS: dict[str, Callable[..., Imported]] = {
    "streets": import_streets,
    "targets": import_targets,
    "sensors": import_sensors,
    "ferries": import_ferries,
    "site": lambda path, into, progress: import_site(path, progress=progress),
}
SIZE, FORM_PX, PAUSE_MS = (1060, 640), 370, 200
MOST_LISTED, MOST_SHOWN = 5000, 8


class Trial(NamedTuple):
    role: str
    into: Scenario | None
    """None for a new site."""
    options: dict[str, Any]

    def same_as(self, other: "Trial | None") -> bool:
        return (
            other is not None and self.into is other.into and (self.role, self.options) == (other.role, other.options)
        )


class ImportDialog(Dialog):
    def __init__(
        self, parent: QWidget, workspace: Workspace, path: Path, ask_to_leave: Callable[[Then], object]
    ) -> None:
        super().__init__(parent)
        self._workspace, self._path, self._ask_to_leave = workspace, path, ask_to_leave
        self._job: Job | None = None
        self._tried: Trial | None = None
        self._result: tuple[Scenario, Summary] | None = None
        self._described = self._wanted = False
        site = workspace.document.scenario
        self.form = ImportForm(has_site=bool(site.nodes or site.lanes or site.sensors or site.backdrop.picture))
        self.preview = Preview(workspace.look.theme)
        self.lead, self.message = widgets.label(path.name, "lead", wrap=True), widgets.label(wrap=True)
        self.question = widgets.label(wrap=True)
        self.question.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.question.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.question.setFont(font(15))
        self.preview.setLayout(widgets.column(self.question, margin=40))
        self.report = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        widgets.describe(self.report, "What was read and left out")
        self._bar = QProgressBar(textVisible=False)
        widgets.describe(self._bar, "Progress")
        go = widgets.button("Import", self.start, "primary")
        go.setDefault(True)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setFixedWidth(FORM_PX)
        scroll.setWidget(self.form)
        right = widgets.column(self.preview, self.report)
        right.setStretch(0, 1)
        self.report.setFixedHeight(8 * self.fontMetrics().lineSpacing())
        body, foot = (
            widgets.row(scroll, right),
            widgets.row(self.message, self._bar, widgets.button("Cancel", self.reject), go),
        )
        body.setSpacing(widgets.MARGIN)
        foot.setStretch(0, 1)
        self._bar.setFixedWidth(140)
        layout = widgets.column(self.lead, body, foot, margin=14)
        layout.setSpacing(widgets.MARGIN)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.setWindowTitle("Import")
        self.resize(*SIZE)
        self._pause = QTimer(self, interval=PAUSE_MS, singleShot=True)
        self._pause.timeout.connect(self._try)
        self.form.changed.connect(self._changed)
        self.form.reread.connect(self._describe)
        self.preview.boxed.connect(self.form.set_box)
        workspace.document.changed.connect(self._pause.start)
        workspace.document.replaced.connect(self.reject)
        self.finished.connect(self._closed)
        self._describe()

    @property
    def busy(self) -> bool:
        return self._job is not None or self._pause.isActive()

    def start(self) -> None:
        # Moving the focus commits what is still being typed.
        self.report.setFocus()
        try:
            take_numbers(self)
        except InputError as error:
            self._say(str(error), "error")
            return
        self._wanted = True
        if self._described:
            self._try()
        elif self._job is None:
            self._describe()

    def _changed(self) -> None:
        self._wanted = self._wanted and not self._described
        self._pause.start()

    def _describe(self) -> None:
        read = partial(describe, self._path, layer=self.form.value("layer"), encoding=self.form.value("encoding"))
        self._described, self._tried = False, None
        self._run(lambda job: read(progress=job.progress), self._offer)

    def _offer(self, contents: Contents) -> None:
        self.lead.setText(f"{self._path.name} is {contents.format}.")
        self.form.offer(contents)
        self._described = True
        self._try()

    def _try(self) -> None:
        self._pause.stop()
        if not self._described:
            return
        try:
            trial = Trial(
                self.form.role, self._workspace.document.scenario if self.form.adding else None, self.form.options()
            )
        except InputError as error:
            self._workspace.jobs.abandon(self._job)
            self._tried = None
            self._fail(error)
            return
        if not trial.same_as(self._tried) or (self._wanted and not (self._result or self._job)):
            self._tried = trial
            self._run(partial(self._work, self._path, trial, self._workspace.look.theme), self._show)
        elif self._wanted and self._result:
            self._keep(trial, *self._result)

    @staticmethod
    def _work(path: Path, trial: Trial, theme: Theme, job: Job) -> tuple[Scenario, Summary]:
        into = trial.into or journal.NOTHING
        imported = READERS[trial.role](path, into, progress=job.progress, **trial.options)
        site = imported.scenario
        if trial.role == "streets" and not site.missions:
            # A newcomer should find a form to fill in, not a choice to make.
            site = gestures.with_new_mission(site, next(iter(KINDS)))[0]
        job.progress("Drawing the map", None)
        prepare(site, theme)
        journal.change_line(into, site)
        return site, imported.summary

    def _show(self, result: tuple[Scenario, Summary]) -> None:
        self._result = site, summary = result
        box = self._tried.options.get("bbox") if self._tried else None
        self.preview.show_scene(Scene.of(site, self._workspace.look.theme), box)
        self.report.setPlainText("\n".join(summary.lines(MOST_SHOWN)))
        self._say("This is a preview. Nothing has been changed yet.", "muted")
        if self._wanted:
            self._try()

    def _keep(self, trial: Trial, site: Scenario, summary: Summary) -> None:
        workspace, name = self._workspace, f"Import {self._path.name}"

        def keep() -> None:
            if trial.into is None:
                workspace.document.open(journal.NOTHING, None)
            workspace.document.edit(name, site, select=frozenset())
            workspace.brought.emit(trial.role)
            left_out = sum(map(len, summary.left_out.values()))
            short = " ".join([*summary.notes[:2], *[f"Left out {left_out:,}: see Details."] * bool(left_out)])
            workspace.say(short, "\n".join(summary.lines(MOST_LISTED)))

        self.accept()
        if trial.into is None:
            self._ask_to_leave(keep)
        else:
            keep()

    def _run(self, work: Callable[[Job], T], done: Callable[[T], object]) -> None:
        def finished(result: T) -> None:
            self._job = None
            self._bar.hide()
            done(result)

        self._workspace.jobs.abandon(self._job)
        self._job, self._result = self._workspace.jobs.start(None, work, finished, self._fail), None
        self._job.progressed.connect(self._progressed)
        self._bar.show()
        self.question.hide()
        self._progressed()

    def _progressed(self) -> None:
        if job := self._job:
            self._say(f"{job.stage or 'Reading'}…", "muted")
            widgets.show_share(self._bar, job.share)

    def _fail(self, error: Exception) -> None:
        self._job, self._result, self._wanted = None, None, False
        self._bar.hide()
        self.report.clear()
        self.preview.show_scene(None, None)
        self._say("Nothing has been changed.", "muted")
        if isinstance(error, Ambiguous):
            self._stop_at(widgets.sentence(error.question.removeprefix(f"{self._path}: ")), "warning")
            self.form.point_to(error)
            return
        self._stop_at(error_words(error).replace(str(self._path), self._path.name), "error")
        if faults.is_fault(error):
            self._workspace.complain(error)

    def _stop_at(self, text: str, role: str) -> None:
        self.question.setText(text)
        widgets.set_role(self.question, role)
        self.question.show()

    def _say(self, text: str, role: str) -> None:
        self.message.setText(text)
        widgets.set_role(self.message, role)

    def _closed(self) -> None:
        self._workspace.jobs.abandon(self._job)
        self._described = False
        self.preview.renderer.clear()
        self.deleteLater()
