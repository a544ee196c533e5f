"""The `watchbill` command. It loads Qt only to open the window or to print."""

import multiprocessing
import os
import sys
import time
from collections.abc import Sequence
from pathlib import Path

import click

from planner import wording
from planner.errors import Cancelled, InputError
from planner.version import VERSION
from ui.commands.analyse import compare, curve, simulate
from ui.commands.check import check
from ui.commands.demo import demo
from ui.commands.export import export
from ui.commands.importing import import_file
from ui.commands.mission import mission
from ui.commands.prepare import prepare
from ui.commands.solve import solve
from ui.faults import explained

BAD_INPUT, FAILED, INTERRUPTED = 2, 1, 130


class _Verbs(click.Group):
    """A first word that is no verb is a scenario to open."""

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] in self.commands or args[0].startswith("-"):
            return super().resolve_command(ctx, args)
        if not (Path(args[0]).suffix or Path(args[0]).exists()):
            ctx.fail(f"{args[0]!r} is neither a command nor a file. {wording.choices(args[0], self.commands)}")
        return "", window, args


@click.command()
@click.argument("scenario", required=False, type=click.Path(path_type=Path, exists=True, dir_okay=False))
def window(scenario: Path | None) -> int:
    from ui.app import run

    return run(scenario)


@click.group(
    cls=_Verbs,
    commands=[import_file, demo, check, mission, solve, export, curve, compare, simulate, prepare],
    invoke_without_command=True,
    subcommand_metavar="[SCENARIO | COMMAND [ARGS]...]",
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(VERSION, prog_name="Watchbill")
@click.pass_context
def watchbill(ctx: click.Context) -> None:
    """Plans security patrols that an attacker cannot predict. With no command, it opens the window."""
    if ctx.invoked_subcommand is None:
        ctx.exit(ctx.invoke(window, scenario=None))


def main(arguments: Sequence[str] | None = None) -> int:
    multiprocessing.freeze_support()
    # The solvers share out the cores themselves; BLAS threads would only spin against them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="replace")
    try:
        # The context carries the moment from which a time limit counts.
        began = time.perf_counter()
        # On Windows, click would make file names of `--layer *`.
        return watchbill.main(arguments, "watchbill", standalone_mode=False, windows_expand_args=False, obj=began) or 0
    except click.ClickException as error:
        error.show()
        return BAD_INPUT
    except (click.Abort, Cancelled):
        click.echo("Stopped. Nothing was written.", err=True)
        return INTERRUPTED
    except MemoryError:
        click.echo("Error: there was not enough memory. Your files are as they were.", err=True)
        return FAILED
    except Exception as error:
        click.echo(f"Error: {explained(error)}", err=True)
        return BAD_INPUT if isinstance(error, InputError) else FAILED
