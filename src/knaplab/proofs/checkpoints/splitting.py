"""Cutting the last pass of a proof into parts."""

import hashlib
import heapq
import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from knaplab.kit import Run
from knaplab.model.problem import AnyProblem
from knaplab.solvers.exact.checkpoint import Checkpoint, Share
from knaplab.solvers.exact.one_pass import TreePass
from knaplab.solvers.exact.sampling import SLOTS, Sized, Visitor
from knaplab.solvers.exact.tree.stacks import Waiting
from knaplab.solvers.portfolio.proof import advanced, restore
from knaplab.solvers.portfolio.schedule import Portfolio

# The guess at a node's size is rough, so each part gets many, whose errors even out.
FEWEST_NODES, MOST_NODES = 8, 200  # for each part
EFFORT = 0.03  # between these, cutting may cost this share of the work that is left
DIVE_WORK = 200_000
# Below a poor selection the tree is many times larger, and parts do not search for a better one.
# So a proof first runs for this share of its forecast, or these seconds.
WARM_UP_SHARE, WARM_UP_SECONDS = 0.04, 10.0


def split(problem: AnyProblem, run: Run, saved: Checkpoint, count: int) -> list[Checkpoint]:
    """Parts of about equal work. Raises TooLargeError if the tree cannot take the problem."""
    restore(run, saved)
    with Portfolio(problem, run, saved=saved) as portfolio:
        prover, sized = portfolio.prover, []
        while not (
            portfolio.done or prover.stalled or prover.passes.in_last or _warmed_up(portfolio)
        ):
            portfolio.take_turn(portfolio.share_while_proving)
        if (last := prover.last_pass()) and (nodes := last.open_nodes()):
            visitor = Visitor(last, prover.view)
            sized = _cut(nodes, visitor, count, EFFORT * prover.passes.forecast())
            prover.counters["nodes"] += visitor.nodes
        return deal(advanced(saved, run, prover), sized, count)


def _warmed_up(portfolio: Portfolio) -> bool:
    return portfolio.age >= min(WARM_UP_SHARE * portfolio.expected_age, WARM_UP_SECONDS)


def deal(whole: Checkpoint, sized: list[Sized], count: int) -> list[Checkpoint]:
    """`sized` stands for all that is open in the last pass."""
    last, subtrees = whole.current, _balanced(sized, count)
    origin = repr((whole.lineage, whole.bound, last and (last.cutoff, _fingerprint(last))))
    dealt = [_digest(origin, number, assigned) for number, (_, assigned) in enumerate(subtrees)]
    name, before = split_name(dealt), (whole.nodes, whole.seconds)
    return [
        replace(
            whole,
            current=last and TreePass(last.core, last.cutoff, assigned, last.work // count),
            lineage=(*whole.lineage, Share(name, number, count, dealt[number], *before)),
            nodes=0,
            seconds=0.0,
            outlook=replace(
                whole.outlook,
                left=_part(whole.outlook.left, share),
                since=_part(whole.outlook.since, share),
            ),
            work_left=_part(whole.work_left, share),
        )
        for number, (share, assigned) in enumerate(subtrees)
    ]


def split_name(dealt: Sequence[str]) -> str:
    return hashlib.sha256(" ".join(dealt).encode()).hexdigest()


def _part(work: float, share: float) -> float:
    return work * share if share else 0.0


def _cut(nodes: list[Waiting], visitor: Visitor, parts: int, allowance: float) -> list[Sized]:
    """Replace the largest node by those below it, again and again."""
    order, heap = itertools.count(), []
    for node in nodes:  # only measured, lest each new split multiply them
        if below := visitor.visit(node, DIVE_WORK):
            heap.append((-max(child.size for child in below), next(order), node))
    heapq.heapify(heap)
    for made in range(0, MOST_NODES * parts, SLOTS - 1):
        if not heap or (made >= FEWEST_NODES * parts and visitor.work > allowance):
            break
        for size, child in visitor.visit(heapq.heappop(heap)[2], DIVE_WORK):
            heapq.heappush(heap, (-size, next(order), child))
    return [Sized(-size, node) for size, _, node in sorted(heap)]


def _balanced(sized: list[Sized], parts: int) -> list[tuple[float, list[Waiting]]]:
    """Each node, the largest first, to the part with least. Gives each part's share and nodes."""
    subtrees: list[list[Waiting]] = [[] for _ in range(parts)]
    loads = [(0.0, number) for number in range(parts)]
    for size, node in sized:
        load, number = loads[0]
        subtrees[number].append(node)
        heapq.heapreplace(loads, (load + math.exp(max(size - sized[0][0], -30)), number))
    total = sum(load for load, _ in loads) or 1.0
    shares = {number: load / total for load, number in loads}
    # The highest bound is searched first: a better selection is likeliest there.
    return [
        (shares[number], sorted(assigned, key=lambda node: node.bound))
        for number, assigned in enumerate(subtrees)
    ]


def _fingerprint(search: TreePass) -> str:
    arrays = (*search.core.reduced.problem, search.core.counts, search.core.reduced.members)
    return hashlib.sha256(np.concatenate(arrays, axis=None).astype("<i8").tobytes()).hexdigest()


def _digest(origin: str, number: int, assigned: list[Waiting]) -> str:
    digest = hashlib.sha256(f"{origin} {number}".encode())
    for node in assigned:
        digest.update(node.taken.tobytes() + node.free.tobytes() + repr(node[2:]).encode())
    return digest.hexdigest()
