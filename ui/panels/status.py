"""The status bar: what the next click does, and the job under way."""

from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar

from ui import widgets
from ui.jobs.runner import Job, Jobs


class StatusBar(QStatusBar):
    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._jobs = jobs
        self.hint, self._stage = widgets.label(role="muted"), widgets.label()
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.hint.setIndent(widgets.GAP)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setMaximumWidth(140)
        widgets.describe(self._bar, "Progress")
        cancel = widgets.tool_button("Cancel", self._cancel, "Cancel the job")
        self._job = widgets.holder(widgets.row(self._stage, self._bar, cancel))
        self.addWidget(self.hint, 1)
        self.addPermanentWidget(self._job)
        self.setMinimumHeight(self._job.sizeHint().height() + 5)
        self.setSizeGripEnabled(False)
        jobs.changed.connect(self._refresh)
        self._refresh()

    def _shown(self) -> Job | None:
        return next((job for job in reversed(self._jobs.running) if job.title and not job.abandoned), None)

    def _refresh(self) -> None:
        job = self._shown()
        self._job.setVisible(job is not None)
        if job:
            self._stage.setText(f"{job.stage}…")
            widgets.show_share(self._bar, job.share)

    def _cancel(self) -> None:
        if job := self._shown():
            job.stop()
