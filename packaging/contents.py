"""What of Watchbill and its dependencies goes into the bundle."""

import hashlib
import re
from importlib.metadata import version
from pathlib import Path

UNUSED_MODULES = [
    "PIL._avif",
    "PySide6.QtNetwork",
    "PySide6.QtTest",
    "curses",
    "distutils",
    "pkg_resources",
    "readline",  # It is under the GPL.
    "requests",
    "setuptools",
    "ssl",
    "tkinter",
    # These link to libraries that only some systems have. The kernels start no threads of their own.
    "numba.np.ufunc.omppool",
    "numba.np.ufunc.tbbpool",
]
# Qt's other plugins are left out: they serve the network, embedded screens and picture formats that are never read.
QT_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|wayland|offscreen|windows|cocoa)\.|imageformats/(lib)?q(jpeg|svg|gif)\.|iconengines/"
    r"|printsupport/|platformthemes/libqxdg|platforminputcontexts/lib(compose|ibus)"
    r"|wayland-shell-integration/libxdg|wayland-decoration-client/"
)
UNUSED_DATA = re.compile(r"PySide6/(Qt/)?translations/|pyogrio/tests/")


def is_used(place: str) -> bool:
    place = place.replace("\\", "/")
    if plugin := re.match(r"PySide6/(?:Qt/)?plugins/(.*)", place):
        return bool(QT_PLUGINS.match(plugin[1]))
    return not UNUSED_DATA.match(place)


def is_loaded_by_name(place: str) -> bool:
    """Of a Linux library that is no module of Python's."""
    return "/plugins/" in place or Path(place).name.startswith(("libpython", "libllvmlite"))


def modules_in(package: Path) -> list[str]:
    """Found by their files, since many are imported late or by name."""
    paths = (path.relative_to(package.parent).with_suffix("") for path in sorted(package.rglob("*.py")))
    return [".".join(path.parts).removesuffix(".__init__") for path in paths]


def kernel_stamp(library: Path) -> str:
    """It changes with anything that could change what numba compiles."""
    digest = hashlib.sha256(" ".join(map(version, ("numba", "llvmlite", "numpy"))).encode())
    for path in sorted(library.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
