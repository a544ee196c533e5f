"""`watchbill curve`, `compare` and `simulate`"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import planner
from planner import wording
from planner.errors import Cancelled, InputError, about
from ui.commands.shared import FILE, check_output, ctrl_c, plan_result, shown_progress
from ui.faults import explained

if TYPE_CHECKING:
    from planner.analysis.trials import Bench, Trial

SHOWN_CHANGES = 5
mission_option = click.option("--mission", metavar="ID", help="May be left out when there is only one.")
out_option = click.option("--out", type=FILE, metavar="FILE.csv", help="Writes the numbers.")


def solving_options(command: Callable[..., Any]) -> Callable[..., Any]:
    limit = click.option(
        "--time-limit", type=float, default=10, show_default=True, metavar="SECONDS", help="For each solve."
    )
    seed = click.option("--seed", type=click.IntRange(0), metavar="N", help="Seeds the search.")
    return click.argument("scenario", type=FILE)(mission_option(limit(seed(out_option(command)))))


@click.command()
@solving_options
@click.option(
    "--vary", metavar="SETTING", help="Such as vehicles, shift_s or speed_kmh.  [default: the number of units]"
)
@click.option("--values", metavar="A,B,…", help="In the setting's own unit.  [default: some around the present one]")
def curve(
    scenario: Path,
    mission: str | None,
    time_limit: float,
    seed: int | None,
    out: Path | None,
    vary: str | None,
    values: str | None,
) -> None:
    """Solve a mission for ever more units, shift or speed."""
    from planner.analysis.curves import trace
    from planner.plans.brief import Brief

    try:
        numbers = None if values is None else [float(value) for value in values.split(",")]
    except ValueError as error:
        raise InputError(f"--values takes numbers with commas between them, such as 1,2,3, not {values!r}") from error
    with _bench(scenario, time_limit, seed, out) as bench:
        found = trace(Brief.of(planner.load(scenario), mission), vary, numbers, bench)
    _report(found.trials, found, out)


@click.command()
@solving_options
@click.option("--method", "methods", multiple=True, metavar="NAME", help="Give it once for each.  [default: all]")
@click.option("--against", metavar="ID", help="Compares the mission with this other one, in place of methods.")
@click.option(
    "--targets", type=FILE, metavar="FILE.csv", help="Writes how each target fares, from the first to the second."
)
def compare(
    scenario: Path,
    mission: str | None,
    time_limit: float,
    seed: int | None,
    out: Path | None,
    methods: tuple[str, ...],
    against: str | None,
    targets: Path | None,
) -> None:
    """Set methods, or two missions, side by side."""
    from planner.analysis.comparing import side_by_side
    from planner.exporters.csv import save_rows

    with _bench(scenario, time_limit, seed, out, targets) as bench:
        found = side_by_side(planner.load(scenario), mission, methods, against, bench)
    _report(found.trials, found, out)
    changes = found.changes()
    for title, sign in (("Worse off", 1), ("Better off", -1)) if len(found.trials) == 2 and changes else ():
        moved = [one for one in changes[::sign] if sign * (one.after - one.before) > 1e-6 * abs(one.before)]
        names = [f"{one.name} ({wording.number(one.before)} to {wording.number(one.after)})" for one in moved]
        click.echo(f"{title}: {wording.some(names, SHOWN_CHANGES) or 'none'}.")
    if targets and not changes:
        click.echo(f"Warning: {targets} was not written: the first two have no targets' figures to compare.", err=True)
    elif targets:
        save_rows([one._asdict() for one in changes], targets)
        click.echo(f"Wrote {targets}.")


@click.command()
@click.argument("scenario", type=FILE)
@click.argument("plan", type=FILE)
@mission_option
@click.option("--attacker", default="perfect", show_default=True, metavar="perfect|noisy|random|learning")
@click.option("--days", type=int, default=10_000, show_default=True, metavar="N")
@click.option(
    "--care", type=float, default=10, show_default=True, help="How strongly a noisy one favours better attacks."
)
@click.option(
    "--memory", type=int, default=7, show_default=True, metavar="N", help="The days that a learning one goes by."
)
@click.option("--seed", type=click.IntRange(0), metavar="N", help="Makes it repeat.")
@out_option
def simulate(
    scenario: Path,
    plan: Path,
    mission: str | None,
    attacker: str,
    days: int,
    care: float,
    memory: int,
    seed: int | None,
    out: Path | None,
) -> None:
    """Play attacks on many drawn days. PLAN may be the scenario itself, if it holds one."""
    from planner.analysis.doubt import doubt
    from planner.analysis.simulating import attack, planned_loss

    _check_outputs([out], scenario, plan)
    site = planner.load(scenario)
    result = plan_result(site, scenario, plan, mission)
    with ctrl_c() as stop, shown_progress() as progress:

        def stopped(share: float) -> bool:
            progress("Simulating", share)
            return stop.is_set()

        found = attack(site, result, attacker, days, care, memory, seed, stopped)
    click.echo(
        f"{found.words()}\nThe plan says that a perfect attacker costs {wording.number(planned_loss(result))} a day."
    )
    click.echo(doubt(site, result).words())
    if out:
        planner.save_csv(found, out)
        click.echo(f"Wrote {out}.")


def _check_outputs(outs: Sequence[Path | None], *inputs: Path) -> None:
    for index, out in enumerate(outs):
        if out and out.suffix.lower() != ".csv":
            raise InputError(f"{out}: the numbers are written as .csv")
        if out:
            check_output(out, *inputs, *outs[:index])


@contextmanager
def _bench(scenario: Path, time_limit: float, seed: int | None, *outs: Path | None) -> Iterator["Bench"]:
    from planner.analysis.trials import Bench

    _check_outputs(outs, scenario)
    with ctrl_c() as stop, shown_progress() as progress:
        bench = Bench(
            time_limit, seed, stop.is_set, tell=lambda stage, share, _: progress(stage, share), explain=explained
        )
        with about(scenario):
            yield bench.apart()


def _report(trials: Sequence["Trial"], found: Any, out: Path | None) -> None:
    from planner.plans.verdict import standing

    if not trials:
        raise Cancelled
    if not any(trial.result for trial in trials):
        raise InputError("; ".join(dict.fromkeys(trial.error or "" for trial in trials)))
    for trial in trials:
        words = [standing(trial.result) if trial.result else "", f"failed: {trial.error}" if trial.error else ""]
        click.echo(f"{trial.label}: {'; '.join(filter(None, words))}")
    if out:
        planner.save_csv(found, out)
        click.echo(f"Wrote {out}.")
