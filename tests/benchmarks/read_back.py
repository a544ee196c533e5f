"""Reads every demo's GPX back with GPSBabel, and its XLSX and CSV with LibreOffice. Both must be installed."""

import csv
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import gpxpy

from planner.exporters.csv import CsvWriter
from planner.exporters.gpx import GpxWriter
from planner.exporters.order import export
from planner.exporters.xlsx import XlsxWriter
from planner.plans.rosters import name_units
from planner.scenario.model import Anchor
from tests.support.papers import ODD_NAME, demo_order, sheets

# Commas, quotes, UTF-8, and the second table of a workbook.
AS_CSV = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true,false,false,{}"


def odd_order(demo):
    order = demo_order(demo, 2)
    targets = tuple(replace(target, name=ODD_NAME) for target in order.scenario.targets)
    site = replace(order.scenario, targets=targets, anchor=Anchor(lon=10, lat=50))
    return replace(order, scenario=site, roster=name_units(site, order.roster, [ODD_NAME]))


def contents(path):
    gpx = gpxpy.parse(path.read_text(encoding="utf-8"))
    tracks = [(track.name, [(p.latitude, p.longitude, p.time) for p in track.walk(True)]) for track in gpx.tracks]
    return tracks, [point.name for point in gpx.waypoints], [len(route.points) for route in gpx.routes]


def through_calc(path, table):
    profile, folder = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}", path.with_name(path.suffix[1:])
    reading = ["--infilter=CSV:44,34,76"] * (path.suffix == ".csv")
    command = "soffice", profile, "--headless", *reading, "--convert-to", AS_CSV.format(table), "--outdir", folder, path
    subprocess.run(command, check=True, capture_output=True)
    with next(folder.glob(f"{path.stem}*")).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def check(demo, folder):
    order, paths = odd_order(demo), [folder / f"{demo}.{suffix}" for suffix in ("gpx", "xlsx", "csv")]
    for writer, path in zip((GpxWriter, XlsxWriter, CsvWriter), paths, strict=True):
        export(order, writer, path)
    subprocess.run(["gpsbabel", "-i", "gpx", "-f", paths[0], "-o", "gpx", "-F", folder / "back.gpx"], check=True)
    tracks, waypoints, _ = back = contents(folder / "back.gpx")
    cues = [(sheet.name, cue.text) for sheet in sheets(order) for run in sheet.runs for cue in run.cues]
    book, table = (
        [(row["unit"], row["text"]) for row in through_calc(*given)] for given in ((paths[1], 2), (paths[2], 1))
    )
    results = {
        "GPSBabel": back == contents(paths[0]) and ODD_NAME in " ".join([*waypoints, *dict(tracks)]),
        "XLSX in LibreOffice": book == cues,
        "CSV in LibreOffice": [tuple(cell.removeprefix("'") for cell in row) for row in table] == cues,
    }
    print(f"{demo}: {len(tracks)} tracks, {len(waypoints)} waypoints, {len(cues):,} rows; the same: {results}")
    return all(results.values())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        passed = [check(demo, Path(name)) for demo in ("town", "fairground", "museum", "harbour")]
    sys.exit(not all(passed))
