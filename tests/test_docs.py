"""The manual's examples are run as they are written."""

import re
import shlex
from pathlib import Path

import pytest

import planner
from tests.support.osm import degrees, town, write_osm
from ui.cli import main

ROOT = Path(__file__).parents[1]


def example(page, language):
    return re.search(f"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)[1]


@pytest.fixture
def city(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_osm(Path("city.osm.pbf"), town())
    Path("incidents.csv").write_text("lon,lat\n" + "".join("{},{}\n".format(*degrees(n, n)) for n in (0, 0, 3, 5)))


def test_the_readmes_examples(city, qapp, capsys):
    for line in example("README.md", "sh").splitlines():
        assert main(shlex.split(line)[2:]) == 0
    assert Path("week.gpx").read_text(encoding="utf-8").count("<trk>") == 7 * 4
    exec(example("README.md", "python"))
    assert capsys.readouterr().out.endswith("An attacker expects 0.0\n")


def test_the_python_example(city):
    exec(example("docs/python.md", "python"))
    assert planner.load_plan("plan.json").attacker_utility == 0


def test_the_example_scenario(tmp_path):
    (tmp_path / "site.json").write_text(example("docs/files.md", "json"))
    assert planner.solve(planner.load(tmp_path / "site.json")).attacker_utility == pytest.approx(4)


def test_the_example_timetable_is_escorted(tmp_path, compiled):
    (tmp_path / "times.csv").write_text(example("docs/imports.md", "csv"))
    site = planner.set_mission(planner.import_ferries(tmp_path / "times.csv").scenario, "day", "escort", boats=1)
    assert planner.solve(site).attacker_utility == pytest.approx(2)


def test_every_public_name_is_there_and_is_documented():
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    assert [name for name in planner.__all__ if not (getattr(planner, name) and f"`{name}" in page)] == []
