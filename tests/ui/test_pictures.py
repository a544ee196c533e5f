import base64

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QImage

import planner
from planner.errors import InputError
from tests.support.sites import fork
from ui.dialogs.scale import ScaleDialog
from ui.pictures import images_of, read_picture

SPACES = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
SVG = f'<svg {SPACES} width="400" height="200">{{}}</svg>'
RED = '<rect width="400" height="200" fill="#ff0000"/>'


def red_picture(path):
    if path.suffix == ".svg":
        path.write_text(SVG.format(RED))
    else:
        image = QImage(400, 200, QImage.Format.Format_RGB32)
        image.fill(QColor("red"))
        image.save(str(path))
    return path


@pytest.mark.parametrize("name", ["plan.png", "plan.jpg", "plan.svg"])
def test_a_picture_is_scaled_by_two_clicks_and_travels_in_the_file(user, tmp_path, name):
    user.click("Trace a picture")
    user.choose_file(picture := red_picture(tmp_path / name))
    user.wait(lambda: user.site.backdrop.picture)
    user.settle()
    assert "no scale yet" in planner.check(user.site)[0].message
    width_m = user.site.backdrop.picture.width_m
    user.click_map((-width_m / 4, 0), (width_m / 4, 0))
    user.enter("Distance", "1000")
    user.choose("In", "feet")
    user.click("Set scale")
    assert user.site.backdrop.picture.width_m == pytest.approx(609.6, rel=0.005)
    assert not planner.check(user.site)

    user.press("Ctrl+S")
    user.choose_file(tmp_path / "site.json")
    user.wait(lambda: not user.window.isWindowModified())
    picture.unlink()
    user.press("Ctrl+W")
    user.open(tmp_path / "site.json")
    colour = user.canvas.grab().toImage().pixelColor(user.canvas.rect().center())
    assert colour.red() > 2 * colour.green()


def ask_for_scale(user, tmp_path):
    """For half the picture's width."""
    user.click("Trace a picture")
    user.choose_file(red_picture(tmp_path / "plan.png"))
    user.wait(lambda: user.site.backdrop.picture)
    user.settle()
    width_m = user.site.backdrop.picture.width_m
    user.click_map((-width_m / 4, 0), (width_m / 4, 0))


@pytest.mark.parametrize(("typed", "unit", "metres"), [("400 m", "miles", 400), ("100ft", "metres", 30.48)])
def test_a_distance_may_be_typed_with_its_unit(user, tmp_path, typed, unit, metres):
    ask_for_scale(user, tmp_path)
    user.choose("In", unit)
    user.enter("Distance", typed, then=Qt.Key.Key_Return)
    assert user.site.backdrop.picture.width_m == pytest.approx(2 * metres, rel=0.005)


@pytest.mark.parametrize(
    ("typed", "then", "cause"),
    [
        ("1,200", Qt.Key.Key_Return, "'1,200' could hold a decimal comma"),
        ("400 paces", Qt.Key.Key_Tab, "cannot be turned into m"),
        ("0", None, "'0' is not between 0.001 and 10,000,000 m"),
    ],
)
def test_a_distance_that_is_refused_sets_no_scale(user, tmp_path, typed, then, cause):
    ask_for_scale(user, tmp_path)
    before, (dialog,) = user.site, user.shown(ScaleDialog)
    user.enter("Distance", typed, then=then)
    if then != Qt.Key.Key_Return:
        user.click("Set scale")
    assert user.site is before
    assert cause in dialog.message.text()
    user.enter("Distance", "70", then=Qt.Key.Key_Return)
    assert user.site.backdrop.picture.width_m == pytest.approx(140, rel=0.005)


def test_a_picture_is_moved_turned_and_removed_and_no_plan_minds(user, saved, tmp_path):
    user.open(saved(fork()))
    user.solve()
    user.drop(red_picture(tmp_path / "plan.png"))
    user.click("Move")
    user.drag_map((0, 10), (30, 20))
    user.enter("Turn", "15")
    user.settle()
    picture = user.site.backdrop.picture
    assert (picture.x, picture.y, picture.turn_deg) == pytest.approx((30, 10, 15), abs=0.5)
    assert "he expects 4," in user.outcome
    user.click("Remove picture")
    assert user.site.backdrop.picture is None


@pytest.mark.parametrize("name", ["plan.png", "plan.jpg", "plan.svg"])
def test_a_picture_that_is_cut_off_is_refused(tmp_path, name):
    path = red_picture(tmp_path / name)
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(InputError, match=f"{name}: .*cut off"):
        read_picture(path)


def test_a_drawing_shows_pictures_inside_it_but_reads_no_other_file(tmp_path):
    other, drawing = red_picture(tmp_path / "other.png"), tmp_path / "plan.svg"
    image = '<image width="400" height="200" xlink:href="{}"/>'
    drawing.write_text(
        SVG.format(image.format("data:image/png;base64," + base64.b64encode(other.read_bytes()).decode()))
    )
    assert images_of(read_picture(drawing))[0].pixelColor(99, 99) == QColor("red")
    drawing.write_text(SVG.format(image.format(other)))
    with pytest.raises(InputError, match="links to another file"):
        read_picture(drawing)
    (tmp_path / "red.css").write_text("rect { fill: red }")
    drawing.write_text(
        f'<?xml-stylesheet type="text/css" href="{tmp_path}/red.css"?>' + SVG.format('<rect width="400" height="200"/>')
    )
    assert images_of(read_picture(drawing))[0].pixelColor(99, 99) == QColor("black")


def test_a_damaged_picture_in_a_scenario_is_told_and_kept(user, saved):
    user.open(saved(fork() | {"backdrop": {"picture": {"x": 0, "y": 0, "width_m": 9, "data": "AAAA"}}}))
    assert "its picture cannot be shown" in user.notice
    assert user.site.backdrop.picture.data == "AAAA"
