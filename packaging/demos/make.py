"""Writes the demos in resources/demos, solved, each with its picture. Run it by its path, with any names."""

import sys
from collections import deque
from dataclasses import replace

import numpy as np
from demo_lessons import with_lesson
from fairground import fairground
from harbour import harbour
from museum import museum
from town import PLANE, town

import planner
import resources
from planner.network.layout import layout_of
from planner.network.snapping import nearest_node
from planner.plans.brief import Brief
from planner.plans.rosters import draw_patrol, random_source
from planner.plans.scoring import verify
from planner.plans.studies import study
from planner.scenario import edits
from planner.scenario.items import Target
from planner.scenario.model import Scenario
from planner.solving.budget import Budget
from ui.printing.offscreen import ensure_qt

SOLVE_S = 30
# The lone guard has a bicycle.
SPEEDS_KMH = {"team": 11, "one": 18}
DEPOT = (-120, 20)
PLACES = [
    ("Fuel depot", 1640, -60, 100, "Check the gate's seal, and look along the tank fence."),
    ("Waterworks", -1620, 130, 90, "Try the pump house door."),
    ("Substation", 1330, -900, 85, "Look for cuts in the fence. Do not enter."),
    ("Hospital", -1330, 700, 80, "Call at the night porter's window."),
    ("Railway station", 60, -740, 75, "Check the bicycle shed and the ticket machines."),
    ("Data centre", 1380, 720, 75, "All three roof lights should be on."),
    ("Town hall", 100, 170, 60, None),
    ("Bank", -480, 120, 60, "Look at the cash machine's card slot."),
    ("Telephone exchange", -760, -870, 55, None),
    ("Museum", 330, 420, 55, "Check the side door in the alley."),
    ("Jeweller", 520, 100, 50, None),
    ("Grain silos", 1150, -330, 50, None),
    ("Radio mast", 270, 1100, 50, "The red light at the top should be lit."),
    ("Pharmacy", -820, 440, 45, None),
    ("Bus depot", -1420, -640, 45, "Count the buses: there should be eleven."),
    ("High school", -250, 900, 40, None),
    ("Stadium", 620, -1020, 40, None),
    ("Supermarket", 720, 760, 35, None),
    ("Post office", -90, 380, 35, None),
    ("Boatyard", 560, -430, 35, None),
    ("Timber yard", -1100, -180, 30, None),
    ("Library", -620, -130, 25, None),
    ("Primary school", -330, -1080, 25, None),
    ("Garden centre", -900, 1000, 20, None),
]


def solved_town() -> Scenario:
    site = town()
    layout = layout_of(site)

    def node_at(x: float, y: float) -> int:
        return nearest_node(layout, layout.plane.to_metres(PLANE.to_scenario([x, y]))[0])

    targets = tuple(
        Target(
            id=name.lower().replace(" ", "-"),
            name=name,
            node=site.nodes[node_at(x, y)].id,
            value=value,
            instructions=note,
        )
        for name, x, y, value, note in PLACES
    )
    depot = replace(site.nodes[node_at(*DEPOT)], name="Police station")
    site = edits.put(replace(site, targets=targets), "nodes", depot)
    site = planner.set_mission(
        site,
        "night",
        "routes",
        name="Night patrol",
        depot=depot.id,
        vehicles=3,
        shift_s=900,
        speed_kmh=20,
        start="22:00",
    )
    return edits.keep_plan(site, planner.solve(site, time_limit=SOLVE_S, seed=1))


def solved_fairground() -> Scenario:
    site = fairground()
    for id, name, guards, asked in (
        ("team", "Three guards", 3, "coordinations"),
        ("one", "One guard", 1, "post_worth"),
    ):
        site = planner.set_mission(site, id, "alarm", name=name, guards=guards, speed_kmh=SPEEDS_KMH[id], start="22:00")
        result = verify(site, planner.solve(site, id, time_limit=SOLVE_S, seed=1))
        site = edits.keep_plan(site, study(site, result, asked, Budget(SOLVE_S), lambda _: None).plan)
    return site


def solved_harbour() -> Scenario:
    settings = {"boats": 3, "speed_kmh": 46.3, "radius_m": 400, "start": "07:00", "end": "09:00"}
    site = planner.set_mission(harbour(), "rush", "escort", name="Morning rush", **settings)
    return edits.keep_plan(site, planner.solve(site, time_limit=SOLVE_S, seed=1))


def solved_museum() -> Scenario:
    site = planner.set_mission(museum(), "night", "rounds", name="Night watch", speed_kmh=3, penalty=40, start="22:00")
    result = verify(site, planner.solve(site, time_limit=SOLVE_S, seed=1))
    return edits.keep_plan(site, study(site, result, "tradeoff", Budget(SOLVE_S), lambda _: None).plan)


def save_picture(site: Scenario, name: str) -> None:
    ensure_qt()
    from PySide6.QtGui import QImage, QPainter

    from ui.document.stations import Stationed
    from ui.map.layers.units import Units
    from ui.map.scene import Scene
    from ui.map.view import View
    from ui.panels.start import PICTURE
    from ui.theme import theme_named

    result, theme = verify(site, site.plans[0]), theme_named("light")
    patrol = draw_patrol(site, result, random_source(1))
    brief, posts = Brief.of(site, result.plan.mission), result.assessment.posts
    reach = (patrol.layout, brief.kind.reach(site, brief.settings, posts)) if brief.kind.reach else None
    scene = Scene.of(site, theme, brief.mission, result.assessment, patrol, Stationed(posts, reach))
    view = View.fitting(
        scene.extent if patrol.escort or patrol.round else scene.targets.points,
        1.5 * PICTURE.width(),
        1.5 * PICTURE.height(),
    )
    image = QImage(2 * PICTURE.width(), 2 * PICTURE.height(), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(*np.full(2, image.width() / view.width))
        deque(scene.ground.paint(painter, view), maxlen=0)
        deque(scene.paint_plan(painter, view, view), maxlen=0)
        Units(patrol, patrol.end_s / 3, view).paint(painter, theme)
    image.save(str(resources.FOLDER / "demos" / f"{name}.png"))


if __name__ == "__main__":
    for make in (solved_town, solved_fairground, solved_harbour, solved_museum):
        name = make.__name__.removeprefix("solved_")
        if name in sys.argv[1:] or not sys.argv[1:]:
            planner.save(demo := with_lesson(make(), name), resources.FOLDER / "demos" / f"{name}.json")
            save_picture(demo, name)
