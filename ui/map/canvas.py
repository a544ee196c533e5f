"""The map widget: it shows the scene and the moving units, and passes the mouse to the tool in use."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QHideEvent, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QToolTip, QWidget

from planner.arrays import Floats
from planner.network.layout import Layout
from planner.scenario.items import Ref
from planner.scenario.memo import by_identity
from planner.scenario.problems import Problem
from ui import widgets
from ui.document.stations import Stationed
from ui.document.workspace import Workspace
from ui.map import hits
from ui.map.drawing import font, pen
from ui.map.layers import furniture
from ui.map.layers.highlight import Highlight
from ui.map.layers.streets import FEW_STREETS
from ui.map.layers.units import Units
from ui.map.options import OptionsBar
from ui.map.renderer import Renderer
from ui.map.scene import Scene
from ui.map.steering import Steering
from ui.map.tools.look import LookTool
from ui.map.tools.select import SelectTool
from ui.map.tools.tool import Tool
from ui.map.view import View
from ui.plots.words import target_tip

T = TypeVar("T", bound=Tool)

EMPTY = "Choose Street and click to draw.\nTo trace a plan, drop its picture here. A map file can be dropped too."
CLOSE_SCALE, SPOT_SCALE = 0.6, 4.0
FRAME_PX, FEW_TARGETS, SPOT_PX = 36, 5, 22

_posted = by_identity(lambda assessment: Stationed(assessment.posts))


class Canvas(QWidget):
    hinted = Signal(str)
    tool_changed = Signal()
    menu_wanted = Signal(QPoint)
    naming_wanted = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.view = View(0, 0, 1, self.width(), self.height())
        self.scene = Scene.of(workspace.document.scenario, workspace.look.theme)
        self.pointer: QPointF | None = None
        self.clicked: Floats | None = None
        """Where the selection was picked, in metres, if that was on the map."""
        self.overlay: Callable[[QPainter], None] | None = None
        self._tools: dict[type[Tool], Tool] = {}
        self.tool: Tool = self.tool_of(SelectTool)
        self.renderer, self.options = Renderer(self), OptionsBar(self)
        self._steering = Steering(self)
        self.units = Units(None, 0, self.view)
        self._highlight: Highlight | None = None
        self._spot: Floats | None = None
        self._framed: Floats | None = None
        self._corner = QPoint()
        self._is_new = True
        widgets.describe(self, "Map")
        self.setAccessibleDescription("Arrow keys pan, plus and minus zoom, and Enter clicks at the middle.")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setMinimumSize(320, 160)
        self.renderer.finished.connect(self.update)
        document = workspace.document
        document.replaced.connect(self._reset)
        for signal in (document.selected, document.changed):
            signal.connect(self._forget_marks)
        document.mission_chosen.connect(lambda: self.tool.follow_mission())
        for signal in (document.changed, workspace.solver.changed, workspace.playback.drawn, workspace.look.changed):
            signal.connect(self._refresh)
        for signal in (workspace.stations.changed, workspace.layers_changed):
            signal.connect(self._refresh)
        for signal in (document.selected, workspace.stations.changed, workspace.playback.drawn):
            signal.connect(self._hint_at_selection)
        workspace.playback.moved.connect(self._move_units)
        workspace.sought.connect(self.go_to)

    def tool_of(self, kind: type[T]) -> T:
        """One of each kind, so that its options last."""
        tool = self._tools.setdefault(kind, self._tools.get(kind) or kind(self))
        assert isinstance(tool, kind)
        return tool

    def use(self, tool: Tool | None) -> None:
        """None is the usual tool."""
        self.tool.cancel()
        self.tool = tool or self.tool_of(LookTool if self.workspace.presenting else SelectTool)
        self.setCursor(self.tool.cursor)
        self.options.fill(self.tool.options())
        self.tool_changed.emit()
        self.follow_tool()

    def follow_tool(self) -> None:
        self.hinted.emit(self.tool.hint)
        self.update()

    def hold_still(self) -> None:
        """The user is at work on this view, so a change of size must not frame the site anew."""
        self._framed = None

    def look_at(self, view: View) -> None:
        self.view, self._framed = view, None
        self._render()

    def fit(self) -> None:
        """Shows the whole site."""
        self._frame(self.scene.extent)

    def _frame(self, points: Floats) -> None:
        """Keeps these points in view while the widget's size changes, until the user moves the map."""
        self.view, self._framed = View.fitting(points, self.width(), self.height(), FRAME_PX), points
        self._render()

    def frame_site(self) -> None:
        """Around the targets, since a map's outer roads are often far from what matters."""
        points = self.scene.targets.points
        if len(points) < FEW_TARGETS or len(self.scene.ground.layout.edges) <= FEW_STREETS:
            self.fit()
        else:
            self._frame(points)

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        self.look_at(self.view.zoomed(factor, self.view.rect.center() if about is None else about))

    def go_to(self, sought: Ref | Problem) -> None:
        if isinstance(sought, Problem) and sought.at:
            self._spot = self.scene.ground.layout.plane.to_metres(sought.at)[0]
            self.look_at(replace(self.view, x=self._spot[0], y=self._spot[1], scale=max(SPOT_SCALE, self.view.scale)))
        elif (ref := sought.where if isinstance(sought, Problem) else sought) and len(points := self._points(ref)):
            fitting = View.fitting(points, self.width(), self.height(), 60)
            closest = SPOT_SCALE / 2 if isinstance(sought, Problem) and ref.group != "targets" else CLOSE_SCALE
            self.look_at(replace(fitting, scale=min(fitting.scale, max(closest, self.view.scale))))

    def reveal(self, ref: Ref) -> None:
        """Moves the map only if the item is out of sight."""
        if len(points := self._points(ref)):
            (west, south, east, north), low, high = self.view.bounds, points.min(axis=0), points.max(axis=0)
            if (high < (west, south)).any() or (low > (east, north)).any():
                self.look_at(replace(View.fitting(points, self.width(), self.height()), scale=self.view.scale))

    def paintEvent(self, event: QPaintEvent) -> None:
        scene, theme, view = self.scene, self.scene.ground.theme, self.view
        with QPainter(self) as painter:
            self.renderer.draw(painter, view)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if not (scene.ground.layout.nodes or len(scene.extent) or self.tool.busy):
                painter.setPen(theme.muted)
                painter.setFont(font(15))
                painter.drawText(view.rect, Qt.AlignmentFlag.AlignCenter, EMPTY)
            self._highlight = self._highlight or Highlight(scene, self.workspace.document)
            self._highlight.paint(painter, view, theme)
            if self._spot is not None:
                painter.setPen(pen(theme.warning, 2.5))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawEllipse(view.pixel(self._spot), SPOT_PX, SPOT_PX)
            self.units.paint(painter, theme, self.workspace.document.selection)
            if self.overlay:
                self.overlay(painter)
            self.tool.paint(painter)
            self._steering.paint(painter)
            for piece in furniture.pieces(scene, view):
                if event.region().intersects(piece.rect.toAlignedRect()):
                    piece.paint(painter)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The site stays where it is in the window, so that a notice does not move it from under the pointer."""
        before, self._corner = self._corner, self.mapTo(self.window(), QPoint())
        if self._framed is not None:
            self._frame(self._framed)
        else:
            grown = QPointF(self.width() - self.view.width, self.height() - self.view.height) / 2
            view = replace(self.view, width=self.width(), height=self.height())
            self.look_at(view.panned(QPointF(before - self._corner) - grown))

    def showEvent(self, event: QShowEvent) -> None:
        self._render()

    def hideEvent(self, event: QHideEvent) -> None:
        self.renderer.clear()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            target = self.scene.targets.under(self.view, QPointF(event.pos()))
            tips = (
                (target.label if self.scene.discreet else target_tip(target, self.scene.assessment))
                if target
                else None,
                self.scene.posts.tip(self.view, QPointF(event.pos())),
                self.scene.coverage.tip(self.view, QPointF(event.pos())) if self.scene.coverage else None,
                self.units.ferries.tip(QPointF(event.pos())),
            )
            QToolTip.showText(event.globalPos(), widgets.plain_tip("\n".join(filter(None, tips))), self)
            return True
        return super().event(event)

    def _reset(self) -> None:
        self.renderer.clear()
        self._is_new = True
        self.use(None)

    def _hint_at_selection(self) -> None:
        if isinstance(self.tool, SelectTool) and self.isVisible():
            self.hinted.emit(self.tool.hint)

    def _forget_marks(self) -> None:
        self._highlight = self._spot = self.clicked = None
        self.update()

    def _refresh(self) -> None:
        workspace, result = self.workspace, self.workspace.solver.result
        document, before = workspace.document, self.scene
        assessment = workspace.instead or (result.assessment if result and not workspace.unshaded else None)
        patrol = workspace.playback.patrol
        stationed = _posted(workspace.instead) if workspace.instead else workspace.stations.now
        scene = Scene.of(
            document.scenario,
            workspace.look.theme,
            document.mission,
            assessment,
            patrol,
            stationed,
            workspace.coverage_wanted,
            workspace.presenting,
            workspace.values_hidden,
        )
        if scene.looks_like(before) and not self._is_new:
            return
        self.scene = scene
        old, new = before.ground.layout, scene.ground.layout
        if old.plane != new.plane:
            self.renderer.clear()
            self.tool.cancel()
            self._keep_place(old, new)
        if self._is_new or not (old.nodes or len(before.extent) or self.view.sees(scene.extent).all()):
            self._is_new = False
            self.frame_site()
        else:
            self._render()

    def _keep_place(self, old: Layout, new: Layout) -> None:
        if old.plane.proj and new.plane.proj:
            x, y = new.plane.to_metres(old.plane.to_scenario([self.view.x, self.view.y]))[0].tolist()
            self.view, self._framed = replace(self.view, x=x, y=y), None

    def _render(self) -> None:
        if self.isVisible():
            self.renderer.want(self.scene, self.view, self.devicePixelRatioF())
        self.units = self.scene.units(self.workspace.playback.time_s, self.view)
        self.update()

    def _move_units(self) -> None:
        before, self.units = (
            self.units,
            self.scene.units(self.workspace.playback.time_s, self.view),
        )
        self.update(before.region + self.units.region + self.units.gauges.changed_since(before.gauges))

    def _points(self, ref: Ref) -> Floats:
        return hits.points_of(self.scene, self.workspace.document.scenario, ref)
