"""A laboratory for the 0-1 multidimensional knapsack problem."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from knaplab.api import solve
    from knaplab.formats.reading import read
    from knaplab.formats.table.frames import from_frame
    from knaplab.model.errors import InputError, SolverError
    from knaplab.model.instance import Instance
    from knaplab.model.result import Result
    from knaplab.proofs.operations import forecast
    from knaplab.solving.alternatives import alternatives

__all__ = [
    "InputError",
    "Instance",
    "Result",
    "SolverError",
    "alternatives",
    "forecast",
    "from_frame",
    "read",
    "solve",
]

# Loaded on first use, so that `knaplab --help` and the Snakefile never wait for Numba.
_HOMES = {
    "InputError": "knaplab.model.errors",
    "Instance": "knaplab.model.instance",
    "Result": "knaplab.model.result",
    "SolverError": "knaplab.model.errors",
    "alternatives": "knaplab.solving.alternatives",
    "forecast": "knaplab.proofs.operations",
    "from_frame": "knaplab.formats.table.frames",
    "read": "knaplab.formats.reading",
    "solve": "knaplab.api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'knaplab' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
