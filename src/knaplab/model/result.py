"""A checked answer."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from knaplab.model.numbers import Number, to_number
from knaplab.model.problem import Bools, Floats, Ints
from knaplab.model.questions import Question

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


class Improvement(NamedTuple):
    iteration: int
    seconds: float
    value: Number


@dataclass(frozen=True, eq=False)
class Result:
    """The best selection that a run found, re-checked in exact integers.

    `value` and `bound` are in the user's units; the `scaled_` fields are the same on the
    instance's integer grid. An infeasible result has no value, and `reason` says why. An unknown
    one has neither a selection nor a proof that there is none.
    """

    status: Status
    counts: Ints  # copies chosen of each item
    scaled_value: int | None
    scaled_bound: int | None
    profit_places: int
    seconds: float
    iterations: int = 0
    trace: tuple[Improvement, ...] = field(default=(), repr=False)
    counters: dict[str, int] = field(default_factory=dict)
    path: Floats | None = field(default=None, repr=False)  # rows of value, fullest load ÷ capacity
    reason: str = ""
    minimize: bool = False  # whether values are costs
    proof: str = ""  # whose bound or proof it is, and what it rests on
    later_values: tuple[Number, ...] = ()  # of the aims that rules state after the first
    # If the run overran its time limit and the grace: what it had by then, which studies score.
    in_time: "Result | None" = field(default=None, repr=False)
    questions: tuple[Question, ...] = ()  # of the instance's table; the status holds without them

    @property
    def selected(self) -> Bools:
        return self.counts > 0

    @property
    def value(self) -> Number | None:
        return self._in_user_units(self.scaled_value)

    @property
    def aims(self) -> list[Number]:
        """The value of every aim. The status is `optimal` only if each is proved."""
        return [] if self.value is None else [self.value, *self.later_values]

    @property
    def bound(self) -> Number | None:
        """No selection is worth more, or costs less; None if the solver gives no bound."""
        return self._in_user_units(self.scaled_bound)

    @property
    def iterations_to_best(self) -> int:
        return self.trace[-1].iteration if self.trace else 0

    @property
    def seconds_to_best(self) -> float:
        return self.trace[-1].seconds if self.trace else 0.0

    def _in_user_units(self, units: int | None) -> Number | None:
        return None if units is None else to_number(units, self.profit_places)
