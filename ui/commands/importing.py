"""`watchbill import`"""

from pathlib import Path
from typing import Any

import click

import planner
from planner import wording
from planner.errors import InputError
from ui.commands.shared import FILE, check_output, check_replaceable, shown_progress

ANY_FILE = {"into", "bbox", "layer", "crs", "units", "encoding", "column"}
# For each role: the function that reads it, and the options that it takes.
ROLES = {
    "streets": ("import_streets", ANY_FILE | {"network", "tolerance_m", "crossings"}),
    "targets": ("import_targets", ANY_FILE | {"value", "hot_spots", "radius_m", "within_m"}),
    "sensors": ("import_sensors", ANY_FILE | {"radius_m"}),
    "ferries": ("import_ferries", ANY_FILE | {"date", "value", "wait_min", "tolerance_m"}),
    "site": ("import_site", set[str]()),
}


@click.command("import")
@click.argument("file", type=FILE)
@click.option("--as", "role", required=True, type=click.Choice(list(ROLES)), help="What the file holds.")
@click.option("--out", required=True, type=FILE, metavar="SCENARIO", help="The scenario to write.")
@click.option("--into", type=FILE, metavar="SCENARIO", help="The scenario to add to. Without it, a new one starts.")
@click.option(
    "--network", type=click.Choice(["drive", "walk", "all"]), help="Which ways are streets.  [default: drive]"
)
@click.option("--bbox", metavar="W,S,E,N", help="Keep only what lies in this box.")
@click.option(
    "--value",
    metavar="COLUMN",
    help="The column of the values, or of the incidents' weights. For ferries it may be a number.  [default: 10]",
)
@click.option("--date", metavar="YYYY-MM-DD", help="The day whose sailings to read.")
@click.option(
    "--wait-min", type=float, metavar="MINUTES", help="The longest wait between trips that counts.  [default: 30]"
)
@click.option(
    "--hot-spots",
    type=click.IntRange(1),
    metavar="N",
    help="The rows are incidents: make N targets where they cluster.",
)
@click.option(
    "--radius-m", type=float, metavar="METRES", help="The radius of a hot spot (100), or of sensors that have none."
)
@click.option(
    "--within-m", type=float, metavar="METRES", help="Leave out places further from a street.  [default: 250]"
)
@click.option(
    "--tolerance-m", type=float, metavar="METRES", help="Join ends that come this near.  [default: by the file]"
)
@click.option(
    "--crossings",
    type=click.Choice(["join", "keep"]),
    help="Whether lines that cross with no shared point meet, or are bridges.  [default: by the file]",
)
@click.option("--layer", metavar="NAME", help="The layer, folder or sheet to read; '*' for all that suit.")
@click.option("--crs", metavar="CODE", help="The file's coordinate system, such as EPSG:32633, or local.")
@click.option("--units", metavar="UNIT", help="The unit of local coordinates, lengths and radii: m, km, ft, us-ft, mi…")
@click.option("--encoding", metavar="NAME", help="The file's text encoding, such as cp1251.")
@click.option(
    "--column", multiple=True, metavar="MEANING=NAME", help="The column that has a meaning. No NAME means none."
)
def import_file(file: Path, role: str, out: Path, **given: Any) -> None:
    """Read streets, targets, sensors or ferries from a map, a table or a feed, or a whole site from its GeoJSON."""
    from planner.importers.box import Box
    from planner.scenario.model import Scenario
    from ui.commands.typed import pairs

    function, allowed = ROLES[role]
    options = {name: value for name, value in given.items() if value not in (None, ())}
    if idle := sorted(options.keys() - allowed):
        raise InputError(
            f"{wording.some(['--' + name.replace('_', '-') for name in idle])} cannot be used with --as {role}"
        )
    if "bbox" in options:
        options["bbox"] = Box.parse(options["bbox"])
    if "column" in options:
        options["columns"] = pairs(options.pop("column"))
    check_output(out, file)
    into = options.get("into")
    in_place = into and into.resolve() == out.resolve()
    replaced = not in_place and check_replaceable(out, advice="Add to it (--into), or choose another name.")
    with shown_progress() as progress:
        if role != "site":
            options["into"] = planner.load(into) if into else Scenario()
        imported = getattr(planner, function)(file, progress=progress, **options)
        progress("Saving", None)
        planner.save(imported.scenario, out)
    click.echo("\n".join(imported.summary.lines(most={"streets": 3, "ferries": 5}.get(role, 20))))
    click.echo(f"Replaced the scenario in {out}." if replaced else f"Wrote {out}.")
