"""Repeats the first paper's experiment on a site of its size, with `best` beside its four methods.

A figure is the defender's utility over 100 days, against an attacker who knows the odds of the routes really driven.
It is the mean of ten runs; `best` has one run of five seconds, and needs no budget.
"""

import statistics

import planner
from planner.missions.routes.kind import PAPER_METHODS
from planner.missions.streets.warming import compile_kernels
from tests.benchmarks.bench import shared_folder

RUNS, DAYS, BUDGET, BEST_S = 10, 100, 15, 5


def row(label, site, budget, best=None):
    options = {"budget": budget, "days": DAYS}
    figures = [
        statistics.mean(planner.solve(site, method=m, options=options, seed=s).defender_utility for s in range(RUNS))
        for m in PAPER_METHODS
    ]
    best = best or planner.solve(site, time_limit=BEST_S, seed=1)
    print(f"| {label} |", *(f"{DAYS * one:,.0f} |" for one in (*figures, best.defender_utility)), flush=True)
    return best


def main():
    site = planner.load(shared_folder(__doc__) / "cases/routes/paper-zero-sum.json")
    mission = site.missions[0]
    compile_kernels()
    print("| |", *(f"`{method}` |" for method in (*PAPER_METHODS, "best")))
    best = row(
        f"{mission.settings['vehicles']} vehicles, {mission.settings['shift_s']:g} s, budget {BUDGET}", site, BUDGET
    )
    for vehicles in (1, 2, 3, 5, 8):
        row(f"{vehicles} vehicles", planner.set_mission(site, mission.id, vehicles=vehicles), BUDGET)
    for share in (0.75, 1.5, 2):
        shift_s = share * mission.settings["shift_s"]
        row(f"shift {shift_s:g} s", planner.set_mission(site, mission.id, shift_s=shift_s), BUDGET)
    for budget in (5, 10, 25, 40, 0):
        row(f"budget {budget or 'found by the method'}", site, budget, best)


if __name__ == "__main__":
    main()
