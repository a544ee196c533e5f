"""Every menu entry, declared as one table."""

import sys
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtGui import QKeySequence

from planner.missions.registry import KINDS
from ui.dialogs.anchor import AnchorDialog
from ui.dialogs.curve.dialog import CurveDialog, ferries_meant
from ui.dialogs.tour import TourDialog
from ui.document import gestures
from ui.map.steering import ZOOM_STEP
from ui.map.tools.area import AreaTool
from ui.map.tools.junction import JunctionTool
from ui.map.tools.lane import LaneTool
from ui.map.tools.picture import PictureTool
from ui.map.tools.select import BoxTool, SelectTool
from ui.map.tools.sensor import SensorTool
from ui.map.tools.street import StreetTool
from ui.map.tools.target import TargetTool
from ui.panels.shelf import ROSTER

if TYPE_CHECKING:
    from ui.window import Window

Keys = QKeySequence.StandardKey
# A Mac's keyboard has no Delete key, and its system takes F11.
DELETE, PRESENT = ("Ctrl+Backspace", "Ctrl+Shift+F") if sys.platform == "darwin" else ("Del", "F11")
TOOLS = (
    ("select", "&Select", SelectTool, "S", "cursor-default-outline", "Select, and drag to move or reshape."),
    ("box", "&Box", BoxTool, "B", "select", "Select everything in a box."),
    ("junction", "&Junction", JunctionTool, "J", "circle-double", "Add a junction, or split a street with one."),
    ("street", "St&reet", StreetTool, "A", "vector-polyline", "Draw a street. It joins the streets that it meets."),
    ("target", "&Target", TargetTool, "T", "map-marker-plus-outline", "Mark what an attacker might strike."),
    (
        "area",
        "&Every street in an area",
        AreaTool,
        "E",
        "selection-marker",
        "Make a target of every street in an area.",
    ),
    ("sensor", "Se&nsor", SensorTool, "N", "motion-sensor", "Draw what a camera or an alarm watches."),
    ("lane", "&Lane", LaneTool, "L", "ferry", "Draw a ferry lane."),
)


class Entry(NamedTuple):
    name: str
    text: str
    run: Callable[[], object]
    keys: Keys | str = ""
    icon: str = ""
    enabled: Callable[[], object] = lambda: True
    checked: Callable[[], bool] | None = None
    tip: str = ""


