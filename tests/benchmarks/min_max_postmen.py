"""Sweeps the gdb graphs with 2 to 9 vehicles, beside the longest tours that Ahr and Reinelt's tabu search found.

Each row gets two seconds of `planner.solve`, with the search compiled and loaded.
"""

import csv
import re
from collections import Counter

import planner
from planner.missions.streets.warming import compile_kernels
from tests.benchmarks.bench import shared_folder
from tests.support.sites import scenario

LIMIT_S = 2


def site_of(path, vehicles):
    edges = re.findall(r"\(\s*(\d+),\s*(\d+)\)\s*coste\s+(\d+)", path.read_text())
    return scenario(
        nodes=[{"id": id, "x": 0, "y": 0} for id in sorted({end for edge in edges for end in edge[:2]})],
        edges=[{"id": f"e{n}", "from": a, "to": b, "length_m": int(cost)} for n, (a, b, cost) in enumerate(edges)],
        targets=[{"id": f"t{n}", "edge": f"e{n}", "value": 1} for n in range(len(edges))],
        missions=[{"id": "sweep", "kind": "sweep", "depot": "1", "vehicles": vehicles, "speed_kmh": 3.6}],
    )


def main():
    folder, tally, worst = shared_folder(__doc__) / "data/arc-routing", Counter(), 0.0
    compile_kernels()
    for row in csv.DictReader((folder / "gdb-minmax-kcpp-ahr.csv").read_text().splitlines()):
        plan = planner.solve(site_of(folder / f"gdb/{row['instance']}.dat", int(row["k"])), time_limit=LIMIT_S, seed=1)
        ours, theirs = round(plan.longest_s), int(row["TInf"])
        tally["ahead" if ours < theirs else "behind" if ours > theirs else "level"] += 1
        tally["proven best"] += plan.bound == plan.longest_s
        worst = max(worst, ours / theirs - 1)
        if ours != theirs:
            print(f"{row['instance']} with {row['k']}: {ours} against {theirs}, bound {plan.bound:g}", flush=True)
    print(", ".join(f"{count} {name}" for name, count in tally.items()), f"; at worst {worst:.2%} behind", sep="")


if __name__ == "__main__":
    main()
