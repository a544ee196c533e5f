"""The usual tool: it selects, and drags what is selected or small enough to mean."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from planner.scenario.items import Ref
from ui.document import gestures
from ui.map import hits
from ui.map.tools.drags import BoxDrag, Drag, JunctionDrag, MoveDrag
from ui.map.tools.handles import Handles
from ui.map.tools.post import PostDrag
from ui.map.tools.target import TargetTool
from ui.map.tools.tool import Tool

IDLE = "Click to select, Shift+click to add, Shift+drag for a box. Drag the map to pan, and scroll to zoom."
ALARM = "Click a sensor to fire it. Drag a post's pin to move it, or click the pin for all that its guard reaches."
AT_POST = "These are all the streets on which this guard still gets to a target in time. Drag her pin to move the post."
ONE = {
    "nodes": "Drag the junction to move it. Dropped on a street or another junction, it joins that.",
    "edges": "Drag a square to move a bend, or a plus to make one. Double-click a bend to remove it.",
    "lanes": "Drag a square to move a point, or a plus to make one. Double-click a point to remove it.",
    "targets": "Drag the target to another street. Click it again for the junction under it.",
    "sensors": "Drag the sensor's mark to move it, or its rim to reshape it.",
}


class SelectTool(Tool):
    cursor = Qt.CursorShape.ArrowCursor
    _drag: Drag | None = None
    _before_click: Ref | None = None

    @property
    def hint(self) -> str:
        if self._mover.busy:
            return self._mover.hint
        if self._drag and self.canvas.pointer is not None:
            return self._drag.hint(self.canvas.pointer)
        workspace, one = self.canvas.workspace, self.document.one
        if workspace.stations.now.chosen:
            return AT_POST
        if one and one.group == "sensors" and one.id in workspace.playback.sensors:
            return f"Click the sensor to fire it again. {ONE['sensors']}"
        return ONE.get(one.group, IDLE) if one else ALARM if workspace.playback.sensors else IDLE

    @property
    def busy(self) -> bool:
        return self._drag is not None or self._mover.busy

    @property
    def _mover(self) -> TargetTool:
        return self.canvas.tool_of(TargetTool)

    def hover(self) -> None:
        if self.busy:
            super().hover()

    def click(self, pixel: QPointF) -> None:
        """A second click on the same place goes on to what lies beneath."""
        found, document = hits.under(self.canvas.scene, self.view, pixel), self.document
        found = [*self.canvas.units.ferries.under(pixel), *found]
        self._before_click = document.one
        if self.adding:
            document.select(document.selection ^ set(found[:1]))
        elif sensor := self._to_fire(found):
            document.select([sensor])
            self.canvas.workspace.playback.fire(sensor.id)
        elif Handles(self).bend_at(pixel) is None:
            at = found.index(document.one) + 1 if document.one in found else 0
            document.select([found[at % len(found)]] if found else ())
        self.canvas.clicked = self.view.metres(pixel)
        self.canvas.follow_tool()

    def click_again(self, pixel: QPointF) -> None:
        handles, one = Handles(self), self.document.one
        if one and one == self._before_click and (bend := handles.bend_at(pixel)) is not None:
            handles.remove(bend)
        elif not self.adding and (found := hits.under(self.canvas.scene, self.view, pixel)):
            self.document.select([self._before_click if self._before_click in found else found[0]])
            self.canvas.naming_wanted.emit()

    def right_click(self, pixel: QPointF) -> None:
        found = hits.under(self.canvas.scene, self.view, pixel)
        if found and self.document.selection.isdisjoint(found):
            self.document.select(found[:1])
        self.canvas.clicked = self.view.metres(pixel)
        self.canvas.menu_wanted.emit(pixel.toPoint())

    def grab(self, pixel: QPointF) -> bool:
        if self.adding:
            self._drag = BoxDrag(self, pixel)
        elif (guard := self.canvas.scene.posts.under(self.view, pixel)) is not None:
            self._drag = PostDrag(self, pixel, guard)
        else:
            self._drag = Handles(self).grab(pixel) or self._moving(pixel)
        return self.busy

    def drop(self, pixel: QPointF) -> None:
        drag, self._drag = self._drag, None
        if self._mover.busy:
            self._mover.drop(pixel)
        elif drag and drag.scenario is self.document.scenario:
            with gestures.attempt(self.document):
                drag.drop(pixel)
            self.canvas.follow_tool()

    def cancel(self) -> None:
        self._drag = None
        self._mover.cancel()

    def paint(self, painter: QPainter) -> None:
        if self._drag and self._drag.scenario is not self.document.scenario:
            self._drag = None
        if self._mover.busy:
            self._mover.paint(painter)
        elif self._drag and self.canvas.pointer is not None:
            self._drag.paint(painter, self.canvas.pointer)
        elif self.document.one:
            Handles(self).paint(painter)

    def _to_fire(self, found: list[Ref]) -> Ref | None:
        """A sensor whose turn it is to be selected, or the selected one again, so that each click fires it."""
        one, answered = self.document.one, self.canvas.workspace.playback.sensors
        turn = found[(found.index(one) + 1) % len(found) if one in found else 0] if found else None
        choices = (one if found[:1] == [one] else None, turn)
        return next((ref for ref in choices if ref and ref.group == "sensors" and ref.id in answered), None)

    def _moving(self, pixel: QPointF) -> Drag | None:
        """A street or a lane moves only once it is selected, or a city could not be panned."""
        found, document = hits.under(self.canvas.scene, self.view, pixel), self.document
        held = next((ref for ref in found if ref in document.selection), None)
        if held and len(document.selection) > 1:
            return MoveDrag(self, pixel)
        small = [ref for ref in found[:1] if ref.group in ("targets", "nodes") or self._on_mark(ref, pixel)]
        if (
            held := next(iter(small if held is None or (small and held.group in ("edges", "lanes")) else [held]), None)
        ) is None:
            return None
        if held.group == "targets":
            self._mover.grab(pixel)
            return None
        document.select([held])
        return JunctionDrag(self, pixel, held.id) if held.group == "nodes" else MoveDrag(self, pixel)

    def _on_mark(self, ref: Ref, pixel: QPointF) -> bool:
        sensors = self.canvas.scene.sensors
        if ref.group != "sensors":
            return False
        return (
            QPointF(*sensors.pixels(self.view)[sensors.ids.index(ref.id)]) - pixel
        ).manhattanLength() <= 2 * hits.REACH_PX


class BoxTool(SelectTool):
    """For those who do not know of Shift+drag. It gives way to Select after one box."""

    cursor = Tool.cursor

    @property
    def hint(self) -> str:
        return super().hint if self.busy else "Drag a box around what to select. Hold Shift to add to the selection."

    def grab(self, pixel: QPointF) -> bool:
        self._drag = BoxDrag(self, pixel)
        return True

    def drop(self, pixel: QPointF) -> None:
        super().drop(pixel)
        self.canvas.use(None)
