"""All that a proof needs in order to carry on."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from knaplab.kernels.record import UNLIMITED
from knaplab.model.problem import NOTHING, AnyProblem, Bools
from knaplab.solvers.exact.cutoffs import Cutoffs
from knaplab.solvers.exact.one_pass import TreePass
from knaplab.solvers.exact.outlook import Outlook


class Share(NamedTuple):
    """A part's place in a split."""

    split: str  # a digest of all the parts' `dealt`, in order
    number: int  # from 0
    parts: int
    dealt: str  # a digest of the pass and of the nodes that this part was given
    # Spent before the split.
    nodes: int
    seconds: float


@dataclass(frozen=True)
class Checkpoint:
    selected: Bools | None = None
    bound: int = UNLIMITED  # of the whole problem, even in a part
    current: TreePass | None = None
    lineage: tuple[Share, ...] = ()  # empty for a whole proof; a part of a part has two
    # The rest steers the work or reports on it. No proof rests on it.
    nodes: int = 0
    seconds: float = 0.0  # times the threads
    searched: float = 0.0  # the searches' part of them
    prepared: int = 0  # work before the first pass
    cutoffs: Cutoffs = field(default_factory=Cutoffs)
    outlook: Outlook = field(default_factory=Outlook)
    work_left: float = math.inf

    def value(self, problem: AnyProblem) -> int:
        return NOTHING if self.selected is None else int(problem.profits @ self.selected)

    def finished(self, problem: AnyProblem) -> bool:
        """Whether a proof has ended, or a part has nothing left to search."""
        if self.bound <= self.value(problem):
            return True
        return bool(self.lineage) and not (self.current and self.current.open_nodes())


FRESH = Checkpoint()
