"""Asks where on the globe a site lies that is drawn on a plane of its own."""

from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from planner.errors import InputError
from planner.importers.numbers import degrees
from planner.network.layout import layout_of
from planner.scenario.model import Anchor, Scenario
from ui.dialogs.task import TaskDialog
from ui.document.workspace import Workspace
from ui.panels.inputs import NumberBox, add_row

LEAD = "Give the latitude and longitude of one place, as an atlas or a satnav shows them. Plans and rosters stay valid."
MOST_PLACES = 500


class AnchorDialog(TaskDialog):
    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent, workspace, "Anchor the site to the globe", LEAD, "Anchor")
        site = workspace.document.scenario
        self._places, anchor = _places(site), site.anchor
        self._place, self._up = QComboBox(), NumberBox(-360, 360, 5, decimals=2)
        self._place.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._place.addItems([name for name, _, _ in self._places])
        self._lat, self._lon = QLineEdit(placeholderText="52.5163 or 52°30′59″N"), QLineEdit(placeholderText="13.3777")
        if anchor:
            self._lat.setText(str(anchor.lat))
            self._lon.setText(str(anchor.lon))
            self._up.setValue(anchor.up_deg)
        add_row(self.form, "Place", "A place of the site whose position you know.", self._place)
        add_row(self.form, "Latitude", "North is positive.", self._lat)
        add_row(self.form, "Longitude", "East is positive.", self._lon)
        add_row(self.form, "Bearing of the map's top", "In degrees: 0 if north is up, 90 if east is.", self._up)

    def start(self) -> None:
        document, (_, x, y) = self.workspace.document, self._places[self._place.currentIndex()]
        try:
            lat, lon = _angle(self._lat, 90), _angle(self._lon, 180)
        except InputError as error:
            self.fail(error)
            return
        anchor = Anchor(x=x, y=y, lon=lon, lat=lat, up_deg=self._up.value())
        document.edit("Anchor the site", replace(document.scenario, anchor=anchor))
        self.accept()


def _angle(box: QLineEdit, most: int) -> float:
    try:
        if abs(angle := degrees(box.text())) > most:
            raise ValueError(f"is not between −{most} and {most}")
    except ValueError as error:
        box.setFocus()
        raise InputError(
            f"{box.accessibleName()}: {box.text()!r} {error}"
            if box.text()
            else f"type the {box.accessibleName().lower()}"
        ) from error
    return angle


def _places(site: Scenario) -> list[tuple[str, float, float]]:
    targets = site.targets[:MOST_PLACES]
    found = [(node.name, node.x, node.y) for node in site.nodes if node.name][:MOST_PLACES]
    found += [
        (target.label, x, y) for target, (x, y) in zip(targets, layout_of(site).places(targets).tolist(), strict=True)
    ]
    for lane in site.lanes:
        names = zip(lane.landings or ("", ""), ("start", "end"), (lane.path[0], lane.path[-1]), strict=True)
        found += [(name or f"The {end} of {lane.label}", *point) for name, end, point in names]
    now = [("The present anchor", site.anchor.x, site.anchor.y)] if site.anchor else []
    return list(dict.fromkeys([*now, *found, ("The point x 0, y 0", 0.0, 0.0)]))
