"""What `knaplab solve` says of a long proof: how far it is, and how long it needs."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from knaplab.cli.report import problem_lines
from knaplab.cli.running import Session
from knaplab.cli.terminal import show
from knaplab.formats.exact_json import to_json
from knaplab.model.instance import Instance
from knaplab.model.wording import rough_time

if TYPE_CHECKING:
    from knaplab.proofs.operations import Standing

FACTS = ("value", "bound", "proved", "nodes", "seconds", "seconds_left")


def checkpoint_line(instance: Instance, path: Path, threads: int) -> str:
    """From the file, so that it never claims more than was saved."""
    from knaplab.proofs.operations import standing

    saved = standing(instance, path)
    return f"Checkpoint {path}: {_spent(saved)}. {_outlook(saved, threads)}"


def show_forecasts(session: Session, instances: Sequence[Instance], json: bool) -> None:
    for instance in instances:
        found = session.forecast(instance)
        if json:
            facts = {name: getattr(found, name) for name in FACTS}
            print(to_json({"instance": instance.name} | facts), flush=True)
        else:
            for line in (*problem_lines(instance), ""):
                show(line)
            best = "no selection" if found.value is None else f"best {found.value}"
            bound = "" if found.bound is None else f", bound {found.bound}"
            show(f"{instance.name}: {best}{bound}; {_spent(found)}")
            show(_outlook(found, session.budget.threads))
        if session.interrupted:
            return


def _spent(proof: "Standing") -> str:
    return f"{proof.nodes:,} nodes in {rough_time(proof.seconds)} of one core so far"


def _outlook(proof: "Standing", threads: int) -> str:
    if proof.proved:
        return "The proof is complete."
    if proof.seconds_left is None:
        return "No forecast yet: the proof is too young, or too large for the tree."
    shared = f", or {rough_time(proof.seconds_left / threads)} on {threads}" * (threads > 1)
    alone = rough_time(proof.seconds_left)
    return f"Forecast: the proof needs about {alone} more on one core{shared}."
