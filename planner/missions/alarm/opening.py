"""A first plan, at once and with no solver, so that even the shortest time limit gives one."""

import heapq

import numpy as np

from planner.arrays import Floats, Ints
from planner.missions.alarm.game import Game, Route
from planner.missions.alarm.response import Posts, Response


def greedy_posts(game: Game, guards: int | None, placed: Posts = ()) -> Posts:
    """Each further post reaches the most that is still unreached. With no number, it goes on until all is."""
    worth = np.ones(len(game.value)) if guards is None else (game.value / game.dearest) ** 3
    posts = list(placed)
    fade = 0.0 if guards is None else 0.2

    def take(post: int) -> None:
        worth[game.targets_of(post)] *= fade

    for post in posts:
        take(post)
    gains = (game.reach > 0) @ worth
    queue = [(-gain, post) for post, gain in enumerate(gains.tolist()) if post not in placed]
    heapq.heapify(queue)
    while worth.any() if guards is None else len(posts) < guards:
        post = heapq.heappop(queue)[1]
        gain = float(worth[game.targets_of(post)].sum())
        if queue and gain < -queue[0][0]:
            heapq.heappush(queue, (-gain, post))
        else:
            posts.append(post)
            take(post)
    return tuple(sorted(posts))


def opening(game: Game, posts: Posts | None = None) -> Response:
    posts = posts or game.posts or greedy_posts(game, game.guards)
    unclaimed, lotteries = game.stake.copy(), {}
    for guard, post in enumerate(posts):
        for sensor, cells in game.cells_of(post).items():
            lotteries[guard, sensor] = [(1.0, route := _chain(game, post, cells, unclaimed[cells]))]
            unclaimed[list(route)] *= 0.01
    return Response.apart(game, posts, lotteries)


def _chain(game: Game, post: int, cells: Ints, worth: Floats) -> Route:
    """Always on to the target that is worth most for the time that it takes."""
    beat, route, clock = game.beat(post, cells), [-1], 0.0
    waiting = np.ones(len(cells), dtype=bool)
    while (open := waiting & (clock + beat.hop[route[-1]] <= beat.due)).any():
        stop = int(np.where(open, worth / (beat.hop[route[-1]] + beat.due.max() / 10), -1).argmax())
        clock += beat.hop[route[-1], stop]
        route.append(stop)
        waiting[stop] = False
    return tuple(cells[route[1:]].tolist())
