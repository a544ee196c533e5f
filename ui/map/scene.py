"""Everything on the map that stands still, and the order in which it is painted."""

from collections import deque
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from PySide6.QtGui import QPainter

from planner.arrays import Floats
from planner.missions.assessment import Assessment
from planner.network.layout import Layout, layout_of
from planner.network.plane import Plane
from planner.patrols.patrol import Patrol
from planner.scenario.items import Mission, Shape, Target
from planner.scenario.memo import by_identity
from planner.scenario.model import Scenario
from ui.document.stations import Stationed
from ui.map.labels import Labels
from ui.map.layers import furniture
from ui.map.layers.backdrop import BackdropLayer
from ui.map.layers.countdowns import RING_PX
from ui.map.layers.coverage import CoverageLayer
from ui.map.layers.gauges import gauge_px
from ui.map.layers.lanes import LaneLayer
from ui.map.layers.picture import PictureLayer
from ui.map.layers.posts import PostLayer
from ui.map.layers.sensors import SensorLayer
from ui.map.layers.settings import paint_settings
from ui.map.layers.streets import StreetLayer
from ui.map.layers.targets import TargetLayer
from ui.map.layers.units import Units, paint_routes
from ui.map.view import View
from ui.theme import Theme

_latest: deque[StreetLayer] = deque(maxlen=1)
_targets, _sensors, _lanes = by_identity(TargetLayer), by_identity(SensorLayer), by_identity(LaneLayer)
_posts, _coverage = by_identity(PostLayer), by_identity(CoverageLayer)
NOBODY = Stationed()


@by_identity
def _streets(layout: Layout) -> StreetLayer:
    _latest.append(layer := StreetLayer(layout, next(iter(_latest.copy()), None)))
    return layer


@by_identity
def _alike(targets: tuple[Target, ...]) -> tuple[Target, ...]:
    return tuple(replace(target, value=1) for target in targets)


@by_identity
def _backdrops(shapes: tuple[Shape, ...]) -> dict[Plane, BackdropLayer]:
    return {}


@dataclass(frozen=True)
class Ground:
    """The site without the plan. Equal grounds look the same."""

    backdrop: BackdropLayer
    picture: PictureLayer | None
    streets: StreetLayer
    theme: Theme

    @classmethod
    def of(cls, scenario: Scenario, theme: Theme) -> "Ground":
        """Slow only the first time for a site, so a worker can do it ahead."""
        layout, shapes, picture = layout_of(scenario), scenario.backdrop.shapes, scenario.backdrop.picture
        by_plane = _backdrops(shapes)
        if layout.plane not in by_plane:
            by_plane[layout.plane] = BackdropLayer(shapes, layout.plane)
        return cls(by_plane[layout.plane], PictureLayer.of(picture, layout.plane), _streets(layout), theme)

    @property
    def layout(self) -> Layout:
        return self.streets.layout

    def paint(self, painter: QPainter, view: View) -> Iterator[None]:
        """Yields between small pieces of work, so that the caller can spread them over frames."""
        painter.fillRect(view.rect, self.theme.land)
        yield from self.backdrop.paint(painter, view, self.theme)
        if self.picture:
            self.picture.paint(painter, view)
            yield
        yield from self.streets.paint(painter, view, self.theme, traced=self.picture is not None)

    def differs_only_in_streets(self, other: "Ground") -> bool:
        return replace(self, streets=other.streets) == other


