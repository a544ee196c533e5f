"""Where the chosen mission's units wait, what they reach from there, and what other posts would be worth."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, Signal

from planner.errors import InputError
from planner.missions.registry import KINDS
from planner.network.layout import Layout, layout_of
from planner.network.reach import Reach
from planner.plans.brief import Brief
from planner.scenario.edits import named_ids
from planner.scenario.model import Scenario
from planner.scenario.results import Plan
from ui.document import gestures
from ui.document.document import Document
from ui.document.solver import Solver
from ui.jobs.runner import Job, Jobs

FIXED = "The posts are now fixed where they stand. Clear Posts to have them chosen again."


@dataclass(frozen=True, eq=False)
class Stationed:
    posts: tuple[str, ...] = ()
    reach: tuple[Layout, Reach] | None = None
    chosen: str | None = None
    """The selected post, whose whole reach is shown alone."""
    rated: Plan | None = None
    """The plan whose worth of each post is shown."""


class Stations(QObject):
    changed = Signal()
    said = Signal(str)

    def __init__(self, document: Document, solver: Solver, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._solver, self._jobs = document, solver, jobs
        self.now = Stationed()
        self.worth_wanted = False
        self._job: Job | None = None
        self._source: tuple[object, ...] = ()
        document.replaced.connect(lambda: self.show_worth(False))
        for signal in (document.changed, document.selected, solver.changed):
            signal.connect(self._follow)

    def show_worth(self, wanted: bool) -> None:
        self.worth_wanted = wanted
        self._follow()

    def move(self, guard: int, node: str, scenario: Scenario) -> None:
        """Fixes every post, with this guard's at a node of `scenario`, and solves for them."""
        posts, mission, (name, label) = list(self.now.posts), self._document.mission, self._setting()
        if mission and posts[guard] != node:
            posts[guard], was_free = node, not mission.settings.get(name)
            gestures.change_setting(self._document, name, label, posts, scenario)
            self._solver.start_again()
            if was_free:
                self.said.emit(FIXED)

    def _setting(self) -> tuple[str, str]:
        mission = self._document.mission
        asks = KINDS[mission.kind].settings.asks() if mission and mission.kind in KINDS else {}
        return next(((name, ask.label) for name, ask in asks.items() if ask.input == "places"), ("", ""))

    def _follow(self) -> None:
        document, result, before = self._document, self._solver.result, self.now
        scenario, mission, one = document.scenario, document.mission, document.one
        fixed = tuple(named_ids(mission, self._setting()[0])) if mission else ()
        planned = result.assessment.posts if result else ()
        # The plan's order numbers the guards, but it may be of the posts before an edit.
        posts = fixed if fixed and sorted(fixed) != sorted(planned) else planned
        posts = tuple(post for post in posts if post in layout_of(scenario).node_index)
        chosen = one.id if one and one.group == "nodes" and one.id in posts else None
        plan = result.plan if result and self.worth_wanted and len(posts) == 1 else None
        rated = plan if plan and (plan.post_worth or plan.post_worth_at_best) else None
        source = (scenario.nodes, scenario.edges, scenario.targets, mission)
        if posts != before.posts or (posts and any(a is not b for a, b in zip(source, self._source, strict=True))):
            self._source = source
            self._jobs.abandon(self._job)
            self._job = None
            if mission and posts:
                self._job = self._jobs.start(None, lambda _: _reach(scenario, mission.id, posts), self._reached)
        if (posts, chosen) != (before.posts, before.chosen) or rated is not before.rated:
            self.now = Stationed(posts, before.reach if posts == before.posts else None, chosen, rated)
            self.changed.emit()

    def _reached(self, reach: tuple[Layout, Reach] | None) -> None:
        self._job, self.now = None, replace(self.now, reach=reach)
        self.changed.emit()


def _reach(scenario: Scenario, mission: str, posts: tuple[str, ...]) -> tuple[Layout, Reach] | None:
    try:
        brief = Brief.of(scenario, mission)
    except InputError:
        return None
    return (layout_of(scenario), brief.kind.reach(scenario, brief.settings, posts)) if brief.kind.reach else None
