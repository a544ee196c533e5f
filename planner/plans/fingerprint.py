"""The digest of what a plan was solved for. Stored plans rest on it, so it must never change."""

import hashlib
import json
from collections.abc import Iterable

from planner.plans.brief import Brief
from planner.scenario.items import Edge, Node
from planner.scenario.memo import by_identity

_encode = json.JSONEncoder(sort_keys=True, separators=(",", ":")).encode


def parts(brief: Brief) -> dict[str, str]:
    """A digest for each thing that can change, so that a refusal can say which did."""
    scenario = brief.scenario
    return {
        "streets": _digest([scenario.crs, _nodes(scenario.nodes), _edges(scenario.edges)]),
        "targets": _digest(brief.kind.stakes(scenario, brief.settings)),
        "settings": _digest([brief.kind.name, brief.settings.deciding()]),
    }


def fingerprint(brief: Brief) -> str:
    return _digest([parts(brief)])


@by_identity
def _nodes(nodes: tuple[Node, ...]) -> str:
    return _digest([node.id, _plain(node.x), _plain(node.y)] for node in sorted(nodes, key=lambda node: node.id))


@by_identity
def _edges(edges: tuple[Edge, ...]) -> str:
    return _digest(
        [
            e.id,
            e.from_node,
            e.to_node,
            e.oneway,
            _plain(e.length_m),
            _plain(e.speed_kmh),
            [_plain(v) for p in e.path for v in p],
        ]
        for e in sorted(edges, key=lambda edge: edge.id)
    )


def _plain(number: float | None) -> float | None:
    """One spelling for each number: 1 is 1.0, and -0.0 is 0.0."""
    return None if number is None else number + 0.0


def _digest(entries: Iterable[object]) -> str:
    digest = hashlib.sha256()
    for entry in entries:
        digest.update(_encode(entry).encode() + b"\n")
    return digest.hexdigest()[:32]
