import json
from dataclasses import replace

import openpyxl
import pytest
from pyproj import Transformer

import planner
from planner.network.layout import layout_of
from tests.support.osm import degrees, town, write_osm
from tests.support.sites import fork
from ui.dialogs.importing.dialog import ImportDialog


def offer(user, path):
    user.drop(path)
    user.settle()
    return user.shown(ImportDialog)[0]


def answer(user, name, text):
    user.choose(name, text)
    user.settle()


def finish(user):
    user.click("Import")
    user.wait(lambda: not user.shown(ImportDialog))
    user.settle()


def lines_file(path, *lines):
    features = [{"type": "Feature", "geometry": {"type": "LineString", "coordinates": line}} for line in lines]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def test_a_map_is_previewed_and_clipped_to_a_dragged_box(user, tmp_path):
    dialog = offer(user, write_osm(tmp_path / "town.osm", town()))
    assert dialog.report.toPlainText().startswith("Read 60 streets")
    layout, view = dialog.preview.scene.ground.layout, dialog.preview.view
    assert (len(layout.edges), user.site.edges) == (60, ())
    start, end = (
        view.pixel(layout.plane.to_metres(degrees(*place))[0]).toPoint() for place in ((0.5, 0.5), (3.5, 2.5))
    )
    user.drag(start, end, widget=dialog.preview)
    finish(user)
    assert (len(user.site.edges), user.last_edit) == (7, "Import town.osm")


def test_each_doubt_about_a_table_is_asked_and_nothing_changes_until_it_is_answered(user, tmp_path):
    planner.save(planner.import_streets(write_osm(tmp_path / "town.osm", town())).scenario, tmp_path / "site.json")
    user.open(tmp_path / "site.json")
    before, (x, y) = user.site, Transformer.from_crs(4326, 3857, always_xy=True).transform(*degrees(2, 3))
    (tmp_path / "list.csv").write_text(f"What;Across;Up;Worth\nPump;{x:.1f};{y:.1f};7\nHut;{x:.1f};{y + 9000:.1f};1\n")
    dialog = offer(user, tmp_path / "list.csv")
    user.click("Import")
    user.settle()
    assert "'Across', 'Up'" in dialog.question.text()
    for name, text in (
        ("Longitude or x", "Across"),
        ("Latitude or y", "Up"),
        ("Name", "What"),
        ("Value from", "Worth"),
    ):
        answer(user, name, text)
    assert "coordinate system" in dialog.question.text()
    assert "--" not in dialog.question.text()
    assert user.site is before
    user.focus(box := user.control("Coordinates"))
    box.setEditText("3857")
    finish(user)
    assert [(target.name, target.value, target.node) for target in user.site.targets] == [("Pump", 7, "n204")]
    assert "Left out 1" in user.notice
    assert "row 3 (Hut)" in user.window.notice.details.toPlainText()


def test_a_number_that_is_refused_holds_the_import_up(user, saved, tmp_path):
    user.open(saved(fork()))
    (tmp_path / "list.csv").write_text("name,x,y\nNear,10,0\nFar,10,900\n")
    before, dialog = user.site, offer(user, tmp_path / "list.csv")
    user.enter("Near a street", "1,000", then=None)
    user.click("Import")
    user.settle()
    assert user.site is before
    assert "Near a street: '1,000' could hold" in dialog.message.text()
    user.enter("Near a street", "1 km", then=None)
    finish(user)
    assert [target.name for target in user.site.targets[2:]] == ["Near", "Far"]


def test_a_sheet_is_chosen_and_its_points_become_sensors_with_a_radius_in_feet(user, saved, tmp_path):
    user.open(saved(fork()))
    book = openpyxl.Workbook()
    for title, rows in (("Old", [["x", "y"], [0, 0]]), ("New", [["name", "x", "y", "reach"], ["Cam", 0, 0, 100]])):
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "kit.xlsx")
    dialog = offer(user, tmp_path / "kit.xlsx")
    answer(user, "Import as", "Sensors")
    assert "Which one is meant?" in dialog.question.text()
    answer(user, "Layer", "New")
    answer(user, "Units", "feet")
    finish(user)
    assert [(sensor.name, sensor.radius_m) for sensor in user.site.sensors] == [("Cam", pytest.approx(30.48))]


def test_streets_and_lanes_are_added_to_the_open_site_with_an_edit_made_meanwhile(user, tmp_path):
    offer(user, write_osm(tmp_path / "town.osm", town()))
    finish(user)
    offer(user, lines_file(tmp_path / "more.geojson", [degrees(5, 5), degrees(7, 5)]))
    answer(user, "Add to", "The open site")
    user.document.edit("Rename site", replace(user.site, name="Renamed"))
    finish(user)
    assert (user.site.name, len(user.site.edges), len(set(layout_of(user.site).piece))) == ("Renamed", 61, 1)
    offer(user, lines_file(tmp_path / "ferries.geojson", [degrees(7, 5), degrees(9, 9)]))
    finish(user)
    assert (len(user.site.lanes), len(user.site.edges)) == (1, 61)


def test_the_site_goes_out_as_geojson_and_comes_back_the_same(user, saved, tmp_path):
    picture = {"x": 0, "y": 0, "width_m": 9, "data": "AAAA"}
    user.open(saved(fork() | {"sensors": [{"id": "s", "targets": {"fuel": 2}}], "backdrop": {"picture": picture}}))
    before = user.site
    user.window.commands.by_name["geojson"].trigger()
    user.choose_file(tmp_path / "out.geojson")
    user.settle()
    offer(user, tmp_path / "out.geojson")
    finish(user)
    assert (user.site, user.document.path) == (before, None)
