"""Reading and writing one instance's checkpoints, and what they say in its own terms."""

import hashlib
import math
from pathlib import Path
from typing import Any

import numpy as np

from knaplab.kernels.record import UNLIMITED
from knaplab.model.check import audit
from knaplab.model.errors import InputError
from knaplab.model.files import replacing
from knaplab.model.instance import Instance
from knaplab.model.numbers import Number, to_number
from knaplab.model.problem import NOTHING, Bools, Problem, with_rules
from knaplab.model.reduction import NothingFits, Reduction, reduce
from knaplab.proofs.checkpoints.encoding import MAGIC, decode, encode
from knaplab.proofs.standing import Standing
from knaplab.solvers.exact.checkpoint import FRESH, Checkpoint
from knaplab.solvers.exact.prover import presolved
from knaplab.solving.answers import settled_result


class CheckpointFiles:
    def __init__(self, instance: Instance) -> None:
        if not isinstance(instance, Instance):
            raise InputError(f"expected one Instance, not {type(instance).__name__}")
        self.instance, self.start = instance, FRESH
        try:
            self._reduction = reduce(instance, ("plain", "ruled"))
            settled = settled_result(instance, self._reduction, 0.0)
            fits = not settled or settled.status == "optimal"
        except NothingFits:
            none = np.zeros(0, np.int64)
            self._reduction = Reduction(Problem(none, none[None], none), none, none, none, 0)
            settled, fits = None, False
        self.problem = self._reduction.problem
        if not fits:
            self.start = Checkpoint(bound=NOTHING)
        elif settled:
            useful = self.problem.profits > 0
            self.start = Checkpoint(useful, int(self.problem.profits @ useful))
        self.needs_search = self.start is FRESH
        self.digest = self._digest()

    def allows(self, selected: Bools) -> bool:
        if len(selected) != len(self.problem.profits) or not with_rules(self.problem).allows(
            selected
        ):
            return False
        return not audit(self.instance, self._reduction.counts(selected))[2]

    def read(self, path: Path) -> Checkpoint:
        try:
            with path.open("rb") as file:
                start = file.read(len(MAGIC))
                data = start + file.read() if start == MAGIC else start
            saved = decode(data, self.instance.digest, self.digest)
            if saved.selected is not None and not self.allows(saved.selected):
                raise InputError("this checkpoint is damaged: its selection does not fit")
            if saved.bound < saved.value(self.problem):
                raise InputError("this checkpoint is damaged: its bound is below its selection")
        except OSError as error:
            raise InputError(f"{path}: cannot be read ({error.strerror})") from None
        except InputError as error:
            raise InputError(f"{path}: {error}. The file is left as it is.") from None
        return saved

    def write(self, path: Path, saved: Checkpoint) -> None:
        try:
            with replacing(path.resolve()) as scratch:
                scratch.write_bytes(encode(saved, self.instance.digest, self.digest))
        except OSError as error:
            raise InputError(f"{path}: cannot be written ({error.strerror})") from None

    def replaced_at(self, path: Path, by_part: bool) -> Checkpoint | None:
        """Only a checkpoint of this instance may be overwritten, and a whole one by no part."""
        old = self.read(path) if path.exists() else None
        if old and by_part and not old.lineage:
            raise InputError(f"{path}: this is a whole proof, which a mere part may not replace")
        return old

    def standing(self, saved: Checkpoint) -> Standing:
        def in_user_units(value: int) -> Number | None:
            if value in (NOTHING, UNLIMITED):
                return None
            return to_number(self._reduction.worth(value), self.instance.scaled.profit_places)

        finished = saved.finished(self.problem)
        left = 0.0 if finished else saved.outlook.seconds_for(saved.work_left)
        return Standing(
            value=in_user_units(saved.value(self.problem)),
            bound=in_user_units(saved.bound),
            selection=None if saved.selected is None else self._reduction.counts(saved.selected),
            nodes=saved.nodes,
            seconds=saved.seconds,
            seconds_left=left if left < math.inf else None,
            proved=finished and not saved.lineage,
            finished=finished,
        )

    def _digest(self) -> str:
        """Of the two steps from the instance to the problem whose items a checkpoint numbers."""
        parts: list[Any] = list(self._reduction[1:])
        if self.needs_search:
            reduced = presolved(self.problem)
            parts += [reduced.scale, reduced.offset, reduced.taken, reduced.members]
        return hashlib.sha256(np.concatenate(parts, axis=None).astype("<i8").tobytes()).hexdigest()
