"""What `knaplab solve` says of a long proof: how far it is, and how long it needs."""

from collections.abc import Sequence
from pathlib import Path

from knaplab.cli.report import problem_lines
from knaplab.cli.running import Session
from knaplab.cli.terminal import show
from knaplab.formats.exact_json import to_json
from knaplab.model.instance import Instance
from knaplab.proofs.standing import forecast_in_words, work_in_words

FACTS = ("value", "bound", "proved", "nodes", "seconds", "seconds_left")


def checkpoint_line(instance: Instance, path: Path, threads: int) -> str:
    """From the file, so that it never claims more than was saved."""
    from knaplab.proofs.operations import standing

    saved = standing(instance, path)
    return f"Checkpoint {path}: {work_in_words(saved)}. {forecast_in_words(saved, threads)}"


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
            show(f"{instance.name}: {best}{bound}; {work_in_words(found)}")
            show(forecast_in_words(found, session.budget.threads))
        if session.interrupted:
            return
