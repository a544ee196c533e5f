"""Gathers the licence notices of whatever a bundle was made from."""

import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from importlib.metadata import Distribution, distributions
from pathlib import Path

TEXTS = Path(__file__).resolve().parent / "licences"
PYTHONS = ("libpython3", "python3", "Python")
LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)
PREFACE = """Watchbill carries the works of others that are listed here, each under its own licence.

These are the notices that each work ships with, gathered when this copy was built. They have not been audited. Some
packages hold further libraries whose notices they may not ship, and which are then missing here: above all those built
into GDAL (in pyogrio), PROJ (in pyproj), osmium and Qt (such as ICU), and the Rust crates in pydantic_core,
python-calamine and rustworkx. Each project's source has them."""
QT = """Qt and Qt for Python are copyright The Qt Company Ltd. and other contributors. They are used unchanged under the
GNU Lesser General Public License, version 3, which stands at the end with the GPL that it builds on. They are separate
files in this bundle, which you may replace with builds of your own. Their source is at https://download.qt.io."""
# Their wheels hold no licence file.
IN_PLACE_OF_FILES = {"pyside6_essentials": QT, "shiboken6": QT}

Section = tuple[str, str]


def notices(sources: Iterable[str], ours: Iterable[Path] = ()) -> str:
    """`sources` are the files that were bundled. Those in the folders `ours` need no notice."""
    left = {Path(os.path.normpath(source)) for source in sources}
    sections = [(f"Python {platform.python_version()}", _python_licence())]
    for package in sorted(distributions(), key=lambda package: package.name.lower()):
        if held := left & {Path(os.path.normpath(str(file.locate()))) for file in package.files or ()}:
            left -= held
            if package.name != "watchbill":
                sections.append((f"{package.name} {package.version}", _package_notice(package)))
    known = [*ours, *_python_folders()]
    others = [path for path in left if not (any(map(path.is_relative_to, known)) or path.name.startswith(PYTHONS))]
    sections += _system_notices(sorted(others))
    sections += [(f"Licence: {path.stem}", _read(path)) for path in sorted(TEXTS.glob("*.txt"))]
    contents = "\n".join(f"    {title}" for title, _ in sections)
    parts = [f"{'=' * 80}\n{title}\n{'=' * 80}\n\n{text}" for title, text in sections]
    return "\n\n".join([PREFACE, contents, *parts]) + "\n"


def _package_notice(package: Distribution) -> str:
    files = [f for f in package.files or () if LICENCE_FILE.search(f.name) and f.suffix not in (".py", ".pyc")]
    texts = [f"--- {file}\n\n{_read(Path(str(file.locate())))}" for file in files]
    if package.name.lower() == "qtawesome":
        texts.append(f"--- The icon fonts, each of which holds its copyright notice\n\n{_font_terms(package)}")
    if not (text := "\n\n".join(texts) or IN_PLACE_OF_FILES.get(package.name.lower())):
        raise SystemExit(f"{package.name} ships no licence file. Find its terms, and add them to {__file__}.")
    return text


def _font_terms(package: Distribution) -> str:
    """QtAwesome names its fonts' licences only in its description."""
    if not (found := re.search(r"^## License\n(.*?)^## ", package.read_text("METADATA") or "", re.M | re.S)):
        raise SystemExit("QtAwesome's description no longer names the licences of its fonts.")
    return found[1].strip()


def _python_folders() -> list[Path]:
    return [Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix) / "DLLs"]


def _python_licence() -> str:
    for folder in (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix)):
        if (path := folder / "LICENSE.txt").exists():
            return _read(path)
    raise SystemExit("This Python has no LICENSE.txt. Build with one that has.")


def _system_notices(paths: list[Path]) -> list[Section]:
    owned: dict[str | None, list[str]] = {}
    for path in paths:
        owned.setdefault(_debian_package(path), []).append(path.name)
    unknown = owned.pop(None, [])
    sections = [
        (f"{', '.join(names)} (Debian's {package})", _read(Path(f"/usr/share/doc/{package}/copyright")))
        for package, names in owned.items()
    ]
    if unknown:
        print(f"Warning: no licence notice was found for {', '.join(unknown)}.", file=sys.stderr)
        sections.append(("Files of the builder's system whose notices were not found", "\n".join(unknown)))
    return sections


def _debian_package(path: Path) -> str | None:
    if not shutil.which("dpkg-query"):
        return None
    # By its folder's name alone, since /lib and /usr/lib are one folder under two names.
    pattern = f"*/{path.resolve().parent.name}/{path.resolve().name}"
    return (
        subprocess.run(["dpkg-query", "--search", pattern], capture_output=True, text=True).stdout.split(":")[0] or None
    )


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace").strip("\n")
