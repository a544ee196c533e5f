"""The few errors that Watchbill raises on purpose."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager


class WatchbillError(Exception):
    """Work could not be done. The message is written for the user."""


class InputError(WatchbillError):
    """Bad input. The message names the item and the cause, and nothing was changed."""


class Ambiguous(InputError):
    """Input that can be read in more than one way. The keyword argument `option` settles it.

    The message is `question`, then `hint`, which names the flag. The window asks the question alone.
    """

    def __init__(self, question: str, hint: str = "", option: str = "", choices: Sequence[str] = ()) -> None:
        super().__init__(f"{question} {hint}".strip())
        self.question, self.hint, self.option, self.choices = question, hint, option, tuple(choices)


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
        if isinstance(error, Ambiguous):
            raise Ambiguous(f"{subject}: {error.question}", error.hint, error.option, error.choices) from error
        raise InputError(f"{subject}: {error}") from error
