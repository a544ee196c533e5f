"""Saves the map and the plots as pictures, a plot's numbers as CSV, and a patrol as an animated GIF."""

import io
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QBuffer, QIODevice, QPoint, QRect, QSize
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QGraphicsItem, QMenu, QWidget

from planner import files
from planner.errors import InputError
from planner.exporters.csv import save_rows
from planner.progress import Progress
from ui import widgets
from ui.dialogs.choosing import choose_file
from ui.jobs.runner import Job
from ui.map.canvas import Canvas
from ui.map.layers import furniture
from ui.map.scene import Scene
from ui.map.view import View
from ui.plain_svg import with_plain_strokes
from ui.plots.plot import Chart

PICTURES = "Picture (*.png);;Drawing (*.svg)"
SHARPNESS = 2
FRAMES, FRAME_MS, LAST_FRAME_MS, WIDEST_GIF_PX = 120, 80, 1500, 900


class Snapshots:
    def __init__(self, desk: QWidget, canvas: Canvas) -> None:
        self._desk, self._canvas, self._workspace = desk, canvas, canvas.workspace
        self.menu = QMenu("Save a pict&ure", desk)
        self.menu.aboutToShow.connect(self._list)
        for chart in desk.findChildren(Chart):
            chart.menu_wanted.connect(partial(self._offer, chart))

    def save_map(self) -> None:
        self._choose("Map.png", PICTURES, self._write_map)

    def save_patrol(self) -> None:
        self._choose("Patrol.gif", "Animation (*.gif)", self._write_patrol)

    def save_chart(self, chart: Chart) -> None:
        self._choose(f"{chart.title}.png", f"{PICTURES};;Its numbers (*.csv)", partial(self._write_chart, chart))

    def _list(self) -> None:
        self.menu.clear()
        self.menu.addAction("The &map…", self.save_map).setEnabled(self._canvas.isVisible())
        self.menu.addAction("The &patrol, moving…", self.save_patrol).setEnabled(bool(self._canvas.scene.patrol))
        for chart in self._desk.findChildren(Chart):
            if chart.isVisible() and chart.filled:
                self.menu.addAction(f"Plot: {widgets.no_mnemonic(chart.title)}…", partial(self.save_chart, chart))

    def _offer(self, chart: Chart, place: QPoint) -> None:
        menu = QMenu(chart)
        menu.addAction("Save as a picture, or its numbers…", partial(self.save_chart, chart))
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(place)

    def _choose(self, name: str, kinds: str, write: Callable[[Path], None]) -> None:
        def chosen(path: Path) -> None:
            if f"*{path.suffix.lower()})" in kinds:
                write(path)
            else:
                endings = ", ".join(kind.partition("*")[2].rstrip(")") for kind in kinds.split(";;"))
                self._workspace.complain(InputError(f"{path}: this can be saved only as {endings}"))

        stem, _, suffix = name.rpartition(".")
        choose_file(self._desk, self._workspace.settings, "Save", kinds, chosen, f"{files.file_name(stem)}.{suffix}")

    def _run(self, path: Path, work: Callable[[Job], object]) -> None:
        self._workspace.jobs.start(f"Saving {path.name}", work, lambda _: self._workspace.say(f"Saved {path}."))

    def _write_chart(self, chart: Chart, path: Path) -> None:
        if path.suffix.lower() == ".csv":
            rows = chart.numbers()
            self._run(path, lambda _: save_rows(rows, path))
            return
        # An item that is kept as a picture would be one in the drawing too.
        modes = {item: item.cacheMode() for item in chart.chart.scene().items()}
        for item in modes:
            item.setCacheMode(QGraphicsItem.CacheMode.NoCache)
        data = _picture(path, chart.size(), lambda painter: chart.render(painter, QPoint()))
        for item, mode in modes.items():
            item.setCacheMode(mode)
        self._run(path, lambda _: files.write_bytes(path, data))

    def _write_map(self, path: Path) -> None:
        scene, view, time_s, size = (
            self._canvas.scene,
            self._canvas.view,
            self._workspace.playback.time_s,
            self._canvas.size(),
        )

        def paint(painter: QPainter) -> None:
            _paint_still(painter, scene, view)
            _paint_moving(painter, scene, view, time_s)

        self._run(path, lambda _: files.write_bytes(path, _picture(path, size, paint)))

    def _write_patrol(self, path: Path) -> None:
        scene, view, span = self._canvas.scene, self._canvas.view, self._workspace.playback.span
        self._run(path, lambda job: files.write_bytes(path, animation(scene, view, span, job.progress)))


def animation(scene: Scene, view: View, span: tuple[float, float], progress: Progress) -> bytes:
    from PIL import Image

    shrink = min(1, WIDEST_GIF_PX / view.width)
    view = replace(
        view, scale=view.scale * shrink, width=round(view.width * shrink), height=round(view.height * shrink)
    )
    still = _painted(
        QImage(int(view.width), int(view.height), QImage.Format.Format_RGB888), lambda p: _paint_still(p, scene, view)
    )

    def frame(time_s: float) -> Image.Image:
        image = _painted(still.copy(), lambda painter: _paint_moving(painter, scene, view, time_s))
        return Image.frombytes(
            "RGB", (image.width(), image.height()), bytes(image.constBits()), "raw", "RGB", image.bytesPerLine()
        )

    # One palette for all frames, so that the map does not flicker and only what moves is stored.
    samples = Image.fromarray(np.vstack([np.asarray(frame(time_s)) for time_s in np.linspace(*span, 3)]))
    palette, frames = samples.quantize(255, Image.Quantize.FASTOCTREE), []
    for number, time_s in enumerate(np.linspace(*span, FRAMES)):
        progress("Drawing the frames", number / FRAMES)
        frames.append(frame(time_s).quantize(palette=palette, dither=Image.Dither.NONE))
    lasting = [*[FRAME_MS] * (FRAMES - 1), LAST_FRAME_MS]
    frames[0].save(data := io.BytesIO(), "GIF", save_all=True, append_images=frames[1:], duration=lasting, loop=0)
    return data.getvalue()


def _paint_still(painter: QPainter, scene: Scene, view: View) -> None:
    painter.setClipRect(view.rect)
    deque(scene.ground.paint(painter, view), maxlen=0)
    deque(scene.paint_plan(painter, view, view), maxlen=0)


def _paint_moving(painter: QPainter, scene: Scene, view: View, time_s: float) -> None:
    scene.units(time_s, view).paint(painter, scene.ground.theme)
    for piece in furniture.pieces(scene, view):
        piece.paint(painter)


def _picture(path: Path, size: QSize, paint: Callable[[QPainter], object]) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    if path.suffix.lower() == ".svg":
        drawing = QSvgGenerator()
        drawing.setOutputDevice(buffer)
        drawing.setSize(size)
        drawing.setViewBox(QRect(QPoint(), size))
        drawing.setResolution(96)
        with QPainter(drawing) as painter:
            paint(painter)
        return with_plain_strokes(bytes(buffer.data().data()))
    image = QImage(size * SHARPNESS, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(SHARPNESS)
    _painted(image, paint).save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _painted(image: QImage, paint: Callable[[QPainter], object]) -> QImage:
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint(painter)
    return image
