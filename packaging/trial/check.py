"""Installs Watchbill in bare Debian roots, and uses it there with no network. Run it as root, with .venv's Python.

It needs debootstrap, strace, xvfb and xdotool. The roots are kept for the next run: delete one to start it bare again.
"""

import argparse
import shutil
import subprocess
from pathlib import Path

from jobs import everything_else, solve_and_print
from roots import Root, expect
from screen import Screen, solve_in_the_window, virtual_screen

CHECKOUT = Path(__file__).resolve().parents[2]
PYTHON_AND_GIT = ("python3", "git")
CLONE, DESK = "/srv/watchbill", "/home/guard/Büro 1"


def clone_into(root: Root) -> None:
    """The last commit. What git ignores, such as .venv, stays from the run before."""
    root.path(CLONE).mkdir(exist_ok=True)
    for words in (["init"], ["fetch", str(CHECKOUT), "HEAD"], ["checkout", "--force", "--detach", "FETCH_HEAD"]):
        subprocess.run(["git", "-C", str(root.path(CLONE)), *words, "--quiet"], check=True, stderr=subprocess.DEVNULL)


def bring(root: Root, folder: Path, pattern: str) -> str:
    found = list(folder.glob(pattern))
    expect(len(found) == 1, f"{folder} holds one {pattern}")
    shutil.copyfile(found[0], root.path(f"/srv/{found[0].name}"))
    return f"/srv/{found[0].name}"


def sit_down(root: Root, user: str) -> None:
    """At an empty desk, with no settings and no network."""
    root.user = user
    root.run(f"rm -rf ~/.config/Watchbill '{DESK}' && mkdir '{DESK}'")
    root.go_offline()


def look_at_the_start(root: Root, screen: Screen, command: str, cwd: str) -> None:
    with screen.window(root, command, cwd, "Watchbill"):
        screen.picture(root.folder.with_suffix(".start.png"))


def compiled(root: Root) -> dict[Path, int]:
    """Of the installed version."""
    stamp = root.path("/opt/watchbill/_internal/kernels.stamp").read_text(encoding="ascii")
    return {path: path.stat().st_mtime_ns for path in root.path(f"/home/guard/.cache/watchbill/{stamp}").rglob("*.nbc")}


def source(asked: argparse.Namespace, screen: Screen) -> Root:
    root = Root(asked.roots / "source", asked.mirror, PYTHON_AND_GIT)
    clone_into(root)
    look_at_the_start(root, screen, "python3 run.py", CLONE)
    sit_down(root, "root")
    # A .venv from the run before would not have compiled what has changed since.
    root.run("python3 run.py prepare", CLONE)
    solve_and_print(root, f"python3 {CLONE}/run.py", DESK, "town")
    solve_in_the_window(root, screen, f"python3 {CLONE}/run.py", DESK)
    expect(not root.network_sockets(), "no network socket so far")
    # The tools that check the code are no part of the product, and tracing would slow them.
    root.offline = False
    print(root.run(f"python3 run.py test {asked.tests}", CLONE).splitlines()[-1])
    return root


def wheel(asked: argparse.Namespace, screen: Screen) -> Root:
    root = Root(asked.roots / "wheel", asked.mirror, (*PYTHON_AND_GIT, "python3-venv"))
    clone_into(root)
    # The libraries that docs/install.md names.
    root.run("python3 -c 'import run; p = run.missing_packages(\"\"); p and run.ensure_packages(p)'", CLONE)
    root.run("python3 -m venv /opt/venv")
    watchbill = "/opt/venv/bin/watchbill"
    for package in (bring(root, asked.dist, "watchbill-*.whl"), f"git+file://{CLONE}"):
        root.user, root.offline = "root", False
        root.run(f"/opt/venv/bin/pip uninstall -qy watchbill; /opt/venv/bin/pip install -q {package}")
        root.run(
            "/opt/venv/bin/python -c 'import resources; assert (resources.FOLDER / \"manual/window.md\").exists()'"
        )
        sit_down(root, "guard")
        root.run(f"{watchbill} prepare")
        solve_and_print(root, watchbill, DESK, "town")
        solve_in_the_window(root, screen, watchbill, DESK)
        expect(not root.network_sockets(), f"no network socket from {package}")
    return root


def deb(asked: argparse.Namespace, screen: Screen) -> Root:
    root = Root(asked.roots / "deb", asked.mirror)
    package = bring(root, asked.dist, "watchbill_*.deb")
    root.run(f"apt-get update -qq && apt-get install -qqy --reinstall --no-install-recommends {package}")
    expect(not [*root.path("/usr/bin").glob("python*"), *root.path("/usr/lib").glob("python*")], "there is no Python")
    libraries = "find /opt/watchbill -type f -name '*.so*' -exec ldd {} +"
    expect("not found" not in root.run(libraries, LD_LIBRARY_PATH="/opt/watchbill/_internal"), "Depends is whole")
    # Time zones must come from the bundle.
    root.environment["PYTHONTZPATH"] = ""
    sit_down(root, "guard")
    root.run("watchbill prepare")
    before = compiled(root)
    solve_and_print(root, "watchbill", DESK, "town")
    if not asked.quick:
        for demo in (("fairground", "team"), ("fairground", "one"), ("harbour",), ("museum",)):
            solve_and_print(root, "watchbill", DESK, *demo)
        everything_else(root, "watchbill", DESK)
    look_at_the_start(root, screen, "watchbill", DESK)
    solve_in_the_window(root, screen, "watchbill", DESK)
    after = compiled(root)
    expect(before and before.items() <= after.items(), "nothing was compiled twice, though the folder changed")
    expect(not root.path("/home/guard/.cache/numba").exists(), "nor anywhere else")
    if late := sorted(path.name for path in after.keys() - before.keys()):
        print(f"    NOTE  `prepare` left these for a solve to compile: {', '.join(late)}")
    return root


def main() -> None:
    trials = {trial.__name__: trial for trial in (deb, source, wheel)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("roots", type=lambda text: Path(text).resolve(), help="a folder for roots, logs and pictures")
    parser.add_argument("--only", choices=trials, action="append", help="wheel also tries `pip install git+file://`")
    parser.add_argument("--dist", type=Path, default=CHECKOUT / "dist", help="what build.py made")
    parser.add_argument("--mirror", help="Debian's (default: the one that this machine's apt uses)")
    parser.add_argument("--tests", default="", help="arguments for `run.py test` (default: none, so every test)")
    parser.add_argument("--quick", action="store_true", help="try the .deb on one demo, not on every verb and format")
    asked = parser.parse_args()
    asked.roots.mkdir(parents=True, exist_ok=True)
    with virtual_screen() as screen:
        for name in asked.only or trials:
            print(f"== {name}", flush=True)
            sockets = trials[name](asked, screen).network_sockets()
            expect(not sockets, f"no network socket was asked for {' '.join(sockets[:3])}".strip())
    print("All held.")


if __name__ == "__main__":
    main()
