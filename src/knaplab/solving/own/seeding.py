"""Making a run's seed decide the random numbers that a solver draws without being given it."""

# ruff: noqa: NPY002

import os
import random
import threading
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any

import numpy as np

_running = threading.local()  # `entropy` and `process`, in a thread that runs a solver


@contextmanager
def seeded(seed: int, modules: Iterable[ModuleType]) -> Iterator[None]:
    """Enter this in the solver's thread: Numba has generators for each. The caller's random
    numbers go on afterwards where they were."""
    numba_random = import_module("numba._helperlib")
    with python_seeded(seed) as source:
        for state in (numba_random.rnd_get_np_state_ptr(), numba_random.rnd_get_py_state_ptr()):
            numba_random.rnd_seed(state, source.getrandbits(32))
        for name, generator in _generators_of(modules):
            _reseed(generator, random.Random(f"{seed} {name}").getrandbits(32))
        yield


@contextmanager
def python_seeded(seed: int) -> Iterator[random.Random]:
    """Seed `random`, `np.random` and new generators, and yield the source of further seeds."""
    source = random.Random(int(seed))
    with ExitStack() as restore:
        restore.callback(random.setstate, random.getstate())
        restore.callback(np.random.set_state, np.random.get_state(legacy=False))
        random.seed(source.getrandbits(128))
        np.random.seed(source.getrandbits(32))
        _seed_new_generators()
        restore.callback(vars(_running).update, dict(vars(_running)))  # one solver may load another
        _running.entropy, _running.process = source, os.getpid()
        restore.callback(vars(_running).clear)
        yield source


@cache
def _seed_new_generators() -> None:
    """Have `default_rng()` and its kin, given no seed, draw one from the run's."""
    module: Any = np.random.bit_generator
    from_the_system = module.randbits

    def bits(count: int) -> Any:
        # Forked workers would all draw the same.
        ours = getattr(_running, "process", None) == os.getpid()
        return _running.entropy.getrandbits(count) if ours else from_the_system(count)

    module.randbits = bits


def _generators_of(modules: Iterable[ModuleType]) -> Iterator[tuple[str, Any]]:
    """Those made at import would otherwise carry on from one run into the next."""
    for module in modules:
        for name, value in list(vars(module).items()):
            if type(value) in (np.random.Generator, np.random.RandomState, random.Random):
                yield f"{module.__name__}.{name}", value


def _reseed(generator: Any, seed: int) -> None:
    if isinstance(generator, np.random.Generator):
        generator.bit_generator.state = type(generator.bit_generator)(seed).state
    else:
        generator.seed(seed)
