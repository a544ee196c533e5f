"""From launch to the first paint: Watchbill against an empty Qt window with pyqtgraph loaded.

python -m tests.benchmarks.quick_start        (on a real or virtual screen)
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time

ROUNDS = 9
# Each program prints the time of its first paint, and Watchbill also that at which its desk is built.
SPY = """
import os, sys, time
from PySide6.QtWidgets import QMainWindow
painted = []
def paint(window, event):
    if not painted:
        painted.append(time.time())
        if hasattr(window, "furnished"):
            window.furnished.disconnect()
            window.furnished.connect(done)
        else:
            done()
def done():
    print(*painted, time.time(), flush=True)
    os._exit(0)
"""
EMPTY = """
import pyqtgraph
from PySide6.QtWidgets import QApplication
app, window = QApplication([]), type("Empty", (QMainWindow,), {"paintEvent": paint})()
window.resize(1366, 768)
window.show()
app.exec()
"""
WATCHBILL = """
from ui.cli import main
from ui.window import Window
Window.paintEvent = paint
main([])
"""


def seconds(program, profile):
    began = time.time()
    environment = os.environ | {"XDG_CONFIG_HOME": profile}
    said = subprocess.run([sys.executable, "-c", SPY + program], env=environment, stdout=subprocess.PIPE, check=True)
    return [float(moment) - began for moment in said.stdout.split()]


def main():
    with tempfile.TemporaryDirectory() as profile:
        rows = [(seconds(EMPTY, profile)[0], *seconds(WATCHBILL, profile)) for _ in range(ROUNDS + 1)][1:]
    empty, shown, ready = (statistics.median(column) for column in zip(*rows, strict=True))
    print(f"Median of {ROUNDS}: the empty window {empty:.2f} s, Watchbill {shown:.2f} s: {shown / empty:.2f} times.")
    print(f"Its desk is built after {ready:.2f} s.")


if __name__ == "__main__":
    main()
