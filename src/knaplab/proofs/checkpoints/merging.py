"""Putting the parts of a proof together again, if they cover it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from knaplab.kernels.record import BOUND, new_run
from knaplab.model.errors import InputError
from knaplab.model.problem import AnyProblem
from knaplab.model.wording import listed, plural
from knaplab.proofs.checkpoints.splitting import split_name
from knaplab.solvers.exact.checkpoint import Checkpoint
from knaplab.solvers.exact.one_pass import TreePass
from knaplab.solvers.exact.outlook import Outlook
from knaplab.solvers.exact.prover import presolved
from knaplab.solvers.exact.run_view import RunView
from knaplab.solvers.portfolio.proof import restore


class Named(NamedTuple):
    name: str
    part: Checkpoint


def merge(problem: AnyProblem, parts: Sequence[Named]) -> Checkpoint:
    """What was split: a whole proof, or a part. A part's own parts may stand in for it."""
    if not parts:
        raise InputError("there are no parts to merge")
    for name, part in parts:
        if not part.lineage:
            raise InputError(f"{name}: this is a whole proof, not a part of one")
    depth = min(len(part.lineage) for _, part in parts) - 1
    while len({_places(part, depth) for _, part in parts}) > 1:
        depth -= 1
    whole = _join(problem, parts, depth)
    if whole.lineage or not whole.current:
        return whole
    run = new_run(problem)
    restore(run, whole)
    RunView(run, presolved(problem)).rule_out_above(whole.current.bound)
    return replace(whole, bound=int(run.state[BOUND]))


def _places(part: Checkpoint, depth: int) -> tuple[tuple[str, int], ...]:
    return tuple((share.split, share.number) for share in part.lineage[:depth])


def _join(problem: AnyProblem, parts: Sequence[Named], depth: int) -> Checkpoint:
    """The parts have the same lineage up to `depth`."""
    first, places = parts[0].part.lineage[depth], defaultdict(list)
    for named in parts:
        if (share := named.part.lineage[depth]).split != first.split:
            raise InputError(f"{named.name} and {parts[0].name} are parts of different splits")
        places[share.number].append(named)
    if missing := [str(number + 1) for number in range(first.parts) if number not in places]:
        count = plural(first.parts, "part")
        raise InputError(f"{parts[0].name}: its split has {count}; missing: {listed(missing)}")
    pieces = [_one(problem, places[number], depth) for number in sorted(places)]
    if split_name([piece.lineage[depth].dealt for piece in pieces]) != first.split:
        raise InputError(f"{parts[0].name}: the parts do not cover the tree that was split")
    return _union(problem, pieces)


def _one(problem: AnyProblem, claims: list[Named], depth: int) -> Checkpoint:
    """The part that fills one place of a split."""
    if all(len(part.lineage) > depth + 1 for _, part in claims):
        return _join(problem, claims, depth + 1)
    if len(claims) > 1:
        raise InputError(f"{claims[0].name} and {claims[1].name} hold the same part of the tree")
    return claims[0].part


def _union(problem: AnyProblem, pieces: list[Checkpoint]) -> Checkpoint:
    """Each part has ruled out no more than its own best allowed, and so the best of all does."""
    best = max(pieces, key=lambda piece: piece.value(problem))
    share, current = best.lineage[-1], None
    if passes := [piece.current for piece in pieces if piece.current]:
        nodes = sorted((n for each in passes for n in each.open_nodes()), key=lambda n: n.bound)
        current = TreePass(
            passes[0].core, passes[0].cutoff, nodes, sum(each.work for each in passes)
        )
    unfinished = [piece for piece in pieces if not piece.finished(problem)]
    return replace(
        best,
        bound=min(piece.bound for piece in pieces),
        current=current,
        lineage=best.lineage[:-1],
        nodes=share.nodes + sum(piece.nodes for piece in pieces),
        seconds=share.seconds + sum(piece.seconds for piece in pieces),
        outlook=Outlook(
            left=sum(piece.outlook.left for piece in unfinished),
            samples=min((piece.outlook.samples for piece in unfinished), default=0),
            best=best.outlook.best,
            work=fmean(piece.outlook.work for piece in pieces),
            nodes=fmean(piece.outlook.nodes for piece in pieces),
            seconds=fmean(piece.outlook.seconds for piece in pieces),
            since=sum(piece.outlook.since for piece in unfinished),
        ),
        work_left=sum(piece.work_left for piece in unfinished),
    )
