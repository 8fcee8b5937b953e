"""Deane and Agarwal's neural approach (2013)."""

from knaplab.kernels.run import UNLIMITED
from knaplab.kit import Answer, Field, Problem, Run, Solver
from knaplab.solvers.papers.neurogenetic.budget import patience, relax_in_time
from knaplab.solvers.papers.neurogenetic.learning import (
    DUPLICATES,
    LearningParameters,
    new_network,
    train,
)

EVALUATIONS = 1_000  # the largest budget of Table 2


class NeuralParameters(LearningParameters):
    max_duplicates: int = Field(
        1_000, ge=1, description="Duplicates in a row that end a run with an iteration limit."
    )


def search(problem: Problem, params: NeuralParameters, run: Run) -> Answer:
    _, bound = relax_in_time(problem, run)
    network = new_network(problem, params, bound, run.iteration_limit)
    train(network, UNLIMITED, patience(params.max_duplicates, run), run)
    return Answer(run.best, {"duplicates": network.counts[DUPLICATES]})


SOLVER = Solver(
    search,
    summary="Repeats kmw-m or st-m on profits reweighted by a learning rule",
    params=NeuralParameters,
    iteration="one unique evaluation",
    default_iterations=lambda problem, params: EVALUATIONS,
)
