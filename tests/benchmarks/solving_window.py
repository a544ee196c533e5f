"""The window's longest stall during a solve, with the patrol playing, and how soon Stop answers.

A stall is the longest gap between the ticks of a 10 ms timer, from the press of Solve until the kept plan
is on screen. Stop is pressed at moments that fall in different stages. Run it under a real display.
"""

import time

import numpy as np

import planner
from tests.benchmarks.bench import after, porto_alegre, shared_folder, spin, spread, window_on

SOLVE_S = 30
STOP_AFTER_S = (0.2, 1, 2, 4, 8, 16)


def measure(name, site):
    with window_on(site) as window:
        solver = window.workspace.solver

        def idle():
            return not window.workspace.jobs.running and not window.desk.canvas.renderer.busy

        solver.limit_s = SOLVE_S
        solver.start()
        gaps, answers = [spin(idle)], []
        for moment in STOP_AFTER_S:
            solver.start()
            gaps.append(spin(after(moment)))
            pressed = time.perf_counter()
            window.desk.mission.solve_bar.stop.click()
            gaps.append(spin(lambda: solver.job is None))
            answers.append(time.perf_counter() - pressed)
            gaps.append(spin(idle))
        print(f"{name}: {spread(np.concatenate(gaps))}")
        print(f"  Stop answered in {', '.join(f'{seconds:.2f}' for seconds in answers)} s")


if __name__ == "__main__":
    folder = shared_folder(__doc__)
    measure("Porto Alegre", porto_alegre(folder))
    measure("city-10000", planner.load(folder / "cases/routes/city-10000.json"))
