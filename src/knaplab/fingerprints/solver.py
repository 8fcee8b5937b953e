"""A solver's fingerprint: the code that decides its runs, and nothing else."""

from pathlib import Path

from knaplab.fingerprints.code import code_fingerprint, digest
from knaplab.fingerprints.solver_inputs import inputs_fingerprint
from knaplab.fingerprints.sources import PACKAGE

RUN = "experiment/runs.py"  # with its imports: the budget, the reduction, the clock and the check
HOST = "solving/own/loading.py"  # seeds the generators of a user's solver
# A run imports these, but they only find, refuse, store or put into words.
NOT_DECIDING = tuple(
    PACKAGE / name
    for name in (
        "__init__.py",
        "fingerprints",
        "model/errors.py",
        "model/files.py",
        "model/system.py",
        "model/wording.py",
        "solving/admission.py",
        "solving/registry.py",
    )
)


def solver_fingerprint(file: Path) -> str:
    if file.is_relative_to(PACKAGE):
        return code_fingerprint(file, RUN, without=NOT_DECIDING)
    return digest(code_fingerprint(file, RUN, HOST, without=NOT_DECIDING), inputs_fingerprint(file))
