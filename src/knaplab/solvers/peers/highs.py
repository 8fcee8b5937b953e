"""The peer HiGHS."""

from knaplab.kit import Answer, Parameters, Run, Solver
from knaplab.model.problem import AnyProblem
from knaplab.solvers.peers.highs_search import branch_and_cut
from knaplab.solvers.peers.peer_run import PeerRun


def search(problem: AnyProblem, params: Parameters, run: Run) -> Answer:
    peer = PeerRun(run, "HiGHS")
    peer.supervise(branch_and_cut)
    return peer.answer()


SOLVER = Solver(
    search,
    summary="HiGHS's branch and cut, to a gap of zero",
    iteration="one node",
    forms=("plain", "ruled"),
)
