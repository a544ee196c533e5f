import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parents[2]


def files_in(folder):
    paths = (path for path in (ROOT / folder).rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(ROOT / folder).as_posix() for path in paths}


def built(folder, kind):
    with zipfile.ZipFile(next(WheelBuilder(str(ROOT)).build(directory=str(folder), versions=[kind]))) as wheel:
        return {name: wheel.read(name) for name in wheel.namelist() if ".dist-info/" not in name}


def test_the_wheel_holds_the_code_the_demos_and_the_manual_and_nothing_else(tmp_path):
    homes = {"planner": "planner", "ui": "ui", "resources": "resources", "docs": "resources/manual"}
    held = built(tmp_path, "standard").keys()
    assert held == {f"{home}/{name}" for folder, home in homes.items() for name in files_in(folder)}
    assert {"resources/demos/town.json", "resources/manual/install.md", "planner/py.typed"} <= held


def test_an_editable_install_copies_nothing_that_could_go_stale(tmp_path):
    assert built(tmp_path, "editable") == {"_watchbill.pth": str(ROOT).encode()}
