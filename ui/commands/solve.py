"""`watchbill solve`"""

import tempfile
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

import planner
from planner.errors import InputError, about
from ui.commands.shared import FILE, check_output, check_replaceable, ctrl_c, shown_progress, tell_problems
from ui.faults import explained

if TYPE_CHECKING:
    from planner.scenario.results import Plan

COMPILING_NOW = (
    "Note: the search is being compiled, which is done once, and counts against this time limit. "
    "`watchbill prepare` does it beforehand."
)


@click.command()
@click.argument("scenario", type=FILE)
@click.option("--mission", metavar="ID", help="May be left out when there is only one.")
@click.option("--method", metavar="NAME", help="Overrides the mission's method.")
@click.option("--option", "options", multiple=True, metavar="NAME=VALUE", help="An option of the method.")
@click.option(
    "--time-limit", type=float, default=60, show_default=True, metavar="SECONDS", help="Wall clock, set-up included."
)
@click.option("--seed", type=click.IntRange(0), metavar="N", help="Seeds the search, not the days drawn later.")
@click.option("--out", required=True, type=FILE, metavar="PLAN", help="The plan to write.")
@click.pass_obj
def solve(
    began: float,
    scenario: Path,
    mission: str | None,
    method: str | None,
    options: tuple[str, ...],
    time_limit: float,
    seed: int | None,
    out: Path,
) -> None:
    """Work out a plan. At the limit, or on Ctrl+C, the best one so far is written."""
    from planner.plans.checking import mission_problems
    from planner.plans.isolated import SolverDied, solve_isolated
    from planner.plans.running import Request, check_limit
    from planner.plans.scoring import Result
    from planner.plans.verdict import standing, verdict
    from planner.solving.budget import Budget
    from planner.solving.step import COMPILING, UNSEARCHED
    from ui.commands.typed import json_or_text, pairs

    check_limit(time_limit)
    check_output(out, scenario)
    check_replaceable(out, by_plan=True)
    site = planner.load(scenario)
    with about(scenario):
        warnings = [p for p in mission_problems(site, site.mission(mission)) if p.severity == "warning"]
    tell_problems([f"{scenario}: {warning}" for warning in warnings])
    request = Request(site, mission, method, {name: json_or_text(text) for name, text in pairs(options).items()}, seed)

    with ctrl_c() as stop:
        stages: list[str] = []
        budget = Budget(time_limit, stop.is_set, began)
        with about(scenario), shown_progress() as progress:

            def watch(stage: str, best: Result | None) -> None:
                stages.append(stage)
                progress(f"{stage}: {standing(best)}" if best else stage, min(1, budget.elapsed() / time_limit))

            try:
                result = solve_isolated(request, budget, watch, compiling=lambda: click.echo(COMPILING_NOW, err=True))
            except SolverDied as error:
                if error.result is None:
                    raise
                result = error.result
                click.echo(f"Warning: this is only the best plan so far: {explained(error)}", err=True)
        _keep(result.plan, out)
    if stages[-1:] == [COMPILING]:
        click.echo(f"Warning: it {UNSEARCHED}. Run `watchbill prepare`, or allow it more time.", err=True)
    click.echo("\n".join([*filter(None, verdict(result)), f"Wrote {out} after {budget.elapsed():.1f} s."]))


def _keep(plan: "Plan", out: Path) -> None:
    """A disk that has filled up meanwhile must not cost the whole solve."""
    try:
        planner.save_plan(plan, out)
    except InputError as error:
        with suppress(OSError, InputError):
            planner.save_plan(plan, spare := Path(tempfile.mkdtemp(prefix="watchbill-")) / out.name)
            error.args = (f"{error}. The plan is in {spare} instead.",)
        raise
