"""The visits that the bound reasons about, and the links between them. Times are shares of a shift."""

from typing import NamedTuple

import numpy as np

from planner.arrays import Flags, Floats, Ints
from planner.missions.routes.game import Game
from planner.missions.streets.settings import OVERTIME_S
from planner.missions.streets.table import Table


class Links(NamedTuple):
    """Square arrays over the visits, with the depot last."""

    stop: Ints
    """By chosen target: the number of its stop. Targets at one place share a stop."""
    owner: Ints
    """By visit: its stop."""
    possible: Flags
    service: Floats
    gap: Floats
    delay: Floats
    """How much later than at the earliest a vehicle arrives, for having taken this link."""
    leeway: Floats
    """The most delay that a vehicle may have gathered before this link, and still get home in time."""

    @property
    def depot(self) -> int:
        return len(self.owner)


def build_links(game: Game, table: Table, targets: Ints) -> Links:
    # A proof errs towards a longer shift, as a plan errs towards a shorter one.
    shift_s = game.limit_s * (1 + 1e-10) + OVERTIME_S
    leaders, stop = np.unique(table.leader[targets], return_inverse=True)
    visits = np.column_stack([2 * leaders, 2 * leaders + 1]).ravel()
    owner = np.repeat(np.arange(len(leaders)), 2)[table.allowed[visits]]
    visits = visits[table.allowed[visits]]
    enter, leave = np.append(table.enter[visits], 0), np.append(table.leave[visits], 0)
    service = np.append(table.service[visits], 0) / shift_s
    gap = table.gap[np.ix_(leave, enter)] / shift_s
    earliest, home = gap[-1], gap[:, -1]
    arrival = (earliest + service)[:, None] + gap
    leeway = 1 - arrival - (service + home)[None, :]
    at = np.append(owner, -1)
    possible = (leeway >= 0) & (at[:, None] != at[None, :])
    return Links(stop, owner, possible, service, gap, np.maximum(0, arrival - earliest[None, :]), np.maximum(0, leeway))
