"""Finds a better day for given prizes, starting from a known one."""

import numpy as np

from planner.arrays import Floats, Ints
from planner.missions.routes import kernel
from planner.missions.routes.game import Day, Game, build_game
from planner.missions.routes.settings import RoutesSettings
from planner.missions.routes.table import Table, build_table
from planner.scenario.items import Edge, Node, Target
from planner.scenario.model import Scenario
from planner.solving.budget import Budget

# Stops that are worth next to nothing would only slow the search down.
NEGLIGIBLE = 1e-5
MOST_SPARE = 60


class Search:
    """Safe to call from several threads, and it releases the GIL while it works."""

    def __init__(self, game: Game, table: Table) -> None:
        self._game, self._table = game, table
        self._allowed = table.allowed[::2]
        self._vehicles = max(1, min(game.vehicles, int(self._allowed.sum())))
        self._arcs = tuple(a.astype(np.int32) for a in (game.graph.head, game.watches.indptr, game.watches.indices))

    def improve(self, day: Day, prizes: Floats, urgency: Floats, rounds: int, heat: float, seed: int) -> Day:
        """Time left over goes to the targets with no prize, the most urgent first."""
        game, table = self._game, self._table
        prizes = np.bincount(table.leader, prizes, len(prizes)).astype(float)
        positive = np.where(self._allowed & (prizes > 0), prizes, 0.0)
        prize = np.where(positive > NEGLIGIBLE * positive.max(), positive, 0.0)
        work = kernel.new_work(len(prize), self._vehicles)
        # Running totals drift, so the search keeps a little further inside the limit.
        limit_s = game.limit_s - 1e-7
        kernel.start(table, work)
        for route, walk in enumerate(day.walks[: self._vehicles]):
            kernel.load(table, prize, work, route, walk, *self._arcs)
        if len(wanted := _ranked(prize, prize > 0)):
            kernel.anneal(table, prize, work, wanted, limit_s, rounds, heat, seed)
        spare = _ranked(urgency, self._allowed & (prize == 0) & (prizes >= 0))[:MOST_SPARE]
        kernel.fill(table, prize, work, spare, limit_s)
        walks = [self._walk(work, route) for route in range(self._vehicles)]
        return game.day([walk for walk in walks if game.graph.time[walk].sum() <= game.limit_s])

    def _walk(self, work: kernel.Work, route: int) -> Ints:
        out = np.empty(4096, dtype=np.int32)
        while (size := kernel.trace(self._table, work, route, out)) < 0:
            out = np.empty(4 * len(out), dtype=np.int32)
        if size == 0 and (work.now.slots[: len(work.queue), kernel.ROUTE] == route).any():
            return self._table.loop
        return out[:size][::-1].copy()


def _ranked(keys: Floats, among: np.ndarray) -> Ints:
    chosen = np.flatnonzero(among)
    return chosen[np.argsort(-keys[chosen], kind="stable")].astype(np.int32)


def compile_kernels() -> None:
    """Searches a site of one street, which loads every kernel, or compiles it the first time."""
    site = Scenario(
        nodes=(Node(id="a", x=0, y=0), Node(id="b", x=1, y=0)),
        edges=(Edge(id="street", from_node="a", to_node="b"),),
        targets=(Target(id="target", node="b", value=1),),
    )
    game = build_game(site, RoutesSettings(depot="a", vehicles=1, shift_s=60, speed_kmh=30))
    if table := build_table(game, game.graph, Budget(np.inf)):
        Search(game, table).improve(game.day([[0, 1]]), game.value, game.value, 1, 0.0, 0)
