"""`knaplab verify` and `knaplab certificate`."""

from pathlib import Path
from typing import Any

import click

from knaplab.cli import flags
from knaplab.cli.instances import write_instances
from knaplab.cli.terminal import NO, show, tell
from knaplab.model.errors import InputError


@click.command()
@click.argument("certificate", type=flags.PATH, help="The certificate.")
@flags.file
@flags.with_reading_flags
def verify(certificate: Path, file: Path, reading: dict[str, Any]) -> None:
    """Check a certificate against its instance, in exact integers.

    Exit status: 0 valid, 1 not valid, 2 bad input.
    """
    from knaplab.formats import certificate as certificates
    from knaplab.formats.reading import read_file

    claim = certificates.read_certificate(certificate)
    instances, notes = read_file(file, **reading)
    tell("\n  ".join([f"Read {file}", *notes]))
    # The numbers identify an instance; its name only picks the one to name in a mismatch.
    instance = max(instances, key=lambda i: (i.digest == claim.digest, i.name == claim.instance))
    value, faults = certificates.verify(claim, instance)
    for fault in faults:
        show(f"Not valid: {fault}")
    if faults:
        raise SystemExit(NO)
    show(f"Valid: a feasible selection of '{instance.name}' with value {value}")


@click.command()
@click.argument("folder", type=flags.PATH, help="A study's results, such as results/tour.")
@click.argument("run", type=int, help="From the column 'run' of runs.parquet.")
@click.option("--output", type=flags.PATH, metavar="FILE", help="By default, standard output.")
@click.option(
    "--instance-file",
    type=flags.PATH,
    metavar="FILE",
    help="Also write the instance: .csv or .txt.",
)
def certificate(folder: Path, run: int, output: Path | None, instance_file: Path | None) -> None:
    """Export the selection of a study's run as a certificate."""
    import polars as pl

    from knaplab.formats.certificate import certify, write_certificate
    from knaplab.formats.parquet import read_table
    from knaplab.formats.store import read_instances

    runs, store = folder / "runs.parquet", folder / "coefficients.parquet"
    flags.check_outputs(runs, output, instance_file)
    found = read_table(runs, pl.col("run") == run if abs(run) < 2**63 else pl.lit(False))
    if found.is_empty():
        raise InputError(f"{runs}: there is no run {run}")
    row = found.row(0, named=True)
    if row["status"] in ("infeasible", "unknown", "unchecked"):
        raise InputError(f"{runs}: run {run} has no selection; its status is {row['status']}")
    if not (instances := read_instances(store, [row["instance"]])):
        raise InputError(f"{store}: there is no instance '{row['instance']}'; run the study again")
    made = certify(instances[0], row["counts"] or row["selected"], row["solver"], row["seed"])
    if made.value != row["exact_value"]:
        raise InputError(
            f"{runs}: run {run} states the value {row['exact_value']}, but its items are worth "
            f"{made.value}; run the study again"
        )
    if instance_file:
        write_instances(instances, instance_file, None)
    if output:
        write_certificate(output, made)
        tell(f"Wrote {output}")
    else:
        print(made.to_json(), end="")
