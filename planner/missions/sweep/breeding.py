"""A flock of good sweeps, whose whole routes are crossed to make new ones."""

from typing import NamedTuple

import numpy as np

from planner.arrays import Flags
from planner.missions.streets.ground import Day, Ground

SIZE = 14


class _Member(NamedTuple):
    longest_s: float
    day: Day
    watched: Flags
    """A row for each route."""


class Flock:
    def __init__(self, ground: Ground) -> None:
        self._ground, self._members = ground, list[_Member]()

    @property
    def full(self) -> bool:
        return len(self._members) >= SIZE

    def child(self, rng: np.random.Generator) -> tuple[Day, list[int]]:
        """Neighbouring routes of one parent, and those of another that fill in most. It may still miss targets."""
        parents: list[int] = rng.choice(len(self._members), 2, replace=False).tolist()
        first, second = (self._members[parent] for parent in parents)
        shared = (first.watched & first.watched[rng.integers(len(first.watched))]).sum(axis=1)
        kept = np.argsort(-shared + 3 * rng.random(len(shared)))[: rng.integers(1, max(2, len(shared)))]
        walks, left = [first.day.walks[route] for route in kept], ~first.watched[kept].any(axis=0)
        while len(walks) < self._ground.vehicles and left.any():
            route = int((second.watched & left).sum(axis=1).argmax())
            walks.append(second.day.walks[route])
            left &= ~second.watched[route]
        return self._ground.day(walks), parents

    def admit(self, day: Day, parents: list[int]) -> None:
        """A child can only replace a parent, which keeps the flock varied."""
        ground = self._ground
        new = _Member(ground.longest_s(day), day, np.array([ground.day([walk]).watched for walk in day.walks]))
        if not parents:
            self._members.append(new)
            return
        worse = max(parents, key=lambda parent: self._members[parent].longest_s)
        twin = any(abs(new.longest_s - member.longest_s) < 1e-6 for member in self._members)
        if new.longest_s < self._members[worse].longest_s and not twin:
            self._members[worse] = new
