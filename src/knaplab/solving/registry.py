"""Finding solvers by name, among ours and in a folder of the user's."""

import importlib
import re
import sys
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from knaplab.model.errors import InputError, unknown
from knaplab.model.sources import PACKAGE

if TYPE_CHECKING:
    from knaplab.kit import Solver

USER_FOLDER = Path("solvers")
_USER_PACKAGE = "knaplab_user_solvers"
_DEFINES_SOLVER = re.compile(rb"^SOLVER\b|^from .* import .*\bSOLVER\b", re.MULTILINE)


def solver_files() -> dict[str, Path]:
    """Each solver's name and file, without importing any."""
    ours = {name: path for folder in _our_folders() for name, path in _files_in(folder).items()}
    theirs = _files_in(USER_FOLDER.resolve())
    for name, path in theirs.items():
        if ours.get(name, path) != path:
            raise InputError(f"{path}: '{name}' is the name of a built-in solver; rename the file")
    return dict(sorted((ours | theirs).items()))


def solver_file(name: str) -> Path:
    for folder in _our_folders():
        if built_in := _file_of(folder / str(name).replace("-", "_"), name):
            return built_in
    files = solver_files()
    if name not in files:
        raise InputError(unknown("solver", name, files))
    return files[name]


def find_solver(name: str) -> "Solver":
    from knaplab.kit import Solver

    path = solver_file(name)
    stem = path.parent if path.name == "__init__.py" else path.with_suffix("")
    if path.is_relative_to(PACKAGE):
        package = ".".join(stem.parent.relative_to(PACKAGE.parent).parts)
    else:
        package = _user_package(stem.parent)
    solver = importlib.import_module(f"{package}.{stem.name}").SOLVER
    if not isinstance(solver, Solver):
        raise InputError(f"{path}: SOLVER must be a knaplab.kit.Solver")
    return solver


def missing_packages(needs: tuple[str, ...]) -> list[str]:
    return [package for package in needs if find_spec(package) is None]


def _our_folders() -> list[Path]:
    ours = PACKAGE / "solvers"
    return [ours, ours / "peers", *(file.parent for file in ours.glob("papers/*/__init__.py"))]


def _name_of(stem: Path) -> str:
    return stem.name.replace("_", "-")


def _file_of(stem: Path, name: str) -> Path | None:
    if _name_of(stem) != name or name.startswith(("-", ".")):
        return None
    for path in (stem / "__init__.py", stem.with_name(f"{stem.name}.py")):
        if path.is_file() and _DEFINES_SOLVER.search(path.read_bytes()):
            return path
    return None


def _files_in(folder: Path) -> dict[str, Path]:
    stems = {entry.with_suffix("") for entry in folder.iterdir()} if folder.is_dir() else set()
    return {_name_of(stem): path for stem in stems if (path := _file_of(stem, _name_of(stem)))}


def _user_package(folder: Path) -> str:
    """Import under a package of our own, so that a solver called `random` hides nothing."""
    if getattr(sys.modules.get(_USER_PACKAGE), "__path__", None) != [str(folder)]:
        for name in [name for name in sys.modules if name.startswith(_USER_PACKAGE)]:
            del sys.modules[name]
        sys.modules[_USER_PACKAGE] = package = ModuleType(_USER_PACKAGE)
        package.__path__ = [str(folder)]
        sys.path.append(str(folder))  # for plain imports of helpers beside the solver
    importlib.invalidate_caches()
    return _USER_PACKAGE
