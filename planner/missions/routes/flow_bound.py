"""The bound that works at any size: a linear programme over the vehicles' average flow.

Credit each watched target to one pass by one vehicle. A route is then a chain of visits, no quicker than
the quickest paths between them, and a lottery is an average flow over links between visits. The lowest
level that any such flow reaches is the bound. Near links come first and the others are priced in.
"""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array, hstack, vstack

from planner.arrays import Flags, Floats, Ints
from planner.missions.routes.cuts import TIME, Cut, connection_cuts, time_cuts
from planner.missions.routes.game import Game
from planner.missions.routes.links import build_links
from planner.missions.streets.flows import Flow, RecentFlows
from planner.missions.streets.table import Table
from planner.solving.budget import Budget
from planner.solving.linear import Answer, Programme

NEAR_LINKS = 6
FLOOR_PENALTY = 10.0
STALE_ROUNDS = 3
MEMORY = 0.75
TAIL_ROUNDS, TAIL_GAIN = 8, 2e-4


class FlowBound:
    """Columns: the level, each visit's count, each target's shortfall from its floor, then the links.
    Rows: into each visit, out of each visit and the depot, two for each target, then the cuts."""

    def __init__(self, game: Game, table: Table, targets: Ints) -> None:
        self._links = links = build_links(game, table, targets)
        self._rounds = 0
        self._scale = float(game.gain[targets].max())
        self._vehicles = game.vehicles
        value, gain, floor = (game.value[targets] / self._scale, game.gain[targets] / self._scale, game.floor[targets])
        n, visits = len(targets), links.depot
        owns = csr_array((np.ones(visits), (links.owner, np.arange(visits))))[links.stop]
        floored = np.flatnonzero(floor)
        lacking = csr_array((np.ones(len(floored)), (floored, np.arange(len(floored)))), shape=(n, len(floored)))
        minus = -csr_array((np.ones(visits), (np.arange(visits),) * 2))
        self._first_cut, self._first_link = 2 * visits + 1 + 2 * n, 1 + visits + len(floored)
        self._fixed = hstack([
            csr_array(np.concatenate([np.zeros(2 * visits + 1), np.ones(n), np.zeros(n)])[:, None]),
            vstack([minus, minus, csr_array((1, visits)), owns * gain[:, None], owns]),
            vstack([csr_array((2 * visits + 1 + n, len(floored))), lacking]),
        ]).tocsr()  # fmt: skip
        self._row_low = np.concatenate([np.zeros(2 * visits + 1), value, floor])
        self._row_high = np.concatenate([np.zeros(2 * visits), [game.vehicles], np.full(n, np.inf), np.ones(n)])
        self._cost = np.concatenate([[1], np.zeros(visits), np.full(len(floored), FLOOR_PENALTY)])
        self._low = np.concatenate([[(value - gain).max()], np.zeros(self._first_link - 1)])
        self._high = np.concatenate([[value.max()], np.ones(self._first_link - 1)])
        self._lp = Programme()
        self._lp.use_devex()
        self._lp.add_columns(self._cost, self._low, self._high, csr_array((0, self._first_link)))
        self._lp.add_rows(self._row_low, self._row_high, self._fixed)

        self._tail = self._head = np.zeros(0, dtype=np.int64)
        self._inside = np.zeros((0, visits + 1), dtype=bool)
        self._cut_stop, self._stale = np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64)
        self._recent = RecentFlows(MEMORY)
        self._add_links(*self._near_links())
        self._add_cuts([Cut(np.arange(visits + 1) < visits, TIME)])

    def levels(self, budget: Budget, most_rounds: float = np.inf) -> Iterator[float]:
        """A proven level after each round of pricing and cutting."""
        best: list[float] = []
        while self._rounds < most_rounds and (answer := self._lp.solve(budget)):
            self._rounds += 1
            proven, reduced = self._lagrangian(answer)
            yield proven * self._scale
            best.append(max([proven, *best[-1:]]))
            # The last rounds add next to nothing, and the search can use their core.
            if len(best) > TAIL_ROUNDS and self._low[0] + TAIL_GAIN < best[-TAIL_ROUNDS] > best[-1] - TAIL_GAIN:
                return
            reduced[self._tail, self._head] = np.inf
            heads = np.argpartition(reduced, min(2, len(reduced) - 1), axis=1)[:, :3].ravel()
            tails = np.repeat(np.arange(len(reduced)), len(heads) // len(reduced))
            helpful = reduced[tails, heads] < -1e-7
            cuts = self._broken_cuts(answer.values[self._first_link :], budget)
            if budget.over() or not (cuts or helpful.any()):
                return
            self._drop_stale_cuts(answer.duals[self._first_cut :])
            self._add_links(tails[helpful], heads[helpful])
            self._add_cuts(cuts)

    def _broken_cuts(self, amount: Floats, budget: Budget) -> list[Cut]:
        cuts: list[Cut] = []
        for amounts, used in self._recent.after(amount):
            flow = Flow(self._tail[used], self._head[used], amounts[used])
            cuts += time_cuts(self._links, flow) + connection_cuts(self._links, flow, budget)
            if not cuts:
                break
        return list({(cut.inside.tobytes(), cut.stop): cut for cut in cuts}.values())

    def _lagrangian(self, answer: Answer) -> tuple[float, Floats]:
        """(the bound that these duals prove over all links, each link's reduced cost).

        It holds for any duals of the right sign, so it rests neither on the solver's tolerances nor on
        which links have been priced in.
        """
        links, visits = self._links, self._links.depot
        duals = answer.duals[: self._first_cut].copy()
        duals[np.isinf(self._row_high)] = np.maximum(0, duals[np.isinf(self._row_high)])
        cut_duals = np.maximum(0, answer.duals[self._first_cut :])
        proven = float(duals @ np.where(duals < 0, self._row_high, self._row_low))

        fixed = self._cost - duals @ self._fixed - cut_duals @ self._cut_counts(self._inside, self._cut_stop)
        proven += float(fixed @ np.where(fixed < 0, self._high, self._low))

        timed = self._cut_stop == TIME
        reduced = -duals[visits : 2 * visits + 1, None] - np.append(duals[:visits], 0)[None, :]
        reduced -= self._leaving(cut_duals * ~timed) + self._leaving(cut_duals * timed) * links.leeway
        reduced += ((cut_duals * timed) @ self._inside)[None, :] * links.delay
        reduced[~links.possible] = np.inf
        # A day leaves each stop at most once, and the depot once for each vehicle.
        worst = np.minimum(0, reduced.min(axis=1))
        by_stop = np.zeros(visits)
        np.minimum.at(by_stop, links.owner, worst[:-1])
        return proven + float(by_stop.sum() + self._vehicles * worst[-1]), reduced

    def _leaving(self, weights: Floats) -> Floats:
        """For each link, the summed weights of the cuts that it leaves."""
        inside = self._inside[weights > 0]
        weighted = csr_array(inside * weights[weights > 0, None])
        return np.asarray(weighted.T @ (~inside).astype(float))

    def _cut_counts(self, inside: Flags, stops: Ints) -> csr_array:
        """The cuts' entries in the columns before the links."""
        cut, visit = np.nonzero(inside[:, :-1] & (self._links.owner[None, :] == stops[:, None]))
        return csr_array((-np.ones(len(cut)), (cut, 1 + visit)), shape=(len(stops), self._first_link))

    def _cut_links(self, inside: Flags, stops: Ints, tail: Ints, head: Ints) -> csr_array:
        """The cuts' entries in the columns of these links."""
        leaves, timed = inside[:, tail] & ~inside[:, head], stops == TIME
        connection = csr_array(leaves & ~timed[:, None], dtype=float)
        leeway = csr_array(leaves & timed[:, None], dtype=float) * self._links.leeway[tail, head]
        delay = csr_array(inside[:, head] & timed[:, None], dtype=float) * self._links.delay[tail, head]
        return csr_array(connection + leeway - delay)

    def _near_links(self) -> tuple[Ints, Ints]:
        gap = np.where(self._links.possible, self._links.gap, np.inf)
        chosen, every = np.zeros(gap.shape, dtype=bool), np.arange(len(gap))[:, None]
        chosen[every, np.argsort(gap, axis=1)[:, :NEAR_LINKS]] = True
        chosen[np.argsort(gap.T, axis=1)[:, :NEAR_LINKS], every] = True
        chosen[-1] = chosen[:, -1] = True
        tail, head = np.nonzero(chosen & self._links.possible)
        return tail, head

    def _add_links(self, tail: Ints, head: Ints) -> None:
        visits, column = self._links.depot, np.arange(len(tail))
        inner = head < visits
        places = np.concatenate([head[inner], visits + tail]), np.concatenate([column[inner], column])
        ends = csr_array((np.ones(len(places[0])), places), shape=(self._first_cut, len(tail)))
        self._lp.add_columns(0, 0, np.inf, vstack([ends, self._cut_links(self._inside, self._cut_stop, tail, head)]))
        self._tail, self._head = np.concatenate([self._tail, tail]), np.concatenate([self._head, head])

    def _add_cuts(self, cuts: list[Cut]) -> None:
        if not cuts:
            return
        inside, stops = np.array([cut.inside for cut in cuts]), np.array([cut.stop for cut in cuts])
        entries = hstack([self._cut_counts(inside, stops), self._cut_links(inside, stops, self._tail, self._head)])
        self._lp.add_rows(0, np.inf, entries)
        self._inside, self._cut_stop = (np.vstack([self._inside, inside]), np.append(self._cut_stop, stops))
        self._stale = np.append(self._stale, np.zeros(len(cuts), dtype=np.int64))

    def _drop_stale_cuts(self, duals: Floats) -> None:
        self._stale = np.where(duals > 1e-10, 0, self._stale + 1)
        kept = self._stale < STALE_ROUNDS + self._rounds // 10
        self._lp.drop_rows(self._first_cut + np.flatnonzero(~kept))
        self._inside, self._cut_stop, self._stale = (self._inside[kept], self._cut_stop[kept], self._stale[kept])
