import sys
from unittest import mock

import pytest

import run

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="system packages")


@pytest.fixture
def commands(monkeypatch):
    commands = []
    monkeypatch.setattr(run, "succeeds", lambda *command: commands.append(command) or True)
    monkeypatch.setattr(run.shutil, "which", lambda name: name)
    with mock.patch.dict(run.os.environ):
        yield commands


def test_each_verb_asks_only_for_the_libraries_that_it_needs(monkeypatch):
    monkeypatch.setattr(run, "has_library", lambda name: name not in ("libEGL.so.1", "libxcb-cursor.so.0"))
    found = {verb: set(run.missing_packages(verb)) - {run.FONT} for verb in ("", "export", "solve")}
    assert found == {"": {"libegl1", "libxcb-cursor0"}, "export": {"libegl1"}, "solve": set()}


def test_root_installs_missing_libraries(commands, monkeypatch):
    monkeypatch.setattr(run.os, "geteuid", lambda: 0)
    run.ensure_packages(["libegl1"])
    assert commands[-1] == ("apt-get", "install", "-y", "--no-install-recommends", "libegl1")


def test_anyone_else_is_given_the_command(commands, monkeypatch):
    monkeypatch.setattr(run.os, "geteuid", lambda: 1000)
    with pytest.raises(SystemExit, match="sudo apt-get install -y --no-install-recommends libegl1"):
        run.ensure_packages(["libegl1"])
    assert commands == []


@pytest.mark.parametrize(
    ("ensurepip", "made", "missing"), [(False, False, ["python3-venv"]), (False, True, []), (True, False, [])]
)
def test_debians_python_is_given_its_venv_module(monkeypatch, ensurepip, made, missing):
    monkeypatch.setattr(run, "has_venv", lambda: made)
    if not ensurepip:
        monkeypatch.setitem(sys.modules, "ensurepip", None)
    assert run.missing_for_venv() == missing


def test_it_installs_again_only_for_a_changed_project(commands, monkeypatch, tmp_path):
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "VENV", tmp_path)
    installs = []
    for project in "aab":
        (tmp_path / "pyproject.toml").write_text(project)
        run.ensure_venv()
        installs.append(sum("install" in command for command in commands))
    assert installs == [1, 1, 2]
