"""Random edits of every kind, aimed so that they often hit what is there."""

from dataclasses import replace

import numpy as np

import planner
from planner.editing import adding, copying, junctions, merging, moving, picturing, repairs, spreadsheet, timetables
from planner.editing.deleting import Deletion
from planner.editing.fields import fields_of
from planner.editing.streets import draw_street
from planner.editing.typing_in import Row, typed_in
from planner.errors import InputError
from planner.network.layout import layout_of
from planner.network.snapping import snap
from planner.scenario import edits
from planner.scenario.items import Ferry, Picture, Ref
from planner.scenario.model import WORDS

TEXTS = ["", "7", "0", "-3", "2,5", "1e99", "yes", "no", "Gate", "Target 1", "Target 1: 2; Target 2", "Lane 1", "=1+1"]
TEXTS += ["07:00 start; 07:20 end", "start 1; end 4", "<b>Süd</b>"]


class Editor:
    def __init__(self, rng):
        self.rng = rng
        self.kinds = [name for name in dir(self) if name.startswith("edit_")] + ["edit_street"] * 4

    def edit(self, site):
        """(the edit's name, the site after it). One that is refused gives the site as it was."""
        self.site, kind = site, self.rng.choice(self.kinds)
        try:
            done = getattr(self, kind)()
        except InputError:
            return kind, site
        return kind, done[0] if isinstance(done, tuple) else done

    def point(self):
        """On a coarse grid or snapped to the streets, so that things coincide."""
        layout, rng = layout_of(self.site), self.rng
        middle = layout.node_xy.mean(axis=0).round(-2) if self.site.nodes else layout.plane.to_metres([0, 0])[0] * 0
        point = middle + np.array([rng.randint(-3, 3) * 50 + rng.choice([0, 0, 0, 0.03, 2, 17.3]) for _ in range(2)])
        return snap(layout, point, rng.choice([0, 10, 40])).point

    def line(self, least=2):
        return np.array([self.point() for _ in range(self.rng.randint(least, 5))])

    def one(self, group):
        if not (items := getattr(self.site, group)):
            raise InputError("there is none")
        return self.rng.choice(items)

    def some(self, *groups):
        every = [Ref(group, item.id) for group in groups or WORDS for item in getattr(self.site, group)]
        if not every:
            raise InputError("there are none")
        return frozenset(self.rng.sample(every, min(len(every), self.rng.choice([1, 1, 2, 3, 8]))))

    def edit_street(self):
        return draw_street(
            self.site, self.line(), self.rng.choice([0.1, 4]), *(self.rng.random() < 0.2 for _ in range(2))
        )

    def edit_junction(self):
        return junctions.with_junctions(self.site, self.line(1))

    def edit_drop_junction(self):
        return junctions.drop_junction(self.site, self.one("nodes").id, self.point())

    def edit_target(self):
        return adding.add_target(self.site, self.point(), self.rng.random() < 0.4)

    def edit_move_target(self):
        return adding.move_target(self.site, self.one("targets"), self.point())

    def edit_sensor(self):
        if self.rng.random() < 0.4:
            return adding.add_listing(self.site, sorted(ref.id for ref in self.some("targets")))
        if self.rng.random() < 0.5:
            return adding.add_area(self.site, self.line())
        return adding.add_circle(self.site, self.point(), 60.0)

    def edit_lane(self):
        return adding.add_lane(self.site, self.line())

    def edit_ferry(self):
        timetable = timetables.regular(25_000, 30_000, 1800, self.rng.choice([600, 900]), "return")[0]
        id, value = adding.new_id(self.site, "ferries"), self.rng.choice([10.0, ((0.1, 1.0), (0.7, 5.0))])
        return edits.put(
            self.site, "ferries", Ferry(id=id, lane=self.one("lanes").id, timetable=timetable, value=value)
        )

    def edit_mission(self):
        settings = {"closed": [self.one("edges").id], "targets": [self.one("targets").id]}
        settings |= {"depot": self.one("nodes").id, "at_least": {settings["targets"][0]: 0.5}}
        mission = planner.set_mission(replace(self.site, targets=(), missions=()), "day", "routes").missions[0]
        return edits.put(self.site, "missions", edits.with_settings(mission, **settings))

    def edit_move(self):
        return moving.move(self.site, self.some(), self.point() - self.point())

    def edit_reshape(self):
        (ref, *_) = sorted(self.some("edges", "lanes", "sensors"))
        return moving.reshape(self.site, ref, self.line()) if len(moving.outline(self.site, ref)) else self.site

    def edit_merge(self):
        return merging.merge(self.site, self.some(self.rng.choice(["nodes", "edges"])))

    def edit_reverse(self):
        return merging.reverse(self.site, self.some("edges", "lanes"))

    def edit_delete(self):
        deletion = Deletion.of(self.site, self.some())
        deletion.also()
        return deletion.done()

    def edit_copy(self):
        return copying.paste(self.site, copying.copy(self.site, self.some()), self.point(), 10)

    def edit_field(self):
        group = self.rng.choice(list(WORDS))
        key, text = self.rng.choice(fields_of(self.site, group)).key, self.rng.choice(TEXTS)
        if self.site.on_globe and key in ("x", "y"):
            text = f"{self.rng.uniform(0, 0.002):.6f}"
        return typed_in(self.site, group, [Row(ref.id, {key: text}) for ref in sorted(self.some(group))])

    def edit_cells(self):
        group, rng = self.rng.choice(["targets", "sensors", "ferries"]), self.rng
        text = "\n".join("\t".join(rng.choices(TEXTS, k=rng.randint(1, 2))) for _ in range(rng.randint(1, 3)))
        rows = [item.id for item in getattr(self.site, group)]
        return spreadsheet.paste_cells(self.site, group, text, rows, rng.randrange(3)).scenario

    def edit_repair(self):
        offers = [
            one for problem in planner.check(self.site) for one in problem.repairs if one.action in repairs.ACTIONS
        ]
        if not offers:
            return self.site
        one = self.rng.choice(offers)
        alike = [other for other in offers if other.action == one.action and one.for_all and self.rng.random() < 0.7]
        return repairs.repair(self.site, alike or [one])

    def edit_picture(self):
        if picture := self.site.backdrop.picture:
            ends = np.array([self.point(), self.point()])
            return picturing.scale_picture(self.site, picture, ends, 1.1 * np.hypot(*(ends[0] - ends[1])), True)
        return picturing.with_picture(self.site, Picture(x=0.0, y=0.0, width_m=300.0, unscaled=True, data="AAAA"))
