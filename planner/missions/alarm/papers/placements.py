"""The paper's walk through placements, and how far their guards' reach overlaps."""

from collections.abc import Iterator

import numpy as np

from planner.missions.alarm.game import Game
from planner.missions.alarm.incumbent import Incumbent
from planner.missions.alarm.response import Posts
from planner.scenario.values import Json


def placements(incumbent: Incumbent, rng: np.random.Generator) -> Iterator[Posts]:
    """Each is one swap from an earlier one, the best so far if it has any left. If the first covers, all do."""
    game, first = incumbent.game, incumbent.best.posts
    needed = game.reached(first) & game.reached(first).all()
    swaps = {first: _swaps(game, first, needed, rng)}
    seen = {first}
    yield first
    while swaps:
        source = incumbent.best.posts if incumbent.best.posts in swaps else next(iter(swaps))
        if (posts := next((posts for posts in swaps[source] if posts not in seen), None)) is None:
            del swaps[source]
        else:
            seen.add(posts)
            swaps[posts] = _swaps(game, posts, needed, rng)
            yield posts


def _swaps(game: Game, posts: Posts, needed: np.ndarray, rng: np.random.Generator) -> Iterator[Posts]:
    for guard in rng.permutation(len(posts)).tolist():
        rest = (*posts[:guard], *posts[guard + 1 :])
        lacking = needed & ~game.reached(rest)
        heirs = np.flatnonzero((game.reach > 0) @ lacking.astype(float) == lacking.sum())
        for heir in rng.permutation(np.setdiff1d(heirs, posts)):
            yield tuple(sorted((*rest, int(heir))))


def overlap(game: Game, posts: Posts) -> Json:
    """Counted among the targets in reach. The normalised figure is left out where it would divide by zero."""
    guards, targets = len(posts), int(game.reached(posts).sum())
    extra = sum(len(game.targets_of(post)) for post in posts) - targets
    most = (targets - guards) * (guards - 1)
    return {"overlap": extra / max(1, targets), "normalised_overlap": extra / most if most > 0 else None}
