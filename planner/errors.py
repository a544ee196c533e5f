"""The few errors that Watchbill raises on purpose."""

from collections.abc import Iterator
from contextlib import contextmanager


class WatchbillError(Exception):
    """Work could not be done. The message is written for the user."""


class InputError(WatchbillError):
    """Bad input. The message names the item and the cause, and nothing was changed."""


class Cancelled(Exception):
    """The user stopped work that has no partial result."""


@contextmanager
def about(subject: object) -> Iterator[None]:
    """Puts a file's or an item's name before any input error raised inside."""
    try:
        yield
    except InputError as error:
        if str(error).startswith(f"{subject}: "):
            raise
        raise InputError(f"{subject}: {error}") from error
