"""How far a proof has come, as data and in words."""

from typing import NamedTuple

from knaplab.model.numbers import Number
from knaplab.model.problem import Ints
from knaplab.model.wording import rough_time


class Standing(NamedTuple):
    """How far a proof, or a part of one, has come."""

    value: Number | None  # None until there is a selection
    bound: Number | None  # of the whole problem; None if there is none yet, or nothing fits
    selection: Ints | None  # copies of each item
    nodes: int
    seconds: float  # core-seconds over all restarts and parts; a part counts only its own
    seconds_left: float | None  # the forecast, in core-seconds
    proved: bool  # that `value` is the optimum or, with no value, that nothing fits
    finished: bool = False  # no work is left; this is all that a part can reach


def work_in_words(proof: Standing) -> str:
    return f"{proof.nodes:,} nodes in {rough_time(proof.seconds)} of one core so far"


def forecast_in_words(proof: Standing, threads: int) -> str:
    if proof.proved:
        return "The proof is complete."
    if proof.seconds_left is None:
        return "No forecast yet: the proof is too young, or too large for the tree."
    shared = f", or {rough_time(proof.seconds_left / threads)} on {threads}" * (threads > 1)
    alone = rough_time(proof.seconds_left)
    return f"Forecast: the proof needs about {alone} more on one core{shared}."
