import configparser
import importlib.metadata
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import planner
import resources


def test_modules_that_are_loaded_by_name_are_bundled(script):
    found = script("contents").modules_in(Path(planner.__file__).parent)
    assert {"planner", "planner.missions.streets.warming", *(f"planner.{m}" for m in planner._HOMES.values())} <= {
        *found
    }


@pytest.mark.parametrize(
    ("place", "used"),
    [
        ("PySide6/Qt/plugins/platforms/libqxcb.so", True),
        ("PySide6/Qt/plugins/platforms/libqcocoa.dylib", True),
        ("PySide6\\plugins\\platforms\\qwindows.dll", True),
        ("PySide6\\plugins\\imageformats\\qjpeg.dll", True),
        ("PySide6/Qt/plugins/platforms/libqvnc.so", False),
        ("PySide6\\plugins\\tls\\qschannelbackend.dll", False),
        ("pyproj/proj_dir/share/proj/proj.db", True),
    ],
)
def test_what_is_kept_on_each_system(script, place, used):
    assert script("contents").is_used(place) == used


def test_a_changed_library_gets_another_cache_and_a_moved_one_does_not(script, tmp_path):
    stamps = []
    for name, code in (("a", "x = 1"), ("b", "x = 1"), ("c", "x = 2")):
        (tmp_path / name / "deep").mkdir(parents=True)
        (tmp_path / name / "deep/kernel.py").write_text(code)
        stamps.append(script("contents").kernel_stamp(tmp_path / name))
    assert stamps[0] == stamps[1] != stamps[2]


def needed(script, **more):
    links = {
        "qt/xcb.so": ["libxcb-cursor.so.0", "libGL.so.1"],
        "libxcb-cursor.so.0": ["libxcb-util.so.1", *more.values()],
    }
    places = [*links, "libxcb-util.so.1", "libGL.so.1", "libgtk-3.so.0", "libreadline.so.8"]
    return script("libraries").needed({p: p for p in places}, ["qt/xcb.so"], lambda place: links.get(place, []))


def test_only_libraries_that_are_linked_to_and_that_desktops_lack_are_carried(script):
    assert needed(script) == {"qt/xcb.so", "libxcb-cursor.so.0", "libxcb-util.so.1"}


@pytest.mark.parametrize(("library", "cause"), [("libreadline.so.8", "GPL"), ("libnew.so.1", "lacks")])
def test_a_barred_or_missing_library_stops_the_build(script, library, cause):
    with pytest.raises(SystemExit, match=f"{library}.*{cause}"):
        needed(script, also=library)


def test_the_notices_cover_what_is_bundled_and_no_more(script, tmp_path, monkeypatch):
    packages = [importlib.metadata.distribution(name) for name in ("click", "qtawesome", "shiboken6", "pytest")]
    monkeypatch.setattr(script("notices"), "distributions", lambda: packages)
    bundled = [str(package.locate_file(f"{package.name.lower()}/__init__.py")) for package in packages[:3]]
    text = script("notices").notices([*bundled, os.__file__, str(tmp_path / "libstrange.so.1")])
    for words in ("Pallets", "PYTHON SOFTWARE FOUNDATION", "The Qt Company", "GNU LESSER", "Material Design Icons"):
        assert words in text
    assert "were not found\n" + "=" * 80 + "\n\nlibstrange.so.1\n\n" in text
    assert "pytest" not in text


def test_a_package_with_no_licence_stops_the_build(script, tmp_path, monkeypatch):
    (tmp_path / "odd-1.dist-info").mkdir()
    (tmp_path / "odd-1.dist-info/METADATA").write_text("Name: odd\nVersion: 1\n")
    (tmp_path / "odd-1.dist-info/RECORD").write_text("odd.py,,\n")
    (tmp_path / "odd.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(script("notices"), "distributions", lambda: [importlib.metadata.distribution("odd")])
    with pytest.raises(SystemExit, match="odd ships no licence"):
        script("notices").notices([str(tmp_path / "odd.py")])


@pytest.mark.skipif(sys.platform != "linux" or not shutil.which("dpkg-deb"), reason="needs Debian's tools")
def test_the_deb_puts_the_command_the_icon_and_the_notices_in_place(script, tmp_path):
    (inside := tmp_path / "bundle/_internal/resources").mkdir(parents=True)
    shutil.copy(resources.FOLDER / "icon.svg", inside)
    (inside / "NOTICES.txt").write_text("notices")
    (tmp_path / "bundle/watchbill").write_text("program")
    package, root = script("deb").build(tmp_path / "bundle", "1.2.3", "Someone", tmp_path), tmp_path / "root"
    subprocess.run(["dpkg-deb", "--raw-extract", package, root], check=True)

    desktop = configparser.ConfigParser(interpolation=None)
    desktop.read(root / "usr/share/applications/watchbill.desktop")
    entry = desktop["Desktop Entry"]
    command = (root / "usr/bin" / entry["Exec"].split()[0]).readlink()
    assert (root / command.relative_to("/")).read_text() == "program"
    assert (root / f"usr/share/icons/hicolor/scalable/apps/{entry['Icon']}.svg").exists()
    assert (root / "usr/share/doc/watchbill/copyright").read_text() == "notices"
    assert subprocess.run(["md5sum", "--check", "--quiet", "DEBIAN/md5sums"], cwd=root).returncode == 0
    depends = subprocess.check_output(["dpkg-deb", "--field", package, "Depends"], text=True).strip().split(", ")
    assert {"fonts-dejavu-core", "libcups2", "libegl1"} <= set(depends)
    assert not [name for name in depends if "python" in name]
