"""Hashes of settings, and of code with the versions of its libraries."""

import hashlib
import json
import sys
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from knaplab.fingerprints.known_sources import known_closure
from knaplab.fingerprints.sources import PACKAGE
from knaplab.model.errors import InputError

# These check, store, fetch or draw numbers but compute none, so upgrading them reruns nothing.
_NOT_NUMERICAL = {
    "knaplab",
    "platformdirs",
    "polars",
    "pyarrow",
    "pydantic",
    "threadpoolctl",
    "yaml",
}
_NOT_NUMERICAL |= {"filelock", "psutil", "vl_convert", "yaml"}
# A run imports these, but they only find, refuse, store or put into words.
NOT_DECIDING = tuple(
    PACKAGE / name
    for name in (
        "__init__.py",
        "fingerprints",
        "model/errors.py",
        "model/files.py",
        "model/messages.py",
        "model/questions.py",
        "model/stated.py",
        "model/system.py",
        "model/wording.py",
        "solving/admission.py",
        "solving/registry.py",
    )
)


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=str).encode()).hexdigest()[:12]


def code_fingerprint(*files: str | Path, without: tuple[Path, ...] = ()) -> str:
    """The files (relative to the package, or absolute), their imports and their libraries."""
    try:
        code, imported = known_closure(*(PACKAGE / file for file in files), without=without)
    except SyntaxError as error:
        raise InputError(f"{error.filename}, line {error.lineno}: {error.msg}") from None
    libraries = set(imported) - _NOT_NUMERICAL - sys.stdlib_module_names
    return digest(code, {name: library_version(name) for name in libraries})


def run_fingerprint(*files: str | Path) -> str:
    """The same for code that a run depends on."""
    return code_fingerprint(*files, without=NOT_DECIDING)


@cache
def library_version(module: str) -> str | None:
    try:
        return metadata.version(module)
    except metadata.PackageNotFoundError:
        providers = _distributions().get(module)
        return metadata.version(providers[0]) if providers else None


_distributions = cache(metadata.packages_distributions)
