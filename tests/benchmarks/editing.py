"""Edits, their undo, and clicks on a map of 50,000 streets, by real mouse and key events.

The site is on the globe, with bends, 150 targets, sensors and a kept plan. Each time runs from the event until
the window has answered: the edit is made and journalled, the panels follow, and the map is repainted. "Shown"
goes on until the map's picture holds the edit. Edits follow one another at random gaps, so that most meet the
review of the one before, still at work. Run it under `xvfb-run -s "-screen 0 1920x1080x24"`.
"""

import random
import time
from collections import defaultdict
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import planner
from planner.editing.copying import relocated
from planner.network.plane import Plane
from planner.scenario import edits
from planner.scenario.storage import read_scenario
from tests.benchmarks.bench import after, spin, window_on
from tests.support.sites import grid
from tests.support.user import LEFT, User

ROUNDS = 12


def city():
    raw = grid(159, 150, vehicles=4, shift_s=3600, speed_kmh=30)
    at = {node["id"]: np.array((node["x"], node["y"])) for node in raw["nodes"]}
    for edge in raw["edges"]:
        start, end = at[edge["from"]], at[edge["to"]]
        edge |= {"path": [(start + (end - start) * share + 2).tolist() for share in (0.3, 0.7)], "length_m": 105}
    raw["sensors"] = [{"id": f"s{n}", "x": 800 * n, "y": 8000, "radius_m": 900} for n in range(20)]
    site = replace(relocated(read_scenario(raw), Plane.around(np.array([[10.0, 50.0]])).stored), crs="EPSG:4326")
    return edits.keep_plan(site, planner.solve(site, time_limit=8, seed=1))


def main():
    site, rng, times = city(), random.Random(1), defaultdict(list)
    with window_on(site) as window:
        canvas, user, shown = window.desk.canvas, User(None, window), []
        canvas.renderer.finished.connect(lambda: shown.append(time.perf_counter()))
        window.activateWindow()

        def timed(name, act, edits=True):
            spin(after(rng.uniform(0.2, 0.9)))
            before, began = user.site, time.perf_counter()
            shown.clear()
            act()
            QApplication.sendPostedEvents()
            canvas.repaint()
            answered = time.perf_counter()
            assert (user.site is not before) == edits, name
            if edits:
                spin(lambda: shown, every_ms=1)
            times[name].append((answered - began, (shown[0] if edits else answered) - began))

        def edit(name, act):
            timed(name, act)
            timed("undo", press("Ctrl+Z"))

        def click(pixel):
            return lambda: QTest.mouseClick(canvas, LEFT, pos=pixel)

        def press(keys):
            return lambda: QTest.keySequence(canvas, QKeySequence(keys))

        for zoom in (16, 1):
            for _ in range(ROUNDS if zoom > 1 else ROUNDS // 3):
                layout, node = canvas.scene.ground.layout, rng.randrange(40, 120) * 159 + rng.randrange(40, 120)
                canvas.fit()
                (x, y), scale = layout.node_xy[node], canvas.view.scale * zoom
                canvas.look_at(replace(canvas.view, x=x, y=y, scale=scale) if zoom > 1 else canvas.view)
                spin(lambda: not canvas.renderer.busy)
                junction = canvas.view.pixel(layout.node_xy[node]).toPoint()
                street = canvas.view.pixel(layout.line(layout.edges_at(node)[0])[1]).toPoint()
                canvas.setFocus()
                press("S")()
                timed("click", click(street), edits=False)
                if user.document.chosen("edges"):
                    edit("delete a street", press("Delete"))
                    edit("reverse a street", press("R"))
                if zoom > 1:
                    user.drag(junction, to := junction + QPoint(20, 20), let_go=False)
                    edit("drop a junction", lambda to=to: QTest.mouseRelease(canvas, LEFT, pos=to))
                    press("J")()
                    edit("split a street", click(street))
                    press("T")()
                    edit("add a target", click(street))
                press("A")()
                click(street)()
                click(street + QPoint(95, 25))()
                edit("draw a street", press("Return")) if canvas.tool.busy else timed("undo", press("Ctrl+Z"))
                timed("redo", press("Ctrl+Shift+Z"))
                press("Ctrl+Z")()
        print(f"{len(site.edges):,} streets on a map of {canvas.width()}×{canvas.height()}; milliseconds")
        print(f"{'':18}{'times':>6}{'median':>8}{'longest':>9}{'shown: median':>15}{'longest':>9}")
        for name, pairs in times.items():
            (answered, on_map), (worst, worst_on_map) = 1000 * np.median(pairs, axis=0), 1000 * np.max(pairs, axis=0)
            print(f"{name:18}{len(pairs):6}{answered:8.0f}{worst:9.0f}{on_map:15.0f}{worst_on_map:9.0f}")


if __name__ == "__main__":
    main()
