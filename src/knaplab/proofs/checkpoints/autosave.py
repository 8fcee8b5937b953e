"""Saving a running proof to its checkpoint."""

import glob
import os
import signal
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from knaplab.kernels.record import OVERFILLED, STOPPED
from knaplab.kit import Answer, Run, elapsed
from knaplab.model.errors import InputError, SolverError
from knaplab.model.problem import AnyProblem
from knaplab.proofs.checkpoints.files import CheckpointFiles
from knaplab.proofs.checkpoints.partners import Partners
from knaplab.solvers.exact.checkpoint import Checkpoint
from knaplab.solvers.portfolio.proof import Proof

# Seconds between saves: a quarter of the run so far, within these, but 50 times what one takes.
SHORTEST_INTERVAL, LONGEST_INTERVAL, PAUSES_PER_SAVE = 1.0, 30.0, 50


class NotSavedWarning(UserWarning):
    """A checkpoint could not be written; the one before it is still there."""


class AutosavedProof(Proof):
    """A proof that starts from its file, and saves to it every so often and at its end."""

    def __init__(
        self, files: CheckpointFiles, path: Path, partners: Path | None, forecasting: bool
    ) -> None:
        self._files, self._path, self._next_save = files, path, SHORTEST_INTERVAL
        self.failure = ""  # why the last save failed
        self.terminated = False
        self.busy = threading.Lock()
        if os.path.lexists(path):
            saved = files.read(path)
        else:
            files.write(path, saved := files.start)
        sharing = [Partners(files, partners, saved.value(files.problem))] if partners else []
        super().__init__(saved, [*sharing, self._save_if_due], forecasting)

    def search(self, problem: AnyProblem, run: Run) -> Answer:
        with self.busy:
            before, answer = self.saved, super().search(problem, run)
            if before.finished(problem):
                self.saved = before
            else:
                self._save(self.saved)
            return answer

    def _save_if_due(self, run: Run, checkpoint: Callable[[], Checkpoint]) -> None:
        check_sound(run)
        if self.terminated:
            run.state[STOPPED] = 1
        elif (began := elapsed(run)) >= self._next_save:
            self._save(checkpoint())
            interval = min(max(began / 4, SHORTEST_INTERVAL), LONGEST_INTERVAL)
            self._next_save = began + max(interval, PAUSES_PER_SAVE * (elapsed(run) - began))

    def _save(self, saved: Checkpoint) -> None:
        try:
            self._files.write(self._path, saved)
            self.failure = ""
        except InputError as error:
            if not self.failure:
                warnings.warn(f"{error}; it keeps its last save", NotSavedWarning, stacklevel=1)
            self.failure = str(error)


def check_sound(run: Run) -> None:
    """Nodes may have been discarded for the sake of that selection, and no later run could tell."""
    if run.state[OVERFILLED]:
        raise SolverError("solver 'exact' recorded an infeasible selection; that is not saved")


@contextmanager
def autosaved(
    files: CheckpointFiles, path: Path, partners: Path | None = None, forecasting: bool = False
) -> Iterator[AutosavedProof]:
    """Ctrl-C and SIGTERM take their usual course, but only once the proof is saved."""
    with _locked(path):
        proof = AutosavedProof(files, path, partners, forecasting)
        listening = (
            threading.current_thread() is threading.main_thread()
            and signal.getsignal(signal.SIGTERM) == signal.SIG_DFL
        )
        if listening:
            signal.signal(signal.SIGTERM, lambda *_: setattr(proof, "terminated", True))
        try:
            yield proof
        finally:
            with proof.busy:  # an exception leaves the search's thread running
                if listening:
                    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if proof.terminated:
        signal.raise_signal(signal.SIGTERM)


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """Where files cannot be locked, two runs waste time, but each saves a sound checkpoint."""
    target = path.resolve()
    lock = target.with_name(f".{target.name}.lock")
    with ExitStack() as stack:
        with suppress(OSError):
            killed = lock.exists()
            try:
                stack.enter_context(FileLock(lock, blocking=False, fallback_to_soft=False))
            except Timeout:
                raise InputError(f"{path}: another run is using this checkpoint") from None
            stack.callback(lock.unlink, missing_ok=True)
            if killed:  # maybe while it saved
                for scratch in target.parent.glob(f".{glob.escape(target.name)}.????????.part"):
                    scratch.unlink()
        yield
