import os
import subprocess
import sys

import pytest

from planner import InputError, files

KILLED = """
import os, pathlib, sys
from planner import files
with files.drafts([pathlib.Path(sys.argv[1])]) as (draft,):
    draft.write(b"half")
    os._exit(9)
"""


def test_the_next_save_clears_the_draft_that_a_kill_left(tmp_path):
    subprocess.run([sys.executable, "-c", KILLED, tmp_path / "a.json"], check=False)
    (left,) = tmp_path.iterdir()
    if os.name != "posix":
        os.utime(left, (0, 0))
    files.write_text(tmp_path / "b.json", "whole")
    assert list(tmp_path.iterdir()) == [tmp_path / "b.json"]


def test_a_save_spares_a_growing_draft_and_the_users_own_files(tmp_path):
    (own := tmp_path / ".watchbill-notes.draft").touch()
    os.utime(own, (0, 0))
    with files.drafts([tmp_path / "a.csv"]) as (draft,):
        draft.write(b"one ")
        files.write_text(tmp_path / "b.json", "whole")
        draft.write(b"two")
    assert (tmp_path / "a.csv").read_text() == "one two"
    assert own.exists()


def test_a_draft_that_was_cleared_as_stale_never_becomes_half_a_file(tmp_path):
    def write():
        with files.drafts([tmp_path / "a.csv"]) as (draft,):
            draft.write(b"one ")
            os.utime(next(tmp_path.iterdir()), (0, 0))
            files.write_text(tmp_path / "b.json", "whole")
            draft.write(b"two")

    with pytest.raises(InputError, match="cannot be written"):
        write()
    assert list(tmp_path.iterdir()) == [tmp_path / "b.json"]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("con", "_con"),
        ("NUL.old", "_NUL.old"),
        ("Com1 ", "_Com1"),
        ("aux?", "_aux"),
        ("Conway", "Conway"),
        ("COM10", "COM10"),
    ],
)
def test_a_file_is_not_named_after_a_device_of_windows(text, name):
    assert files.file_name(text) == name
