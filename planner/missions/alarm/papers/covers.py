"""The papers' three ways to the fewest guards. Each gives (posts, the fewest that it has proven to be needed)."""

import math
from collections.abc import Callable

import numpy as np

from planner.errors import InputError
from planner.missions.alarm.cover_programme import least_cover
from planner.missions.alarm.game import Game
from planner.missions.alarm.opening import greedy_posts
from planner.missions.alarm.papers.shapes import Links, explore, two_way_links
from planner.missions.alarm.response import Posts
from planner.solving.budget import Budget

REFUSAL = "the cover `tree` is for two-way trees and cycles. Use cover=ilp."


def ilp(game: Game, budget: Budget) -> tuple[Posts, int | None]:
    posts = greedy_posts(game, None)
    fewer, least = least_cover(game.reach, len(posts), budget)
    return posts if fewer is None else tuple(fewer.tolist()), least


def greedy(game: Game, budget: Budget) -> tuple[Posts, int | None]:
    """Then a local search: it drops a post that is not needed, or puts one in the place of two."""
    posts, reached_by = list(greedy_posts(game, None)), game.reach.T.tocsr()
    idle = 0
    while idle < len(posts) and not budget.over():
        posts.append(posts.pop(0))
        count = np.bincount(np.concatenate([game.targets_of(post) for post in posts]), minlength=len(game.value))
        idle, rest, own = idle + 1, posts[:-1], game.targets_of(posts[-1])
        count[own] -= 1
        if count.all():
            posts, idle = rest, 0
            continue
        for heir in np.flatnonzero((reached_by[own[count[own] == 0]] > 0).sum(axis=0) == (count == 0).sum()).tolist():
            with_heir = count + np.bincount(game.targets_of(heir), minlength=len(count))
            spare = next((post for post in rest if (with_heir[game.targets_of(post)] > 1).all()), None)
            if spare is not None:
                posts, idle = [heir, *(post for post in rest if post != spare)], 0
                break
    return tuple(sorted(posts)), None


def tree(game: Game, budget: Budget) -> tuple[Posts, int | None]:
    links, due = two_way_links(game, REFUSAL), np.full(game.graph.size, np.inf)
    np.minimum.at(due, game.node, game.due)
    posts, seen, exact = list[int](), set[int](), True
    for root in game.node.tolist():
        if root in seen:
            continue
        before = explore(links, root)
        seen.update(before)
        extra = [(a, b) for a in before for b in links[a] if a < b and before[a] != b and before[b] != a]
        if len(extra) > 1:
            raise InputError(f"this site has more than one loop, and {REFUSAL}")
        # Each target goes to its nearest guard, so some edge of a cycle is never used.
        tries: list[list[int]] = []
        for cut in _cycle(before, *extra[0]) if extra else [None]:
            if tries and budget.over():
                exact = False
                break
            tries.append(_up_from_leaves(links, explore(links, root, cut), due.tolist()))
        fewest = min(tries, key=len)
        posts += fewest
    return tuple(sorted(posts)), len(posts) if exact else None


def _cycle(before: dict[int, int], one: int, other: int) -> list[tuple[int, int] | None]:
    """The edges of the cycle that an edge closes. In a depth-first tree, one of its ends lies below the other."""
    order = list(before)
    top, node = sorted((one, other), key=order.index)
    edges: list[tuple[int, int] | None] = [(top, node)]
    while node != top:
        edges.append((node, node := before[node]))
    return edges


def _up_from_leaves(links: Links, before: dict[int, int], due: list[float]) -> list[int]:
    """`near` is the time to the nearest guard below a node, and `need` the least slack of an uncovered target."""
    near, need, posts = dict.fromkeys(before, math.inf), {node: due[node] for node in before}, []
    for node, parent in reversed(before.items()):
        up = links[node].get(parent, math.inf)
        if near[node] <= need[node]:
            need[node] = math.inf
        elif up > need[node]:
            posts.append(node)
            near[node], need[node] = 0.0, math.inf
        if parent >= 0:
            near[parent], need[parent] = min(near[parent], near[node] + up), min(need[parent], need[node] - up)
    return posts


COVERS: dict[str, Callable[[Game, Budget], tuple[Posts, int | None]]] = {"ilp": ilp, "greedy": greedy, "tree": tree}
