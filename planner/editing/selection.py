"""A set of items from any of a site's lists."""

from collections.abc import Iterable, Mapping
from typing import Any

from planner import wording
from planner.network.layout import layout_of
from planner.scenario.items import Ref
from planner.scenario.model import WORDS, Scenario

Selection = frozenset[Ref]


def refs(group: str, ids: Iterable[str]) -> Selection:
    return frozenset(Ref(group, id) for id in ids)


def ids_in(selection: Selection, group: str) -> set[str]:
    return {ref.id for ref in selection if ref.group == group}


def items_of(scenario: Scenario, group: str, ids: Iterable[str]) -> list[Any]:
    """Those that exist, in the order of their list."""
    items = getattr(scenario, group)
    if not (wanted := set(ids)):
        return []
    if group in ("nodes", "edges"):
        index = layout_of(scenario).node_index if group == "nodes" else layout_of(scenario).edge_index
        return [items[n] for n in sorted(index[id] for id in wanted if id in index)]
    return [item for item in items if item.id in wanted]


def chosen(scenario: Scenario, selection: Selection, group: str) -> list[Any]:
    return items_of(scenario, group, ids_in(selection, group))


def surviving(scenario: Scenario, selection: Selection) -> Selection:
    groups = {ref.group for ref in selection}
    return frozenset(Ref(group, item.id) for group in groups for item in chosen(scenario, selection, group))


def counted(sizes: Mapping[str, int]) -> list[str]:
    return [wording.count(sizes[group], *words) for group, words in WORDS.items() if sizes.get(group)]


def described(scenario: Scenario, selection: Selection) -> str:
    """'Main gate', 'street' or '3 junctions and 2 streets'."""
    if len(selection) == 1:
        (ref,) = selection
        named = [
            item.name or (item.id if ref.group == "targets" else "") for item in chosen(scenario, selection, ref.group)
        ]
        return "".join(named) or WORDS[ref.group][0]
    return wording.some(counted({group: len(ids_in(selection, group)) for group in WORDS}), 6)
