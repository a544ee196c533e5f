"""A user's program for Watchbill 1.0, which calls all of its public API. It must never be changed."""

from math import isclose
from pathlib import Path

import planner

Path("streets.csv").write_text(
    'name,wkt\nEast Road,"LINESTRING (0 0, 100 0)"\nWest Road,"LINESTRING (0 0, -100 0)"\nMews,"LINESTRING(0 0, 0 9)"\n'
)
Path("places.csv").write_text("name,x,y,worth\nFuel,100,0,12\nShed,-100,0,6\n")
Path("sensors.csv").write_text("name,x,y\nFence,0,0\n")
Path("times.csv").write_text("vessel,stop,time,x,y\nTern,Quay,07:00,0,0\nTern,Island,07:10,2000,0\n")

imported = planner.import_streets("streets.csv", network="all", crs="local", units="m", encoding="utf-8")
assert all(isinstance(line, str) for line in imported.summary.lines())
site = planner.import_targets("places.csv", imported.scenario, value="worth", within_m=20).scenario
site = planner.import_sensors(Path("sensors.csv"), site, radius_m=150).scenario
(gate,) = (node.id for node in site.nodes if (node.x, node.y) == (0, 0))
assert all(gate in (edge.from_node, edge.to_node) for edge in site.edges)
assert [(target.name, target.value) for target in site.targets] == [("Fuel", 12), ("Shed", 6)]

site = planner.set_mission(site, "day", "routes", depot=gate, vehicles=1, shift_s=200, speed_kmh=3.6)
assert (site.missions[0].kind, site.missions[0].settings["vehicles"]) == ("routes", 1)
assert planner.check(site) == []
plan = planner.solve(site, "day", method="best", options={}, time_limit=30, seed=1, stop=lambda: False)
assert isclose(plan.attacker_utility, 4, abs_tol=1e-4)
assert isclose(plan.bound, plan.defender_utility, abs_tol=1e-4)
planner.save(site, "site.json")
planner.save_plan(plan, "plan.json")
scored = planner.assess(planner.load("site.json"), planner.load_plan("plan.json"))
assert isclose(scored.figures["attacker_utility"], scored.attacked.utility)
assert {one.name: round(one.coverage, 3) for one in scored.exposures} == {"Fuel": 0.667, "Shed": 0.333}
assert {one.target for one in scored.exposures} == {target.id for target in site.targets}

curve = planner.curve(site, "vehicles", [1, 2], "day", time_limit=30, seed=1)
assert [(one.value, round(one.plan.attacker_utility, 3), one.error) for one in curve.trials] == [
    (1, 4, None),
    (2, 0, None),
]
assert all(one.label and one.seconds >= 0 for one in curve.trials)
more = planner.set_mission(site, "more", "routes", **site.missions[0].settings | {"vehicles": 2})
compared = planner.compare(more, "more", against="day", time_limit=30)
assert {(one.name, round(one.before, 3), round(one.after, 3)) for one in compared.changes()} == {
    ("Fuel", 4, 0),
    ("Shed", 4, 0),
}
assert [one.label for one in planner.compare(site, methods=["best"]).trials] == ["best"]
played = planner.simulate(site, plan, "perfect", days=4000, seed=1)
assert played.caught + played.succeeded == played.days == 4000
assert played.interval[0] < played.loss < played.interval[1]
assert isclose(played.gain, 4, abs_tol=0.5)
for study in (curve, compared, played):
    planner.save_csv(study, "study.csv")
    assert len(Path("study.csv").read_text(encoding="utf-8-sig").splitlines()) == len(study.rows()) + 1

others = planner.set_mission(site, "alarm", "alarm", posts=[gate], attack_time_s=120, speed_kmh=3.6)
others = planner.set_mission(others, "sweep", "sweep", depot=gate, vehicles=2, speed_kmh=3.6)
others = planner.set_mission(others, "round", "rounds", speed_kmh=3.6, step_s=100, attacker="full", penalty=0)
assert isclose(planner.solve(others, "alarm").attacker_utility, 4, abs_tol=1e-4)
assert isclose(planner.solve(others, "sweep").longest_s, 200)
stays = planner.assess(others, planner.solve(others, "round")).stays.by_target[site.targets[0].id]
assert isinstance(stays.moment, str)
assert stays.seconds in (None, 400)
harbour = planner.import_ferries("times.csv", value=10, crs="local").scenario
harbour = planner.set_mission(harbour, "day", "escort", boats=1, protection=[0.8])
assert isclose(planner.solve(harbour).attacker_utility, 2, abs_tol=1e-4)

planner.export_site(site, "site.geojson")
assert planner.import_site("site.geojson").scenario.targets == site.targets
try:
    planner.load("missing.json")
except planner.WatchbillError as error:
    refusal = error
assert isinstance(refusal, planner.InputError)
