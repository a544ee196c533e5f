"""A virtual screen outside the roots, and Watchbill's window worked on it by keyboard."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import ImageGrab
from roots import Root, expect

PATIENCE_S = 900
SETTLE_S = 5


class Screen:
    def __init__(self, display: str) -> None:
        self.display = display

    def xdotool(self, *words: str) -> str:
        environment = os.environ | {"DISPLAY": self.display}
        return subprocess.run(["xdotool", *words], env=environment, capture_output=True, text=True).stdout.strip()

    def press(self, key: str) -> None:
        self.xdotool("key", key)

    def picture(self, path: Path) -> None:
        ImageGrab.grab(xdisplay=self.display).save(path)
        print(f"    see   {path}", flush=True)

    def windows(self) -> set[str]:
        return set(self.xdotool("search", "--onlyvisible", "--name", ".").split())

    def visit(self, keys: list[str], picture: Path) -> None:
        """Each key leads on to another dialog. The last is pictured and closed."""
        main = self.xdotool("getwindowfocus")
        for key in keys:
            before = self.windows()
            self.press(key)
            time.sleep(SETTLE_S)
            expect(opened := self.windows() - before, f"{key} opens a dialog")
            self.xdotool("windowfocus", "--sync", opened.pop())
        self.picture(picture)
        self.press("Escape")
        time.sleep(1)
        self.xdotool("windowfocus", "--sync", main)

    @contextmanager
    def window(self, root: Root, command: str, cwd: str, title: str) -> Iterator[Callable[..., None]]:
        """Gives a function that waits for something to hold. At the end, the window must quit cleanly."""
        began, before = time.monotonic(), root.log.stat().st_size
        process = root.start(command, cwd, DISPLAY=self.display)

        def until(holds: Callable[[], object], claim: str) -> None:
            while not holds():
                if process.poll() is not None or time.monotonic() > began + PATIENCE_S:
                    self.picture(root.folder.with_suffix(".failed.png"))
                    sys.exit(f"FAILED: {claim}\nThe log is {root.log}")
                time.sleep(0.5)
            print(f"{time.monotonic() - began:6.1f} s  {claim}", flush=True)

        try:
            search = ("search", "--onlyvisible", "--name", title)
            until(lambda: self.xdotool(*search), f"`{command}` shows its window")
            time.sleep(SETTLE_S)
            # There is no window manager to hand it the keyboard.
            self.xdotool(*search, "windowfocus", "--sync")
            yield until
            self.press("ctrl+q")
            expect(process.wait(60) == 0 and b"Traceback" not in root.log.read_bytes()[before:], "it quits cleanly")
            logs = (root.path(root.home) / ".config/Watchbill").glob("*.log")
            expect(not (faults := "".join(log.read_text("utf-8") for log in logs)), f"it logged no fault {faults}")
        finally:
            process.kill()
            process.wait()


@contextmanager
def virtual_screen() -> Iterator[Screen]:
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield Screen(f":{server.stdout.readline().strip()}")
        finally:
            server.terminate()


def solve_in_the_window(root: Root, screen: Screen, watchbill: str, cwd: str) -> None:
    root.run(f"{watchbill} demo museum --out unsolved.json", cwd)
    site = root.path(cwd) / "unsolved.json"
    site.write_text(json.dumps(json.loads(site.read_bytes()) | {"plans": []}), encoding="utf-8")

    def is_saved_with_a_plan() -> bool:
        screen.press("ctrl+s")
        time.sleep(2)
        return bool(json.loads(site.read_bytes()).get("plans"))

    with screen.window(root, f"{watchbill} unsolved.json", cwd, "unsolved|Museum") as until:
        screen.press("F5")
        time.sleep(3 * SETTLE_S)
        screen.press("shift+F5")
        until(is_saved_with_a_plan, "the window solves a demo and saves the plan")
        screen.picture(root.folder.with_suffix(".solved.png"))
        screen.visit(["F1"], root.folder.with_suffix(".help.png"))
        screen.visit(["ctrl+p", "Return"], root.folder.with_suffix(".sheets.png"))
        # A roster was drawn for the sheets.
        screen.press("ctrl+s")
        time.sleep(2)
