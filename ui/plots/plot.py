"""The frame that every plot shares: a title, a key, themed axes, and a word on what to do while it is empty."""

import pyqtgraph as pg
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import QLabel, QSizePolicy, QStackedLayout, QWidget

from planner.plans.scoring import Result
from ui import widgets
from ui.document.workspace import Workspace
from ui.map.drawing import font
from ui.theme import Theme


class Plot(QWidget):
    def __init__(
        self,
        workspace: Workspace,
        title: str,
        empty: str,
        key: tuple[str, ...],
        lag_ms: int,
        offer: QWidget | None = None,
        chooser: QWidget | None = None,
    ) -> None:
        """Each plot lags by its own time: repainting them all in one frame would be a visible stall.

        `offer` is a control that fills the plot, and is shown while it is empty. `chooser` ends the title.
        """
        super().__init__()
        self.workspace = workspace
        self.chart = pg.PlotWidget(enableMenu=False)
        self.chart.setMouseEnabled(x=False, y=False)
        self.chart.hideButtons()
        self.chart.getPlotItem().layout.setContentsMargins(0, 7, 4, 0)
        self.chart.getAxis("bottom").setHeight(32)
        self.chart.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.chart.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        widgets.describe(self.chart, title)
        self._swatches = [QLabel() for _ in key]
        self.key = [widgets.label(text, "muted") for text in key]
        legend = [part for pair in zip(self._swatches, self.key, strict=True) for part in pair]
        hint = widgets.label(empty, "muted", wrap=True)
        hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._pages = QStackedLayout()
        self._pages.addWidget(widgets.holder(widgets.column(None, hint, *[offer] if offer else (), None)))
        drawn = widgets.column(widgets.row(*legend, None), self.chart)
        drawn.setStretch(1, 1)
        drawn.setSpacing(0)
        self._pages.addWidget(widgets.holder(drawn))
        head = widgets.row(widgets.label(title, "lead"), *[chooser] if chooser else ())
        head.setStretch(1, 1)
        layout = widgets.column(head, self._pages)
        layout.setSpacing(2)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.setMinimumHeight(150)
        # Or the plots' titles would set the window's least width.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._shown: Result | None = None
        self.due = QTimer(self, singleShot=True, interval=lag_ms)
        self.due.timeout.connect(self._follow)
        workspace.solver.changed.connect(lambda: self.due.isActive() or self.due.start())
        workspace.look.changed.connect(self.restyle)

    def restyle(self) -> None:
        theme = self.workspace.look.theme
        self.chart.setBackground(theme.window)
        for side in ("left", "bottom"):
            axis = self.chart.getAxis(side)
            axis.setPen(theme.line)
            axis.setTextPen(theme.muted)
            axis.setTickFont(font(11))
            axis.label.setFont(font(11))
            axis.setStyle(maxTextLevel=1 if side == "left" else 0, maxTickLevel=1)
            axis.enableAutoSIPrefix(False)
        for swatch, colour in zip(self._swatches, self.key_colours(theme), strict=True):
            square = QPixmap(10, 10)
            square.fill(colour)
            swatch.setPixmap(QIcon(square).pixmap(10))
        self.redraw()

    def redraw(self) -> None:
        self._pages.setCurrentIndex(filled := self._shown is not None and self.has_data(self._shown))
        if self._shown and filled:
            self.draw(self._shown, self.workspace.look.theme)

    def key_colours(self, theme: Theme) -> tuple[QColor, ...]:
        raise NotImplementedError

    def has_data(self, result: Result) -> bool:
        return True

    def draw(self, result: Result, theme: Theme) -> None:
        raise NotImplementedError

    def _follow(self) -> None:
        if (result := self.workspace.solver.result) is not self._shown:
            self._shown = result
            self.redraw()
