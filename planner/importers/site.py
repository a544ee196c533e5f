"""Imports a whole site from the GeoJSON that Watchbill writes."""

from pathlib import Path

from planner import wording
from planner.errors import InputError, about
from planner.files import PathLike
from planner.importers.formats.opening import opened
from planner.importers.options import Options
from planner.importers.own.whole import read_site
from planner.importers.summary import Imported, Summary
from planner.progress import Progress, silent
from planner.scenario.bulk import in_bulk
from planner.scenario.model import WORDS

NOUNS = {"edges": WORDS["edges"]} | WORDS | {"missions": ("mission", "missions")}


def import_site(path: PathLike, *, progress: Progress = silent) -> Imported:
    """Gives back what `export_site` wrote, with any edits made since in a GIS."""
    path, summary = Path(path), Summary()
    with about(path), in_bulk(), opened(path, Options(progress=progress)) as source:
        if not source.site:
            raise InputError(
                f"this is {source.format}, but not a site that Watchbill exported. "
                "Import it as streets, targets, sensors or ferries."
            )
        site = read_site(source.site, summary, progress)
    counts = [wording.count(n, *noun) for group, noun in NOUNS.items() if (n := len(getattr(site, group)))]
    summary.notes.insert(0, f"Read a site with {wording.some(counts, len(NOUNS)) or 'nothing in it'}.")
    summary.note("Such a file holds no plans or rosters.")
    return Imported(site, summary)
