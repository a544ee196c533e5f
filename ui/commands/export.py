"""`watchbill export`"""

from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

import planner
from planner import files, wording
from planner.errors import InputError, about
from ui.commands.shared import FILE, check_output, plan_result, shown_progress

if TYPE_CHECKING:
    from planner.plans.scoring import Result
    from planner.scenario.model import Anchor, Scenario
    from planner.scenario.results import Roster
    from ui.formats import Format

DAY: dict[str, Any] = {"type": click.DateTime(["%Y-%m-%d"]), "metavar": "YYYY-MM-DD"}
HOW_TO_ANCHOR = "Anchor it: give the place of its point x 0, y 0 with --anchor LON,LAT, or do so in the window."


@click.command()
@click.argument("scenario", type=FILE)
@click.argument("plan", type=FILE, required=False)
@click.option("--mission", metavar="ID", help="Whose plan, if PLAN is a scenario that holds several.")
@click.option("--from", "first", **DAY, help="The first day.  [default: today]")
@click.option("--days", type=click.IntRange(1), metavar="N", help="How many days.  [default: 1]")
@click.option("--seed", type=int, metavar="N", help="Draws predictable days, for training only.")
@click.option("--roster", "roster_file", type=FILE, help="The saved draw: read if it exists, else drawn and written.")
@click.option("--unit", "units", multiple=True, metavar="NAME", help="A unit's name. Give it once for each, in order.")
@click.option("--redraw", **DAY, help="Draws one day of the saved roster again, which spoils the odds.")
@click.option("--pack", is_flag=True, help="Writes the supervisor's pack in place of the crews' sheets.")
@click.option("--per-unit", is_flag=True, help="Writes a file for each unit, named after --out.")
@click.option("--paper", type=click.Choice(["a4", "letter"], case_sensitive=False), default="a4", show_default=True)
@click.option(
    "--distances", type=click.Choice(list(wording.LENGTHS), case_sensitive=False), default="metric", show_default=True
)
@click.option("--anchor", metavar="LON,LAT[,UP]", help="Where a local site's 0,0 is, and the bearing of its y axis.")
@click.option("--out", required=True, type=FILE, metavar="FILE.pdf|.gpx|.csv|.xlsx|.geojson", help="What to write.")
@click.pass_context
def export(context: click.Context, /, scenario: Path, plan: Path | None, out: Path, **asked: Any) -> None:
    """Draw days from a plan, and write the crews' sheets (PDF), tracks (GPX), tables or map layers.

    PLAN, and the --roster file, may be the scenario itself, if the window has kept them in it. With no PLAN, the site
    itself is written as GeoJSON.
    """
    if plan:
        _export_roster(scenario, plan, out, **asked)
        return
    if out.suffix.lower() != ".geojson":
        raise InputError(f"{out}: with no PLAN the site is written, as .geojson. Sheets and tracks need a PLAN.")
    given = [one for one in export.params if context.get_parameter_source(one.name or "") != ParameterSource.DEFAULT]
    if flags := [one.opts[0] for one in given if one.name in asked]:
        raise InputError(f"{wording.some(flags)} would need a PLAN")
    check_output(out, scenario)
    planner.export_site(planner.load(scenario), out)
    click.echo(f"Wrote {out}: the whole site, with its targets' values, but no plans or rosters.")


