"""A hash of a source file and all that it imports from nearby, blind to comments."""

import ast
import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

PACKAGE = Path(__file__).resolve().parents[1]
_DOCUMENTED = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)


class Closure(NamedTuple):
    digest: str
    libraries: frozenset[str]  # top-level names of the imports that were not followed
    files: frozenset[Path]


class _Source(NamedTuple):
    digest: str
    imports: frozenset[Path]
    libraries: frozenset[str]


@cache
def closure(*entries: Path, without: tuple[Path, ...] = ()) -> Closure:
    """Follow imports from `entries` into knaplab and into the folders of users' files, but not
    into the files and folders `without`."""
    sources: dict[Path, _Source] = {}
    waiting = [entry.resolve() for entry in entries]
    while waiting:
        if (path := waiting.pop()) not in sources:
            sources[path] = _read(path)
            imports = sources[path].imports
            waiting += (f for f in imports if f not in without and f.parent not in without)
    # Paths stay out, so that a moved or reinstalled project keeps its results.
    digests = sorted(f"{path.name} {source.digest}" for path, source in sources.items())
    libraries = frozenset().union(*(source.libraries for source in sources.values()))
    digest = hashlib.sha256("\n".join(digests).encode()).hexdigest()[:20]
    return Closure(digest, libraries, frozenset(sources))


@cache
def _read(path: Path) -> _Source:
    tree = ast.parse(path.read_bytes(), str(path))
    imports: set[Path] = set()
    libraries: set[str] = set()
    for node in _statements(tree):
        if isinstance(node, _DOCUMENTED) and ast.get_docstring(node, clean=False) is not None:
            del node.body[0]
        for level, name in _imported_names(node):
            found = _locate(path, level, name.split("."))
            imports.update(found)
            if not found and not level:
                libraries.add(name.partition(".")[0])
    digest = hashlib.sha256(ast.dump(tree).encode()).hexdigest()
    return _Source(digest, frozenset(imports), frozenset(libraries))


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    yield node
    for child in ast.iter_child_nodes(node):
        only_for_types = isinstance(child, ast.If) and "TYPE_CHECKING" in ast.dump(child.test)
        if not only_for_types and not isinstance(child, ast.expr):
            yield from _statements(child)


def _imported_names(node: ast.AST) -> list[tuple[int, str]]:
    if isinstance(node, ast.Import):
        return [(0, alias.name) for alias in node.names]
    if isinstance(node, ast.ImportFrom):
        prefix = f"{node.module}." if node.module else ""
        return [(node.level, prefix + alias.name) for alias in node.names]
    return []


def _locate(importer: Path, level: int, parts: list[str]) -> list[Path]:
    """The files that importing `parts` runs: each package on the way, then the module."""
    if level:
        roots = [importer.parents[level - 1]]
    elif parts[0] == PACKAGE.name:
        roots = [PACKAGE.parent]
    elif importer.is_relative_to(PACKAGE):
        roots = []
    else:
        # The project's folder and its solvers/ are importable from any depth.
        here = Path.cwd()
        roots = [
            *importer.parents[:2],
            *(p for p in importer.parents[2:] if p.is_relative_to(here)),
        ]
    files = [root / "__init__.py" for root in roots if level]
    for root in roots:
        for depth in range(1, len(parts) + 1):
            stem = root.joinpath(*parts[:depth])
            files += [stem / "__init__.py", stem.with_name(f"{stem.name}.py")]
    return [file for file in files if file.is_file()]
