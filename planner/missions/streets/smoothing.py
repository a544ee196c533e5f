"""Makes a day's routes easier to drive, or merely different, and keeps what they watch."""

import numpy as np

from planner.arrays import Flags, Floats, Ints
from planner.missions.streets import turning
from planner.missions.streets.ground import Day, Ground
from planner.network.layout import spans

# So that a street with no length is no free way out of a U-turn's price.
LEAST_TOLL_S = 0.01
# Spare time is worth little, so a long way round a U-turn pays only this share of its time.
LONG_WAY_TOLL = 0.1


class Smoother:
    """With `strict` it watches no more than before either, which matters where an attacker is steered."""

    def __init__(self, ground: Ground, strict: bool = False) -> None:
        self._ground, self._strict, graph, layout = ground, strict, ground.graph, ground.layout
        leaving, by_edge = np.argsort(graph.tail, kind="stable"), np.argsort(graph.edge, kind="stable")
        back, pairs = np.full(len(leaving), -1), np.flatnonzero(np.diff(graph.edge[by_edge]) == 0)
        back[by_edge[pairs]], back[by_edge[pairs + 1]] = by_edge[pairs + 1], by_edge[pairs]
        first, last = layout.offsets[graph.edge], layout.offsets[graph.edge + 1] - 1
        ends = np.stack(
            [layout.points[first + 1] - layout.points[first], layout.points[last] - layout.points[last - 1]], 1
        )
        ends /= np.maximum(np.linalg.norm(ends, axis=2, keepdims=True), 1e-9)
        backwards = (back >= 0) & (back < np.arange(len(back)))
        backwards |= ground.origin[graph.tail] != layout.tail[graph.edge]
        backwards &= (ground.origin[graph.tail] == layout.head[graph.edge]) & (back >= 0)
        self._roads = turning.Roads(
            depot=ground.depot,
            starts=np.searchsorted(graph.tail[leaving], np.arange(graph.size + 1)),
            leaving=leaving,
            tail=graph.tail.astype(np.int64),
            head=graph.head.astype(np.int64),
            time=graph.time,
            back=back,
            headings=np.where(backwards[:, None, None], -ends[:, ::-1], ends).reshape(-1, 4).copy(),
            fork=layout.degree[ground.origin] > 2,
        )

    def nuisance(self, day: Day) -> float:
        return sum(turning.nuisance(self._roads, walk) for walk in day.walks)

    def u_turns(self, day: Day) -> int:
        return sum(int((self._roads.back[walk[:-1]] == walk[1:]).sum()) for walk in day.walks)

    def smooth(self, day: Day, limit_s: float) -> Day:
        """U-turns have the first call on the spare time: those with a short way round, and then the others."""
        toll = self._roads.time + LEAST_TOLL_S
        for least, share in ((turning.U_TURN_S, 1), (turning.U_TURN_S, LONG_WAY_TOLL), (turning.TURN_S, 1)):
            day = self._rerouted(self._reordered(day), limit_s, least, share * toll)
        return self._reordered(day)

    def vary(self, day: Day, limit_s: float, rng: np.random.Generator) -> Day:
        """Some routes the other way round, and all on other streets where there is time."""
        back, time = self._roads.back, self._roads.time
        walks = [back[walk[::-1]] if (back[walk] >= 0).all() and rng.random() < 0.5 else walk for walk in day.walks]
        toll = time * rng.lognormal(0, 0.8, len(time)) + LEAST_TOLL_S
        return self._reordered(self._rerouted(self._ground.day(walks), limit_s, 0.0, toll))

    def _reordered(self, day: Day) -> Day:
        walks = tuple(walk.copy() for walk in day.walks)
        for walk in walks:
            turning.reorder(self._roads, walk)
        return day._replace(walks=walks)

    def _rerouted(self, day: Day, limit_s: float, least: float, toll: Floats) -> Day:
        ground, walks, left = self._ground, [], day.watched.copy()
        barred: Flags = ground.watches @ (~day.watched & self._strict).astype(np.float32) > 0
        for walk in day.walks:
            spare_s = max(0.0, limit_s - 1e-7 - float(ground.graph.time[walk].sum()))
            new = turning.reroute(self._roads, walk, self._duties(walk, left), barred, spare_s, least, toll)
            walks.append(new if ground.graph.time[new].sum() <= limit_s or not len(new) else walk)
        return ground.day(walks)

    def _duties(self, walk: Ints, left: Flags) -> Ints:
        """Gives each target that is left to the first arc that serves it, and crosses it off."""
        ground, starts = self._ground, self._ground.watches.indptr
        sizes = starts[walk + 1] - starts[walk]
        place, target = np.repeat(np.arange(len(walk)), sizes), ground.watches.indices[spans(starts[walk], sizes)]
        node, arrives = ground.node[target], ground.graph.head[walk[place]]
        serving = np.flatnonzero(left[target] & ((node < 0) | (node == arrives)))
        firsts, duty = serving[np.unique(target[serving], return_index=True)[1]], np.zeros(len(walk), np.int64)
        np.maximum.at(duty, place[firsts], 1 + (node[firsts] < 0))
        left[target[firsts]] = False
        return duty
