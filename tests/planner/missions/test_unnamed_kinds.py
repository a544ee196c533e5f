"""The simulator, the player and the exporters serve a new kind of mission as they are.

They may ask what a patrol or an assessment holds, such as an alarm or ferries, but never which kind made it.
"""

import ast
from pathlib import Path

import pytest

from planner.missions.registry import KINDS

ROOT = Path(__file__).parents[3]
PLAYER = ("ui/document/playback.py", "ui/panels/player.py", "ui/map/layers/units.py")
FOLDERS = ("planner/analysis", "planner/patrols", "planner/exporters")
NAMES = {*KINDS, *(kind.title for kind in KINDS.values())}
# The heading of the column that numbers a sensor's alarms.
ALLOWED = {"planner/exporters/rows.py": ["'alarm'"]}


def mentions(source):
    """Where code spells a kind's name, imports its folder or the registry, or reads a kind's name to use it."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Constant) and node.value in NAMES:
            yield ast.unparse(node)
        elif isinstance(node, ast.Import | ast.ImportFrom):
            paths = (f"{getattr(node, 'module', '')}.{alias.name}." for alias in node.names)
            yield from (path for path in paths if any(f".missions.{name}." in path for name in (*KINDS, "registry")))
        elif isinstance(node, ast.Attribute) and f".{ast.unparse(node)}".endswith(
            (".kind.name", ".mission.kind", ".plan.kind")
        ):
            yield ast.unparse(node)


@pytest.mark.parametrize("place", [*FOLDERS, *PLAYER])
def test_it_names_no_kind(place):
    files = sorted((ROOT / place).rglob("*.py")) or [ROOT / place]
    for file in files:
        name = file.relative_to(ROOT).as_posix()
        assert list(mentions(file.read_text(encoding="utf-8"))) == ALLOWED.get(name, []), name


@pytest.mark.parametrize(
    "source",
    [
        "speed = {'escort': 60}",
        "fixed = title == 'Sweep of every target'",
        "from planner.missions.rounds.game import Game",
        "from planner.missions import alarm",
        "import planner.missions.registry",
        "brief.kind.name.startswith('r')",
        "SPEEDS[result.plan.kind]",
    ],
)
def test_each_way_of_naming_one_is_noticed(source):
    assert len(list(mentions(source))) == 1
