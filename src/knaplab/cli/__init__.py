"""The `knaplab` command. Commands import what is heavy when they run, so that help is quick."""

import functools
import io
import os
import sys
from collections.abc import Callable
from typing import Annotated, Any

import typer

from knaplab.cli import certificates, instances, listing, project, solve
from knaplab.cli.shortcut import arguments_of
from knaplab.cli.terminal import BAD_INPUT, FAILED, INTERRUPTED, tell
from knaplab.model.errors import InputError, SolverError
from knaplab.model.system import stop_on_windows

COMMANDS: tuple[Callable[..., None], ...] = (
    solve.solve,
    listing.solvers,
    instances.generate,
    instances.convert,
    certificates.verify,
    certificates.certificate,
    project.init,
    project.summary,
    project.app,
)


def _reporting_errors(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        try:
            command(**arguments)
        except KeyboardInterrupt:
            tell("Interrupted.")
            raise typer.Exit(INTERRUPTED) from None
        except BrokenPipeError:
            raise  # the reader has seen enough, and Typer ends quietly
        except (InputError, OSError, SolverError, MemoryError) as error:
            tell(f"Error: {'out of memory' if isinstance(error, MemoryError) else error}")
            bad_input = isinstance(error, InputError | OSError)
            raise typer.Exit(BAD_INPUT if bad_input else FAILED) from None

    return run


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"knaplab {version('knaplab')}")
        raise typer.Exit


def _knaplab(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Solve and study 0-1 multidimensional knapsack problems."""


# Plain help: Rich's takes longer to import than all the rest.
application = typer.Typer(
    callback=_knaplab,
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for _command in COMMANDS:
    application.command()(_reporting_errors(_command))


def main() -> None:
    stop_on_windows()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name must not stop the report
    if sys.argv[1:2] == ["solve"]:
        _solve_at_once(sys.argv[2:])
    application(prog_name="knaplab")


def _solve_at_once(words: list[str]) -> None:
    """Ends the program, unless the words need Typer."""
    run, alone = _reporting_errors(solve.solve), typer.Typer(add_completion=False)
    alone.command()(run)
    if (arguments := arguments_of(typer.main.get_command(alone), words)) is None:
        return
    try:
        run(**arguments)
        sys.stdout.flush()
    except typer.Exit as end:
        sys.exit(end.exit_code)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # nowhere to flush to
        sys.exit(1)  # as Typer ends
    sys.exit(0)
