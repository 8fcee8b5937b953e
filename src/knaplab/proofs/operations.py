"""Long proofs by `exact`: forecast, resumed from a checkpoint, split into parts and merged."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from os import PathLike
from pathlib import Path

from knaplab.kernels.record import new_run
from knaplab.model.budget import Budget
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance, later_aims
from knaplab.model.result import Result
from knaplab.proofs.checkpoints import merging, splitting
from knaplab.proofs.checkpoints.autosave import autosaved, check_sound
from knaplab.proofs.checkpoints.files import CheckpointFiles
from knaplab.proofs.standing import Standing
from knaplab.solvers.exact.checkpoint import Checkpoint
from knaplab.solvers.exact.presolve.cores import TooLargeError
from knaplab.solvers.portfolio.proof import Proof
from knaplab.solving.compiling import off_the_clock
from knaplab.solving.runner import Watcher, search
from knaplab.solving.solve import PROVER, explained

__all__ = ["Standing", "advance", "forecast", "merge", "resume", "split", "standing"]

Place = str | PathLike[str]


def standing(instance: Instance, path: Place) -> Standing:
    files = CheckpointFiles(instance)
    return files.standing(files.read(Path(path)))


def resume(
    instance: Instance, path: Place, budget: Budget, seed: int = 0, watch: Watcher | None = None
) -> Result:
    """Start or carry on a whole proof, and give the result of this run."""
    if later_aims(instance):
        raise InputError("a checkpoint keeps the proof of one aim; leave out the rules with 'then'")
    with autosaved(CheckpointFiles(instance), Path(path)) as proof:
        _check_whole(proof.saved, path)
        result = search(instance, PROVER, {}, budget, seed, watch, proof=proof)
    return explained(instance, result, budget, seed, watch)


def advance(
    instance: Instance,
    path: Place,
    budget: Budget,
    seed: int = 0,
    partners: Place | None = None,
    watch: Watcher | None = None,
) -> Standing:
    """Start or carry on a proof or a part. Parts share selections in the folder `partners`."""
    files = CheckpointFiles(instance)
    with autosaved(files, Path(path), None if partners is None else Path(partners)) as proof:
        search(instance, PROVER, {}, budget, seed, watch, proof=proof)
    if proof.failure:
        raise InputError(proof.failure)
    return files.standing(proof.saved)


def forecast(
    instance: Instance,
    seconds: float = 10,
    threads: int = 1,
    checkpoint: Place | None = None,
    *,
    seed: int = 0,
    watch: Watcher | None = None,
) -> Standing:
    """Spend about `seconds` to learn how long a proof needs. A checkpoint keeps that work."""
    files, budget = CheckpointFiles(instance), Budget(seconds, None, threads)
    with ExitStack() as stack:
        proof = Proof(files.start, forecasting=True)
        if checkpoint is not None:
            proof = stack.enter_context(autosaved(files, Path(checkpoint), forecasting=True))
            _check_whole(proof.saved, checkpoint)
        search(instance, PROVER, {}, budget, seed, watch, proof=proof)
    return files.standing(proof.saved)


def split(instance: Instance, path: Place, parts: Sequence[Place]) -> None:
    """Deal what is open in a checkpoint, or in a part, to a file for each of `parts`."""
    files, targets = CheckpointFiles(instance), [Path(part) for part in parts]
    saved = files.read(Path(path))
    if not targets or len({each.resolve() for each in (Path(path), *targets)}) <= len(targets):
        raise InputError(f"{path}: a split needs one or more other files, each named once")
    for target in targets:
        files.replaced_at(target, by_part=True)
    if saved.finished(files.problem):
        pieces = splitting.deal(saved, [], len(targets))
    else:
        try:
            with off_the_clock(run := new_run(files.problem)):
                pieces = splitting.split(files.problem, run, saved, len(targets))
        except TooLargeError:
            raise InputError(f"{path}: the instance is too large for the tree") from None
        check_sound(run)
    for target, piece in zip(targets, pieces, strict=True):
        files.write(target, piece)


def merge(instance: Instance, parts: Sequence[Place], path: Place) -> Standing:
    """Write what the parts leave open to `path`, if they cover their split, each place once."""
    files = CheckpointFiles(instance)
    named = [merging.Named(str(part), files.read(Path(part))) for part in parts]
    whole = merging.merge(files.problem, named)
    if old := files.replaced_at(Path(path), by_part=bool(whole.lineage)):
        # The file may have been carried on since the split.
        best = max(whole, old, key=lambda each: each.value(files.problem))
        whole = replace(whole, selected=best.selected, bound=min(whole.bound, old.bound))
    files.write(Path(path), whole)
    return files.standing(whole)


def _check_whole(saved: Checkpoint, path: Place) -> None:
    if saved.lineage:
        share = saved.lineage[-1]
        raise InputError(
            f"{path}: this is part {share.number + 1} of {share.parts} of a proof, which "
            "cannot solve the instance alone"
        )
