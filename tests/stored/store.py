"""Stores what this version writes and offers, for the tests to hold every later one to.

python -m tests.stored.store        (at a release that adds to the files, the API or the flags)
"""

import base64
import csv
import inspect
import io
import json
import sys
import tempfile
from dataclasses import replace
from datetime import date
from pathlib import Path

import click
from PIL import Image

import planner
from planner.plans import rosters
from planner.plans.scoring import verify
from planner.scenario import edits, journal, storage
from tests.support.sites import corridor, crossing, grid, yard
from ui import cli

FIRST = date(2030, 3, 30)
# What a crew does, and when. The words may get better.
DUTY = ("roster", "date", "draw", "unit", "sensor", "alarm", "checkpoint", "after_s")


def offered():
    """Each function's parameters, and each verb's flags, with their defaults."""
    found = {}
    for name in planner.__all__:
        thing = getattr(planner, name)
        parameters = inspect.signature(thing).parameters.values() if inspect.isfunction(thing) else ()
        found[name] = [
            {"name": one.name, "by": one.kind.name} | ({} if one.default is one.empty else {"default": one.default})
            for one in parameters
        ]
    for verb, command in cli.watchbill.commands.items():
        found[f"watchbill {verb}"] = [
            {"name": one.opts[0], "by": "POSITIONAL_OR_KEYWORD" if isinstance(one, click.Argument) else "KEYWORD_ONLY"}
            | ({} if one.required else {"default": one.default if isinstance(one.default, int | float | str) else None})
            | ({"choices": list(one.type.choices)} if isinstance(one.type, click.Choice) else {})
            for one in command.params
        ]
    return json.loads(json.dumps(found, default=lambda function: "a function"))


def duties(scenario, plan, roster, folder):
    out = Path(folder) / "duties.csv"
    assert cli.main(["export", str(scenario), str(plan), "--roster", str(roster), "--out", str(out)]) == 0
    with out.open(encoding="utf-8-sig", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["checkpoint"] or row["action"] in ("sail", "end")]
    return [" | ".join(row.get(name, "") for name in DUTY) for row in rows]


def _sites():
    Image.new("RGB", (4, 3), "teal").save(png := io.BytesIO(), "PNG")
    picture = {"name": "plan.png", "x": 0, "y": 0, "width_m": 300, "data": base64.b64encode(png.getvalue()).decode()}
    backdrop = {"credit": "Made up", "shapes": [{"kind": "park", "rings": [[[0, 9], [60, 9], [30, 70]]]}]}
    extras = {
        "timezone": "Europe/Berlin",
        "anchor": {"x": 0, "y": 0, "lon": 13.4, "lat": 52.5, "up_deg": 20},
        "backdrop": backdrop | {"picture": picture},
        "tour": [{"text": "He expects {expects}.", "show": "attacks", "run": True}],
        "from_another_program": {"kept": [1, "two"]},
    }
    routes = grid(4, 7, shift_s=650, start="23:55", closed=["h0,0"], at_least={"t1": 0.5}, today=[[["targets", "t2"]]])
    routes["targets"][0] |= {"name": "Süd & Co", "attacker_penalty": 5, "defender_loss": 80, "instructions": "Lock?"}
    routes["edges"][1] |= {"path": [[-30, 50]], "length_m": 140, "speed_kmh": 3, "road": "service", "colour": "red"}
    sweep = grid(4, 9, seed=2) | {"crs": "EPSG:4326", "timezone": "America/Toronto"}
    sweep["nodes"] = [one | {"x": -80.2 + one["x"] / 8e4, "y": 43.5 + one["y"] / 11e4} for one in sweep["nodes"]]
    sweep["missions"] = [{"id": "day", "kind": "sweep", "depot": "2,2", "vehicles": 2, "speed_kmh": 25}]
    alarm = yard(sensors_out=["beam"])
    alarm["sensors"] += [{"id": "cam", "x": 90, "y": 0, "radius_m": 30}, {"id": "beam", "targets": {"shed": 2}}]
    escort = crossing()
    escort["ferries"][0] |= {"vessel": "Tern", "value": [[0, 12], [0.5, 6], [1, 9]]}
    rounds = corridor((3, [1, 0.5], 2), penalty=4, attacker="local", shift_s=1800)
    local = {"routes": routes, "alarm": alarm, "rounds": rounds, "escort": escort}
    return {"sweep": sweep} | {kind: raw | extras for kind, raw in local.items()}


def main():
    (folder := Path(__file__).parent / planner.__version__.rpartition(".")[0]).mkdir(exist_ok=True)
    if (folder / "expected.json").exists():
        sys.exit(f"{folder} has been stored, and must stay as it is.")
    expected = {}
    for kind, raw in _sites().items():
        bare = storage.read_scenario(raw)
        result = verify(bare, planner.solve(bare, time_limit=8, seed=1))
        roster = rosters.draw_again(bare, result, rosters.draw_roster(bare, result, FIRST, 2, units=["Alfa"]), FIRST)
        site = edits.keep_plan(bare, result.plan)
        site = replace(site, rosters=(rosters.draw_roster(bare, result, date(2030, 6, 1), 1, seed=7), roster))
        paths = [folder / f"{kind}{part}.json" for part in ("", ".plan", ".roster")]
        planner.save(site, paths[0])
        planner.save_plan(result.plan, paths[1])
        storage.save_roster(roster, paths[2])
        with tempfile.TemporaryDirectory() as scratch:
            expected[kind] = {"figures": result.assessment.figures, "duties": duties(*paths, scratch)}
        if kind == "routes":
            planner.export_site(site, folder / "routes.geojson")
            note = journal.note_line({"name": "routes.json", "path": None, "stamp": None, "saved": False})
            lines = journal.change_line(journal.NOTHING, bare), journal.change_line(bare, site), note
            (folder / "routes.journal").write_bytes(b"".join(lines))
    (folder / "expected.json").write_text(json.dumps(expected, indent=1) + "\n", encoding="utf-8")
    entries = (f"{json.dumps(name)}: {json.dumps(parts)}" for name, parts in offered().items())
    (folder / "offered.json").write_text("{\n" + ",\n".join(entries) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
