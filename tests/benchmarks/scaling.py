"""Ten times the site must cost at most twelve times the CPU time and the memory to open, save, draw and export.

Streets, buildings, targets and the length of the routes all grow. Each step runs in a process of its own, after the
same step on a tiny site has loaded the libraries. Memory is how far the step raises the peak, counted as 2 MB at
least. Small and large runs alternate, and the least of each counts. Linux only; it exits with 1 past the limit.
"""

import argparse
import ctypes
import json
import math
import os
import re
import subprocess
import sys
import tempfile
import time
from collections import deque
from dataclasses import replace
from pathlib import Path

import planner
from planner.exporters.order import Order, export
from planner.plans.scoring import verify
from planner.scenario import edits
from tests.support.papers import always, order_of
from tests.support.sites import grid

LIMIT, LEAST_MB = 12, 2
ROSTERS = {"sheets": 0, "pack": 1, "gpx": 2, "csv": 3, "xlsx": 4, "layers": 5}
STEPS = ("open", "open in the window", "save", "draw", "export the site", *(f"export {name}" for name in ROSTERS))


def write_site(streets, path):
    """One vehicle zigzags over a share of the town's blocks, so that its turns grow with the town."""
    side = math.isqrt(streets // 2) + 1
    raw = grid(side, streets // 25, depot="0,0", vehicles=1, speed_kmh=1000, shift_s=streets)
    for edge in raw["edges"]:
        edge.pop("oneway", None)
    corners = ((25, 25), (70, 25), (70, 70), (25, 70))
    rings = ([[node["x"] + dx, node["y"] + dy] for dx, dy in corners] for node in raw["nodes"])
    raw |= {"backdrop": {"shapes": [{"kind": "building", "rings": [ring]} for ring in rings]}}
    raw["anchor"] = {"x": 0, "y": 0, "lon": 10, "lat": 50}
    walk = []
    for row in range(0, side - 2, 2):
        band = [one for x in range(side - 1) for one in (f"h{row + x % 2},{x}", f"v{x + 1},{row}")]
        walk += [*band, *band[::-1], f"v0,{row}", f"v0,{row + 1}"]
    walk = walk[: streets // 20]
    order = order_of(raw, always(walk + walk[::-1]), seed=1)
    planner.save(replace(edits.keep_plan(order.scenario, order.result.plan), rosters=(order.roster,)), path)


def prepared(step, path, window):
    """The step as a function, with what it starts from already in memory."""
    if step == "open":
        return lambda: planner.load(path)
    if window:
        return lambda: _open_in(window, path)
    site, out = planner.load(path), path.with_suffix(".out")
    if step in ("save", "export the site"):
        return lambda: (planner.save if step == "save" else planner.export_site)(site, out)
    if step == "draw":
        return lambda: _draw(site)
    from ui.formats import FORMATS

    order = Order(site, site.rosters[0], verify(site, site.plans[0]))
    return lambda: export(order, FORMATS[ROSTERS[step.removeprefix("export ")]].writer, out)


def _open_in(window, path):
    from tests.benchmarks.bench import spin

    window.filing.open(path)
    spin(until=lambda: not (window.jobs.running or window.desk.canvas.renderer.busy))


def _draw(site):
    from PySide6.QtGui import QImage, QPainter

    from ui.map.scene import Scene
    from ui.map.view import View
    from ui.theme import theme_named

    scene = Scene.of(site, theme_named("light"), site.missions[0])
    view, image = View.fitting(scene.extent, 1334, 657), QImage(1334, 657, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        deque(scene.ground.paint(painter, view), maxlen=0)
        deque(scene.paint_plan(painter, view, view), maxlen=0)


def measure(step, tiny, path):
    from PySide6.QtWidgets import QApplication

    from ui.app import set_up
    from ui.window import Window

    def memory(name):
        return int(re.search(name + r":\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024

    set_up(QApplication([]))
    if window := Window() if step == "open in the window" else None:
        window.furnish()
        window.resize(1366, 768)
        window.show()
    prepared(step, Path(tiny), window)()
    work = prepared(step, Path(path), window)
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    before, began = memory("VmRSS"), time.process_time()
    work()
    print(json.dumps([time.process_time() - began, max(LEAST_MB, memory("VmHWM") - before)]), flush=True)
    os._exit(0)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--streets", type=int, default=5000, help="of the small site")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("only", nargs="*", help=f"some of: {', '.join(STEPS)}")
    given, worst = parser.parse_args(), 0
    child = [sys.executable, "-c", f"import sys, {__spec__.name} as it; it.measure(*sys.argv[1:])"]
    with tempfile.TemporaryDirectory() as scratch:
        os.environ |= {"QT_QPA_PLATFORM": "offscreen", "XDG_CONFIG_HOME": scratch, "OPENBLAS_NUM_THREADS": "1"}
        tiny, *paths = (Path(scratch) / f"{size}.json" for size in (200, given.streets, 10 * given.streets))
        for path in (tiny, *paths):
            write_site(int(path.stem), path)
        print(f"{'':20} {given.streets:9,} streets {10 * given.streets:9,} streets    time  memory")
        for step in given.only or STEPS:
            runs = [json.loads(subprocess.check_output([*child, step, tiny, path])) for path in paths * given.runs]
            small, large = ([min(figures) for figures in zip(*runs[first::2], strict=True)] for first in (0, 1))
            ratios = [more / less for less, more in zip(small, large, strict=True)]
            worst = max(worst, *ratios)
            costs = " ".join(f"{seconds:7.2f} s {megabytes:4.0f} MB" for seconds, megabytes in (small, large))
            print(f"{step:20} {costs} {ratios[0]:6.1f}× {ratios[1]:6.1f}×", flush=True)
    sys.exit(worst > LIMIT)


if __name__ == "__main__":
    main()
