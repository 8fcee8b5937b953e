"""One run of a proof: from a checkpoint, within a budget, to the next checkpoint."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from knaplab.kernels.record import BOUND
from knaplab.kit import NOTHING, Answer, Run, best_value, elapsed, improve, tighten
from knaplab.model.problem import AnyProblem
from knaplab.solvers.exact.checkpoint import FRESH, Checkpoint
from knaplab.solvers.exact.prover import Prover
from knaplab.solvers.portfolio.schedule import Portfolio

FORECASTING_SHARE = 1.0  # sampling, as a multiple of the trees' work, if a forecast is the aim

# Called before, between and after the turns, with a function that makes a checkpoint.
Callback = Callable[[Run, Callable[[], Checkpoint]], None]


class Proof:
    def __init__(
        self,
        saved: Checkpoint = FRESH,
        callbacks: Sequence[Callback] = (),
        forecasting: bool = False,
    ) -> None:
        self.saved = saved  # replaced when the search ends
        self.seconds_left: float | None = None  # on one core; other threads may read it
        self._callbacks, self._forecasting = callbacks, forecasting

    def search(self, problem: AnyProblem, run: Run) -> Answer:
        restore(run, self.saved)
        with Portfolio(problem, run, saved=self.saved) as portfolio:
            passes = portfolio.prover.passes
            if self._forecasting:
                passes.sampling_share = FORECASTING_SHARE

            def checkpoint() -> Checkpoint:
                return replace(
                    advanced(self.saved, run, portfolio.prover), searched=portfolio.searched
                )

            while True:
                left = passes.outlook.seconds_for(passes.forecast())
                self.seconds_left = left if left < math.inf else None
                for callback in self._callbacks:
                    callback(run, checkpoint)
                if portfolio.done:
                    break
                portfolio.take_turn(portfolio.share_while_proving)
            self.saved = checkpoint()
            return portfolio.answer()


def restore(run: Run, saved: Checkpoint) -> None:
    if saved.selected is not None:
        improve(run, saved.selected)
    tighten(run, saved.bound)


def advanced(saved: Checkpoint, run: Run, prover: Prover) -> Checkpoint:
    """`saved`, and what the run has added to it."""
    return replace(
        prover.noted_in(saved),
        selected=run.best.copy() if best_value(run) > NOTHING else None,
        bound=int(run.state[BOUND]),
        nodes=saved.nodes + prover.counters["nodes"],
        seconds=saved.seconds + elapsed(run) * run.threads,
    )
