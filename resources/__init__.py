"""The files that ship with Watchbill: demos, icon, colours and manual."""

from pathlib import Path

FOLDER = Path(__file__).parent


def demos() -> dict[str, Path]:
    """Each demo's scenario file, by name. Its picture is the PNG beside it."""
    return {path.stem: path for path in sorted((FOLDER / "demos").glob("*.json"))}


def manual() -> Path:
    """The folder of the manual's pages. Packages carry a copy of the checkout's `docs`."""
    return FOLDER / "manual" if (FOLDER / "manual").is_dir() else FOLDER.parent / "docs"
