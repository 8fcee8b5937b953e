"""A solver's fingerprint: the code that decides its runs, and nothing else."""

from pathlib import Path

from knaplab.fingerprints.code import digest, run_fingerprint
from knaplab.fingerprints.solver_inputs import inputs_fingerprint
from knaplab.fingerprints.sources import PACKAGE

RUN = "experiment/runs.py"  # with its imports: the budget, the reduction, the clock and the check
HOST = "solving/own/loading.py"  # seeds the generators of a user's solver


def solver_fingerprint(file: Path) -> str:
    if file.is_relative_to(PACKAGE):
        return run_fingerprint(file, RUN)
    return digest(run_fingerprint(file, RUN, HOST), inputs_fingerprint(file))
