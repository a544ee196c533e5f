"""`watchbill import`"""

from pathlib import Path
from typing import Any

import click

import planner
from planner import wording
from planner.errors import InputError
from ui.commands.shared import FILE, check_output, scenario_at, shown_progress

OPTIONS_FOR = {
    "streets": {"network", "bbox"},
    "targets": {"value", "hot_spots", "radius_m", "within_m", "bbox", "crs", "encoding"},
}


@click.command("import")
@click.argument("file", type=FILE)
@click.option("--as", "role", required=True, type=click.Choice(list(OPTIONS_FOR)), help="What the file holds.")
@click.option("--out", required=True, type=FILE, metavar="SCENARIO", help="The scenario to write.")
@click.option("--into", type=FILE, metavar="SCENARIO", help="The scenario to add to. Without it, a new one starts.")
@click.option(
    "--network", type=click.Choice(["drive", "walk", "all"]), help="Which ways are streets.  [default: drive]"
)
@click.option("--bbox", metavar="W,S,E,N", help="Keep only what lies in this box.")
@click.option("--value", metavar="COLUMN", help="The column of the targets' values, or of the incidents' weights.")
@click.option(
    "--hot-spots",
    type=click.IntRange(1),
    metavar="N",
    help="The rows are incidents: make N targets where they cluster.",
)
@click.option("--radius-m", type=float, metavar="METRES", help="The radius of a hot spot.  [default: 100]")
@click.option(
    "--within-m", type=float, metavar="METRES", help="Leave out places further from a street.  [default: 250]"
)
@click.option("--crs", metavar="CODE", help="The file's coordinate system, such as EPSG:32633.")
@click.option("--encoding", metavar="NAME", help="The file's text encoding, such as cp1251.")
def import_file(file: Path, role: str, out: Path, into: Path | None, **given: Any) -> None:
    """Read streets from OpenStreetMap, or targets from CSV or GeoJSON."""
    from planner.importers.box import Box
    from planner.scenario.model import Scenario

    options = {name: value for name, value in given.items() if value is not None}
    if idle := sorted(options.keys() - OPTIONS_FOR[role]):
        raise InputError(
            f"{wording.some(['--' + name.replace('_', '-') for name in idle])} cannot be used with --as {role}"
        )
    if "bbox" in options:
        options["bbox"] = Box.parse(options["bbox"])
    check_output(out, file)
    replaced = {} if into and into.resolve() == out.resolve() else scenario_at(out)
    if replaced.get("plans") or replaced.get("rosters"):
        raise InputError(
            f"{out}: it holds plans or rosters, which would be lost. Add to it (--into), or choose another name."
        )
    with shown_progress() as progress:
        site = planner.load(into) if into else Scenario()
        reader = planner.import_streets if role == "streets" else planner.import_targets
        imported = reader(file, site, progress=progress, **options)
        progress("Saving", None)
        planner.save(imported.scenario, out)
    click.echo(
        "\n".join(
            [
                *imported.summary.lines(most=20 if role == "targets" else 3),
                f"Replaced the scenario in {out}." if replaced else f"Wrote {out}.",
            ]
        )
    )
