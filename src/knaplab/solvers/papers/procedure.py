"""The decorator for a procedure that only other kernels may call, which compiles quickly."""

from collections.abc import Callable
from typing import Any, TypeVar

from numba.core.types.misc import unliteral

from knaplab.kit import kernel

F = TypeVar("F", bound=Callable[..., Any])


def procedure(function: F, **options: Any) -> F:
    """Numba would also compile an entry from Python, and a copy for each constant argument."""
    compiled = kernel(allocates=False, no_cpython_wrapper=True, **options)(function)
    if resolve := getattr(compiled, "get_call_template", None):  # absent with the JIT disabled
        vars(compiled)["get_call_template"] = lambda args, kws: resolve(_plain(args), kws)
    return compiled


def _plain(types: tuple[Any, ...]) -> tuple[Any, ...]:
    return tuple(map(unliteral, types))


def inlined(function: F) -> F:
    return procedure(function, forceinline=True)
