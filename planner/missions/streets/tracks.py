"""A day's routes as timed tracks."""

from dataclasses import replace

from planner.missions.lottery import read_routes
from planner.missions.streets.rules import Rules
from planner.missions.streets.settings import DepotSettings
from planner.network.layout import layout_of
from planner.network.survey import place_name
from planner.patrols.driving import drive
from planner.patrols.patrol import Patrol
from planner.scenario.model import Scenario
from planner.scenario.values import Json, clock_seconds

# With more whole streets than this on a route, only those with a note are checkpoints. The cues drive the rest.
MOST_STREETS_LISTED = 60


def patrol_of(scenario: Scenario, settings: DepotSettings, rules: Rules, day: Json) -> Patrol:
    layout, targets = layout_of(scenario), settings.chosen_targets(scenario)
    depot, seconds = layout.node_index[settings.depot], layout.seconds(settings.speed_kmh)
    plain = {target.id for target in targets if target.edge and not target.instructions}
    base, tracks = place_name(layout, depot) or "the depot", []
    for number, route in enumerate(read_routes(day.get("routes"), settings.vehicles, "the day"), 1):
        rules.driven(route)
        edges = [layout.edge_index[id] for id in route]
        track = drive(layout, f"Vehicle {number}", base, depot, edges, seconds, targets if edges else ())
        kept = tuple(stop for stop in track.stops if stop.target not in plain)
        tracks.append(replace(track, stops=kept) if len(track.stops) - len(kept) > MOST_STREETS_LISTED else track)
    return Patrol(layout, clock_seconds(settings.start), tuple(tracks))
