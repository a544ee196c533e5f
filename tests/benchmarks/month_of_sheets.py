"""Time and memory of exporting ever more days for 10 vehicles on Porto Alegre, each in a process of its own."""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from pypdf import PdfReader

import planner
from tests.benchmarks.bench import shared_folder

WATCHBILL = str(Path(sys.executable).with_name("watchbill"))
# The peak that a parent is told of would include the parent's own.
MEASURED = "from ui.cli import main; assert not main(); print(open('/proc/self/status').read())"
# So many that every vehicle drives its whole shift.
HOT_SPOTS = 400
RUNS = [
    *((f"{days} days", days, "out.pdf") for days in (1, 4, 8, 16, 31)),
    ("a file for each unit", 31, "out.pdf", "--per-unit"),
    ("the pack", 31, "out.pdf", "--pack"),
    *((suffix, 31, f"out.{suffix}") for suffix in ("gpx", "csv", "xlsx", "geojson")),
]


def prepare(folder, scratch):
    site = planner.import_streets(folder / "data/streets/porto-alegre.osm.pbf").scenario
    crashes = folder / "data/incidents/porto-alegre-crashes-2016.csv"
    site = planner.import_targets(crashes, site, hot_spots=HOT_SPOTS).scenario
    planner.save(
        planner.set_mission(site, "day", "routes", vehicles=10, shift_s=3600, speed_kmh=30), scratch / "site.json"
    )
    solve = "solve", "site.json", "--mission", "day", "--time-limit", "40", "--out", "plan.json"
    subprocess.run([WATCHBILL, *solve], cwd=scratch, check=True, capture_output=True)


def measure(scratch, days, out, *flags):
    """(seconds, the peak of memory in MB)."""
    words = "export", "site.json", "plan.json", "--days", str(days), "--seed", "1", "--out", out, *flags
    began = time.perf_counter()
    said = subprocess.run([sys.executable, "-c", MEASURED, *words], cwd=scratch, check=True, capture_output=True).stdout
    return time.perf_counter() - began, int(re.search(rb"VmHWM:\s*(\d+)", said)[1]) / 1024


def main():
    with tempfile.TemporaryDirectory() as name:
        prepare(shared_folder(__doc__), scratch := Path(name))
        for title, *run in RUNS:
            seconds, megabytes = measure(scratch, *run)
            made = list(scratch.glob("out*"))
            pages = sum(len(PdfReader(path).pages) for path in made if path.suffix == ".pdf")
            rate = f", {pages:,} pages, {1000 * seconds / pages:.0f} ms a page" if pages else ""
            size = sum(path.stat().st_size for path in made) / 1e6
            print(f"{title}: {seconds:.1f} s, {megabytes:.0f} MB of memory, {size:.1f} MB on disk{rate}", flush=True)
            for path in made:
                path.unlink()


if __name__ == "__main__":
    main()
