"""A checkpoint as the bytes of a file. docs/proof-method.md describes the format."""

import hashlib
import json
import math
import re
from dataclasses import asdict
from typing import Any

import numpy as np

from knaplab.model.errors import InputError
from knaplab.model.problem import Bools, Problem
from knaplab.solvers.exact.checkpoint import Checkpoint, Share
from knaplab.solvers.exact.cutoffs import Cutoffs
from knaplab.solvers.exact.one_pass import TreePass
from knaplab.solvers.exact.outlook import Outlook
from knaplab.solvers.exact.presolve.cores import Core
from knaplab.solvers.exact.presolve.reduction import Reduced, Scale
from knaplab.solvers.exact.tree.stacks import Waiting

VERSION = 1
MAGIC = b"knaplab checkpoint "
_HEAD = re.compile(MAGIC + rb"(\d{1,9}) (.*)")
_NUMBERS = ("bound", "nodes", "seconds", "searched", "prepared")


def encode(saved: Checkpoint, instance: str, problem: str) -> bytes:
    """`instance` and `problem` are digests."""
    fields = {
        "instance": instance,
        "problem": problem,
        "selected": None if saved.selected is None else to_digits(saved.selected),
        **{name: getattr(saved, name) for name in _NUMBERS},
        "work_left": _or_null(saved.work_left),
        "ladder": saved.cutoffs._asdict(),
        "outlook": asdict(saved.outlook) | {"left": _or_null(saved.outlook.left)},
        "lineage": [share._asdict() for share in saved.lineage],
        "pass": saved.current and _pass_fields(saved.current),
    }
    body = json.dumps(fields, separators=(",", ":"), default=lambda array: array.tolist()) + "\n"
    return b"%s%d %s\n%s" % (MAGIC, VERSION, _checksum(body.encode()), body.encode())


def decode(data: bytes, instance: str, problem: str) -> Checkpoint:
    """Raises an InputError that says why not."""
    head, _, body = data.partition(b"\n")
    if not (match := _HEAD.fullmatch(head)):
        raise InputError("this is not a checkpoint, or its first line is damaged")
    if int(match[1]) > VERSION:
        raise InputError(
            f"this checkpoint has format {int(match[1])}, and this knaplab reads format {VERSION}; "
            "upgrade knaplab"
        )
    if int(match[1]) != VERSION or match[2] != _checksum(body):
        raise InputError("this checkpoint is damaged: its checksum does not match")
    try:
        fields = json.loads(body)
        digests, saved = (fields["instance"], fields["problem"]), _checkpoint(fields)
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(f"this checkpoint is damaged: {error!r}") from None
    if digests[0] != instance:
        raise InputError("this checkpoint is of another instance, or of other limits or rules")
    if digests[1] != problem:
        raise InputError("this checkpoint is from a knaplab that presolves the instance otherwise")
    return saved


def to_digits(bits: Bools) -> str:
    return (bits.astype(np.uint8) + ord("0")).tobytes().decode()


def from_digits(digits: str) -> Bools:
    return np.asarray(np.frombuffer(digits.encode(), np.uint8) == ord("1"))


def _checksum(body: bytes) -> bytes:
    return hashlib.sha256(body).hexdigest().encode()


def _or_null(work: float) -> float | None:
    return work if work < math.inf else None


def _or_infinite(work: float | None) -> float:
    return math.inf if work is None else work


def _checkpoint(fields: dict[str, Any]) -> Checkpoint:
    return Checkpoint(
        selected=None if fields["selected"] is None else from_digits(fields["selected"]),
        **{name: fields[name] for name in _NUMBERS},
        work_left=_or_infinite(fields["work_left"]),
        cutoffs=Cutoffs(**fields["ladder"]),
        outlook=Outlook(**fields["outlook"] | {"left": _or_infinite(fields["outlook"]["left"])}),
        lineage=tuple(Share(**share) for share in fields["lineage"]),
        current=fields["pass"] and _pass(fields["pass"]),
    )


def _pass_fields(search: TreePass) -> dict[str, Any]:
    reduced: Reduced | None = search.core.reduced
    way_back = []
    while reduced:
        way_back.append(
            {
                "scale": reduced.scale,
                "offset": reduced.offset,
                "taken": to_digits(reduced.taken),
                "members": reduced.members,
                "copies": reduced.copies,
            }
        )
        reduced = reduced.parent
    return {
        "cutoff": search.cutoff,
        "work": search.work,
        **search.core.reduced.problem._asdict(),
        "counts": search.core.counts,
        "way_back": way_back,
        "open": [
            (node.taken.tobytes().hex(), node.free.tobytes().hex(), *node[2:])
            for node in search.open_nodes()
        ],
    }


def _pass(fields: dict[str, Any]) -> TreePass:
    profits, weights, capacities, counts = (
        np.array(fields[name], np.int64) for name in (*Problem._fields, "counts")
    )
    problem = Problem(profits, weights.reshape(len(capacities), len(profits)), capacities)
    reduced: Any = None
    for step in reversed(fields["way_back"]):
        members, copies = (np.array(step[name], np.int64) for name in ("members", "copies"))
        scale, taken = Scale(*step["scale"]), from_digits(step["taken"])
        reduced = Reduced(None, scale, step["offset"], taken, members, copies, reduced)
    waiting = [
        Waiting(_octets(taken), _octets(free), sense, limit, bound)
        for taken, free, sense, limit, bound in fields["open"]
    ]
    core = Core(reduced._replace(problem=problem), counts, guess=0.0)  # only first nodes use it
    return TreePass(core, fields["cutoff"], waiting, fields["work"])


def _octets(text: str) -> Any:
    return np.frombuffer(bytes.fromhex(text), np.uint8)
