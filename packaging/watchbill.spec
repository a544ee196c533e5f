"""PyInstaller's recipe for the bundle, on any system. build.py runs it where the wheel is installed."""

# ruff: noqa: F821 (PyInstaller supplies its classes, SPECPATH and workpath.)
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

sys.path.append(SPECPATH)
import contents
import libraries
from notices import notices

import resources
from planner.version import VERSION

HERE, WORK, INSTALLED = Path(SPECPATH), Path(workpath), resources.FOLDER.parent


def icon() -> str:
    """PyInstaller turns a PNG into the system's own format."""
    from PySide6.QtGui import QImageReader

    reader = QImageReader(str(resources.FOLDER / "icon.svg"))
    reader.setScaledSize(reader.size() * (1024 / reader.size().width()))
    if not reader.read().save(path := str(WORK / "icon.png")):
        raise SystemExit(f"The icon could not be drawn: {reader.errorString()}")
    return path


def written(place: str, text: str) -> tuple[str, str, str]:
    (path := WORK / Path(place).name).write_text(text, encoding="utf-8")
    return place, str(path), "DATA"


def program(name: str, console: bool) -> EXE:
    return EXE(archive, found.scripts, exclude_binaries=True, name=name, console=console, icon=ICON, upx=False)


found = Analysis(
    [str(HERE / "frozen" / "launcher.py")],
    pathex=[str(HERE / "frozen")],
    hiddenimports=[
        "kernel_cache",
        "tzdata",
        *(name for package in ("planner", "ui", "resources") for name in contents.modules_in(INSTALLED / package)),
        # Their compiled modules import others, unseen.
        *collect_submodules("pyogrio", lambda name: ".tests" not in name),
        *collect_submodules("osmium", lambda name: ".replication" not in name and ".tools" not in name),
    ],
    datas=[*collect_data_files("resources"), *collect_data_files("pyogrio")],
    excludes=contents.UNUSED_MODULES,
)
entries = [entry for entry in (*found.binaries, *found.datas) if contents.is_used(entry[0])]
if sys.platform == "linux":
    sources = {place: source for place, source, kind in entries if kind in ("BINARY", "EXTENSION")}
    loaded = {place for place, _, kind in entries if kind == "EXTENSION"}
    unlinked = sources.keys() - libraries.needed(sources, loaded | set(filter(contents.is_loaded_by_name, sources)))
    entries = [entry for entry in entries if not unlinked & set(entry[:2])]

bundled = [source for _, source, kind in (*entries, *found.pure, *found.scripts) if kind != "SYMLINK" and source != "-"]
text = notices(bundled, ours=[HERE, WORK])
entries += [
    written("resources/NOTICES.txt", text),
    written("kernels.stamp", contents.kernel_stamp(INSTALLED / "planner")),
]

ICON = None if sys.platform == "linux" else icon()
archive = PYZ(found.pure)
# A Windows program either has a console or cannot print, so there the window and the command line are two.
programs = [program("watchbill", console=sys.platform != "darwin")]
if sys.platform == "win32":
    programs.append(program("watchbill-window", console=False))
folder = COLLECT(*programs, entries, name="watchbill", upx=False)
(Path(folder.name) / "NOTICES.txt").write_text(text, encoding="utf-8")
if sys.platform == "darwin":
    BUNDLE(folder, name="Watchbill.app", icon=ICON, version=VERSION)
