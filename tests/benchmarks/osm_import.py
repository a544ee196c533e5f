"""Imports Porto Alegre beside OSMnx, each run in a process of its own. Needs the `benchmarks` extra.

OSMnx reads only XML, so the map is converted first, untimed. It builds its graph from every way that it is
given, so it is also timed on just the streets that Watchbill keeps. Loading the libraries is not counted.
"""

import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import osmium

from planner.importers.osm import tags
from tests.benchmarks.bench import shared_folder

RUNS = 5
TIMED = """
import json, re, sys, time
{load}
began = time.perf_counter()
{read}
seconds = time.perf_counter() - began
print(json.dumps([seconds, int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024]))
"""
OURS = TIMED.format(load="from planner import import_streets", read="import_streets(sys.argv[1])")
THEIRS = TIMED.format(load="import osmnx", read="osmnx.graph_from_xml(sys.argv[1], retain_all=True)")


def main():
    pbf = shared_folder(__doc__) / "data/streets/porto-alegre.osm.pbf"
    with tempfile.TemporaryDirectory() as scratch:
        whole, streets = Path(scratch) / "whole.osm", Path(scratch) / "streets.osm"
        with osmium.SimpleWriter(whole) as writer:
            osmium.apply(pbf, writer)
        with osmium.BackReferenceWriter(streets, ref_src=pbf, remove_tags=False) as writer:
            for way in osmium.FileProcessor(pbf, osmium.osm.WAY):
                if "highway" in way.tags and not tags.refusal(dict(way.tags), "drive"):
                    writer.add_way(way)
        contenders = {
            "Watchbill, PBF": (OURS, pbf),
            "Watchbill, XML": (OURS, whole),
            "OSMnx, XML": (THEIRS, whole),
            "OSMnx, XML of our streets only": (THEIRS, streets),
        }
        runs = {name: [] for name in contenders}
        for _ in range(RUNS):
            for name, (script, path) in contenders.items():
                runs[name].append(json.loads(subprocess.check_output([sys.executable, "-c", script, path])))
    medians = {name: statistics.median(seconds for seconds, _ in found) for name, found in runs.items()}
    for name, seconds in medians.items():
        peak = max(megabytes for _, megabytes in runs[name])
        print(f"{name:32} {seconds:5.2f} s {peak:5.0f} MB  {seconds / medians['Watchbill, PBF']:4.1f}×")


if __name__ == "__main__":
    main()
