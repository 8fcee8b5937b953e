"""Study files that were written for the defaults of the papers' solvers up to commit d759f74.

Such a file may name today's default as the other reading, which leaves its claims with no runs.
"""

from typing import Any

from knaplab.experiment.config import Study

EARLIER_DEFAULTS: dict[str, dict[str, Any]] = {
    "double-tabu": {"cost": "shares", "redraw": "all"},
    "oscillation": {"start": "profit", "patience": None, "diversification": "flip"},
    "neural": {"learning_rate": 1},
    "ad-ga": {"ties": "item"},
    "neurogenetic": {"ties": "item", "learning_rate": 1, "encoding": "replay"},
    "wekp": {"boundary_of": "side"},
}
NOTICE = (
    "This study's file fits only the earlier defaults of the papers' solvers, so it runs with "
    "those: the 'first reading' on each paper's page."
)


def with_earlier_defaults(study: Study) -> Study:
    """Each parameter that an entry leaves unset gets its earlier default."""
    entries = []
    for entry in study.solvers:
        earlier = {key: [value] for key, value in EARLIER_DEFAULTS.get(entry.solver, {}).items()}
        entries.append(entry.model_copy(update={"params": earlier | entry.params}))
    return study.model_copy(update={"solvers": entries})
