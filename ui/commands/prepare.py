"""`watchbill prepare`"""

import os
import threading
from concurrent.futures import ThreadPoolExecutor

import click

from planner import wording
from planner.errors import WatchbillError


@click.command()
def prepare() -> None:
    """Compile the searches now, so that no solve's time limit goes on that."""
    from planner.missions.registry import KINDS
    from planner.plans.preparing import Preparer

    click.echo("Compiling the searches. The first time, this takes about a minute.", err=True)
    preparer, stop = Preparer(), threading.Event()
    # Kinds that share a search would only wait for each other.
    kinds = list({kind.warming: name for name, kind in KINDS.items()}.values())
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        try:
            went_well = list(pool.map(lambda name: preparer.prepare(name, stop.is_set), kinds))
        finally:
            stop.set()
    if failed := [name for name, well in zip(kinds, went_well, strict=True) if not well]:
        raise WatchbillError(f"the search for {wording.some(failed)} could not be compiled. A solve will say why.")
    click.echo("The searches are ready.")
