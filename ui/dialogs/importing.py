"""Asks how to read a map or a list of places, and imports it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from planner import wording
from planner.importers import targets
from planner.importers.features import Layer
from planner.importers.layers import read_layer
from planner.importers.streets import import_streets
from planner.importers.summary import Imported, Summary
from planner.missions.registry import KINDS
from planner.scenario.model import Scenario
from planner.scenario.values import MOST_TARGETS
from ui.dialogs.task import TaskDialog
from ui.document import gestures
from ui.document.workspace import Workspace
from ui.jobs.runner import Job
from ui.map.scene import prepare
from ui.panels.inputs import NumberBox, add_row

NETWORKS = {"drive": "Streets for cars", "walk": "Streets and paths, on foot", "all": "Everything, private ways too"}
ENCODINGS = {
    None: "Automatic",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
}
ENCODINGS |= {"cp1255": "Hebrew", "cp1256": "Arabic", "cp932": "Japanese", "gb18030": "Chinese", "mac_roman": "Mac"}
LIKELY_INCIDENTS = 1000
MOST_LISTED = 5000

Reader = Callable[..., Imported]


class _ImportDialog(TaskDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, path: Path, title: str, lead: str) -> None:
        super().__init__(parent, workspace, title, lead, "Import")
        self.path = path

    def bring(self, reader: Reader, into: Scenario, keep: Callable[[Scenario], object]) -> None:
        snapshot, theme = self.workspace.document.scenario, self.workspace.look.theme

        def work(job: Job) -> Imported:
            imported = reader(self.path, into, progress=job.progress)
            prepare(imported.scenario, theme)
            return imported

        def done(imported: Imported) -> None:
            if into is snapshot and self.workspace.document.scenario is not snapshot:
                # The site was edited meanwhile, and that edit must not be lost.
                self.start()
                return
            self.accept()
            keep(imported.scenario)
            summary = imported.summary
            left_out = sum(map(len, summary.left_out.values()))
            short = " ".join([*summary.notes[:2], *[f"Left out {left_out:,}: see Details."] * bool(left_out)])
            self.workspace.say(short, "\n".join(summary.lines(MOST_LISTED)))

        self.run("Importing", work, done)

    def add(self, scenario: Scenario) -> None:
        self.workspace.document.edit(f"Import {self.path.name}", scenario)


class StreetsDialog(_ImportDialog):
    def __init__(
        self, parent: QWidget, workspace: Workspace, path: Path, ask_to_leave: Callable[[Callable[[], object]], object]
    ) -> None:
        super().__init__(parent, workspace, path, "Import a map", f"{path.name} is an OpenStreetMap extract.")
        self._ask_to_leave = ask_to_leave
        self.network, self.where = QComboBox(), QComboBox()
        for name, text in NETWORKS.items():
            self.network.addItem(text, name)
        self.where.addItems(["A new site", "The open site"])
        add_row(self.form, "Keep", "Which ways the patrols may use. On foot, one-ways do not count.", self.network)
        add_row(self.form, "Add to", "Start a new site, or add these streets to the one that is open.", self.where)
        self.form.setRowVisible(self.where, bool(workspace.document.scenario.nodes))

    def start(self) -> None:
        reader, site = (partial(import_streets, network=self.network.currentData()), self.workspace.document.scenario)
        if self.where.currentIndex() or not site.nodes:
            self.bring(reader, site, self._add_with_mission)
        else:
            self.bring(reader, Scenario(), partial(_as_new_site, self.workspace, self._ask_to_leave, self.path))

    def _add_with_mission(self, scenario: Scenario) -> None:
        self.add(_with_mission(scenario))


def _as_new_site(
    workspace: Workspace, ask_to_leave: Callable[[Callable[[], object]], object], path: Path, scenario: Scenario
) -> None:
    def replace_site() -> None:
        workspace.document.open(Scenario(), None)
        workspace.document.edit(f"Import {path.name}", _with_mission(scenario))

    ask_to_leave(replace_site)


def _with_mission(scenario: Scenario) -> Scenario:
    """A newcomer should find a form to fill in, not a choice to make."""
    return scenario if scenario.missions else gestures.with_new_mission(scenario, next(iter(KINDS)))[0]


class TargetsDialog(_ImportDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, path: Path) -> None:
        super().__init__(parent, workspace, path, "Import targets", path.name)
        self.meaning, self.value, self.encoding = QComboBox(), QComboBox(), QComboBox()
        self.meaning.addItems(["A target", "An incident, to be gathered into hot spots"])
        self.spots, self.radius = NumberBox(1, MOST_TARGETS, 10, decimals=0), NumberBox(1, 1e5, 25, "m", 0)
        self.within = NumberBox(1, 1e6, 50, "m", 0)
        for box, value in ((self.spots, 50), (self.radius, targets.RADIUS_M), (self.within, targets.WITHIN_M)):
            box.setValue(value)
        self.crs = QLineEdit(placeholderText="Automatic, or a code such as EPSG:32633")
        for name, text in ENCODINGS.items():
            self.encoding.addItem(text, name)
        add_row(
            self.form,
            "Each row is",
            "Incidents, such as crashes or break-ins, become targets where they cluster.",
            self.meaning,
        )
        add_row(
            self.form, "Hot spots", "How many targets to make. Each is worth the number of its incidents.", self.spots
        )
        add_row(self.form, "Their radius", "Incidents within this circle count as one hot spot.", self.radius)
        add_row(
            self.form,
            "Value from",
            "The column that says what each is worth. Rows where it is blank or 0 are left out.",
            self.value,
        )
        add_row(
            self.form, "Near a street", "Places further than this from any street are left out and listed.", self.within
        )
        add_row(self.form, "Coordinates", "Needed only if they are not longitude and latitude.", self.crs)
        add_row(self.form, "Text encoding", "Change this only if names come out garbled.", self.encoding)
        self._own_value: str | None = None
        self.meaning.currentIndexChanged.connect(self._follow_meaning)
        self.encoding.activated.connect(self._peek)
        self._follow_meaning()
        self._peek()

    def start(self) -> None:
        reader = partial(
            targets.import_targets,
            value=self.value.currentData(),
            hot_spots=int(self.spots.value()) if self.meaning.currentIndex() else None,
            radius_m=self.radius.value(),
            within_m=self.within.value(),
            crs=self.crs.text().strip() or None,
            encoding=self.encoding.currentData(),
        )
        self.bring(reader, self.workspace.document.scenario, self.add)

    def _peek(self) -> None:
        path, encoding = self.path, self.encoding.currentData()
        self.run("Reading", lambda job: read_layer(path, encoding, Summary(), job.progress), self._offer)

    def _offer(self, layer: Layer) -> None:
        self.lead.setText(f"{self.path.name} holds {wording.count(len(layer.features), 'place')}.")
        self._own_value = layer.columns.get("value")
        self.value.clear()
        self.value.addItem("", None)
        for name in layer.columns.values():
            self.value.addItem(name, name)
        self.meaning.setCurrentIndex(len(layer.features) > LIKELY_INCIDENTS and not self._own_value)
        self._follow_meaning()

    def _follow_meaning(self) -> None:
        incidents = bool(self.meaning.currentIndex())
        for box in (self.spots, self.radius):
            self.form.setRowVisible(box, incidents)
        automatic = f"Automatic: {self._own_value}" if self._own_value else "No column: all are worth 1"
        self.value.setItemText(0, "The number of incidents" if incidents else automatic)
