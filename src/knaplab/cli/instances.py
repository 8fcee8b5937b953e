"""`knaplab generate` and `knaplab convert`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from knaplab.cli import flags
from knaplab.cli.listing import show_parameters
from knaplab.cli.terminal import show, tell
from knaplab.model.errors import InputError

if TYPE_CHECKING:
    from knaplab.model.instance import Instance

to_flag = click.option(
    "--to",
    metavar="FORMAT",
    help="csv, tsv, xlsx, lp, mps or a benchmark layout. By default the suffix decides, "
    "and .txt is orlib.",
)


@click.command()
@click.argument("generator", required=False, help="Leave out to list them.")
@click.option("--items", type=int, metavar="N", help="Items.")
@click.option("--constraints", type=int, metavar="M", help="Constraints.")
@flags.param
@click.option("--seed", default=0, metavar="N", help="The first instance's seed.")
@click.option("--count", type=click.IntRange(1), default=1, metavar="N", help="How many instances.")
@click.option("--output", type=flags.PATH, metavar="FILE", help="By default, standard output.")
@to_flag
def generate(
    generator: str | None,
    items: int | None,
    constraints: int | None,
    param: tuple[str, ...],
    seed: int,
    count: int,
    output: Path | None,
    to: str | None,
) -> None:
    """Make random instances, or list the generators."""
    from knaplab.suites.generators import registry

    sizes = {"items": items, "constraints": constraints}
    params = flags.parameters(param) | {key: n for key, n in sizes.items() if n is not None}
    if "seed" in params:
        raise InputError("the seed is no parameter; give it with --seed")
    if generator is None:
        if params or output:
            raise InputError(f"name a generator: {', '.join(registry.GENERATORS)}")
        for name, recipe in registry.GENERATORS.items():
            show(f"{name}: {(recipe.__doc__ or '').strip().splitlines()[0]}")
            show_parameters(recipe)
            show()
        return
    flags.check_outputs(None, output)
    made = [registry.generate(generator, seed + step, **params) for step in range(count)]
    write_instances(made, output, to)


@click.command()
@flags.file
@click.argument("output", type=flags.PATH, required=False, help="By default, standard output.")
@to_flag
@flags.instance
@flags.with_reading_flags
def convert(
    file: Path, output: Path | None, to: str | None, instance: str | None, reading: dict[str, Any]
) -> None:
    """Write instances in another format, or as LP or MPS."""
    from knaplab.formats.reading import pick, read_file
    from knaplab.model.instance import later_aims

    flags.check_outputs(file, output, rules=reading["rules"])
    instances, notes = read_file(file, **reading)
    tell("\n  ".join([f"Read {file}", *notes]))
    instances = instances if instance is None else [pick(instances, instance, file)]
    write_instances(instances, output, to)
    for aim in later_aims(instances[0]):
        tell(f"Warning: the model has one objective, so it leaves out: {aim.text}")


def write_instances(instances: list["Instance"], output: Path | None, kind: str | None) -> None:
    from knaplab.formats.saving import save
    from knaplab.formats.writing import format_instances, format_of

    if output:
        save(output, format_instances(instances, kind or format_of(output)))
        tell(f"Wrote {output}")
    elif kind == "xlsx":
        raise InputError("a workbook cannot go to standard output; name a file")
    else:
        usual = "csv" if len(instances) == 1 else "orlib"
        sys.stdout.buffer.write(format_instances(instances, kind or usual))
