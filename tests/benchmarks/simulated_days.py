"""What 10,000 simulated days of each demo cost beside solving it, and how long the window stalls meanwhile.

A simulation's time includes scoring the plan and setting up. The search is compiled first.
"""

import time
from dataclasses import replace

import planner
import resources
from planner.analysis.simulating import ATTACKERS, planned_loss
from planner.plans.scoring import verify
from tests.benchmarks.bench import after, spin, spread, window_on

SOLVE_S = 30


def timed(work, *arguments, **options):
    began = time.perf_counter()
    return work(*arguments, **options), time.perf_counter() - began


def stalls(site):
    """While a learner, who costs most, plays for some seconds."""
    with window_on(site) as window:
        window.desk.show_page("attacks")
        page = window.desk.study.attacks
        page.attacker.setCurrentIndex(list(ATTACKERS).index("learning"))
        over = after(4)
        return spread(spin(lambda: over() and not page.job, each=lambda: over() or page.begin()))


def main():
    for name, path in resources.demos().items():
        site = planner.load(path)
        plan, bare = site.plans[0], replace(site, plans=())
        planner.solve(bare, plan.mission, time_limit=1)
        solved, solve_s = timed(planner.solve, bare, plan.mission, time_limit=SOLVE_S, seed=1)
        runs = {attacker: timed(planner.simulate, planner.load(path), plan, attacker, seed=1) for attacker in ATTACKERS}
        print(f"{name}: solving {solve_s:.2f} s ({'proven' if verify(site, solved).optimal else 'the limit'})")
        print("  " + ", ".join(f"{attacker} {seconds:.3f} s" for attacker, (_, seconds) in runs.items()))
        print(f"  the plan says {planned_loss(verify(site, plan)):.2f}. {runs['perfect'][0].words()}")
        print(f"  the window: {stalls(site)}", flush=True)


if __name__ == "__main__":
    main()
