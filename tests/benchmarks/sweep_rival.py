"""Runs PyVRP beside `sweep` on the two largest cases, for the same time.

PyVRP has no min-max objective, so it is given a limit on each route, which is then lowered. It is handed our table of
quickest times outside its time, and runs on as many cores as ours does, with a seed for each. Both plans are scored
by the mission's rules.
"""

import os
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

import planner
from planner.missions.streets.ground import build_ground
from planner.missions.streets.nearest import nearest_sweep
from planner.missions.streets.tabling import build_table
from planner.missions.streets.tours import tour_s, walks_of
from planner.missions.streets.warming import compile_kernels
from planner.plans.brief import Brief
from planner.plans.scoring import score
from planner.solving.budget import Budget
from tests.benchmarks.bench import shared_folder

LIMITS_S, TRIES, TICKS_A_SECOND = (10, 60), 8, 10


def problem(table, visits):
    """A two-way street is a group of two clients, of which one is served."""
    enter, leave = np.append(0, table.enter[visits]), np.append(0, table.leave[visits])
    ticks = np.rint(TICKS_A_SECOND * (table.gap[np.ix_(leave, enter)] + np.append(0, table.service[visits])))
    np.fill_diagonal(ticks := ticks.astype(np.int64), 0)
    firsts = [client for client in range(len(visits) - 1) if visits[client] >> 1 == visits[client + 1] >> 1]
    group = {client + way: number for number, client in enumerate(firsts) for way in (0, 1)}
    return pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in ticks],
        [pyvrp.Client(n + 1, required=n not in group, group=group.get(n)) for n in range(len(visits))],
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType()],
        [ticks],
        [np.zeros_like(ticks)],
        [pyvrp.ClientGroup([client, client + 1]) for client in firsts],
    )


def rival(table, vehicles, limit_s, seed):
    """Bisects on the limit, each try going on from the best routes so far."""
    visits = np.flatnonzero(table.allowed)
    data, began = problem(table, visits), time.monotonic()
    best = nearest_sweep(table, np.flatnonzero(table.allowed[::2]), vehicles)
    longest, cut = max(tour_s(table, tour) for tour in best), 0.1
    for left in range(TRIES, 0, -1):
        fleet = pyvrp.VehicleType(vehicles, max_distance=int(TICKS_A_SECOND * longest * (1 - cut)))
        limited = data.replace(vehicle_types=[fleet])
        start = pyvrp.Solution(limited, [np.searchsorted(visits, tour).tolist() for tour in best if tour])
        stop = MaxRuntime(max(0.01, (began + limit_s - time.monotonic()) / left))
        found = pyvrp.solve(limited, stop, seed, collect_stats=False, initial_solution=start).best
        tours = [[int(visits[one.idx]) for one in route if one.is_client()] for route in found.routes()]
        if found.is_complete() and (new := max(tour_s(table, tour) for tour in tours)) < longest:
            best, longest = tours, new
        cut /= 1 if found.is_feasible() else 2
    return best


def main():
    cases, cores = shared_folder(__doc__) / "cases/sweep", os.cpu_count()
    compile_kernels()
    for name in ("town-2000", "city-10000"):
        brief = Brief.of(planner.load(cases / f"{name}.json"))
        table = build_table(ground := build_ground(brief.scenario, brief.settings), Budget(np.inf))
        for limit_s in LIMITS_S:
            ours = planner.solve(brief.scenario, time_limit=limit_s, seed=1).longest_s
            with ProcessPoolExecutor(cores) as pool:
                runs = [pool.submit(rival, table, ground.vehicles, limit_s, seed) for seed in range(cores)]
            days = (ground.day(walks_of(table, run.result())) for run in runs)
            theirs = min(score(brief, {"routes": ground.written(day)}, "pyvrp").objective for day in days)
            print(f"{name}, {limit_s} s: ours {ours:.1f}, PyVRP {theirs:.1f} ({theirs / ours - 1:+.1%})", flush=True)


if __name__ == "__main__":
    main()