@dataclass(frozen=True, eq=False)
class Scene:
    ground: Ground
    targets: TargetLayer
    sensors: SensorLayer
    lanes: LaneLayer
    posts: PostLayer
    credit: str | None = None
    mission: Mission | None = None
    assessment: Assessment | None = None
    patrol: Patrol | None = None
    coverage: CoverageLayer | None = None
    large: bool = False
    discreet: bool = False

    @classmethod
    def of(
        cls,
        scenario: Scenario,
        theme: Theme,
        mission: Mission | None = None,
        assessment: Assessment | None = None,
        patrol: Patrol | None = None,
        stationed: Stationed = NOBODY,
        coverage: bool = False,
        large: bool = False,
        discreet: bool = False,
    ) -> "Scene":
        """A `discreet` one gives away no values."""
        if discreet:
            scenario, assessment = replace(scenario, targets=_alike(scenario.targets)), None
        ground = Ground.of(scenario, theme)
        layout = ground.layout
        layers = _targets(layout, scenario.targets), _sensors(layout, scenario.targets, scenario.sensors)
        lanes, posts = _lanes(layout, scenario.lanes), _posts(ground.streets, stationed)
        shaded = _coverage(ground.streets, assessment) if coverage and assessment and assessment.variety else None
        return cls(
            ground,
            *layers,
            lanes,
            posts,
            scenario.backdrop.credit,
            mission,
            assessment,
            patrol,
            shaded,
            large,
            discreet,
        )

    def units(self, time_s: float, view: View) -> Units:
        """A room, and a trainee with no plots to go by, must be able to tell the ferries apart."""
        return Units(self.patrol, time_s, view, self.discreet, named=self.large or self.assessment is None)

    def looks_like(self, other: "Scene") -> bool:
        parts = (
            "targets",
            "sensors",
            "lanes",
            "posts",
            "mission",
            "assessment",
            "patrol",
            "coverage",
            "large",
            "discreet",
        )
        return self.ground == other.ground and all(getattr(self, part) is getattr(other, part) for part in parts)

    @cached_property
    def extent(self) -> Floats:
        """Points that take in the whole site."""
        layout, picture = self.ground.layout, self.ground.picture
        parts = [layout.node_xy, layout.points, self.sensors.marks, *self.lanes.lines]
        return np.vstack([*parts, picture.corners] if picture else parts)

    def paint_plan(self, painter: QPainter, view: View, shown: View) -> Iterator[None]:
        labels = yield from self.paint_marks(painter, view, shown)
        yield from self.paint_street_names(labels, view, shown)

    def paint_marks(self, painter: QPainter, view: View, shown: View) -> Generator[None, None, Labels]:
        """Paints over the ground. `shown` is the part of `view` that is on screen, where labels must fit."""
        theme, frame = self.ground.theme, view.frame_of(shown)
        labels = Labels(
            painter, frame, theme.land, off_lines=self.ground.streets.junctions_show(view), large=self.large
        )
        for piece in furniture.pieces(self, shown):
            labels.reserve(piece.rect.translated(frame.topLeft()))
        yield from self.posts.paint_reach(painter, view, theme)
        yield from self.posts.paint_worth(painter, view, theme)
        self.ground.streets.paint_junctions(painter, view, theme, traced=self.ground.picture is not None)
        yield from self.lanes.paint(painter, view, theme)
        fired = self.patrol.alarm.sensor if self.patrol and self.patrol.alarm else None
        yield from self.sensors.paint(painter, labels, view, theme, fired)
        if self.coverage:
            yield from self.coverage.paint(painter, view, theme)
        elif self.patrol:
            yield from paint_routes(painter, view, theme, self.patrol)
        yield from self.targets.paint(painter, labels, view, theme, self.assessment, lines=self.coverage is None)
        yield from self.posts.paint(painter, labels, view, theme)
        if self.mission:
            yield from paint_settings(painter, labels, view, theme, self.targets, self.sensors, self.mission)
        attacked = self.assessment.attacked.target if self.assessment else None
        clear_px = (
            gauge_px(self.patrol.round, shown) if self.patrol and self.patrol.round else (RING_PX + 2) * bool(fired)
        )
        yield from self.targets.paint_names(labels, view, theme, attacked, clear_px)
        yield from self.sensors.paint_names(labels, view, theme)
        yield from self.lanes.paint_names(labels, view, theme)
        return labels

    def paint_street_names(self, labels: Labels, view: View, shown: View) -> Iterator[None]:
        streets = self.ground.streets
        yield from streets.paint_names(labels, view, self.ground.theme, streets.worth_naming(shown))


def prepare(scenario: Scenario, theme: Theme) -> None:
    """Does on a worker the slow work that showing a site will need."""
    Scene.of(scenario, theme)
