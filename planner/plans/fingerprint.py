"""The digest of what a plan was solved for. Stored plans rest on it, so it must never change."""

import hashlib
import json
from collections.abc import Iterable

from planner import wording
from planner.plans.brief import Brief
from planner.scenario.changes import PerItem
from planner.scenario.items import Edge, Node
from planner.scenario.memo import by_identity
from planner.scenario.values import Json

SETTING = "settings."

_encode = json.JSONEncoder(sort_keys=True, separators=(",", ":")).encode


def parts(brief: Brief) -> dict[str, str]:
    """A digest for each thing that can change, so that a refusal can say which did."""
    scenario, stakes = brief.scenario, _digest(brief.kind.stakes(brief.scenario, brief.settings))
    settings = _digest([brief.kind.name, brief.settings.deciding()])
    if brief.kind.own_plane:
        return {"lanes or ferries": _digest([scenario.crs, stakes]), "settings": settings}
    return {
        "streets": _digest([scenario.crs, _nodes(scenario.nodes), _edges(scenario.edges)]),
        "targets": stakes,
        "settings": settings,
    }


def fingerprint(brief: Brief) -> str:
    return _digest([parts(brief)])


def kept_parts(brief: Brief) -> dict[str, str]:
    """Also each setting's own digest, which is no part of the fingerprint."""
    return parts(brief) | {f"{SETTING}{name}": _digest([value]) for name, value in brief.settings.deciding().items()}


def changed(brief: Brief, before: dict[str, str] | None) -> str:
    """What differs from some earlier `kept_parts`, in words."""
    now, before = kept_parts(brief), before or {}
    names = [name for name in parts(brief) if before and before.get(name) != now[name]]
    keys = {f"{SETTING}{name}": ask.label.lower() for name, ask in brief.settings.asks().items()}
    labels = [label for key, label in keys.items() if before.get(key) != now.get(key)]
    which = f" ({', '.join(labels)})" if labels and not keys.keys().isdisjoint(before) else ""
    return f"the {wording.some(names) or 'site or the settings'}{which} have changed"


@by_identity
def strategy_digest(strategy: Json) -> str:
    return _digest([strategy])


@by_identity
def _nodes(nodes: tuple[Node, ...]) -> str:
    return _sorted_digest(_node_lines(nodes))


@by_identity
def _edges(edges: tuple[Edge, ...]) -> str:
    return _sorted_digest(_edge_lines(edges))


@PerItem
def _node_lines(node: Node) -> tuple[str, bytes]:
    return node.id, _line([node.id, _plain(node.x), _plain(node.y)])


@PerItem
def _edge_lines(edge: Edge) -> tuple[str, bytes]:
    figures = _plain(edge.length_m), _plain(edge.speed_kmh), [_plain(v) for point in edge.path for v in point]
    return edge.id, _line([edge.id, edge.from_node, edge.to_node, edge.oneway, *figures])


def _plain(number: float | None) -> float | None:
    """One spelling for each number: 1 is 1.0, and -0.0 is 0.0."""
    return None if number is None else number + 0.0


def _line(entry: object) -> bytes:
    return _encode(entry).encode() + b"\n"


def _digest(entries: Iterable[object]) -> str:
    return hashlib.sha256(b"".join(map(_line, entries))).hexdigest()[:32]


def _sorted_digest(lines: list[tuple[str, bytes]]) -> str:
    # Keys of Python's own let the window's thread run in between.
    return hashlib.sha256(b"".join([line for _, line in sorted(lines, key=lambda pair: pair[0])])).hexdigest()[:32]
