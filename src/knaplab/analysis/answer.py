"""What the command and the dashboard both say of an answer."""

from collections.abc import Sequence

import numpy as np

from knaplab.model.problem import Ints
from knaplab.model.result import Result
from knaplab.model.wording import plural


def selections(results: Sequence[Result]) -> list[Result]:
    return [result for result in results if result.scaled_value is not None]


def disputed(selections: Sequence[Ints]) -> Ints:
    """The items on which they differ."""
    counts = np.array(selections)
    return np.flatnonzero((counts != counts[0]).any(axis=0))


def shortfall(results: Sequence[Result], wanted: int) -> str:
    """Why there are fewer selections than were asked for, if there are some but fewer."""
    found = len(selections(results))
    if not 0 < found < wanted:
        return ""
    if results[-1].status == "unknown":
        return f"The search ended after {plural(found, 'selection')}; there may be others."
    return f"Only {plural(found, 'selection')} {'keeps' if found == 1 else 'keep'} every rule."
