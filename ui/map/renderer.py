"""Paints the scene into a picture, a few milliseconds at a time, so that a frame only has to copy it."""

import time
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QImage, QPainter

from planner.arrays import Floats
from ui.map.drawing import FRINGE_PX
from ui.map.scene import Ground, Scene
from ui.map.view import View

SLICE_S = 0.006
# Painted beyond the edges, so that a short pan shows no gap.
SPARE_PX = 96
OVERVIEW_PX = 1400


class Picture(NamedTuple):
    image: QImage
    view: View


class Renderer(QObject):
    finished = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._wanted: tuple[Scene, View, float] | None = None
        self._painted: tuple[Scene, View, float] | None = None
        self._work: Generator[None] | None = None
        self._picture: Picture | None = None
        self._ground: tuple[tuple[Ground, View, float], QImage] | None = None
        self._names: tuple[object, QImage] | None = None
        self._overview: tuple[Ground, Picture] | None = None
        self._on_overview = False
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._slice)

    @property
    def busy(self) -> bool:
        return self._timer.isActive()

    @property
    def blank(self) -> bool:
        return self._picture is None

    def want(self, scene: Scene, view: View, pixel_ratio: float) -> None:
        """A picture under way is finished first: during a long pan, a late picture beats none."""
        self._wanted = scene, view, pixel_ratio
        self._timer.start()

    def clear(self) -> None:
        """Drops every picture, and the work under way."""
        if self._work:
            self._work.close()
        self._timer.stop()
        self._wanted = self._painted = self._work = self._picture = self._ground = self._names = self._overview = None

    def draw(self, painter: QPainter, view: View) -> None:
        """The latest picture, moved and stretched to this view, over a coarse one where it falls short."""
        covered = self._picture is not None and view.frame_of(self._picture.view).contains(view.rect)
        if not covered and self._wanted:
            painter.fillRect(view.rect, self._wanted[0].ground.theme.land)
        for picture in (self._overview[1] if self._overview and not covered else None, self._picture):
            if picture:
                frame = view.frame_of(picture.view)
                if picture.view.scale == view.scale:
                    painter.drawImage(frame.topLeft().toPoint(), picture.image)
                elif not (part := frame.intersected(view.rect)).isEmpty():
                    size = picture.image.width() / frame.width()
                    painter.drawImage(
                        part, picture.image, QRectF((part.topLeft() - frame.topLeft()) * size, part.size() * size)
                    )

    def _slice(self) -> None:
        if self._work and self._on_overview and self._wanted is not self._painted:
            # The overview can wait: it shows only in the gaps of a long pan.
            self._work.close()
            self._work = None
        if self._work is None:
            self._work = self._next_work()
        if self._work is None:
            self._timer.stop()
            return
        end, work, self._work = time.perf_counter() + SLICE_S, self._work, None
        for _ in work:
            if time.perf_counter() > end:
                self._work = work
                return

    def _next_work(self) -> Generator[None] | None:
        if self._wanted is None:
            return None
        self._on_overview = self._wanted is self._painted
        if not self._on_overview:
            self._painted = self._wanted
            return self._paint(*self._wanted)
        ground = self._wanted[0].ground
        return self._paint_overview(ground) if self._overview is None or self._overview[0] != ground else None

    def _paint(self, scene: Scene, shown: View, pixel_ratio: float) -> Generator[None]:
        view = replace(shown, width=shown.width + 2 * SPARE_PX, height=shown.height + 2 * SPARE_PX)
        image = (yield from self._paint_ground(scene.ground, view, pixel_ratio)).copy()
        with _painting(image) as painter:
            labels = yield from scene.paint_marks(painter, view, shown)
        # Street names take longest. Until the new ones are placed, the old ones let an edit show at once.
        key = view, pixel_ratio, scene.ground.theme
        old_names = self._names[1] if self._names and self._names[0] == key else None
        if old_names is not None:
            self._show(image, old_names, view)
        names = _blank(view, pixel_ratio, QImage.Format.Format_ARGB32_Premultiplied)
        names.fill(Qt.GlobalColor.transparent)
        with _painting(names) as labels.painter:
            for _ in scene.paint_street_names(labels, view, shown):
                yield
                if old_names is not None and self._wanted is not self._painted:
                    return
        self._names = key, names
        self._show(image, names, view)

    def _show(self, marks: QImage, names: QImage, view: View) -> None:
        with QPainter(image := marks.copy()) as painter:
            painter.drawImage(0, 0, names)
        self._picture = Picture(image, view)
        self.finished.emit()

    def _paint_ground(self, ground: Ground, view: View, pixel_ratio: float) -> Generator[None, None, QImage]:
        """After an edit, only its surroundings are painted again."""
        key, rect = (ground, view, pixel_ratio), view.rect
        if self._ground and self._ground[0] == key:
            return self._ground[1]
        if self._ground and self._ground[0][1:] == key[1:] and ground.differs_only_in_streets(self._ground[0][0]):
            rect, image = _around(ground.streets.changed_box(self._ground[0][0].streets), view), self._ground[1].copy()
        else:
            image = _blank(view, pixel_ratio)
        with _painting(image) as painter:
            painter.setClipRect(rect)
            painter.translate(rect.topLeft())
            yield from ground.paint(painter, view.part(rect)) if not rect.isEmpty() else ()
        self._ground = key, image
        return image

    def _paint_overview(self, ground: Ground) -> Generator[None]:
        points = np.vstack([ground.layout.node_xy, *([ground.picture.corners] if ground.picture else [])])
        view = View.fitting(points, OVERVIEW_PX, OVERVIEW_PX)
        image = _blank(view, 1)
        with _painting(image) as painter:
            yield from ground.paint(painter, view)
        self._overview = ground, Picture(image, view)


def _around(corners: Floats | None, view: View) -> QRectF:
    if corners is None:
        return QRectF()
    rect = QRectF(view.pixel(corners[0]), view.pixel(corners[1])).normalized()
    return QRectF(rect.adjusted(-FRINGE_PX, -FRINGE_PX, FRINGE_PX, FRINGE_PX).intersected(view.rect).toAlignedRect())


def _blank(view: View, pixel_ratio: float, format: QImage.Format = QImage.Format.Format_RGB32) -> QImage:
    image = QImage(round(view.width * pixel_ratio), round(view.height * pixel_ratio), format)
    image.setDevicePixelRatio(pixel_ratio)
    return image


@contextmanager
def _painting(image: QImage) -> Iterator[QPainter]:
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        yield painter
