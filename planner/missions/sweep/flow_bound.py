"""The bound for a sweep of any size: a linear programme over how often the vehicles take each link between points.

Suppose that no route takes longer than a limit. Then the routes together are a balanced flow that drives every target
street, leaves every set of points, crosses once more a border that an odd number of target streets cross, and has time
for what it does in each set. So either the least such flow, shared among the vehicles, or the limit is a bound.
"""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csc_array, csr_array, vstack
from scipy.sparse.csgraph import connected_components

from planner.arrays import Flags, Floats, Ints
from planner.missions.streets.flows import Flow, RecentFlows
from planner.missions.streets.table import Table
from planner.missions.streets.time_cuts import hurried_sets
from planner.solving.bottlenecks import Network, bottleneck
from planner.solving.budget import Budget
from planner.solving.linear import DUAL, PRIMAL, Answer, Programme

CONNECTION, ODD, TIME = range(3)
NEAR_LINKS, STALE_ROUNDS = 5, 6
BROKEN, MEMORY = 0.01, 0.6
TAIL_ROUNDS, TAIL_GAIN = 12, 3e-4

Cut = tuple[int, Flags]


class SweepBound:
    """Times are shares of the limit. The first links are the ways to drive the target streets."""

    def __init__(self, table: Table, vehicles: int, limit_s: float, cuts: list[Cut] | None = None) -> None:
        self._vehicles, self._limit_s, self._size = vehicles, limit_s, len(table.node)
        visits, (tail, head) = np.flatnonzero(table.arc >= 0), np.nonzero(table.direct)
        time = np.r_[table.service[visits], table.gap[tail, head]] / limit_s
        tail, head = np.r_[table.enter[visits], tail], np.r_[table.leave[visits], head]
        out, home = table.gap[0] / limit_s, table.gap_to[0] / limit_s
        leeway = 1 + 1e-9 - out[tail] - time - home[head]
        kept, owner = leeway >= 0, np.r_[visits >> 1, np.full(len(time) - len(visits), -1)]
        self._tail, self._head, self._time, self._leeway = tail[kept], head[kept], time[kept], leeway[kept]
        self._delay, self._owner = np.maximum(0, out[tail] + time - out[head])[kept], owner[kept]
        self._streets, firsts = np.unique(visits >> 1, return_index=True)
        self._street_ends = tail[firsts], head[firsts]
        self._most_uses = len(table.leader) + vehicles + 1
        self.cuts: list[Cut] = []
        self._stale, self._links, self._recent = np.zeros(0, int), np.zeros(0, int), RecentFlows(MEMORY)
        self._lp, self._first_cut = Programme(), self._size + len(self._streets)
        self._lp.use_devex()
        self._needs = np.r_[np.zeros(self._size), np.ones(len(self._streets))]
        self._lp.add_rows(self._needs, self._needs, csr_array((self._first_cut, 0)))
        self._add_links(self._first_links(table))
        self._add_cuts(cuts or self._first_cuts())

    def bounds(self, budget: Budget) -> Iterator[float]:
        """One after each round of pricing and cutting."""
        totals, simplex = list[float](), DUAL
        while answer := self._lp.solve(budget, simplex):
            proven, reduced = self._lagrangian(answer)
            yield min(1.0, proven / self._vehicles) * self._limit_s
            total = float(answer.values @ self._time[self._links])
            reduced[self._links] = 0
            helpful = np.flatnonzero(reduced < -1e-8)
            helpful = helpful[np.argsort(reduced[helpful])]
            helpful = helpful[np.unique(self._tail[helpful], return_index=True)[1]]
            cuts = self._broken_cuts(answer.values, budget)
            tailing = len(totals) > TAIL_ROUNDS and total < totals[-TAIL_ROUNDS] * (1 + TAIL_GAIN)
            # Now and then it only prices, since a bound is weak while any link is missing.
            pricing = len(helpful) and (
                tailing or not cuts or (len(totals) % 3 == 2 and proven < total * (1 - TAIL_GAIN))
            )
            if proven >= self._vehicles or not (pricing or (cuts and not tailing)):
                return
            self._add_links(helpful)
            simplex = PRIMAL if pricing else DUAL
            if not pricing:
                totals.append(total)
                self._drop_stale_cuts(answer.duals[self._first_cut :])
                self._add_cuts(cuts)

    def _first_links(self, table: Table) -> Ints:
        """The streets, the near links, and the quickest ways out and home, which make any cut possible to meet."""
        chosen = (self._owner >= 0) | (self._delay <= 1e-9)
        chosen |= self._time * self._limit_s + table.gap_to[0, self._head] <= table.gap_to[0, self._tail] + 1e-9
        for end in (self._tail, self._head):
            order = np.lexsort((self._time, end))
            chosen[order[np.arange(len(end)) - np.searchsorted(end[order], end[order]) < NEAR_LINKS]] = True
        return np.flatnonzero(chosen)

    def _first_cuts(self) -> list[Cut]:
        points, parts = np.arange(self._size), self._parts(*self._street_ends)
        odd = np.flatnonzero(np.bincount(np.concatenate(self._street_ends), minlength=self._size) % 2)
        cuts = [(CONNECTION, parts == part) for part in np.unique(parts) if part != parts[0]]
        return [*cuts, *((ODD, points == point) for point in odd), (TIME, points > 0)]

    def _parts(self, tail: Ints, head: Ints) -> Ints:
        joined = csr_array((np.ones(len(tail)), (tail, head)), shape=(self._size,) * 2)
        return np.asarray(connected_components(joined, directed=False)[1])

    def _broken_cuts(self, amount: Floats, budget: Budget) -> list[Cut]:
        cuts: list[Cut] = []
        for amounts, used in self._recent.after(amount):
            links = self._links[used]
            flow = Flow(self._tail[links], self._head[links], amounts[used])
            cuts += [(TIME, one) for one in hurried_sets(flow, self._delay[links], self._leeway[links], self._size, 0)]
            cuts += self._odd_cuts(Flow(*(column[self._owner[links] < 0] for column in flow)))
            cuts += self._connection_cuts(flow, budget)
            if not cuts:
                break
        known = {(kind, inside.tobytes()) for kind, inside in self.cuts}
        return [cut for key, cut in {(cut[0], cut[1].tobytes()): cut for cut in cuts}.items() if key not in known]

    def _connection_cuts(self, flow: Flow, budget: Budget) -> Iterator[Cut]:
        """A point that has been tried joins the depot, which keeps each search short."""
        network, sinks, supply = Network.of(self._size, *flow), np.arange(self._size) == 0, np.zeros(self._size)
        for point in np.random.default_rng(len(self.cuts)).permutation(self._size).tolist():
            if not sinks[point] and not budget.over():
                supply[point] = 1
                inside, short = bottleneck(network, supply, sinks)
                supply[point], sinks[point] = 0, True
                if short > BROKEN:
                    yield CONNECTION, inside

    def _odd_cuts(self, flow: Flow) -> Iterator[Cut]:
        """Among the parts that the heavier links join."""
        for least in (0, 0.15, 0.3, 0.45) if len(self._streets) else ():
            parts = self._parts(flow.tail[flow.amount > least], flow.head[flow.amount > least])
            odd = np.bincount(parts[np.concatenate(self._street_ends)], minlength=self._size) % 2 > 0
            crossing = flow.amount * (parts[flow.tail] != parts[flow.head])
            crossed = sum(np.bincount(parts[end], crossing, self._size) for end in (flow.tail, flow.head))
            yield from ((ODD, parts == part) for part in np.flatnonzero(odd & (crossed < 1 - BROKEN)))

    def _entries(self, cuts: list[Cut], links: Ints) -> csr_array:
        """The cuts' rows in the columns of some links."""
        kinds = np.array([kind for kind, _ in cuts])[:, None]
        inside = csc_array(np.array([inside for _, inside in cuts]).reshape(len(cuts), self._size), dtype=float)
        tails, heads = inside[:, self._tail[links]], inside[:, self._head[links]]
        leaving = tails - (both := tails * heads)
        crossing = (leaving + heads - both) * (self._owner[links] < 0)
        timed = leaving * self._leeway[links] - heads * self._delay[links]
        return csr_array(leaving * (kinds == CONNECTION) + crossing * (kinds == ODD) + timed * (kinds == TIME))

    def _lagrangian(self, answer: Answer) -> tuple[float, Floats]:
        """(the total time that these duals prove, each link's reduced cost). It rests on no solver's tolerance."""
        potential, cut_duals = answer.duals[: self._size], answer.duals[self._first_cut :]
        active = np.flatnonzero(cut_duals > 0)
        cuts = [self.cuts[cut] for cut in active.tolist()]
        reduced = self._time - potential[self._tail] + potential[self._head]
        reduced -= cut_duals[active] @ self._entries(cuts, np.arange(len(reduced)))
        streets, cheapest = self._owner >= 0, np.full(len(self._streets), np.inf)
        np.minimum.at(cheapest, np.searchsorted(self._streets, self._owner[streets]), reduced[streets])
        proven = float(cheapest.sum() + cut_duals[active] @ np.array([kind != TIME for kind, _ in cuts], float))
        # The routes take at most the vehicles' time in all, and no link more often than they have stretches.
        wanting = np.flatnonzero(~streets & (reduced < 0))
        timed = self._time[wanting] > 1e-7
        proven += self._vehicles * (reduced[wanting[timed]] / self._time[wanting[timed]]).min(initial=0)
        return proven + self._most_uses * float(reduced[wanting[~timed]].sum()), reduced

    def _add_links(self, links: Ints) -> None:
        columns, streets = np.arange(len(links)), self._owner[links] >= 0
        served = self._size + np.searchsorted(self._streets, self._owner[links[streets]])
        places = np.r_[self._tail[links], self._head[links], served], np.r_[columns, columns, columns[streets]]
        signs = np.repeat([1.0, -1.0, 1.0], [len(links), len(links), len(served)])
        ends = csr_array((signs, places), shape=(self._first_cut, len(links)))
        self._lp.add_columns(self._time[links], 0, np.inf, vstack([ends, self._entries(self.cuts, links)]))
        self._links = np.r_[self._links, links]

    def _add_cuts(self, cuts: list[Cut]) -> None:
        self._lp.add_rows([kind != TIME for kind, _ in cuts], np.inf, self._entries(cuts, self._links))
        self.cuts, self._stale = [*self.cuts, *cuts], np.r_[self._stale, np.zeros(len(cuts), int)]

    def _drop_stale_cuts(self, duals: Floats) -> None:
        self._stale = np.where(duals > 1e-12, 0, self._stale + 1)
        kept = self._stale < STALE_ROUNDS
        self._lp.drop_rows(self._first_cut + np.flatnonzero(~kept))
        self.cuts, self._stale = [cut for cut, keep in zip(self.cuts, kept, strict=True) if keep], self._stale[kept]
