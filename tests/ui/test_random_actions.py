import pytest

from tests.support.monkey import Monkey


@pytest.mark.parametrize(("seed", "start"), list(enumerate(["fairground", "harbour"])))
def test_random_actions_bring_out_no_fault(user, tmp_path, seed, start):
    (folder := tmp_path / "files").mkdir()
    monkey = Monkey(user.window, folder, seed)
    monkey.run(start, 80)
    assert monkey.faults == []
