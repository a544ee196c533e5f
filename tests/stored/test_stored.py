"""What each release stored or offered still works. Mend a failure here in the product, never in those folders."""

import json
import runpy
from pathlib import Path

import pytest

import planner
from planner.missions.registry import KINDS
from planner.scenario import journal
from planner.scenario.storage import scenario_text
from tests.stored.store import duties, offered

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/expected.json"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


def lost(old, new, place="top"):
    """Where the new JSON lacks something of the old. It may hold more, and be of a later format."""
    if isinstance(old, dict) and isinstance(new, dict):
        return [at for key in old if key != "format" for at in lost(old[key], new.get(key), f"{place}.{key}")]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [at for index, one in enumerate(old) for at in lost(one, new[index], f"{place}[{index}]")]
    return [] if old == new else [place]


def test_every_kind_has_a_stored_scenario():
    assert {kind for release in RELEASES for kind in read(release / "expected.json")} == set(KINDS)


@pytest.mark.parametrize(
    ("release", "kind"),
    [pytest.param(one, kind, id=f"{one.name}-{kind}") for one in RELEASES for kind in read(one / "expected.json")],
)
def test_a_stored_job_opens_whole_with_the_same_figures_and_duties(release, kind, tmp_path):
    scenario, plan_file, roster = (release / f"{kind}{part}.json" for part in ("", ".plan", ".roster"))
    site, expected = planner.load(scenario), read(release / "expected.json")[kind]
    assert lost(read(scenario), json.loads(scenario_text(site))) == []
    for plan in (*site.plans, planner.load_plan(plan_file)):
        figures = planner.assess(site, plan).figures
        assert {name: figures[name] for name in expected["figures"]} == pytest.approx(expected["figures"])
    assert duties(scenario, plan_file, roster, tmp_path) == expected["duties"]
    assert duties(scenario, scenario, scenario, tmp_path) == expected["duties"]


@each_release
def test_its_unsaved_work_and_its_geojson_still_open(release):
    site = planner.load(release / "routes.json")
    assert journal.replay(release / "routes.journal") == site
    assert journal.last_note(release / "routes.journal")["saved"] is False
    again = planner.import_site(release / "routes.geojson").scenario
    assert planner.assess(again, site.plans[0]).figures == planner.assess(site, site.plans[0]).figures


@each_release
def test_its_script_still_runs(release, tmp_path, monkeypatch, compiled):
    monkeypatch.chdir(tmp_path)
    assert runpy.run_path(str(release / "script.py"))["plan"].attacker_utility == pytest.approx(4, abs=1e-4)


@each_release
def test_its_arguments_and_flags_keep_their_places_and_defaults_and_new_ones_are_optional(release):
    now = offered()
    for name, old in read(release / "offered.json").items():
        new = {one["name"]: one for one in now[name]}
        placed = [one["name"] for one in old if one["by"].startswith("POSITIONAL")]
        assert list(new)[: len(placed)] == placed, name
        for one in old:
            assert set(one.pop("choices", [])) <= set(new[one["name"]].get("choices", [])), name
            assert one.items() <= new.pop(one["name"]).items(), name
        assert [key for key, one in new.items() if "default" not in one] == [], name
