"""What must work on any input that a reader has accepted."""

import datetime
from contextlib import suppress

import planner
from planner.errors import InputError
from planner.exporters.order import Order, export
from planner.plans import rosters
from planner.plans.scoring import verify
from planner.plans.verdict import verdict
from planner.scenario import storage
from ui.formats import FORMATS

# A PDF takes a hundred times as long as a table.
FORMAT_WEIGHTS = [{".pdf": 1, ".xlsx": 10}.get(one.suffix, 100) for one in FORMATS]


def kept(value, save, load, folder):
    try:
        save(value, folder / "kept.json")
        again = load(folder / "kept.json")
    except InputError as error:
        raise AssertionError(f"it was accepted, but cannot be saved and opened: {error}") from error
    assert again == value, "it changed by being saved and opened"


def carry_site(rng, site, folder):
    kept(site, storage.save, storage.load, folder)
    try:
        problems = planner.check(site)
    except InputError as error:
        raise AssertionError(f"it was accepted, but cannot be checked: {error}") from error
    assert all(str(problem) for problem in problems)
    if rng.random() < 0.1:
        with suppress(InputError):
            planner.export_site(site, folder / "site.geojson")
    for plan in site.plans:
        with suppress(InputError):
            carry_plan(rng, site, plan, folder, site.rosters)


def carry_plan(rng, site, plan, folder, drawn=()):
    result = verify(site, plan)
    kept(result.plan, storage.save_plan, storage.load_plan, folder)
    assert any(verdict(result))
    for roster in drawn or [rosters.draw_roster(site, result, datetime.date(2030, 1, 7), 1, seed=rng.randrange(100))]:
        carry_roster(rng, site, result, roster, folder)


def carry_roster(rng, site, result, roster, folder):
    kept(roster, storage.save_roster, storage.load_roster, folder)
    (chosen,) = rng.choices(FORMATS, FORMAT_WEIGHTS)
    export(Order(site, roster, result), chosen.writer, path := folder / f"sheets{chosen.suffix}")
    assert path.stat().st_size
