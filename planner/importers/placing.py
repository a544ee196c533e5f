"""Makes targets of places, by putting each on the streets."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np
import shapely

from planner import wording
from planner.errors import about
from planner.importers.summary import Summary
from planner.network.layout import layout_of
from planner.network.snapping import edges_along, nearest_spots
from planner.network.splitting import split_at
from planner.network.survey import place_name
from planner.scenario.edits import fresh_ids, fresh_name
from planner.scenario.items import Item, Target
from planner.scenario.model import Scenario
from planner.scenario.records import read_record
from planner.scenario.validity import check_size
from planner.scenario.values import Json

AnItem = TypeVar("AnItem", bound=Item)

WITHIN_M = 250.0
ALONG_M = 12.0
# How near a junction a place must be to count as that junction.
JUNCTION_M = 4.0


class Place(NamedTuple):
    called: str
    """What the summary calls it."""
    geometry: shapely.Geometry
    fields: Json

    @property
    def is_line(self) -> bool:
        return bool(shapely.get_dimensions(self.geometry) == 1 and self.geometry.length > 0)


def points_of(places: list[Place]) -> np.ndarray:
    """One point that stands for each place."""
    return np.asarray(shapely.get_coordinates(shapely.point_on_surface([place.geometry for place in places])))


def with_targets(
    scenario: Scenario, places: list[Place], within_m: float, junction_m: float, summary: Summary
) -> Scenario:
    """Points first, because they split the streets that lines then lie along."""
    before = scenario
    points = [place for place in places if not place.is_line]
    found = nearest_spots(layout_of(scenario), points_of(points), within_m, junction_m) if points else []
    scenario, nodes = split_at(scenario, [spot for spot in found if spot])
    snapped = iter(nodes)
    layout, spots, drafts = layout_of(scenario), iter(found), list[tuple[Place, Json]]()
    spread = 0
    for place in places:
        if place.is_line:
            edges = [layout.edges[edge] for edge in edges_along(layout, place.geometry, min(ALONG_M, within_m))]
            drafts += [(place, {"edge": edge.id, "name": edge.name}) for edge in edges]
            spread += len(edges) > 1
            if not edges:
                summary.leave_out(place.called, "a line along no street")
        elif next(spots):
            node = next(snapped)
            drafts.append((place, {"node": node, "name": place_name(layout, layout.node_index[node])}))
        else:
            summary.leave_out(place.called, f"over {within_m:g} m from any street")
    if spread:
        summary.note(f"{wording.count(spread, 'line')} lay along several streets. Each of those has the full value.")
    split = {edge.id for edge in before.edges if edge is not layout.edges[layout.edge_index[edge.id]]}
    if shortened := sum(target.edge in split for target in before.targets):
        summary.note(
            f"Streets were split under {wording.count(shortened, 'earlier target')}. "
            "Each now stands on the longest part."
        )
    held = {(target.node, target.edge) for target in scenario.targets}
    if doubled := sum((site.get("node"), site.get("edge")) in held for _, site in drafts):
        summary.notes.insert(0, f"{doubled:,} of them stand where the site had a target already.")
    check_size("targets", len(scenario.targets) + len(drafts))
    return replace(scenario, targets=(*scenario.targets, *_targets(scenario, drafts, summary)))


def _targets(scenario: Scenario, drafts: list[tuple[Place, Json]], summary: Summary) -> list[Target]:
    taken = {target.id for target in scenario.targets}
    spare = fresh_ids("t", taken | {place.fields.get("id") for place, _ in drafts})
    names, targets, renamed = {target.name for target in scenario.targets}, [], 0
    for place, site in drafts:
        fields = {name: value for name, value in place.fields.items() if value is not None}
        # A place that has a word for an id is known by it; a street's name would hide that.
        if site["name"] and "name" not in fields and not any(c.isalpha() for c in fields.get("id", "")):
            fields["name"] = fresh_name(site["name"], names)
        names.add(fields.get("name"))
        if fields.get("id") in taken:
            renamed += 1
            fields = {"name": fields["id"]} | fields | {"id": next(spare)}
        fields["id"] = fields.get("id") or next(spare)
        taken.add(fields["id"])
        with about(place.called):
            targets.append(read_record(Target, site | {"name": None} | fields))
    if renamed:
        summary.note(f"{wording.count(renamed, 'target')} got a new id, because the file's was in use.")
    return targets


def with_ids(drafts: Sequence[AnItem], old: Sequence[Item], noun: str, summary: Summary) -> list[AnItem]:
    """The drafts in their order, each with an id of its own where the file's is blank or in use."""
    taken = {item.id for item in old}
    spare, items, renamed = fresh_ids(noun, taken | {draft.id for draft in drafts}), [], 0
    for draft in drafts:
        if not draft.id or draft.id in taken:
            renamed += bool(draft.id)
            draft = replace(draft, id=next(spare), name=draft.name or draft.id or None)
        taken.add(draft.id)
        items.append(draft)
    if renamed:
        summary.note(f"{wording.count(renamed, noun)} got a new id, because the file's was in use.")
    return items
