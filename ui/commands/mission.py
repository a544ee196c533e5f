"""`watchbill mission`"""

import json
from pathlib import Path

import click

import planner
from planner.errors import about
from ui.commands.shared import FILE, tell_problems


@click.command()
@click.argument("scenario", type=FILE)
@click.argument("id")
@click.argument("settings", nargs=-1, metavar="[SETTING=VALUE]...")
@click.option("--kind", help="The kind of a new mission: routes, sweep, alarm, rounds or escort.")
def mission(scenario: Path, id: str, settings: tuple[str, ...], kind: str | None) -> None:
    """Add or change a mission, and show its settings.

    \b
      watchbill mission site.json night --kind routes vehicles=4 shift_s=3600 speed_kmh=30
      watchbill mission site.json night depot=-51.22,-30.03 closed=w12.1,w12.2 start=22:00
      watchbill mission site.json night at_least=t3:1,t7:0.5
      watchbill mission site.json all --kind sweep vehicles=5 speed_kmh=30
      watchbill mission site.json alarms --kind alarm attack_time_s=480 guards=3 coordination=partial
      watchbill mission site.json alarms "posts=Main gate;-51.22,-30.03"
      watchbill mission site.json guard --kind rounds speed_kmh=5 attacker=local penalty=40
      watchbill mission harbour.json rush --kind escort boats=3 speed_kmh=27kn start=06:00 end=10:00

    A depot or a post is a node's id, the name of a node or a target, or x,y (longitude first) for the nearest
    junction. Left out, a depot is a junction amid the targets. SETTING= with no value unsets one.
    """
    from planner.network.layout import layout_of
    from planner.network.survey import place_name
    from planner.plans.brief import Brief
    from planner.plans.checking import mission_problems
    from ui.commands.typed import typed_settings

    site = planner.load(scenario)
    with about(scenario):
        changed = planner.set_mission(site, id, kind, **typed_settings(site, id, kind, settings))
    if changed != site:
        planner.save(changed, scenario)
    brief, layout = Brief.of(changed, id), layout_of(changed)
    click.echo(f"Mission {id!r}: {brief.kind.title}")
    for name, ask in brief.settings.asks().items():
        if (value := getattr(brief.settings, name)) or value == 0:
            place = place_name(layout, layout.node_index[value]) if (ask.input, ask.group) == ("id", "nodes") else None
            click.echo(f"  {name} = {json.dumps(value, ensure_ascii=False)}" + (f"  ({place})" if place else ""))
    tell_problems([problem.message for problem in mission_problems(changed, brief.mission)])
