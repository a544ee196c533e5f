import json
import os
from unittest import mock

import pytest

import planner
from planner.scenario import edits, validity
from planner.scenario.storage import read_scenario
from tests.support.sites import fork

LATER = {"from_the_future": [1, {"a": None}], "extra": "x"}


def everything():
    raw = fork() | {
        "timezone": "Europe/Lisbon",
        "sensors": [
            {"id": "cam", "targets": {"fuel": 1, "shed": 0.5}},
            {"id": "radar", "x": 0, "y": 0, "radius_m": 50},
            {"id": "fence", "area": [[0, 0], [9, 0], [0, 9]]},
        ],
        "lanes": [{"id": "crossing", "path": [[0, 0], [800, 0]]}],
        "ferries": [
            {
                "id": "ada",
                "lane": "crossing",
                "timetable": [["23:50", 0], ["24:10:30", 1]],
                "value": 10,
                "vessel": "Ada",
            },
            {"id": "bea", "lane": "crossing", "timetable": [["07:00", 0], ["07:25", 1]], "value": [[0, 3], [1, 9]]},
        ],
        "backdrop": {"shapes": [{"kind": "park", "rings": [[[0, 0], [5, 0], [0, 5]]]}]},
    }
    raw["missions"].append({"id": "night", "kind": "alarm", "guards": 1, "speed_kmh": 5})
    raw["edges"][0] |= {"path": [[50, 5]], "length_m": 0, "oneway": True, "speed_kmh": 20}
    raw["targets"][0] |= {"attack_time_s": 180, "loss_rate": [1, 2], "instructions": "Süd", "defender_reward": -1}
    return raw


def written(tmp_path, raw):
    path = tmp_path / "site.json"
    path.write_text(json.dumps(raw))
    return path


def test_every_list_and_every_unknown_field_survives_opening_and_saving(tmp_path):
    raw = everything() | LATER
    for group in ("nodes", "edges", "targets", "sensors", "lanes", "ferries", "missions"):
        raw[group][0] |= LATER
    raw["backdrop"] |= LATER
    raw["plans"] = [
        {"format": 1, "mission": "night", "kind": "alarm", "bound": None, "strategy": {"posts": ["east"]}} | LATER
    ]
    raw["rosters"] = [{"format": 1, "mission": "night", "fingerprint": "f", "number": 1, "days": [LATER]} | LATER]
    planner.save(planner.load(written(tmp_path, raw)), tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text(encoding="utf-8")) == raw


def test_whole_numbers_may_be_written_with_a_point():
    assert planner.solve(read_scenario(fork(vehicles=2.0) | {"format": 1.0})).attacker_utility == 0


def test_a_null_is_an_unset_field(tmp_path):
    raw = fork() | {"sensors": None}
    raw["edges"][0]["length_m"] = None
    assert planner.load(written(tmp_path, raw)) == read_scenario(fork())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_a_file_saved_by_a_windows_editor_opens_the_same(tmp_path, encoding):
    path = tmp_path / "site.json"
    path.write_bytes(json.dumps(everything(), ensure_ascii=False, indent=1).replace("\n", "\r\n").encode(encoding))
    assert planner.load(path) == read_scenario(everything())