def _export_roster(
    scenario: Path,
    plan: Path,
    out: Path,
    mission: str | None,
    first: datetime | None,
    days: int | None,
    seed: int | None,
    roster_file: Path | None,
    units: tuple[str, ...],
    redraw: datetime | None,
    pack: bool,
    per_unit: bool,
    paper: str,
    distances: str,
    anchor: str | None,
) -> None:
    from planner.exporters import order as orders
    from planner.exporters.gpx import NO_GLOBE
    from planner.network.globe import Globe
    from planner.plans import rosters
    from planner.scenario.storage import save_roster
    from ui.formats import GPX

    form = _format(out, pack, per_unit)
    check_output(out, scenario, plan, roster_file)
    site = planner.load(scenario)
    site = replace(site, anchor=_anchor(site, anchor)) if anchor else site
    saved = _saved_rosters(site, scenario, roster_file)
    if len(missions := {one.mission for one in saved}) == 1 and plan.resolve() == scenario.resolve():
        mission = mission or missions.pop()
    result = plan_result(site, scenario, plan, mission)
    if form is GPX and not Globe.of(site).placed:
        raise InputError(f"{scenario}: {NO_GLOBE} {HOW_TO_ANCHOR}")

    start, kept, chosen = first and first.date(), None, None
    if roster_file and roster_file.exists():
        with about(roster_file):
            if (units or redraw) and roster_file.resolve() == scenario.resolve():
                raise InputError("a roster that is kept in the scenario is changed in the window")
            roster = kept = _kept_roster(site, saved, result, start)
            chosen = rosters.days_within(roster, start, days)
            roster = rosters.name_units(site, roster, units) if units else roster
            roster = rosters.draw_again(site, result, roster, redraw.date()) if redraw else roster
    elif redraw:
        raise InputError("--redraw needs --roster, with a file that holds that day")
    else:
        roster = rosters.draw_roster(site, result, start or date.today(), days or 1, seed, units)
    save_to = roster_file if roster != kept else None
    if save_to:
        files.check_writable(save_to)

    order = orders.Order(site, roster, result, chosen, None, wording.LENGTHS[distances], paper)
    with shown_progress() as progress:
        to = orders.unit_paths(order, out) if per_unit else out
        paths = list(to.values()) if isinstance(to, dict) else [to]
        for path in paths:
            check_output(path, scenario, plan, roster_file)
        # The roster first: sheets must never exist without the draw that would reprint them.
        warnings = orders.export(
            order, form.writer, to, progress, lambda: save_roster(roster, save_to) if save_to else None
        )

    click.echo(_source(roster, roster_file, kept is not None))
    if redraw:
        warnings.append(f"{redraw.date()} was drawn again. {rosters.SPOILS}")
    if kept and seed is not None and not kept.seeded:
        warnings.append("--seed was not used, because the roster had been drawn already.")
    if not rosters.is_from(roster, result):
        warnings.append(rosters.EARLIER)
    for warning in warnings:
        click.echo(f"Warning: {warning}", err=True)
    for words in filter(None, [orders.TRAINING * roster.seeded, result.assessment.words.caveat]):
        click.echo(words)
    click.echo(f"Wrote {wording.some(list(map(str, paths)))}.")


def _format(out: Path, pack: bool, per_unit: bool) -> "Format":
    from ui.formats import FORMATS, PACK

    suffix = out.suffix.lower()
    if pack and (per_unit or suffix != PACK.suffix):
        raise InputError(f"{out}: the supervisor's pack is one .pdf file, for all units")
    if form := PACK if pack else next((form for form in FORMATS if form.suffix == suffix), None):
        return form
    known = wording.some(list(dict.fromkeys(form.suffix for form in FORMATS)))
    raise InputError(f"{out}: export writes {known} files, not {suffix or 'one with no ending'}")


def _anchor(site: "Scenario", text: str) -> "Anchor":
    from planner.scenario.model import Anchor
    from planner.scenario.records import read_record

    with about("--anchor"):
        if site.on_globe:
            raise InputError("this site is on the globe already")
        try:
            lon, lat, *rest = map(float, text.split(","))
            (up_deg,) = rest or [0.0]
        except ValueError as error:
            raise InputError(f"write two or three numbers, such as 13.4,52.5 or 13.4,52.5,90, not {text!r}") from error
        return read_record(Anchor, {"lon": lon, "lat": lat, "up_deg": up_deg})


def _saved_rosters(site: "Scenario", scenario: Path, path: Path | None) -> "tuple[Roster, ...]":
    from planner.scenario.storage import load_roster

    if not (path and path.exists()):
        return ()
    return site.rosters if path.resolve() == scenario.resolve() else (load_roster(path),)


def _kept_roster(site: "Scenario", held: "tuple[Roster, ...]", result: "Result", first: date | None) -> "Roster":
    """The one that is in force on the first day."""
    from planner.plans.rosters import current_brief, in_force

    if not (own := [one for one in held if one.mission == result.plan.mission]):
        raise InputError(f"it holds no roster for mission {result.plan.mission!r}. Name a new file to draw one.")
    roster = in_force(own, first or date.today()) or own[-1]
    current_brief(site, roster)
    return roster


def _source(roster: "Roster", path: Path | None, reprint: bool) -> str:
    from planner.plans.rosters import span

    if reprint:
        return f"Used roster {roster.number} from {path}: {span(roster)}."
    if path:
        return f"Drew roster {roster.number}, {span(roster)}, and kept it in {path}."
    return f"Drew roster {roster.number} afresh, {span(roster)}. To get the same days in another file, use --roster."
