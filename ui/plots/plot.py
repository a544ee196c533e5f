"""The frame that every plot shares: a title, a key, themed axes, and a word on what to do while it is empty."""

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QFont, QGuiApplication, QIcon, QPen, QPixmap
from PySide6.QtWidgets import QComboBox, QLabel, QSizePolicy, QStackedWidget, QWidget

from planner.exporters.rows import Row
from planner.plans.scoring import Result
from ui import widgets
from ui.document.workspace import Workspace
from ui.map.drawing import font
from ui.theme import Theme


def line_pen(colour: QColor, width: float = 1, dashed: bool = False) -> QPen:
    """A plot's pens count the screen's own pixels, which would halve their lines on a dense one."""
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    pen: QPen = pg.mkPen(colour, width=width * QGuiApplication.primaryScreen().devicePixelRatio(), style=style)
    return pen


class Chart(QWidget):
    menu_wanted = Signal(QPoint)

    def __init__(
        self,
        workspace: Workspace,
        title: str,
        empty: str,
        key: tuple[str, ...],
        offer: QWidget | None = None,
        chooser: QWidget | None = None,
        titled: bool = True,
    ) -> None:
        """`offer` is a control that fills the plot, and is shown while it is empty. `chooser` ends the title."""
        super().__init__()
        self.workspace, self._title, self._chooser = workspace, title, chooser
        self.chart = pg.PlotWidget(enableMenu=False)
        self.chart.setMouseEnabled(x=False, y=False)
        self.chart.hideButtons()
        self.chart.getPlotItem().layout.setContentsMargins(0, 7, 4, 0)
        self.chart.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.chart.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        widgets.describe(self.chart, title)
        self._swatches = [QLabel() for _ in key]
        self.key = [widgets.label(text, "muted") for text in key]
        legend = [part for pair in zip(self._swatches, self.key, strict=True) for part in pair]
        hint = widgets.label(empty, "muted", wrap=True)
        hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._pages = QStackedWidget()
        self._pages.addWidget(widgets.holder(widgets.column(None, hint, *[offer] if offer else (), None)))
        drawn = widgets.column(widgets.row(*legend, None), self.chart)
        drawn.setStretch(1, 1)
        drawn.setSpacing(0)
        self._pages.addWidget(widgets.holder(drawn))
        head = widgets.row(*[widgets.label(title, "lead")] * titled, *[chooser] if chooser else ())
        head.setStretch(1, 1)
        layout = widgets.column(head, self._pages)
        layout.setSpacing(2)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.setMinimumHeight(150 if titled else 90)
        # Or the plots' titles would set the window's least width.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.chart.viewport().installEventFilter(self)
        workspace.look.changed.connect(self.restyle)
        workspace.presenting_changed.connect(self.restyle)

    @property
    def title(self) -> str:
        return f"{self._title} {self._chooser.currentText()}" if isinstance(self._chooser, QComboBox) else self._title

    @property
    def filled(self) -> bool:
        return bool(self._pages.currentIndex())

    @property
    def type_font(self) -> QFont:
        return font(15 if self.workspace.presenting else 11)

    def set_filled(self, filled: bool) -> None:
        self._pages.setCurrentIndex(filled)

    def show_key(self, shown: bool) -> None:
        for part in (*self._swatches, *self.key):
            part.setVisible(shown)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if wanted := isinstance(event, QContextMenuEvent):
            self.menu_wanted.emit(event.globalPos())
        return wanted

    def restyle(self) -> None:
        theme = self.workspace.look.theme
        self.chart.setBackground(theme.window)
        for side in ("left", "bottom"):
            axis = self.chart.getAxis(side)
            axis.setPen(line_pen(theme.line))
            axis.setTextPen(theme.muted)
            axis.setTickFont(self.type_font)
            axis.label.setFont(self.type_font)
            axis.setStyle(maxTextLevel=1 if side == "left" else 0, maxTickLevel=1)
            axis.enableAutoSIPrefix(False)
        bottom = self.chart.getAxis("bottom")
        bottom.setHeight((1.6 + 1.3 * bottom.label.isVisible()) * self.type_font.pixelSize())
        for item in self.chart.getViewBox().allChildren():
            if isinstance(item, pg.TextItem):
                item.setFont(self.type_font)
        for swatch, colour in zip(self._swatches, self.key_colours(theme), strict=True):
            square = QPixmap(10, 10)
            square.fill(colour)
            swatch.setPixmap(QIcon(square).pixmap(10))
        self.redraw()

    def redraw(self) -> None:
        raise NotImplementedError

    def key_colours(self, theme: Theme) -> tuple[QColor, ...]:
        raise NotImplementedError

    def numbers(self) -> list[Row]:
        raise NotImplementedError


class Plot(Chart):
    """A chart of the plan that the window shows."""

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
        """Each plot lags by its own time: repainting them all in one frame would be a visible stall."""
        super().__init__(workspace, title, empty, key, offer, chooser)
        self._shown: Result | None = None
        self.due = QTimer(self, singleShot=True, interval=lag_ms)
        self.due.timeout.connect(self._follow)
        workspace.solver.changed.connect(lambda: self.due.isActive() or self.due.start())

    def redraw(self) -> None:
        self.set_filled(self._shown is not None and self.has_data(self._shown))
        if self._shown and self.filled:
            self.draw(self._shown, self.workspace.look.theme)

    def numbers(self) -> list[Row]:
        return self.rows(self._shown) if self._shown else []

    def rows(self, result: Result) -> list[Row]:
        raise NotImplementedError

    def has_data(self, result: Result) -> bool:
        return True

    def draw(self, result: Result, theme: Theme) -> None:
        raise NotImplementedError

    def _follow(self) -> None:
        if (result := self.workspace.solver.result) is not self._shown:
            self._shown = result
            self.redraw()