@pytest.mark.parametrize(
    ("group", "change", "message"),
    [
        ("nodes", {"x": float("nan")}, "node 'depot': x must be a finite number, not NaN"),
        ("nodes", {"y": float("inf")}, "node 'depot': y must be a finite number, not Infinity"),
        ("nodes", {"x": "3"}, "node 'depot': x must be a number, not \"3\""),
        ("nodes", {"x": None}, "node 'depot': x is missing"),
        ("nodes", {"id": 7}, "node number 1: id must be text, not 7"),
        ("nodes", {"id": "east"}, "node 'east': this id is used 2 times"),
        ("nodes", {"note": [float("nan")]}, "node 'depot': note[0] must be a finite number, not NaN"),
        ("edges", {"to": "nowhere"}, "edge 'e': to names node 'nowhere', which does not exist"),
        ("edges", {"from": None}, "edge 'e': from is missing"),
        ("edges", {"length_m": -1}, "edge 'e': length_m must be at least 0, not -1"),
        ("edges", {"oneway": "no"}, "edge 'e': oneway must be true or false, not \"no\""),
        ("edges", {"path": [[1, float("nan")]]}, "edge 'e': path[0][1] must be a finite number, not NaN"),
        ("targets", {"value": 0}, "target 'fuel': value must be above 0, not 0"),
        ("targets", {"value": True}, "target 'fuel': value must be a number, not true"),
        ("targets", {"edge": "e"}, "target 'fuel': it needs either a node or an edge, and not both"),
        (
            "targets",
            {"defender_reward": -13},
            "target 'fuel': defender_reward + defender_loss must be at least 0, not -1",
        ),
        ("sensors", {"targets": {"gone": 1}}, "sensor 'cam': targets names target 'gone', which does not exist"),
        ("sensors", {"targets": None}, "sensor 'cam': it needs exactly one of targets, radius_m and area"),
        ("ferries", {"lane": "gone"}, "ferry 'ada': lane names lane 'gone', which does not exist"),
        ("ferries", {"value": [[2, 1]]}, "ferry 'ada': value[0][0] must be at most 1, not 2"),
        (
            "ferries",
            {"timetable": [["7.30", 0]]},
            "ferry 'ada': timetable[0][0] must be a clock time such as 07:30 or 07:30:15, not \"7.30\"",
        ),
        (
            "ferries",
            {"timetable": [["08:00", 0], ["08:00", 1]]},
            "ferry 'ada': the timetable's times must increase, but 08:00 follows 08:00",
        ),
        ("missions", {"shift_s": float("nan")}, "mission 'day': shift_s must be a finite number, not NaN"),
    ],
)
def test_a_fault_is_named_with_its_file_item_and_cause(tmp_path, group, change, message):
    raw = everything()
    raw[group][0] |= change
    with pytest.raises(planner.InputError) as error:
        planner.load(path := written(tmp_path, raw))
    assert str(error.value) == f"{path}: {message}"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("[]", "not a Watchbill scenario"),
        ('{"format": 2}', "newer Watchbill"),
        ('{"format": "1"}', "format must be a whole number"),
        ('{"format": 1, "nodes": {}}', "nodes must be a list"),
        ('{"format": 1, "nodes": [3]}', "node number 1: it must be an object"),
        ('{"format": 1, "crs": "EPSG:3857"}', "crs must be"),
        ('{"format": 1, "timezone": "../../etc/passwd"}', "not an IANA name"),
        ('{"format": 1, "timezone": "' + "a/" * 999 + 'b"}', "not an IANA name"),
        ('{"format": 1, "crs": "EPSG:4326", "nodes": [{"id": "a", "x": 500, "y": 0}]}', "no longitude and latitude"),
        ('{"format": 1, "mission": "day", "strategy": {}}', "this is a plan"),
        ('{"format": 1,, "name": "x"}', "not valid JSON"),
        ('{"format": 1, "x": ' + "[" * 70 + "]" * 70 + "}", "64 levels"),
        ("[" * 100_000, "64 levels"),
    ],
    ids=lambda value: value[:30],
)
def test_a_file_that_is_no_scenario_says_why(tmp_path, text, cause):
    (tmp_path / "site.json").write_text(text)
    with pytest.raises(planner.InputError, match=f"site.json: .*{cause}"):
        planner.load(tmp_path / "site.json")


def test_a_file_cut_off_anywhere_is_called_cut_off(tmp_path):
    text = json.dumps(everything())
    for end in range(1, len(text), 7):
        (tmp_path / "site.json").write_text(text[:end])
        with pytest.raises(planner.InputError, match="cut off"):
            planner.load(tmp_path / "site.json")


def test_a_failed_save_leaves_the_old_file_and_no_draft(tmp_path):
    path = written(tmp_path, fork())
    before = path.read_bytes()
    with (
        mock.patch.object(os, "fsync", side_effect=OSError(28, "No space left on device")),
        pytest.raises(planner.InputError, match="the disk is full"),
    ):
        planner.save(read_scenario(everything()), path)
    assert path.read_bytes() == before
    assert list(tmp_path.iterdir()) == [path]


def test_saving_keeps_a_file_private_and_a_link_a_link(tmp_path):
    path, link = written(tmp_path, fork()), tmp_path / "link.json"
    path.chmod(0o600)
    link.symlink_to(path)
    planner.save(read_scenario(everything()), link)
    assert link.is_symlink()
    assert path.stat().st_mode & 0o777 == 0o600
    assert planner.load(path).timezone == "Europe/Lisbon"


def test_removing_a_target_removes_every_mention_of_it():
    raw = everything()
    raw["missions"][0] |= {"targets": ["fuel", "shed"], "at_least": {"fuel": 0.5}}
    site = edits.retire(read_scenario(raw), "targets", {"fuel": None})
    validity.validate(site)
    assert site.sensors[0].targets == {"shed": 0.5}
    assert (site.missions[0].settings["targets"], site.missions[0].settings["at_least"]) == (["shed"], {})
