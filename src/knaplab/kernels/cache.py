"""Numba's cache, made safe.

Numba's own cache misses edits to a callee in another file, races on its index and trusts
damaged files. This one keys on the hash of all the imported source and on the CPU, and keeps
each compiled signature in its own checksummed file, written atomically.
"""

import contextlib
import hashlib
import os
import pickle
import sys
import time
from collections.abc import Callable
from numbers import Number
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps
from platformdirs import user_cache_path

from knaplab.fingerprints.own_code import content_digest, loaded_files, written_since_start
from knaplab.fingerprints.sources import closure
from knaplab.model.files import replacing

_CHECKSUM_BYTES = hashlib.sha256().digest_size
_LOADED_AT = time.time()


def cache_folder() -> Path:
    return Path(os.environ.get("KNAPLAB_CACHE") or user_cache_path("knaplab"))


def is_cacheable(function: Callable[..., Any]) -> bool:
    """After an edit in a live session, such as a notebook, the files no longer say what runs."""
    source = Path(function.__code__.co_filename)
    try:
        edits = [file.stat().st_mtime for file in closure(source).files]
    except (OSError, SyntaxError):
        return False
    return not any(_LOADED_AT < edit <= time.time() for edit in edits)


class SourceKeyedCache(NullCache):
    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        code = function.__code__
        self._name = f"{function.__module__}.{function.__name__}"
        self._key = (
            function.__qualname__,
            # Lambdas share a name, and one function may be compiled with several options.
            (code.co_code, code.co_names, [c for c in code.co_consts if isinstance(c, Number)]),
            sorted(options.items()),
            [repr(cell.cell_contents) for cell in function.__closure__ or ()],
            closure(Path(code.co_filename)).digest,
            (sys.version_info[:2], numba.__version__, np.__version__, numba.config.BOUNDSCHECK),
        )

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        if self._name.startswith("knaplab."):
            # Waking the whole compiler is a third of a short job, and ours need only its runtime.
            rtsys.initialize(target_context)
        else:
            target_context.refresh()
        if not (file := self._file(signature, target_context.codegen())):
            return None
        try:
            stored = file.read_bytes()
        except OSError:
            return None
        checksum, payload = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        if hashlib.sha256(payload).digest() != checksum:
            return None
        return CompileResult._rebuild(target_context, *pickle.loads(payload))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        file = self._file(signature, compiled.codegen)
        if not file or compiled.lifted or compiled.library.has_dynamic_globals:
            return
        payload = dumps(compiled._reduce())
        # A full or read-only disk only costs the next run a compilation.
        with contextlib.suppress(OSError), replacing(file) as to:
            to.write_bytes(hashlib.sha256(payload).digest() + payload)

    def _file(self, signature: Any, codegen: Any) -> Path | None:
        # A user's kernel may call, or freeze a constant from, any file of theirs that is loaded.
        theirs = set() if self._name.startswith("knaplab.") else loaded_files()
        if any(map(written_since_start, theirs)):
            return None
        inputs = sorted(f"{file.name} {content_digest(file)}" for file in theirs)
        _, cpu, _ = machine = codegen.magic_tuple()
        identity = repr((self._key, inputs, signature, machine))
        key = hashlib.sha256(identity.encode()).hexdigest()[:24]
        return cache_folder() / "kernels" / (cpu or "generic") / f"{self._name}-{key}"
