"""What others have published of an instance, and whether our proof agrees."""

import csv
from decimal import Decimal
from fnmatch import fnmatchcase
from functools import cache
from typing import NamedTuple

from knaplab.locations import REFERENCE_TABLES
from knaplab.model.errors import SolverError
from knaplab.model.instance import Instance
from knaplab.suites.references import Reference, all_references

AUTHORS = REFERENCE_TABLES / "proofs.csv"


class Author(NamedTuple):
    by: str  # "published", or "ours" for a value that the reference tables computed
    source: str


def reference_of(name: str, digest: str) -> Reference | None:
    """A user's own instance may have a public one's name, but not its digest."""
    reference = all_references().get(name)
    return reference if reference and digest.startswith(reference.digest) else None


def earlier_proof(name: str, digest: str) -> Author | None:
    """Who proved the reference value, as far as we could find."""
    if (reference := reference_of(name, digest)) is None:
        return None
    named = (author for pattern, author in _authors() if fnmatchcase(name, pattern))
    return next(named, Author("published", reference.source) if reference.optimal else None)


def check_against_published(instance: Instance, value: str | None, bound: str | None) -> None:
    """A `bound` of None says that nothing fits. All public instances are maximised."""
    if (reference := reference_of(instance.name, instance.digest)) is None:
        return
    if bound is None or Decimal(bound) < reference.value:
        ours, theirs = "nothing fits" if bound is None else f"nothing exceeds {bound}", "value"
    elif (
        value and Decimal(value) > reference.value and earlier_proof(instance.name, instance.digest)
    ):
        ours, theirs = f"a checked selection is worth {value}", "optimum"
    else:
        return
    raise SolverError(
        f"{instance.name} DISAGREES WITH THE LITERATURE: by our proof {ours}, but the published "
        f"{theirs} is {reference.value} ({reference.source}). One is wrong, so no record is kept"
    )


@cache
def _authors() -> list[tuple[str, Author]]:
    with AUTHORS.open(encoding="utf-8", newline="") as file:
        return [
            (row["instances"], Author(row["by"], row["source"])) for row in csv.DictReader(file)
        ]
