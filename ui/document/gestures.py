"""The planner's edits, each under the name by which it is undone."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from planner import wording
from planner.arrays import Floats
from planner.editing import adding, merging
from planner.editing.deleting import Deletion
from planner.editing.fields import Field
from planner.editing.selection import Selection, described, ids_in, refs
from planner.editing.typing_in import Row, typed_in
from planner.errors import InputError
from planner.missions.registry import kind_named
from planner.network.layout import layout_of
from planner.network.snapping import Spot, spot_under
from planner.network.splitting import SAME_M, split_at
from planner.plans.configuring import new_mission, with_changes
from planner.scenario import edits
from planner.scenario.items import Mission
from planner.scenario.model import Scenario
from planner.scenario.values import Json
from ui.document.document import Document


@contextmanager
def attempt(document: Document) -> Iterator[None]:
    """An edit that is refused changes nothing, and its reason is shown."""
    try:
        yield
    except InputError as error:
        document.said.emit(error)


def make(
    document: Document, name: str, group: str, edit: Callable[[Scenario], tuple[Scenario, str | list[str]]]
) -> None:
    """An edit that gives the ids of what it made, which become the selection."""
    with attempt(document):
        scenario, made = edit(document.scenario)
        document.edit(name, scenario, select=refs(group, [made] if isinstance(made, str) else made))


def add_street_targets(document: Document, corners: Floats) -> None:
    """A mission that lists its targets gets the new ones too."""
    with attempt(document):
        scenario, made, left_out = adding.add_street_targets(document.scenario, corners)
        if (mission := document.mission) and (listed := edits.named_ids(mission, "targets")):
            scenario = edits.put(scenario, "missions", with_changes(scenario, mission, {"targets": listed + made}))
        document.edit("Add street targets", scenario)
        news = f"Made targets of {wording.count(len(made), 'street')}."
        if left_out:
            news += f" Left out {left_out:,} that a vehicle cannot both reach and leave."
        document.said.emit(news)


def named(verb: str, document: Document, selection: Selection | None = None) -> str:
    return f"{verb} {described(document.scenario, document.selection if selection is None else selection)}"


def delete(document: Document) -> None:
    if document.selection:
        deletion, what = (
            Deletion.of(document.scenario, document.selection),
            described(document.scenario, document.selection),
        )
        document.edit(f"Delete {what}", deletion.done())
        if also := deletion.also():
            document.said.emit(f"Deleted {what}, and with it {also}. Undo brings them back.")


def split(document: Document, clicked: Floats | None) -> None:
    """A single street is split where it was clicked, and otherwise each in its middle."""
    layout = layout_of(document.scenario)
    edges = [layout.edge_index[id] for id in ids_in(document.selection, "edges")]
    spots = [Spot(edge, float(layout.drawn_m[edge]) / 2) for edge in edges]
    if len(edges) == 1 and clicked is not None and (spot := spot_under(layout, clicked, layout.drawn_m[edges[0]])):
        spots = [spot] if spot.edge == edges[0] and SAME_M < spot.along_m < 2 * spots[0].along_m - SAME_M else spots
    make(
        document,
        named("Split", document, refs("edges", ids_in(document.selection, "edges"))),
        "nodes",
        lambda site: split_at(site, spots),
    )


def merge(document: Document) -> None:
    with attempt(document):
        scenario, made = merging.merge(document.scenario, document.selection)
        document.edit(f"Merge {'streets' if ids_in(made, 'edges') else 'junctions'}", scenario, select=made)


def reverse(document: Document) -> None:
    lines = frozenset(ref for ref in document.selection if ref.group in ("edges", "lanes"))
    document.edit(named("Reverse", document, lines), merging.reverse(document.scenario, lines))


def change_field(document: Document, group: str, ids: Sequence[str], field: Field, text: str) -> None:
    with attempt(document):
        verb = "Rename" if field.key == "name" else f"Change {field.label.lower()} of"
        scenario, _ = typed_in(document.scenario, group, [Row(id, {field.key: text}) for id in ids])
        document.edit(named(verb, document, refs(group, ids)), scenario)


def change_setting(
    document: Document, name: str, label: str, value: object, scenario: Scenario | None = None, run: bool = False
) -> None:
    change_settings(document, {name: value}, label, scenario, run)


def change_settings(
    document: Document, changes: Json, label: str, scenario: Scenario | None = None, run: bool = False
) -> None:
    if mission := document.mission:
        scenario = scenario or document.scenario
        mission = with_changes(scenario, scenario.mission(mission.id), changes)
        name, key = f"Change {label.lower()}", f"{mission.id} {label}" if run else None
        document.edit(name, edits.put(scenario, "missions", mission), key)


def with_new_mission(scenario: Scenario, kind: str) -> tuple[Scenario, Mission]:
    id = next(edits.fresh_ids(f"{kind}-", {mission.id for mission in scenario.missions}))
    name = edits.fresh_name(kind_named(kind).title, {mission.name for mission in scenario.missions})
    mission = replace(new_mission(scenario, id, kind), name=name)
    return edits.put(scenario, "missions", mission), mission


def add_mission(document: Document, kind: str) -> None:
    scenario, mission = with_new_mission(document.scenario, kind)
    document.edit("Add mission", scenario)
    document.choose_mission(mission.id)


def delete_mission(document: Document) -> None:
    if mission := document.mission:
        document.edit(f"Delete {mission.label}", edits.remove_mission(document.scenario, mission.id))
