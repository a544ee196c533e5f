"""Builds the wheel, a one-folder bundle that needs no Python and, on Debian, the .deb. See docs/install.md."""

import argparse
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import deb

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent


def run(*command: str | Path) -> None:
    if subprocess.run(command).returncode:
        sys.exit(f"This failed: {' '.join(map(str, command))}")


def builder(folder: Path) -> Path:
    """A Python of its own, so that no development tool slips into the bundle."""
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        venv.create(folder, with_pip=True, symlinks=os.name != "nt")
    return python


def build_wheel(python: Path, out: Path) -> Path:
    for old in out.glob("watchbill-*.whl"):
        old.unlink()
    run(python, "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", out, ROOT)
    return next(out.glob("watchbill-*.whl"))


def build_bundle(python: Path, wheel: Path, out: Path, work: Path) -> Path:
    """From the wheel, so that the two hold the same."""
    # Without this, pip would keep an older build of the same version.
    run(python, "-m", "pip", "uninstall", "--quiet", "--yes", "watchbill")
    run(python, "-m", "pip", "install", "--quiet", f"{wheel}[bundle]")
    places = ("--distpath", out, "--workpath", work)
    run(python, "-I", "-m", "PyInstaller", "--noconfirm", "--log-level=WARN", *places, HERE / "watchbill.spec")
    return out / "watchbill"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=ROOT / "dist", help="where they go (default: dist)")
    parser.add_argument("--maintainer", default=deb.MAINTAINER, help="for the .deb: NAME <ADDRESS>")
    asked = parser.parse_args()
    if sys.platform == "linux" and not shutil.which("objdump"):
        sys.exit("Building needs objdump. On Debian: sudo apt-get install binutils")
    # Every user must be able to read what is installed.
    os.umask(0o022)
    out = asked.out.resolve()
    python = builder(out / "work" / "venv")
    print("Building the wheel.", flush=True)
    wheel = build_wheel(python, out)
    print("Building the bundle.", flush=True)
    made = [wheel, bundle := build_bundle(python, wheel, out, out / "work")]
    if shutil.which("dpkg-deb") and sys.platform == "linux":
        print("Building the .deb.", flush=True)
        made.append(deb.build(bundle, wheel.name.split("-")[1], asked.maintainer, out))
    print("Built:", *made, sep="\n    ")


if __name__ == "__main__":
    main()
