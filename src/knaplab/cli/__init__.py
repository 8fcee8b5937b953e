"""The `knaplab` command. Commands import what is heavy when they run, so that help is quick."""

import io
import sys
from typing import Any

import click

from knaplab.cli import certificates, flags, instances, listing, project, solve
from knaplab.cli.terminal import BAD_INPUT, FAILED, INTERRUPTED, tell
from knaplab.model.errors import InputError, SolverError
from knaplab.model.system import stop_on_windows

COMMANDS = (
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


class Commands(click.Group):
    """Listed in the order given; an expected error ends one with a line and an exit status."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        name, command, words = super().resolve_command(ctx, args)
        if command:
            flags.refuse_repeats(command, ctx, words)
        return name, command, words

    def invoke(self, ctx: click.Context) -> Any:
        try:
            super().invoke(ctx)
            sys.stdout.flush()
        except KeyboardInterrupt:
            tell("Interrupted.")
            ctx.exit(INTERRUPTED)
        except BrokenPipeError:
            raise  # the reader has seen enough, and Click ends quietly
        except (InputError, OSError, SolverError, MemoryError) as error:
            tell(f"Error: {'out of memory' if isinstance(error, MemoryError) else error}")
            ctx.exit(BAD_INPUT if isinstance(error, InputError | OSError) else FAILED)


@click.group(
    "knaplab",
    cls=Commands,
    commands=COMMANDS,
    context_settings={
        "help_option_names": ["-h", "--help"],
        "max_content_width": 100,
        "show_default": True,
    },
)
@click.version_option(package_name="knaplab", message="knaplab %(version)s")
def application() -> None:
    """Solve and study 0-1 multidimensional knapsack problems."""


def main() -> None:
    stop_on_windows()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name must not stop the report
    application(prog_name="knaplab")
