"""The ways into drawing: on an empty map, or over a picture."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject

from planner.editing.picturing import with_picture
from planner.scenario.items import Picture
from ui.document import gestures
from ui.filing import Filing
from ui.map.canvas import Canvas
from ui.map.tools.picture import PictureTool
from ui.map.tools.street import StreetTool
from ui.map.tools.tool import Tool
from ui.pictures import images_of

FIRST_WIDTH_M, FIRST_OPACITY = 500.0, 0.7


class Tracing(QObject):
    def __init__(self, canvas: Canvas, filing: Filing) -> None:
        super().__init__(canvas)
        self._canvas, self._filing, self._document = canvas, filing, canvas.workspace.document
        filing.pictured.connect(self._lay_picture)

    def use_tool(self, tool: type[Tool]) -> None:
        self._canvas.use(self._canvas.tool_of(tool))
        self._canvas.setFocus()

    def draw_site(self) -> None:
        self._filing.new(lambda: self.use_tool(StreetTool))

    def work_on_picture(self) -> None:
        if self._document.scenario.backdrop.picture:
            self.use_tool(PictureTool)
        else:
            self._filing.choose_picture()

    def scale_picture(self) -> None:
        self._canvas.tool_of(PictureTool).moving = False
        self.use_tool(PictureTool)

    def _lay_picture(self, name: str, data: str) -> None:
        """A first picture fills the view, which is as good a guess at its scale as any."""
        document, canvas = self._document, self._canvas
        site = document.scenario
        image, blank = images_of(data)[0], not len(canvas.scene.extent)
        width_m = (
            FIRST_WIDTH_M
            if blank
            else 0.9 * min(canvas.width(), canvas.height() * image.width() / image.height()) / canvas.view.scale
        )
        with gestures.attempt(document):
            ((x, y),) = canvas.scene.ground.layout.plane.stored((0, 0) if blank else (canvas.view.x, canvas.view.y))
            picture = Picture(name=name, x=x, y=y, width_m=width_m, opacity=FIRST_OPACITY, unscaled=True, data=data)
            document.edit("Add picture", with_picture(replace(site, name=site.name or Path(name).stem), picture))
            if blank:
                canvas.fit()
            self.scale_picture()
            document.said.emit("Now set the picture's scale: click two points whose distance you know.")
