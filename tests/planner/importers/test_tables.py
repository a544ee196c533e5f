"""Numbers and rows in tables that could be read in more than one way."""

import pytest

import planner
from planner.errors import InputError
from planner.scenario.storage import read_scenario
from tests.support.sites import fork


@pytest.fixture
def table(tmp_path):
    def write(text):
        (tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return tmp_path / "table.csv"

    return write


def edge_list(delimiter, *lengths):
    rows = [("from", "to", "length"), *((f"n{n}", f"n{n + 1}", length) for n, length in enumerate(lengths))]
    return "".join(delimiter.join(row) + "\n" for row in rows)


def lengths(path):
    return [edge.length_m for edge in planner.import_streets(path).scenario.edges]


def targets(path):
    imported = planner.import_targets(path, read_scenario(fork()))
    return imported.scenario.targets[2:], imported.summary.notes


@pytest.mark.parametrize(
    ("delimiter", "cells", "metres"),
    [
        (",", ("1.250", "600"), [1.25, 600]),
        (";", ("1.250", "2.375"), [1.25, 2.375]),
        (";", ("1.250", "600", "7.5"), [1.25, 600, 7.5]),
        (";", ("1.250", "600", "7,5"), [1250, 600, 7.5]),
        (";", ("1.250", "1.000.000"), [1250, 1e6]),
        ("\t", ("1,250", "1,000,000"), [1250, 1e6]),
    ],
)
def test_the_other_numbers_tell_a_thousands_mark_from_a_decimal_one(table, delimiter, cells, metres):
    assert lengths(table(edge_list(delimiter, *cells))) == metres


@pytest.mark.parametrize("delimiter", [";", "\t"])
def test_a_point_that_may_mark_thousands_is_refused(table, delimiter):
    with pytest.raises(InputError, match=r"row 2: length '1.250' could hold a decimal point .* 1250 or 1.25$"):
        lengths(table(edge_list(delimiter, "1.250", "600")))


@pytest.mark.parametrize("x", ["1.250", "1,250"])
def test_a_coordinate_that_may_mark_thousands_is_refused(table, x):
    with pytest.raises(InputError, match=f"row 3: x '{x}' could hold a decimal"):
        targets(table(f"x;y\n60;0\n{x};0\n"))


def test_a_row_of_totals_is_passed_over_but_a_place_called_total_is_not(table):
    assert lengths(table(edge_list(",", "1250", "600") + "Total,,1850\n")) == [1250, 600]
    rows = "name,x,y,value\nA,10,0,5\nB,20,0,6\n"
    made, notes = targets(table(rows + "Total,30,0,11\n"))
    assert [target.name for target in made] == ["A", "B"]
    assert "The totals in row 4 were passed over." in notes
    assert [target.name for target in targets(table(rows + "Total,70,0,9\n"))[0]] == ["A", "B", "Total"]


def test_a_junction_is_one_however_its_accents_are_stored(table):
    site = planner.import_streets(table("from,to,length\nGate,Café,10\nCafe\u0301,Quay,20\n")).scenario
    assert {node.id for node in site.nodes} == {"Gate", "Café", "Quay"}


@pytest.mark.parametrize(
    ("title", "cell", "seconds"),
    [("attack_time_s", "120 s", 120), ("Attack time (s)", "1.5 Hours", 5400), ("Attack time (min)", "2", 120)],
)
def test_an_attack_time_has_the_unit_of_its_cell_or_else_of_its_column(table, title, cell, seconds):
    (target,), _ = targets(table(f"x,y,{title}\n10,0,{cell}\n"))
    assert target.attack_time_s == seconds


def test_a_unit_of_another_kind_is_refused(table):
    with pytest.raises(InputError, match="row 2: length '5 min' has a unit that cannot be turned into m"):
        lengths(table(edge_list(",", "5 min")))


def test_the_columns_that_were_not_read_are_named(table):
    _, notes = targets(table("Building,x,y,Worth,attack_time_s,loss_rate\nHut,10,0,5,60,1\n"))
    assert "Nothing was read from the columns 'Building' and 'Worth'." in notes
    sensors = planner.import_sensors(table("name,x,y,radius,Make\nCam,10,0,5,Acme\n"), read_scenario(fork()))
    assert "Nothing was read from the column 'Make'." in sensors.summary.notes
