"""A frame of animation over 50,000 streets, beside a QGraphicsView with one item a street; then panning.

Both show the whole site at the same size, antialiased, with the same four units and trails, and each
repaints only what it thinks it must. Run it under a real display, such as `xvfb-run -s "-screen 0 1920x1080x24"`.
"""

import math
import time
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen
from PySide6.QtWidgets import QApplication, QGraphicsItem, QGraphicsScene, QGraphicsView

import planner
from planner.scenario import edits
from planner.scenario.storage import read_scenario
from tests.benchmarks.bench import after, spin, spread, window_on
from tests.support.sites import grid
from ui.map.layers.units import Units

FRAMES = 300


class UnitItem(QGraphicsItem):
    def __init__(self, patrol, canvas):
        super().__init__()
        self.patrol, self.canvas, self.box = patrol, canvas, QRectF()
        self.show_moment(0)

    def show_moment(self, time_s):
        self.prepareGeometryChange()
        self.units = Units(self.patrol, time_s, self.canvas.view)
        self.box = QRectF(self.units.region.boundingRect())

    def boundingRect(self):
        return self.box

    def paint(self, painter, option, widget=None):
        self.units.paint(painter, self.canvas.scene.ground.theme)


def frame_ms(show_moment, end_s, frames=FRAMES):
    """Frames are a second of patrol apart, as at ×60, in short runs spread over the shift."""
    times = []
    for frame in range(frames):
        began = time.perf_counter()
        show_moment(end_s * (frame // 30) * 30 / frames + frame % 30)
        # The second pass paints what the first one asked to have painted.
        QApplication.processEvents()
        QApplication.processEvents()
        times.append(1000 * (time.perf_counter() - began))
    return float(np.median(times))


def item_view(canvas, patrol):
    layout, scene = canvas.scene.ground.layout, QGraphicsScene(canvas.view.rect)
    pen = QPen(canvas.scene.ground.theme.casing, 1)
    for ends in canvas.view.pixels(layout.points).reshape(-1, 4).tolist():
        scene.addLine(*ends, pen)
    items = [UnitItem(replace(patrol, tracks=(track,)), canvas) for track in patrol.tracks]
    for item in items:
        scene.addItem(item)
    view = QGraphicsView(scene)
    scene.setParent(view)
    view.setRenderHint(QPainter.RenderHint.Antialiasing)
    view.setFrameStyle(0)
    view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    view.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    view.resize(canvas.size())
    view.show()
    spin(after(1))
    return view, items


def main():
    site = read_scenario(grid(159, 150, vehicles=4, shift_s=3600, speed_kmh=30))
    site = edits.keep_plan(site, planner.solve(site, time_limit=10, seed=1))
    with window_on(site) as window:
        canvas, playback = window.desk.canvas, window.workspace.playback
        playback.play(False)
        canvas.fit()
        spin(lambda: not canvas.renderer.busy)
        patrol = playback.patrol
        print(f"{len(site.edges):,} streets on a map of {canvas.width()}×{canvas.height()}")
        ours = frame_ms(playback.seek, patrol.end_s)
        ours_whole = frame_ms(lambda time_s: (playback.seek(time_s), canvas.update()), patrol.end_s)
        view, items = item_view(canvas, patrol)

        def move(time_s):
            for item in items:
                item.show_moment(time_s)

        theirs = frame_ms(move, patrol.end_s)
        theirs_whole = frame_ms(lambda time_s: (move(time_s), view.viewport().update()), patrol.end_s, 30)
        view.close()
        print(f"Frame of animation: {ours:.2f} ms against {theirs:.1f} ms, {theirs / ours:.0f}× cheaper")
        print(
            f"Whole map repainted: {ours_whole:.2f} ms against {theirs_whole:.1f} ms, "
            f"{theirs_whole / ours_whole:.0f}× cheaper"
        )

        playback.play(True)
        for zoom in (1, 8):
            canvas.zoom(zoom)

            def pan():
                turn = 2 * time.perf_counter()
                canvas.look_at(canvas.view.panned(QPointF(math.cos(turn), math.sin(turn)) * 10))

            print(f"Panning at zoom ×{zoom}, between frames asked for every 16 ms: {spread(spin(after(5), pan, 16))}")


if __name__ == "__main__":
    main()
