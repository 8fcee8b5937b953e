"""Open a round: choose the proofs that go on, and split what is left of each into parts."""

import json
from pathlib import Path
from typing import Any

from knaplab.experiment.proofs.keeping import survey
from knaplab.experiment.proofs.listing import Unfinished, update_listing
from knaplab.experiment.steps.advance import preload
from knaplab.formats.saving import save
from knaplab.proofs.round_plan import plan_round

__all__ = ["preload", "run"]


LEAST_USE = 0.1  # of a part's time limit; a round that used less and did not end cannot go on


def run(spec: dict[str, Any], output: Path) -> None:
    subjects = {subject.source["name"]: subject for subject in survey(spec)}
    states = [subject.state for subject in subjects.values() if subject.state]
    unfinished = {state.instance: state for state in states if isinstance(state, Unfinished)}
    update_listing(Path(spec["records"]), unfinished.values())
    forecasts = {
        name: state.seconds_left
        for name, state in unfinished.items()
        if state.seconds >= spec["due"].get(name, 0)
    }
    seconds_left = 3600 * spec["core_hours"] - sum(state.seconds for state in states)
    shape = (spec[key] for key in ("cores", "part_seconds", "parts"))
    opened = []
    for name, (count, seconds) in plan_round(forecasts, seconds_left, *shape).items():
        source, folder, _ = subjects[name]
        print(f"{name}: {count} parts of at most {seconds:.1f} s", flush=True)
        with folder.locked():
            proof = {"source": source, "folder": str(folder.path), "parts": folder.split(count)}
        due = unfinished[name].seconds + LEAST_USE * seconds
        opened.append({**proof, "seconds": seconds, "due": due})
    save(output, json.dumps(opened).encode())
