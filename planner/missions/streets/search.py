"""Finds a better day for given prizes, starting from a known one."""

import numpy as np

from planner.arrays import Floats, Ints
from planner.missions.streets import kernel
from planner.missions.streets.ground import Day, Ground
from planner.missions.streets.table import Table

# Stops that are worth next to nothing would only slow the search down.
NEGLIGIBLE = 1e-5
MOST_SPARE = 60


class Search:
    """Safe to call from several threads, and it releases the GIL while it works."""

    def __init__(self, ground: Ground, table: Table) -> None:
        self._ground, self._table = ground, table
        self._allowed = table.allowed[::2]
        self.vehicles = max(1, min(ground.vehicles, int(self._allowed.sum())))
        self._arcs = tuple(
            a.astype(np.int32) for a in (ground.graph.head, ground.watches.indptr, ground.watches.indices)
        )

    def improve(self, day: Day, prizes: Floats, urgency: Floats, rounds: int, heat: float, seed: int) -> Day:
        """Time left over goes to the targets with no prize, the most urgent first."""
        ground, table = self._ground, self._table
        prizes = np.bincount(table.leader, prizes, len(prizes)).astype(float)
        positive = np.where(self._allowed & (prizes > 0), prizes, 0.0)
        prize = np.where(positive > NEGLIGIBLE * positive.max(), positive, 0.0)
        # Running totals drift, so the search keeps a little further inside the limit.
        work, limit_s = self.loaded(day, prize), ground.limit_s - 1e-7
        if len(wanted := _ranked(prize, prize > 0)):
            kernel.anneal(table, prize, work, wanted, limit_s, rounds, heat, seed)
        spare = _ranked(urgency, self._allowed & (prize == 0) & (prizes >= 0))[:MOST_SPARE]
        kernel.fill(table, prize, work, spare, limit_s)
        walks = self.walks(work.now)
        return ground.day([walk for walk in walks if ground.graph.time[walk].sum() <= ground.limit_s])

    def loaded(self, day: Day, prize: Floats) -> kernel.Work:
        """Work whose stops are the targets with a prize that a day passes."""
        kernel.start(self._table, work := kernel.new_work(len(prize), self.vehicles))
        for route, walk in enumerate(day.walks[: self.vehicles]):
            kernel.load(self._table, prize, work, route, walk, *self._arcs)
        return work

    def walks(self, state: kernel.State) -> list[Ints]:
        walks, out = [], np.empty(4096, dtype=np.int32)
        for route in range(self.vehicles):
            while (size := kernel.trace(self._table, state, route, out)) < 0:
                out = np.empty(4 * len(out), dtype=np.int32)
            at_depot = size == 0 and (state.slots[: len(self._allowed), kernel.ROUTE] == route).any()
            walks.append(self._table.loop if at_depot else out[:size][::-1].copy())
        return walks


def _ranked(keys: Floats, among: np.ndarray) -> Ints:
    chosen = np.flatnonzero(among)
    return chosen[np.argsort(-keys[chosen], kind="stable")].astype(np.int32)
