"""Films the window on each demo for the README, and takes the manual's picture of it. Run it by its path."""

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image, ImageQt
from PySide6.QtCore import QSettings
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ui.app import set_up
from ui.window import Window

DOCS = Path(__file__).parents[2] / "docs"
SIZE, FRAMES, FRAME_MS = (1366, 768), 44, 90
# The share of each demo's patrol that is played.
PLAYED = {"town": 0.7, "fairground": 1.0, "harbour": 0.16, "museum": 0.02}


def settle(window: Window) -> None:
    for _ in range(8):
        QTest.qWait(50)
        while window.jobs.running or window.desk.canvas.renderer.busy:
            QApplication.processEvents()


def film(window: Window, demo: str) -> Iterator[Image.Image]:
    window.filing.open_demo(demo)
    settle(window)
    (playback := window.workspace.playback).play(False)
    start_s, end_s = playback.span
    for share in np.linspace(0, PLAYED[demo], FRAMES):
        playback.seek(start_s + share * (end_s - start_s))
        QApplication.processEvents()
        yield ImageQt.fromqimage(window.grab().toImage()).convert("RGB")


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    set_up(QApplication([]))
    with tempfile.TemporaryDirectory() as profile:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, profile)
        window = Window()
        window.furnish()
        window.resize(*SIZE)
        window.show()
        reels = [list(film(window, demo)) for demo in PLAYED]
        window.close_now()
    reels[0][FRAMES // 2].save(DOCS / "window.png", optimize=True)
    # One palette for all frames, so that only what moves is stored.
    samples = Image.fromarray(np.vstack([np.asarray(reel[FRAMES // 2]) for reel in reels]))
    palette = samples.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=3)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for reel in reels for frame in reel)
    first.save(DOCS / "window.gif", save_all=True, append_images=rest, duration=FRAME_MS, loop=0)


if __name__ == "__main__":
    main()
