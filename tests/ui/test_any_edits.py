import json
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QObject

from planner.inspection import gaps
from planner.network.layout import Layout, layout_of
from planner.scenario import edits, journal
from planner.scenario.model import Scenario
from planner.scenario.storage import read_scenario, scenario_text
from tests.support.edits import Editor
from tests.support.sites import fork
from ui.document.document import Document

STARTS = [Scenario(), Scenario(crs="EPSG:4326"), read_scenario(fork(closed=["w"]))]


def assert_valid(site):
    """As a file it opens again, the same; and no mission names what is gone."""
    assert read_scenario(json.loads(scenario_text(site))) == site
    for mission in site.missions:
        for group, settings in edits.MENTIONS.items():
            named = {id for setting in settings for id in edits.named_ids(mission, setting)}
            assert named <= {item.id for item in getattr(site, group)}


def assert_layout_is_as_if_built_afresh(site):
    derived = layout_of(site)
    fresh = Layout(site.nodes, site.edges, np.zeros((1, 2)) if site.on_globe else None)
    for name in ("node_xy", "points", "offsets", "tail", "head", "oneway", "bridge", "limit_kmh", "length_m"):
        assert np.array_equal(getattr(derived, name), getattr(fresh, name)), name
    assert (derived.node_index, derived.edge_index) == (fresh.node_index, fresh.edge_index)


def assert_crossings_are_as_if_sought_afresh(site):
    derived = list(gaps.crossings(layout_of(site)))
    gaps._latest.clear()
    assert derived == list(gaps.crossings(layout_of(site)))


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("journal") / "edits.journal"


@given(seed=st.integers(0, 2**32), start=st.sampled_from(STARTS))
def test_any_run_of_edits_keeps_the_scenario_valid_and_undoes_exactly(scratch, seed, start):
    owner, editor = QObject(), Editor(random.Random(seed))
    document, texts, lines = Document(owner), [scenario_text(start)], [journal.change_line(journal.NOTHING, start)]
    document.open(start, None)
    for _ in range(40):
        before, steps = document.scenario, document.undo.count()
        document.edit(*editor.edit(before))
        assert_valid(document.scenario)
        assert_layout_is_as_if_built_afresh(document.scenario)
        assert_crossings_are_as_if_sought_afresh(document.scenario)
        lines.append(journal.change_line(before, document.scenario))
        texts += [scenario_text(document.scenario)] * (document.undo.count() - steps)
    assert len(texts) > 5
    scratch.write_bytes(b"".join(lines))
    assert journal.replay(scratch) == document.scenario
    for text in texts[-2::-1]:
        document.undo.undo()
        assert scenario_text(document.scenario) == text
        assert_layout_is_as_if_built_afresh(document.scenario)
    assert not document.undo.canUndo()
    for text in texts[1:]:
        document.undo.redo()
        assert scenario_text(document.scenario) == text
