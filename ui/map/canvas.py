"""The map widget: it shows the scene and the moving units, and passes the mouse to the tool in use."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QHideEvent, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QToolTip, QWidget

from planner.arrays import Floats
from planner.network.layout import Layout
from planner.scenario.items import Ref
from ui import widgets
from ui.document.workspace import Workspace
from ui.map.drawing import font, pen, polyline
from ui.map.layers import furniture
from ui.map.layers.units import Units
from ui.map.renderer import Renderer
from ui.map.scene import Scene
from ui.map.steering import Steering
from ui.map.tools.select import SelectTool
from ui.map.tools.tool import Tool
from ui.map.view import View
from ui.plots.words import target_tip
from ui.theme import faded

EMPTY = "There are no streets yet.\nDrop an OpenStreetMap file here, or choose File ▸ Import."
CLOSE_SCALE = 0.6
FRAME_PX, FEW_TARGETS = 36, 5


class Canvas(QWidget):
    hinted = Signal(str)
    tool_changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.view = View(0, 0, 1, self.width(), self.height())
        self.scene = Scene.of(workspace.document.scenario, workspace.look.theme)
        self.tool: Tool = SelectTool(self)
        self.renderer = Renderer(self)
        self._steering = Steering(self)
        self._units = Units(None, 0, self.view)
        self._framed: Floats | None = None
        self._is_new = True
        widgets.describe(self, "Map")
        self.setAccessibleDescription("Arrow keys pan, plus and minus zoom, and Enter clicks at the middle.")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setMinimumSize(320, 220)
        self.renderer.finished.connect(self.update)
        document = workspace.document
        document.replaced.connect(self._reset)
        document.selected.connect(self.update)
        document.mission_chosen.connect(lambda: self.use(None))
        for signal in (document.changed, workspace.solver.changed, workspace.playback.drawn, workspace.look.changed):
            signal.connect(self._refresh)
        workspace.playback.moved.connect(self._move_units)
        workspace.sought.connect(self.go_to)

    def use(self, tool: Tool | None) -> None:
        """None is the usual tool."""
        self.tool = tool or SelectTool(self)
        self.setCursor(self.tool.cursor)
        self.hinted.emit(self.tool.hint)
        self.tool_changed.emit()
        self.update()

    def look_at(self, view: View) -> None:
        self.view, self._framed = view, None
        self._render()

    def fit(self) -> None:
        """Shows the whole site."""
        layout = self.scene.ground.layout
        self._frame(layout.points if layout.edges else layout.node_xy)

    def _frame(self, points: Floats) -> None:
        """Keeps these points in view while the widget's size changes, until the user moves the map."""
        self.view, self._framed = View.fitting(points, self.width(), self.height(), FRAME_PX), points
        self._render()

    def _frame_new_site(self) -> None:
        """Around the targets, since a map's outer roads are often far from what matters."""
        points = self.scene.targets.points
        if len(points) < FEW_TARGETS:
            self.fit()
        else:
            self._frame(points)

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        self.look_at(self.view.zoomed(factor, self.view.rect.center() if about is None else about))

    def go_to(self, ref: Ref, closer: bool = True) -> None:
        """Without `closer`, the map moves only if the item is out of sight."""
        if (points := self._points(ref)) is None:
            return
        fitting = View.fitting(points, self.width(), self.height(), 60)
        if closer:
            self.look_at(replace(fitting, scale=min(fitting.scale, max(CLOSE_SCALE, self.view.scale))))
        elif not self.view.rect.contains(self.view.pixel(points.mean(axis=0))):
            self.look_at(replace(fitting, scale=self.view.scale))

    def ring_target(self, painter: QPainter, id: str) -> None:
        targets = self.scene.targets
        if (index := targets.index.get(id)) is not None:
            radius = targets.radii(self.view)[index] + 4
            painter.setPen(pen(self.scene.ground.theme.accent, 2.5))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(self.view.pixel(targets.points[index]), radius, radius)

    def paintEvent(self, event: QPaintEvent) -> None:
        scene, theme, view = self.scene, self.scene.ground.theme, self.view
        with QPainter(self) as painter:
            self.renderer.draw(painter, view)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if not scene.ground.layout.nodes:
                painter.setPen(theme.muted)
                painter.setFont(font(15))
                painter.drawText(view.rect, Qt.AlignmentFlag.AlignCenter, EMPTY)
                return
            self._paint_selection(painter)
            self._units.paint(painter, theme)
            self.tool.paint(painter)
            self._steering.paint(painter)
            if event.region().intersects(furniture.scale_box(view, scene.credit).toAlignedRect()):
                furniture.paint_scale(painter, view, theme, scene.credit)
            if scene.assessment and event.region().intersects(furniture.legend_box(view).toAlignedRect()):
                furniture.paint_legend(painter, view, theme, scene.assessment)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._framed is not None:
            self._frame(self._framed)
        else:
            self.look_at(replace(self.view, width=self.width(), height=self.height()))

    def showEvent(self, event: QShowEvent) -> None:
        self._render()

    def hideEvent(self, event: QHideEvent) -> None:
        self.renderer.clear()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            target = self.scene.targets.under(self.view, QPointF(event.pos()))
            QToolTip.showText(
                event.globalPos(), widgets.plain_tip(target_tip(target, self.scene.assessment) if target else ""), self
            )
            return True
        return super().event(event)

    def _reset(self) -> None:
        self.renderer.clear()
        self._is_new = True
        self.use(None)

    def _refresh(self) -> None:
        workspace, result = self.workspace, self.workspace.solver.result
        document, before = workspace.document, self.scene
        assessment = result.assessment if result else None
        scene = Scene.of(
            document.scenario, workspace.look.theme, document.mission, assessment, workspace.playback.patrol
        )
        if scene.looks_like(before):
            return
        self.scene = scene
        old, new = before.ground.layout, scene.ground.layout
        if old.plane != new.plane:
            self.renderer.clear()
            self._keep_place(old, new)
        imported = len(scene.targets.targets) - len(before.targets.targets) >= FEW_TARGETS
        if self._is_new or not old.edges or (imported and self._framed is not None):
            self._is_new = False
            self._frame_new_site()
        else:
            self._render()

    def _keep_place(self, old: Layout, new: Layout) -> None:
        if old.plane.proj and new.plane.proj:
            x, y = new.plane.to_metres(old.plane.to_scenario([self.view.x, self.view.y]))[0].tolist()
            self.view, self._framed = replace(self.view, x=x, y=y), None

    def _render(self) -> None:
        if self.isVisible():
            self.renderer.want(self.scene, self.view, self.devicePixelRatioF())
        self._units = Units(self.scene.patrol, self.workspace.playback.time_s, self.view)
        self.update()

    def _move_units(self) -> None:
        before, self._units = self._units, Units(self.scene.patrol, self.workspace.playback.time_s, self.view)
        self.update(before.region + self._units.region)

    def _points(self, ref: Ref) -> Floats | None:
        layout, targets = self.scene.ground.layout, self.scene.targets
        if ref.group == "edges" and ref.id in layout.edge_index:
            return layout.line(layout.edge_index[ref.id])
        if ref.group == "nodes" and ref.id in layout.node_index:
            return np.array([layout.node_xy[layout.node_index[ref.id]]])
        return (
            np.array([targets.points[targets.index[ref.id]]])
            if ref.group == "targets" and ref.id in targets.index
            else None
        )

    def _paint_selection(self, painter: QPainter) -> None:
        ref = self.workspace.document.selection
        if ref and ref.group == "targets":
            self.ring_target(painter, ref.id)
        elif ref and (points := self._points(ref)) is not None:
            stroke = pen(faded(self.scene.ground.theme.accent, 0.6), 7 if len(points) > 1 else 34)
            painter.strokePath(
                polyline(self.view.pixels(np.vstack([points, points[-1] + 0.01 / self.view.scale]))), stroke
            )
