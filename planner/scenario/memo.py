"""Remembers work on large immutable values without comparing their contents."""

import operator
from collections import deque
from collections.abc import Callable
from functools import lru_cache, partial, wraps
from typing import Any, TypeVar, TypeVarTuple

Args = TypeVarTuple("Args")
T = TypeVar("T")
Owner = TypeVar("Owner")


def by_identity(function: Callable[[*Args], T], kept: int = 4) -> Callable[[*Args], T]:
    """Keeps the last few results, for the very same argument objects. Safe from any thread."""
    recent: deque[tuple[Any, T]] = deque(maxlen=kept)

    @wraps(function)
    def remembering(*arguments: *Args) -> T:
        given: Any = arguments
        for known, result in recent.copy():
            if all(map(operator.is_, known, given)):
                return result
        result = function(*arguments)
        recent.appendleft((arguments, result))
        return result

    return remembering


def by_owner(function: Callable[[Owner, *Args], T], kept: int = 1) -> Callable[[Owner, *Args], T]:
    """For the very same first argument, keeps the last few results by the values of the others."""
    anything: Callable[..., T] = function
    own = by_identity(lambda owner: lru_cache(kept)(partial(anything, owner)))

    def remembering(owner: Owner, *arguments: *Args) -> T:
        return own(owner)(*arguments)

    return remembering
