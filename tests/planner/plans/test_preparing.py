import importlib
import logging
import multiprocessing
import sys
from pathlib import Path

import pytest
from numba.core import caching

from planner.errors import Cancelled
from planner.plans.isolated import solve_isolated
from planner.plans.preparing import Preparer
from planner.plans.running import Request
from planner.scenario.storage import read_scenario
from planner.solving.budget import Budget
from planner.solving.step import COMPILER_LOG
from tests.support.sites import grid

KERNEL = "from planner.solving.compiling import compiled\n@compiled\ndef twice(x):\n    return 2 * x\n"


def test_a_search_is_prepared_once_for_the_kinds_that_share_it(compiled):
    preparer = Preparer()
    with pytest.raises(Cancelled):
        preparer.prepare("routes", lambda: True)
    assert not preparer.has_seen_to("routes")
    assert preparer.prepare("routes", lambda: False)
    assert (preparer.has_seen_to("sweep"), preparer.has_seen_to("alarm")) == (True, False)
    assert not multiprocessing.active_children()


def test_a_solve_announces_compiling_only_when_it_must_compile(compiled, tmp_path, monkeypatch):
    def announcements():
        said, stages = [], set()
        budget = Budget(600, lambda: bool(said) or len(stages) > 2)
        request = Request(read_scenario(grid(14, 120)))
        solve_isolated(request, budget, lambda stage, _: stages.add(stage), compiling=lambda: said.append(1))
        return len(said)

    assert announcements() == 0
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    assert announcements() == 1


@pytest.fixture
def compiles(tmp_path, monkeypatch, caplog):
    """Runs a kernel as a new process would, and says whether it had to be compiled."""
    (tmp_path / "kernel_under_test.py").write_text(KERNEL)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(caching.config, "CACHE_DIR", "")
    caplog.set_level(logging.INFO, COMPILER_LOG.name)

    def compiles():
        caplog.clear()
        assert importlib.import_module("kernel_under_test").twice(21) == 42
        del sys.modules["kernel_under_test"]
        return "compiling twice" in caplog.text

    return compiles


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_cache_is_made_again(compiles, tmp_path, suffix):
    assert [compiles(), compiles()] == [True, False]
    (path,) = Path(tmp_path).rglob(f"*.{suffix}")
    path.write_bytes(path.read_bytes()[:40])
    assert [compiles(), compiles()] == [True, False]


@pytest.mark.parametrize(
    ("owner", "name"), [(caching.IndexDataCacheFile, "save"), (caching._CacheLocator, "ensure_cache_path")]
)
def test_kernels_run_where_no_cache_can_be_written(compiles, monkeypatch, owner, name):
    def refuse(*_):
        raise OSError("no room")

    monkeypatch.setattr(owner, name, refuse)
    assert [compiles(), compiles()] == [True, True]
