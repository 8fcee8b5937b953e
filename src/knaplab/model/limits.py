"""How large an instance may be."""

from knaplab.model.errors import InputError

MAX_ITEMS = 5_000_000
MAX_CONSTRAINTS = 5_000
MAX_CELLS = 50_000_000
MAX_PLACES = 30
# Half of the int64 range, so that the sum or difference of two totals cannot overflow.
MAX_TOTAL = 2**62
NO_CAPACITY = MAX_TOTAL  # of a row with no maximum
UNLIMITED_COPIES = MAX_TOTAL


def check_size(items: int, constraints: int) -> None:
    """Refuse a size beyond the limits; call this before allocating for it."""
    for count, limit, what in (
        (items, MAX_ITEMS, "items"),
        (constraints, MAX_CONSTRAINTS, "constraints"),
        (items * constraints, MAX_CELLS, "cells (items × constraints)"),
    ):
        if count > limit:
            raise InputError(f"{count:,} {what} are over the limit of {limit:,}")
