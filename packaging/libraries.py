"""Which shared libraries a Linux bundle carries, and which it leaves to the system."""

import re
import subprocess
from collections.abc import Callable, Iterable
from pathlib import PurePosixPath

# Debian's packages that every desktop has, with their libraries. An older copy in the bundle would break the
# system's graphics drivers, fonts or printing. The rest is carried, so that a laptop with no network lacks nothing.
FROM_THE_SYSTEM = {
    "libc6": "ld-linux-x86-64 ld-linux-aarch64 libc libdl libm libpthread libresolv librt libutil",
    "libcups2": "libcups",
    "libdbus-1-3": "libdbus-1",
    "libegl1": "libEGL",
    "libexpat1": "libexpat",
    "libffi8": "libffi",
    "libfontconfig1": "libfontconfig",
    "libfreetype6": "libfreetype",
    "libgcc-s1": "libgcc_s",
    "libgl1": "libGL",
    "libglib2.0-0": "libglib-2.0 libgthread-2.0",
    "liblzma5": "liblzma",
    "libssl3": "libcrypto",
    "libstdc++6": "libstdc++",
    "libuuid1": "libuuid",
    "libwayland-client0": "libwayland-client",
    "libwayland-cursor0": "libwayland-cursor",
    "libx11-6": "libX11",
    "libx11-xcb1": "libX11-xcb",
    "libxcb-randr0": "libxcb-randr",
    "libxcb-render0": "libxcb-render",
    "libxcb-shm0": "libxcb-shm",
    "libxcb-sync1": "libxcb-sync",
    "libxcb-xfixes0": "libxcb-xfixes",
    "libxcb1": "libxcb",
    "libzstd1": "libzstd",
    "zlib1g": "libz",
}
# Their licence is the GPL, without an exception for linking.
BARRED = ("libreadline", "libgdbm")
_LEFT = {stem for stems in FROM_THE_SYSTEM.values() for stem in stems.split()}


def links_of(path: str) -> list[str]:
    return re.findall(r"NEEDED\s+(\S+)", subprocess.check_output(["objdump", "-p", path], text=True))


def needed(sources: dict[str, str], loaded: Iterable[str], links: Callable[[str], list[str]] = links_of) -> set[str]:
    """Of `sources` (a place in the bundle: its file), those that are `loaded` by name and all that they link to."""
    places: dict[str, list[str]] = {}
    for place in sources:
        places.setdefault(PurePosixPath(place).name, []).append(place)
    kept, waiting = set(), list(loaded)
    while waiting:
        if (place := waiting.pop()) in kept:
            continue
        kept.add(place)
        for name in links(sources[place]):
            if (stem := name.partition(".so")[0]) in BARRED:
                raise SystemExit(f"{place} links to {name}, which is under the GPL. Leave it out.")
            if stem in _LEFT:
                continue
            if name not in places:
                raise SystemExit(f"{place} links to {name}, which this system lacks. Install it, and build again.")
            waiting += places[name]
    return kept
