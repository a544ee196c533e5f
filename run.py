#!/usr/bin/env python3
"""Sets Watchbill up in .venv if need be, and runs it.

python run.py                 open the window
python run.py test [ARGS]     ruff, mypy, the import contracts, and pytest with any ARGS
python run.py ARGS            the same as `watchbill ARGS`
"""

import ctypes
import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(BIN / ("python.exe" if os.name == "nt" else "python"))
LEAST_PYTHON = (3, 11)

# Debian's packages, each with a library that shows it to be there.
FOR_DRAWING = {
    "libglib2.0-0": "libglib-2.0.so.0",
    "libgl1": "libGL.so.1",
    "libegl1": "libEGL.so.1",
    "libfontconfig1": "libfontconfig.so.1",
    "libxkbcommon0": "libxkbcommon.so.0",
    "libdbus-1-3": "libdbus-1.so.3",
}
FOR_A_WINDOW = {
    "libxcb-cursor0": "libxcb-cursor.so.0",
    "libxcb-icccm4": "libxcb-icccm.so.4",
    "libxcb-keysyms1": "libxcb-keysyms.so.1",
    "libxcb-shape0": "libxcb-shape.so.0",
    "libxkbcommon-x11-0": "libxkbcommon-x11.so.0",
}
FONT = "fonts-dejavu-core"
FOR_A_VENV = "python3-venv"
WITHOUT_QT = {
    "import",
    "demo",
    "check",
    "mission",
    "solve",
    "curve",
    "compare",
    "simulate",
    "prepare",
    "-h",
    "--help",
    "--version",
}
CHECKS = (["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["lint-imports"])
SIDE_BY_SIDE = ("--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal")


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def succeeds(*command: str) -> bool:
    """Set-up talks on standard error, which leaves standard output to Watchbill."""
    return subprocess.run(command, cwd=ROOT, stdout=sys.stderr, stdin=subprocess.DEVNULL).returncode == 0


def has_library(name: str) -> bool:
    try:
        ctypes.CDLL(name)
    except OSError:
        return False
    return True


def missing_packages(verb: str) -> list[str]:
    if sys.platform != "linux" or verb in WITHOUT_QT:
        return []
    wanted = FOR_DRAWING if verb in ("test", "export") else FOR_DRAWING | FOR_A_WINDOW
    missing = [package for package, library in wanted.items() if not has_library(library)]
    return missing if any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]")) else [*missing, FONT]


def has_venv() -> bool:
    return Path(PYTHON).exists() and any(BIN.glob("pip*"))


def missing_for_venv() -> list[str]:
    """Debian's Python cannot make a virtual environment until it has one more package."""
    return [] if has_venv() or importlib.util.find_spec("ensurepip") else [FOR_A_VENV]


def ensure_packages(packages: list[str]) -> None:
    install = ["apt-get", "install", "-y", "--no-install-recommends", *packages]
    if not shutil.which("apt-get"):
        sys.exit(
            f"Watchbill needs system packages. Install your system's equivalents of Debian's: {' '.join(packages)}"
        )
    if os.geteuid() == 0:
        say(f"Installing the system packages that Watchbill needs: {' '.join(packages)}")
        os.environ["DEBIAN_FRONTEND"] = "noninteractive"
        succeeds("apt-get", "update", "-qq")
        if succeeds(*install):
            return
    sys.exit(
        f"Watchbill needs system packages. Install them with:\n\n    sudo apt-get update && sudo {' '.join(install)}\n"
    )


def ensure_venv() -> None:
    """Installs again only when pyproject.toml has changed or the folder has moved."""
    stamp = VENV / "watchbill-installed"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    say("Setting Watchbill up in .venv. This takes a minute or two, once.")
    if not has_venv() and not succeeds(sys.executable, "-m", "venv", str(VENV)):
        sys.exit("Python could not make .venv: see its message above.")
    if not succeeds(PYTHON, "-m", "pip", "install", "--quiet", "--editable", ".[dev]"):
        sys.exit("Installing failed: see pip's message above. It needs the network this once.")
    succeeds(str(BIN / "watchbill"), "prepare")
    stamp.write_text(wanted)


def test(arguments: list[str]) -> int:
    failed = []
    for tool, *words in (*CHECKS, ["pytest", *SIDE_BY_SIDE, *arguments]):
        say(f"== {' '.join([tool, *words])}")
        if subprocess.run([str(BIN / tool), *words], cwd=ROOT).returncode:
            failed.append(" ".join([tool, *words]))
    if failed:
        say(f"Failed: {'; '.join(failed)}")
    return int(bool(failed))


def main(arguments: list[str]) -> int:
    if sys.version_info < LEAST_PYTHON:
        sys.exit("Watchbill needs Python 3.11 or newer.")
    verb = arguments[0] if arguments else ""
    if packages := missing_for_venv() + missing_packages("--help" if "--help" in arguments else verb):
        ensure_packages(packages)
    ensure_venv()
    if verb == "test":
        return test(arguments[1:])
    command = [str(BIN / "watchbill"), *arguments]
    if os.name != "nt":
        # Replacing this process lets Ctrl+C and the exit code pass straight through.
        os.execv(command[0], command)
    return subprocess.run(command).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
