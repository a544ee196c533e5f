"""The player's controls: play, scrub, speed, and draw another day."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QComboBox, QSlider, QStyle, QWidget

from ui import widgets
from ui.document.workspace import Workspace

SPEEDS = (1, 10, 30, 60, 120, 300)


class _Scrubber(QSlider):
    """A click on the groove goes to that moment, as in any media player."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        handle = self.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength)
        along = round(event.position().x() - handle / 2)
        self.setValue(QStyle.sliderValueFromPosition(0, self.maximum(), along, self.width() - handle))
        super().mousePressEvent(event)


class Player(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._look, self._playback = workspace.look, workspace.playback
        playback = self._playback
        self.play = widgets.tool_button(
            "Play", lambda: playback.play(not playback.playing), "Play or pause", "Play or pause"
        )
        self.slider = _Scrubber(Qt.Orientation.Horizontal)
        self.slider.setSingleStep(10)
        self.slider.setPageStep(120)
        widgets.describe(self.slider, "Time of day", "Drag to go to a moment of the shift.")
        self.clock = widgets.label("--:--")
        self.clock.setMinimumWidth(self.clock.fontMetrics().horizontalAdvance("00:00 "))
        self.speed = QComboBox()
        for speed in SPEEDS:
            self.speed.addItem(f"×{speed}", speed)
        self.speed.setCurrentIndex(SPEEDS.index(round(playback.speed)))
        widgets.describe(self.speed, "Playing speed", "How many times faster than real life.")
        self.another = widgets.button(
            "Draw another", playback.draw_another, tip="Each day is drawn at random from the plan. See another."
        )
        layout = widgets.row(self.play, self.slider, self.clock, self.speed, self.another)
        layout.setStretchFactor(self.slider, 1)
        self.setLayout(layout)
        self.slider.valueChanged.connect(playback.seek)
        self.speed.currentIndexChanged.connect(lambda: setattr(playback, "speed", self.speed.currentData()))
        for signal in (playback.drawn, playback.toggled, self._look.changed):
            signal.connect(self._refresh)
        playback.moved.connect(self._follow)
        self._refresh()

    def _refresh(self) -> None:
        patrol = self._playback.patrol
        self.setEnabled(patrol is not None)
        self.play.setIcon(self._look.icon("pause" if self._playback.playing else "play"))
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(min(int(patrol.end_s) + 1, 2**31 - 1) if patrol else 1)
        self._follow()

    def _follow(self) -> None:
        playback = self._playback
        if not self.slider.isSliderDown():
            with QSignalBlocker(self.slider):
                self.slider.setValue(min(round(playback.time_s), self.slider.maximum()))
        elif playback.time_s != min(self.slider.value(), playback.patrol.end_s if playback.patrol else 0):
            # The hand on the slider holds the clock.
            playback.seek(self.slider.value())
        minutes = int(playback.patrol.start_clock_s + playback.time_s) // 60 if playback.patrol else None
        self.clock.setText("--:--" if minutes is None else f"{minutes // 60 % 24:02}:{minutes % 60:02}")
