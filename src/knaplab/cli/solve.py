"""`knaplab solve`."""

from pathlib import Path
from typing import Any

import click

from knaplab.cli import flags
from knaplab.cli.terminal import NO, UNKNOWN, show, tell
from knaplab.model.budget import Budget
from knaplab.model.errors import InputError
from knaplab.solvers import DEFAULT_SOLVER

DEFAULT_SECONDS = 10


@click.command()
@flags.file
@click.option(
    "--solver", default=DEFAULT_SOLVER, metavar="NAME", help="'knaplab solvers' lists them."
)
@click.option(
    "--time-limit",
    type=float,
    metavar="S",
    help=f"Seconds for each selection: {DEFAULT_SECONDS}, or none with --iterations or "
    "--checkpoint.",
)
@click.option("--iterations", type=int, metavar="N", help="Stop after this many iterations.")
@click.option("--seed", default=0, metavar="N", help="The random seed.")
@click.option("--threads", default=1, metavar="N", help="The cores to use.")
@flags.param
@flags.instance
@click.option("--top", default=1, metavar="K", help="The K best distinct selections.")
@click.option("--json", is_flag=True, help="One JSON object a selection.")
@click.option(
    "--output", type=flags.PATH, metavar="FILE", help="Write the result: .csv, .xlsx or .json."
)
@click.option(
    "--certificate", type=flags.PATH, metavar="FILE", help="Write a certificate of the best."
)
@click.option(
    "--checkpoint",
    type=flags.PATH,
    metavar="FILE",
    help="Save the proof of 'exact' here, and carry on from it.",
)
@click.option("--forecast", is_flag=True, help="Only say how long the proof of 'exact' needs.")
@flags.with_reading_flags
def solve(
    file: Path,
    solver: str,
    time_limit: float | None,
    iterations: int | None,
    seed: int,
    threads: int,
    param: tuple[str, ...],
    instance: str | None,
    top: int,
    json: bool,
    output: Path | None,
    certificate: Path | None,
    checkpoint: Path | None,
    forecast: bool,
    reading: dict[str, Any],
) -> None:
    """Choose the best items within every limit and rule.

    Ctrl-C stops the search and gives the best selection so far.
    Exit status: 0 solved, 1 infeasible, 2 bad input, 3 the solver failed, 4 nothing found or
    ruled out in time.
    """
    from knaplab.analysis.answer import selections, shortfall
    from knaplab.cli.proving import checkpoint_line, show_forecasts
    from knaplab.cli.report import problem_lines, show_results
    from knaplab.cli.running import Session
    from knaplab.formats import exports
    from knaplab.formats.exact_json import to_json
    from knaplab.formats.reading import pick, read_file
    from knaplab.formats.result_facts import Solved, describe
    from knaplab.formats.saving import save

    open_ended = iterations is not None or (checkpoint and not forecast)
    seconds = DEFAULT_SECONDS if time_limit is None and not open_ended else time_limit
    budget, params = Budget(seconds, iterations, threads), flags.parameters(param)
    kind = exports.kind_of_export(output) if output else ""
    flags.check_outputs(file, output, certificate, checkpoint, rules=reading["rules"])
    if checkpoint or forecast:
        others = {"--top": top != 1}
        if forecast:
            others |= {"--iterations": iterations is not None, "--output": bool(output)}
            others |= {"--certificate": bool(certificate)}
        _check_proving("--forecast" if forecast else "--checkpoint", solver, params, others)
    instances, notes = read_file(file, **reading)
    if instance is not None:
        instances = [pick(instances, instance, file)]
    if (certificate or checkpoint) and len(instances) > 1:
        single = "a certificate" if certificate else "a checkpoint"
        raise InputError(f"{file}: {single} is for one instance; choose it with --instance")
    say = tell if json else show
    for line in (f"Read {file}", *(f"  {note}" for note in notes)):
        say(line)

    solved: list[Solved] = []
    with Session(solver, params, budget, seed, checkpoint) as session:
        if forecast:
            show_forecasts(session, instances, json)
            return
        for done, each in enumerate(instances, 1):
            for line in problem_lines(each):
                say(line)
            found = session.solve(each, top)
            results = selections(found) or found
            solved += [(each, result) for result in results]
            if json:
                for rank, result in enumerate(results, 1):
                    facts = describe(each, result, rank if top > 1 else None)
                    print(to_json(facts), flush=True)
            else:
                show_results(each, results, solver)
            if checkpoint:
                say(checkpoint_line(each, checkpoint, threads))
            if fewer := shortfall(found, top):
                say("")
                say(fewer)
            if session.interrupted:
                left = len(instances) - done
                tell("Stopped by Ctrl-C" + (f"; instances not started: {left}." if left else "."))
                break
        if output:
            save(output, exports.export_results(solved, kind))
            say(f"Wrote {output}")
    statuses = {result.status for _, result in solved}
    if statuses & {"infeasible", "unknown"}:
        raise SystemExit(NO if "infeasible" in statuses else UNKNOWN)
    if certificate:
        from knaplab.formats.certificate import certify, write_certificate

        write_certificate(certificate, certify(each, results[0].counts, solver, seed))
        say(f"Wrote {certificate}")


def _check_proving(flag: str, solver: str, params: dict[str, Any], others: dict[str, bool]) -> None:
    from knaplab.solving.solve import require_prover

    for other, given in others.items():
        if given:
            raise InputError(f"{flag} cannot be combined with {other}")
    require_prover(solver, params, flag)
