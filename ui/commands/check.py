"""`watchbill check`"""

from pathlib import Path

import click

import planner
from planner import wording
from ui.commands.shared import FILE


@click.command()
@click.argument("scenario", type=FILE)
def check(scenario: Path) -> int:
    """List what is wrong with a scenario. Errors exit 2; warnings do not."""
    site = planner.load(scenario)
    problems = planner.check(site)
    for problem in problems:
        click.echo(f"{problem.severity.capitalize()}: {scenario}: {problem}", err=problem.severity == "error")
    errors = sum(problem.severity == "error" for problem in problems)
    sizes = ((site.edges, "street"), (site.targets, "target"), (site.missions, "mission"))
    holds = ", ".join(wording.count(len(items), noun) for items, noun in sizes)
    click.echo(
        f"{scenario}: {holds}; {wording.count(errors, 'error')}, {wording.count(len(problems) - errors, 'warning')}."
    )
    return 2 if errors else 0
