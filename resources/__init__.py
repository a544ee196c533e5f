"""The files that ship with Watchbill: demos, icon and colours."""

from pathlib import Path

FOLDER = Path(__file__).parent


def demos() -> dict[str, Path]:
    """Each demo's scenario file, by name. Its picture is the PNG beside it."""
    return {path.stem: path for path in sorted((FOLDER / "demos").glob("*.json"))}
