"""`watchbill export`"""

from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING

import click

import planner
from planner import files
from planner.errors import InputError, about
from ui.commands.shared import FILE, check_output, shown_progress

if TYPE_CHECKING:
    from planner.plans.scoring import Result
    from planner.scenario.results import Roster


@click.command()
@click.argument("scenario", type=FILE)
@click.argument("plan", type=FILE, required=False)
@click.option(
    "--from", "first", type=click.DateTime(["%Y-%m-%d"]), metavar="YYYY-MM-DD", help="The first day.  [default: today]"
)
@click.option("--days", type=click.IntRange(1), metavar="N", help="How many days.  [default: 1]")
@click.option("--seed", type=int, metavar="N", help="Draws predictable days, for training only.")
@click.option("--roster", "roster_file", type=FILE, help="The saved draw: read if it exists, else drawn and written.")
@click.option("--paper", type=click.Choice(["a4", "letter"], case_sensitive=False), default="a4", show_default=True)
@click.option(
    "--out", required=True, type=FILE, metavar="FILE.pdf|.gpx|.geojson", help="The sheets, the tracks or the site."
)
def export(
    scenario: Path,
    plan: Path | None,
    first: datetime | None,
    days: int | None,
    seed: int | None,
    roster_file: Path | None,
    paper: str,
    out: Path,
) -> None:
    """Draw days from a plan, and write the crews' sheets (PDF) or tracks (GPX).

    PLAN may be the scenario itself, if the window has kept a plan in it. With no PLAN, the site itself is
    written as GeoJSON.
    """
    suffix = out.suffix.lower()
    if plan is None:
        if suffix != ".geojson":
            raise InputError(f"{out}: with no PLAN the site is written, as .geojson. Sheets and tracks need a PLAN.")
        if any(given is not None for given in (first, days, seed, roster_file)):
            raise InputError("--from, --days, --seed and --roster need a PLAN")
        check_output(out, scenario)
        planner.export_site(planner.load(scenario), out)
        click.echo(f"Wrote {out}: the whole site, with its targets' values, but no plans or rosters.")
        return

    from planner.exporters.gpx import gpx_bytes
    from planner.plans.rosters import draw_roster, span
    from planner.plans.scoring import verify
    from planner.scenario.storage import load_roster, save_roster

    if suffix not in (".pdf", ".gpx"):
        advice = ". Leave PLAN out to write the site itself." if suffix == ".geojson" else ""
        raise InputError(
            f"{out}: from a plan this version writes .pdf and .gpx files, not {suffix or 'one with no ending'}{advice}"
        )
    check_output(out, scenario, plan, roster_file)
    site = planner.load(scenario)
    if plan.resolve() != scenario.resolve():
        stored = planner.load_plan(plan)
    elif len(site.plans) == 1:
        stored = site.plans[0]
    else:
        raise InputError(
            f"{plan}: it holds {len(site.plans)} plans, not one. Write a plan file with `watchbill solve`."
        )
    with about(plan):
        result = verify(site, stored)

    reprint = roster_file is not None and roster_file.exists()
    if roster_file and reprint:
        roster = load_roster(roster_file)
        with about(roster_file):
            _check_reprint(roster, result, first.date() if first else None, days)
    else:
        if roster_file:
            files.check_writable(roster_file)
        roster = draw_roster(site, result, first.date() if first else date.today(), days or 1, seed)

    with (
        about(roster_file if reprint and (suffix == ".pdf" or site.on_globe) else scenario),
        shown_progress() as progress,
    ):
        if suffix == ".gpx":
            data = gpx_bytes(site, roster, progress)
        else:
            from ui.printing.offscreen import ensure_qt

            ensure_qt()
            from ui.printing.sheets import pdf_bytes

            data = pdf_bytes(site, roster, paper, progress)
    # The roster first: sheets must never exist without the draw that would reprint them.
    if roster_file and not reprint:
        save_roster(roster, roster_file)
    files.write_bytes(out, data)

    covers = span(roster)
    if reprint:
        click.echo(f"Used roster {roster.number} from {roster_file}: {covers}.")
    elif roster_file:
        click.echo(f"Drew roster {roster.number}, {covers}, and kept it in {roster_file}.")
    else:
        click.echo(f"Drew roster {roster.number} afresh, {covers}. To get the same days in another file, use --roster.")
    if roster.seeded:
        click.echo("It was drawn from a seed, so it can be predicted: training only.")
    if caveat := result.assessment.words.caveat:
        click.echo(caveat)
    click.echo(f"Wrote {out}.")


def _check_reprint(roster: "Roster", result: "Result", first: date | None, days: int | None) -> None:
    from planner.plans.rosters import dates, span

    if (roster.mission, roster.fingerprint) != (result.plan.mission, result.plan.fingerprint):
        raise InputError("this roster was drawn for another plan. Name a new file to draw a new one.")
    held = dates(roster)
    if first not in (None, held[0]) or days not in (None, len(held)):
        raise InputError(
            f"this roster holds {span(roster)}, which is not what --from and "
            "--days ask for. Leave them out to reprint it, or name a new file to draw a new one."
        )
