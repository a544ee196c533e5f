"""Wraps the bundle as a Debian package."""

import hashlib
import os
import platform
import shutil
import subprocess
import tempfile
from pathlib import Path

from libraries import FROM_THE_SYSTEM

HERE = Path(__file__).resolve().parent
MAINTAINER = "The Watchbill project"
HOME = "opt/watchbill"
# No library links to these: Qt draws no text without a font, and reads no key without the layouts.
DATA = ("fonts-dejavu-core", "xkb-data")
DESCRIPTION = """offline planner of security patrols that an attacker cannot predict
 Watchbill works out random routes for vehicles, posts and rounds for guards,
 and escorts for ferries. It proves how near the best each plan is, and prints
 sheets for the crews. It needs no Python and never uses the network."""


def control(version: str, maintainer: str, architecture: str, glibc: str, size_kib: int) -> str:
    # What was copied from the builder's system may use anything in its C library.
    depends = [f"libc6 (>= {glibc})", *sorted({*FROM_THE_SYSTEM, *DATA} - {"libc6"})]
    fields = {
        "Package": "watchbill",
        "Version": version,
        "Architecture": architecture,
        "Maintainer": maintainer,
        "Installed-Size": size_kib,
        "Depends": ", ".join(depends),
        "Suggests": "cups, fonts-noto-cjk, fonts-noto-core",
        "Section": "misc",
        "Priority": "optional",
        "Description": DESCRIPTION,
    }
    return "".join(f"{name}: {value}\n" for name, value in fields.items())


def lay_out(bundle: Path, root: Path) -> None:
    shutil.copytree(bundle, root / HOME, symlinks=True, copy_function=os.link)
    resources = bundle / "_internal" / "resources"
    for source, place in (
        (HERE / "watchbill.desktop", "applications/watchbill.desktop"),
        (resources / "icon.svg", "icons/hicolor/scalable/apps/watchbill.svg"),
        (resources / "NOTICES.txt", "doc/watchbill/copyright"),
    ):
        (copy := root / "usr/share" / place).parent.mkdir(parents=True)
        shutil.copyfile(source, copy)
    (root / "usr/bin").mkdir()
    (root / "usr/bin/watchbill").symlink_to(f"/{HOME}/watchbill")


def build(bundle: Path, version: str, maintainer: str, out: Path) -> Path:
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    for old in out.glob("watchbill_*.deb"):
        old.unlink()
    package = out / f"watchbill_{version}_{architecture}.deb"
    with tempfile.TemporaryDirectory(dir=out) as scratch:
        lay_out(bundle, root := Path(scratch) / "root")
        files = sorted(path for path in root.rglob("*") if path.is_file() and not path.is_symlink())
        size_kib = sum(path.stat().st_size // 1024 + 1 for path in files)
        # `dpkg --verify` checks an installed copy against these.
        sums = "".join(f"{hashlib.md5(path.read_bytes()).hexdigest()}  {path.relative_to(root)}\n" for path in files)
        (root / "DEBIAN").mkdir()
        (root / "DEBIAN/md5sums").write_text(sums, encoding="utf-8")
        fields = control(version, maintainer, architecture, platform.libc_ver()[1], size_kib)
        (root / "DEBIAN/control").write_text(fields, encoding="utf-8")
        command = ["dpkg-deb", "--root-owner-group", "-Zzstd", "-z9", "--build", str(root), str(package)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return package
