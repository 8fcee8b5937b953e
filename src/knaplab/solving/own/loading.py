"""Importing a user's solver file."""

import importlib
import os
import sys
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from knaplab.fingerprints import own_code
from knaplab.model.errors import InputError
from knaplab.solving.own.seeding import python_seeded, seeded

if TYPE_CHECKING:
    from knaplab.kit import Solver

PACKAGE_NAME = "knaplab_user_solvers"
_IMPORT_SEED = 2**63  # for tables drawn at import, such as hash keys; it is no run's seed
_IMPORTABLE = str(Path(__file__).with_name("importable"))


def import_solver(stem: Path) -> Any:
    """The module at `stem`, a path without `.py`."""
    own_code.watch_loader()
    package = _package_of(stem.parent)
    name = f"{PACKAGE_NAME}.{stem.name.replace('.', package.DOT)}"
    if name in sys.modules:
        return importlib.import_module(name)
    importlib.invalidate_caches()
    with python_seeded(_IMPORT_SEED):
        return importlib.import_module(name)


def hosted(solver: "Solver", file: Path) -> "Solver":
    """The solver with its `files` made absolute, and the global generators seeded for each run."""
    listed = [solver.files] if isinstance(solver.files, str | Path) else solver.files
    files = tuple(Path(os.path.normpath(file.parent / name)) for name in listed)
    for name, path in zip(listed, files, strict=True):
        if not path.exists():
            raise InputError(f"{file}: 'files' names '{name}', but there is no {path}")
    own_code.note(files)

    def search(problem: Any, params: Any, run: Any) -> Any:
        with seeded(run.seed, _own_modules(file, len(sys.modules))):
            return solver.search(problem, params, run)

    return replace(solver, search=search, files=files)


@lru_cache(1)
def _own_modules(*_changes: object) -> list[ModuleType]:
    """The user's modules that came in with a solver or after it, in the order of their names."""
    names = list(sys.modules)
    later = [sys.modules.get(name) for name in sorted(names[names.index(PACKAGE_NAME) :])]
    modules = [module for module in later if type(module) is ModuleType]
    return [module for module in modules if own_code.own(str(vars(module).get("__file__")))]


def _package_of(folder: Path) -> Any:
    package = sys.modules.get(PACKAGE_NAME)
    if package is None or package.__path__ != [str(folder)] or _IMPORTABLE not in sys.path:
        for name in [name for name in sys.modules if name.startswith(f"{PACKAGE_NAME}.")]:
            del sys.modules[name]
        if _IMPORTABLE in sys.path:
            at = sys.path.index(_IMPORTABLE)
            del sys.path[at : at + 3]
        # The last two allow `import helper` beside the solver, and `import lib.helper`.
        sys.path += [_IMPORTABLE, str(folder), str(folder.parent)]
        package = importlib.import_module(PACKAGE_NAME)
        package.__path__ = [str(folder)]
    return package
