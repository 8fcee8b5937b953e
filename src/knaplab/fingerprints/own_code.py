"""Which of the user's own files this process has loaded, however it came by them."""

import contextlib
import hashlib
import os
import sys
import sysconfig
import time
from collections.abc import Iterable
from functools import cache
from importlib.machinery import SourceFileLoader
from pathlib import Path
from typing import Any

from knaplab.fingerprints.sources import PACKAGE, closure

MISSING = "missing"
_STARTED = time.time()
_noted: set[Path] = set()


def loaded_files() -> set[Path]:
    """Modules, and files declared with `note`; not the script that started the process."""
    main = sys.modules.get("__main__")
    modules = [module for module in sys.modules.copy().values() if module is not main]
    # Not `getattr`, which would wake a lazy module.
    names = (vars(module).get("__file__") for module in modules if type(module) is type(sys))
    return {path for name in names if isinstance(name, str) and (path := own(name))} | _noted


def note(paths: Iterable[Path]) -> None:
    _noted.update(paths)


@cache
def watch_loader() -> None:
    """Also see modules that are loaded by their path, which `sys.modules` never lists.

    An audit hook would see them too, but slows every `id()` of a solver that is being timed.
    """
    get_code = SourceFileLoader.get_code

    def noting(loader: SourceFileLoader, name: Any) -> Any:
        if path := own(str(loader.path)):
            _noted.add(path)
            content_digest(path)  # remembered as it is now, not after a later edit
        return get_code(loader, name)

    SourceFileLoader.get_code = noting  # type: ignore[method-assign, assignment]


@cache
def own(name: str) -> Path | None:
    """The file, unless it is part of Python, of an installed package or of knaplab."""
    if "site-packages" in name or "dist-packages" in name or name.startswith(_not_own()):
        return None
    path = Path(name).resolve()
    return path if path.is_file() and not str(path).startswith(_not_own()) else None


@cache
def _not_own() -> tuple[str, ...]:
    folders = [
        str(PACKAGE),
        *map(sysconfig.get_path, ("stdlib", "platstdlib", "purelib", "scripts")),
    ]
    return tuple(f"{Path(folder).resolve()}{os.sep}" for folder in folders)


def written_since_start(path: Path) -> bool:
    try:
        return _STARTED < path.stat().st_mtime <= time.time()
    except OSError:
        return True


def content_digest(path: Path) -> str:
    """Of a file or a whole folder. Python counts with what it imports, and without comments."""
    if path.is_dir():
        inside = [file.relative_to(path) for file in sorted(path.rglob("*")) if file.is_file()]
        kept = [f for f in inside if not any(p.startswith((".", "__pycache__")) for p in f.parts)]
        lines = "".join(f"{file} {content_digest(path / file)}\n" for file in kept)
        return hashlib.sha256(os.fsencode(lines)).hexdigest()[:20]
    try:
        if path.suffix == ".py":
            with contextlib.suppress(SyntaxError, ValueError):
                return closure(path).digest
        status = path.stat()
        return _bytes_digest(path, status.st_size, status.st_ctime_ns)
    except OSError:
        return MISSING


@cache
def _bytes_digest(path: Path, *_version: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:20]