def menus_of(window: "Window") -> dict[str, list[Entry | None]]:
    """None is a separator."""
    workspace, filing, canvas, panel = (window.workspace, window.filing, window.desk.canvas, window.desk.mission)
    document, solver, playback, undo = (
        workspace.document,
        workspace.solver,
        workspace.playback,
        workspace.document.undo,
    )
    working, desk, manual = window.at_desk, window.desk, window.manual

    def selected(*groups: str) -> Callable[[], bool]:
        return lambda: any(not groups or ref.group in groups for ref in document.selection)

    def can_merge() -> bool:
        return selected("nodes")() or (len(document.selection) > 1 and selected("edges")())

    def using(tool: type) -> Callable[[], bool]:
        return lambda: type(canvas.tool) is tool

    return {
        "&File": [
            Entry("new", "&New site", window.tracing.draw_site, Keys.New, "file-outline"),
            Entry("open", "&Open…", filing.choose_open, Keys.Open, "folder-open-outline"),
            Entry("import", "&Import…", filing.choose_import, "Ctrl+I", "map-plus"),
            Entry("add_picture", "Add a &picture…", filing.choose_picture, "", "image-outline"),
            None,
            Entry("save", "&Save", window.saving.save, Keys.Save, "content-save-outline", working),
            Entry("save_as", "Save &as…", window.saving.save_as, "Ctrl+Shift+S", "", working),
            Entry("geojson", "&Export the site as GeoJSON…", window.saving.choose_export, "", "", working),
            Entry("sheets", "S&heets…", desk.make_sheets, Keys.Print, "printer-outline", panel.sheets.isEnabled),
            Entry("roster", "&Roster", partial(desk.shelf.show_tab, ROSTER), "", "calendar-month-outline", working),
            Entry(
                "anchor",
                "Anchor to the &globe…",
                lambda: AnchorDialog(window, workspace).show(),
                enabled=lambda: working() and not document.scenario.on_globe,
            ),
            None,
            Entry("close", "&Close", window.leave_desk, "Ctrl+W", "", working),
            Entry("quit", "&Quit", window.close, "Ctrl+Q"),
        ],
        "&Edit": [
            Entry(
                "undo",
                "&Undo",
                lambda: None if canvas.tool.take_back() else undo.undo(),
                Keys.Undo,
                "undo",
                lambda: undo.canUndo() or canvas.tool.busy,
            ),
            Entry("redo", "&Redo", undo.redo, Keys.Redo, "redo", undo.canRedo),
            None,
            Entry("cut", "Cu&t", desk.cut, Keys.Cut, "content-cut", selected()),
            Entry("copy", "&Copy", desk.copy, Keys.Copy, "content-copy", selected()),
            Entry("paste", "&Paste", desk.paste, Keys.Paste, "content-paste", working),
            Entry("delete", "&Delete", partial(gestures.delete, document), DELETE, "delete-outline", selected()),
            None,
            Entry("select_all", "Select &all", desk.select_all, Keys.SelectAll, "", working),
            Entry("find", "&Find…", desk.shelf.start_search, Keys.Find, "magnify", working),
            Entry("rename", "Re&name", desk.site.inspector.start_naming, "F2", "", selected()),
            None,
            Entry(
                "split",
                "&Split",
                lambda: gestures.split(document, canvas.clicked),
                "X",
                "",
                selected("edges"),
                tip="Put a junction where the street was clicked, or else in its middle.",
            ),
            Entry(
                "merge",
                "&Merge",
                partial(gestures.merge, document),
                "M",
                "",
                can_merge,
                tip="Make one street of several in a row, or one junction of several.",
            ),
            Entry(
                "reverse",
                "Re&verse",
                partial(gestures.reverse, document),
                "R",
                "",
                selected("edges", "lanes"),
                tip="Turn a one-way street, or a lane, round.",
            ),
            None,
            Entry("add_ferry", "Add ferr&y…", desk.add_ferry, "", "", lambda: document.scenario.lanes),
            Entry(
                "timetable", "T&imetable…", desk.edit_timetable, "", "", lambda: document.one and selected("ferries")()
            ),
            Entry(
                "curve",
                "Value curv&e…",
                lambda: CurveDialog(desk, workspace).show(),
                "",
                "",
                lambda: ferries_meant(document),
                tip="Draw how the value changes along the lane, for the selected ferries or all of a lane's.",
            ),
        ],
        "&Draw": [
            *(
                Entry(name, text, partial(window.tracing.use_tool, tool), keys, icon, working, using(tool), tip)
                for name, text, tool, keys, icon, tip in TOOLS
            ),
            Entry(
                "picture",
                "&Picture",
                window.tracing.work_on_picture,
                "",
                "image-outline",
                working,
                using(PictureTool),
                "Add a picture to trace over, or scale, move, turn and fade it.",
            ),
        ],
        "&View": [
            Entry("zoom_in", "Zoom &in", partial(canvas.zoom, ZOOM_STEP), Keys.ZoomIn, "magnify-plus-outline", working),
            Entry(
                "zoom_out",
                "Zoom &out",
                partial(canvas.zoom, 1 / ZOOM_STEP),
                Keys.ZoomOut,
                "magnify-minus-outline",
                working,
            ),
            Entry("fit", "&Whole site", canvas.fit, "Ctrl+0", "fit-to-screen-outline", working),
            Entry(
                "seek",
                "Zoom to the &selected item",
                lambda: workspace.sought.emit(document.one),
                "Z",
                "",
                lambda: document.one,
            ),
            None,
            Entry(
                "coverage",
                "&Coverage of the streets",
                lambda: workspace.show_coverage(not workspace.coverage_wanted),
                "C",
                "",
                lambda: solver.result and solver.result.assessment.variety,
                lambda: workspace.coverage_wanted,
            ),
            Entry(
                "dark",
                "&Dark",
                lambda: workspace.look.set_dark(not workspace.look.dark),
                checked=lambda: workspace.look.dark,
            ),
        ],
        "&Mission": [
            *(
                Entry(
                    f"new_{name}", f"New: {kind.title}", partial(gestures.add_mission, document, name), enabled=working
                )
                for name, kind in KINDS.items()
            ),
            Entry(
                "delete_mission",
                "De&lete mission",
                partial(gestures.delete_mission, document),
                enabled=lambda: document.mission,
            ),
            None,
            Entry("solve", "&Solve", panel.solve_bar.start, "F5", "", panel.solve_bar.solve.isEnabled),
            Entry("stop", "S&top", solver.stop, "Shift+F5", "", lambda: solver.job),
            None,
            Entry(
                "play", "&Play or pause", lambda: playback.play(not playback.playing), "P", "", lambda: playback.patrol
            ),
            Entry("another", "&Draw another", playback.draw_another, "Ctrl+D", "", lambda: playback.patrol),
        ],
        "&Study": [
            *(
                Entry(f"study_{name}", page.title, partial(desk.show_page, name), f"Ctrl+{number}", "", working)
                for number, (name, page) in enumerate(desk.study.pages.items(), 1)
            ),
            Entry("what_if", "&What if…", desk.what_if, enabled=lambda: document.mission, tip="Copies the mission."),
            None,
            Entry(
                "present",
                "&Present",
                window.presenting.enter,
                PRESENT,
                "presentation-play",
                working,
                tip="Full screen, with the scenario's guided tour if it has one.",
            ),
            Entry("tour", "Write the &tour…", lambda: TourDialog(desk).show(), enabled=working),
        ],
        "&Help": [
            Entry("manual", "&Manual", manual.show_page, "", "book-open-variant"),
            Entry("start", "&Five-minute start", partial(manual.show_page, "start")),
            Entry(
                "help",
                "&Help on this mission",
                lambda: manual.show_page(document.mission.kind if document.mission else None),
                Keys.HelpContents,
                tip="What it assumes, and when not to trust it.",
            ),
            Entry("keys", "&Keys", partial(manual.show_page, "window#keys")),
            None,
            Entry("about", "&About Watchbill", manual.show_about),
        ],
    }
