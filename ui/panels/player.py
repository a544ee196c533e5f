"""The player's controls: play, scrub, speed, the sensor to fire, and draw another."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QMouseEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QSlider, QStyle, QWidget

from planner import wording
from ui import widgets
from ui.document.playback import SPEEDS
from ui.document.workspace import Workspace

ANY_SENSOR = "Any sensor"


class _Scrubber(QSlider):
    """A click on the groove goes to that moment, as in any media player."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        handle = self.style().pixelMetric(QStyle.PixelMetric.PM_SliderLength)
        along = round(event.position().x() - handle / 2)
        self.setValue(QStyle.sliderValueFromPosition(0, self.maximum(), along, self.width() - handle))
        super().mousePressEvent(event)


class Player(QWidget):
    def __init__(self, workspace: Workspace, sampling: bool = True) -> None:
        super().__init__()
        self._sampling = sampling
        self._look, self._playback = workspace.look, workspace.playback
        playback, self._solver = self._playback, workspace.solver
        self.play = widgets.tool_button(
            "Play", lambda: playback.play(not playback.playing), "Play or pause", "Play or pause"
        )
        self.slider = _Scrubber(Qt.Orientation.Horizontal)
        self.slider.setSingleStep(10)
        self.slider.setPageStep(120)
        widgets.describe(self.slider, "Time of day", "Drag to go to a moment of the shift, or of the response.")
        self.clock = widgets.label("--:--")
        self.clock.setMinimumWidth(self.clock.fontMetrics().horizontalAdvance("+00:00 "))
        self.speed = QComboBox()
        for speed in SPEEDS:
            self.speed.addItem(f"×{speed}", speed)
        widgets.describe(self.speed, "Playing speed", "How many times faster than real life.")
        self.another = widgets.button(
            "Draw another", playback.draw_another, tip="What is played is drawn at random from the plan."
        )
        self.sensor, self._sensors = QComboBox(), dict[str, str]()
        self.sensor.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.sensor.setMinimumContentsLength(12)
        widgets.describe(self.sensor, "Sensor to fire", "Choose a sensor, or click one on the map, to fire it.")
        self.sensor.activated.connect(lambda: playback.fire(self.sensor.currentData()))
        layout = widgets.row(self.play, self.slider, self.clock, self.speed, self.sensor, self.another)
        layout.setStretchFactor(self.slider, 1)
        self.setLayout(layout)
        self.slider.valueChanged.connect(playback.seek)
        self.speed.currentIndexChanged.connect(lambda: setattr(playback, "speed", self.speed.currentData()))
        for signal in (playback.drawn, playback.toggled, self._look.changed):
            signal.connect(self._refresh)
        playback.moved.connect(self._follow)
        self._refresh()

    def _refresh(self) -> None:
        playback, patrol = self._playback, self._playback.patrol
        self.speed.setCurrentIndex(SPEEDS.index(playback.speed))
        if playback.sensors != self._sensors:
            self._sensors = playback.sensors
            self.sensor.clear()
            for id, name in [(None, ANY_SENSOR), *playback.sensors.items()]:
                self.sensor.addItem(name, id)
        self.sensor.setCurrentIndex(max(0, self.sensor.findData(playback.sensor)))
        self.sensor.setVisible(bool(playback.sensors))
        result = self._solver.result
        self.another.setVisible(self._sampling and not (result and result.assessment.workload))
        self.setEnabled(patrol is not None)
        self.play.setIcon(self._look.icon("pause" if self._playback.playing else "play"))
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(min(int(patrol.end_s) + 1, 2**31 - 1) if patrol else 1)
        self._follow()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _follow(self) -> None:
        playback = self._playback
        if not self.isVisible():
            return
        if not self.slider.isSliderDown():
            with QSignalBlocker(self.slider):
                self.slider.setValue(min(round(playback.time_s), self.slider.maximum()))
        elif playback.time_s != min(self.slider.value(), playback.patrol.end_s if playback.patrol else 0):
            # The hand on the slider holds the clock.
            playback.seek(self.slider.value())
        minutes = int(playback.patrol.start_clock_s + playback.time_s) // 60 if playback.patrol else None
        if playback.patrol and playback.patrol.alarm:
            self.clock.setText(f"+{wording.stopwatch(int(playback.time_s))}")
        else:
            self.clock.setText("--:--" if minutes is None else f"{minutes // 60 % 24:02}:{minutes % 60:02}")
