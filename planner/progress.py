"""How long work tells of itself."""

from collections.abc import Callable

Progress = Callable[[str, float | None], None]
"""Called with what is being done and the share done, if known. It raises `Cancelled` to stop the work."""


def silent(stage: str, share: float | None) -> None:
    """The progress of work that nobody watches."""
