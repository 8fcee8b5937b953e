"""Which proofs go on in a round, in how many parts, and for how long: cheapest forecast first."""

import math
from collections.abc import Mapping
from typing import NamedTuple

PARTS_A_CORE = 2  # so that a core whose part ends early finds another
SHORTEST_PART = 30  # seconds, forecast; shorter ones would mostly be start-up
MARGIN = 3  # a part may take this many times its forecast before it is split again
LEAST_SECONDS = 1  # a cap with less than this left is spent


class Allowance(NamedTuple):
    parts: int
    seconds: float  # the time limit of each


def plan_round(
    forecasts: Mapping[str, float | None],
    seconds_left: float,
    cores: int,
    part_seconds: float,
    parts: int | None = None,
) -> dict[str, Allowance]:
    """All the time limits add up to at most `seconds_left`, however wrong the forecasts are.

    A round takes on about as much as its cores can do in `part_seconds`.
    """
    least = min(LEAST_SECONDS, part_seconds)
    costs = {key: math.inf if cost is None else max(cost, least) for key, cost in forecasts.items()}
    room = min(seconds_left, cores * part_seconds)
    shares: dict[str, float] = {}
    for key in sorted(costs, key=costs.__getitem__):
        if shares and room < least:
            break
        shares[key] = min(costs[key], room)
        room -= shares[key]
    even = sum(shares.values()) / (PARTS_A_CORE * cores)
    length = min(part_seconds, max(even, SHORTEST_PART))
    allowances = {}
    for key, share in shares.items():
        if seconds_left < least:
            break
        count = max(round(share / length), 1)
        if cores == 1 or costs[key] > MARGIN * cores * part_seconds:
            count = min(count, cores)  # further parts would balance nothing
        count = parts or count
        limit = max(MARGIN * costs[key] / count, SHORTEST_PART)
        allowances[key] = Allowance(count, min(limit, part_seconds, seconds_left / count))
        seconds_left -= count * allowances[key].seconds
    return allowances
