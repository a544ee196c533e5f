"""`watchbill demo`"""

from pathlib import Path

import click

import planner
import resources
from planner import wording
from planner.errors import InputError
from ui.commands.shared import FILE, check_replaceable


@click.command()
@click.argument("name", required=False)
@click.option("--out", type=FILE, metavar="SCENARIO", help="Where to write the demo.")
def demo(name: str | None, out: Path | None) -> None:
    """List the bundled demos, or write one out."""
    demos = resources.demos()
    if name is None and out is None:
        for known, path in demos.items():
            site = planner.load(path)
            click.echo(f"{known}\t{site.name}: {wording.some([mission.label for mission in site.missions])}")
    elif name is None or out is None:
        raise InputError(
            f"give both a demo's name and --out, as in: watchbill demo {next(iter(demos))} --out site.json"
        )
    elif name not in demos:
        raise InputError(f"there is no demo {name!r}. {wording.choices(name, demos)}")
    else:
        replaced = check_replaceable(out)
        planner.save(planner.load(demos[name]), out)
        click.echo(f"Replaced the scenario in {out}." if replaced else f"Wrote {out}.")
