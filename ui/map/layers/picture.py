"""The picture that a site is traced over."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from planner.arrays import Floats
from planner.network.plane import Plane
from planner.scenario.items import Picture
from ui.map.view import View
from ui.pictures import images_of


@dataclass(frozen=True)
class PictureLayer:
    picture: Picture
    plane: Plane

    @classmethod
    def of(cls, picture: Picture | None, plane: Plane) -> "PictureLayer | None":
        """None if there is none, or its data are damaged."""
        return cls(picture, plane) if picture and images_of(picture.data) else None

    @property
    def middle(self) -> Floats:
        return np.array(self.plane.to_metres([self.picture.x, self.picture.y])[0])

    @property
    def height_m(self) -> float:
        image = images_of(self.picture.data)[0]
        return self.picture.width_m * image.height() / image.width()

    @property
    def corners(self) -> Floats:
        cos, sin = np.cos(turn := np.radians(self.picture.turn_deg)), np.sin(turn)
        square = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (self.picture.width_m / 2, self.height_m / 2)
        return np.asarray(self.middle + square @ np.array([(cos, -sin), (sin, cos)]))

    def paint(self, painter: QPainter, view: View) -> None:
        width, height = self.picture.width_m * view.scale, self.height_m * view.scale
        images, needed = images_of(self.picture.data), width * painter.device().devicePixelRatioF()
        # Paper can be looked at closely, and a PDF keeps a picture only once.
        on_paper = painter.paintEngine().type() == painter.paintEngine().Type.Pdf
        image = next((image for image in reversed(images) if image.width() >= needed and not on_paper), images[0])
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.setOpacity(self.picture.opacity)
        painter.translate(view.pixel(self.middle))
        painter.rotate(self.picture.turn_deg)
        painter.drawImage(QRectF(-width / 2, -height / 2, width, height), image)
        painter.restore()
