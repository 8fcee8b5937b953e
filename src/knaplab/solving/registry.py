"""Finding solvers by name, among ours and in a folder of the user's."""

import importlib
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from knaplab.fingerprints.sources import PACKAGE
from knaplab.model.errors import InputError, unknown

if TYPE_CHECKING:
    from knaplab.kit import Solver

USER_FOLDER = Path("solvers")
_DEFINES_SOLVER = re.compile(rb"^SOLVER\b|^from .* import .*\bSOLVER\b", re.MULTILINE)

found: set[Path] = set()  # the files of the built-in solvers that this process has asked for


def solver_files() -> dict[str, Path]:
    """Each solver's name and file, without importing any."""
    ours, theirs = _our_files(), _files_in(USER_FOLDER.resolve())
    for name, path in theirs.items():
        if ours.get(name, path) != path:
            raise InputError(f"{path}: '{name}' is the name of a built-in solver; rename the file")
    return dict(sorted((ours | theirs).items()))


def solver_file(name: str) -> Path:
    if built_in := _our_file(str(name)):
        found.add(built_in)
        return built_in
    files = solver_files()
    if name not in files:
        raise InputError(unknown("solver", name, files))
    return files[name]


def find_solver(name: str) -> "Solver":
    from knaplab.kit import Solver

    path = solver_file(name)
    stem = path.parent if path.name == "__init__.py" else path.with_suffix("")
    if is_ours(path):
        module = importlib.import_module(".".join(stem.parts[len(PACKAGE.parts) - 1 :]))
        built_in: Solver = module.SOLVER
        return built_in
    from knaplab.solving.own.loading import hosted, import_solver

    solver = getattr(import_solver(stem), "SOLVER", None)
    if not isinstance(solver, Solver):
        raise InputError(f"{path}: SOLVER must be a knaplab.kit.Solver")
    return hosted(solver, path)


@cache
def is_ours(file: Path) -> bool:
    return file.is_relative_to(PACKAGE / "solvers")


def missing_packages(needs: tuple[str, ...]) -> list[str]:
    return [package for package in needs if find_spec(package) is None]


@cache
def _our_files() -> dict[str, Path]:
    return {name: path for folder in _our_folders() for name, path in _files_in(folder).items()}


@cache
def _our_file(name: str) -> Path | None:
    """Without reading the others, and once: every run asks."""
    files = (_file_of(folder / name.replace("-", "_"), name) for folder in _our_folders())
    return next(filter(None, files), None)


def _our_folders() -> list[Path]:
    ours = PACKAGE / "solvers"
    papers = (file.parent for file in ours.glob("papers/*/__init__.py"))
    return [ours, ours / "portfolio", ours / "peers", *papers]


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
    entries = folder.iterdir() if folder.is_dir() else ()
    files: dict[str, Path] = {}
    for stem in sorted({folder / entry.name.removesuffix(".py") for entry in entries} - {folder}):
        name = _name_of(stem)
        if (path := _file_of(stem, name)) and files.setdefault(name, path) != path:
            raise InputError(f"{files[name]} and {path} are both the solver '{name}'; rename one")
    return files
