"""The files that a user's solver depends on beyond those its own text imports.

Importing the solver, in a child process, lists what it loads and what it declares in `files`.
Their contents join its fingerprint. What it loads only while it runs is noted by the job, with
its contents then, and joins the fingerprint once it differs: so noting it reruns nothing.
"""

import json
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path

from knaplab.fingerprints import own_code
from knaplab.fingerprints.code import digest, run_fingerprint
from knaplab.fingerprints.sources import closure
from knaplab.model.files import replacing

FOLDER = Path("work/solvers")
_LISTED = "on-import.json"


def inputs_fingerprint(solver: Path) -> list[tuple[str, str]]:
    folder = _folder(solver)
    files = set(_read(folder / _LISTED))
    for note in folder.glob("later-*.json"):
        files |= {f for f, seen in _read(note).items() if _fingerprint(_at(f)) != seen}
    # Whole paths stay out, so that a moved project keeps its results.
    return sorted((Path(file).name, _fingerprint(_at(file))) for file in files)


def listed_inputs(solver: Path) -> set[Path]:
    """Those that importing the solver showed."""
    return {_at(file) for file in _read(_folder(solver) / _LISTED)}


def listing_state(solver: Path) -> object:
    """All that may change what importing the solver gives, beyond its own text."""
    listed = (_folder(solver) / _LISTED).exists()
    return listed, inputs_fingerprint(solver), os.environ.get("PYTHONPATH")


def list_inputs(solver: Path) -> None:
    """In a process that has imported this solver and no other of the user's."""
    # What was written just now is its product, not its input.
    files = {file for file in _loaded() if not own_code.written_since_start(file)}
    waiting = [file for file in files if file.suffix == ".py"]
    while waiting:  # imports that have not run yet, perhaps in a worker, by today's `sys.path`
        with suppress(SyntaxError, ValueError):
            for library in closure(waiting.pop()).libraries - sys.stdlib_module_names:
                found = _own_sources(library) - files
                files |= found
                waiting += [file for file in found if file.suffix == ".py"]
    _write(_folder(solver) / _LISTED, files - closure(solver).files)


@contextmanager
def noting_inputs(solver: Path, called: set[Path]) -> Iterator[Callable[[], None]]:
    """For a job: yields a function to call before it keeps a run.

    `called` gains the files of the built-in solvers that this one runs by name.
    """
    # Looking takes longer than a short run: it is done after an import, and otherwise now and then.
    look = lru_cache(1)(lambda *_: _note_later_inputs(solver, called))
    try:
        yield lambda: look(len(sys.modules), len(called), int(time.monotonic()))
    finally:
        with suppress(OSError, SyntaxError):
            look()


def _note_later_inputs(solver: Path, called: set[Path]) -> None:
    folder = _folder(solver)
    for file in (_loaded() | called) - listed_inputs(solver) - closure(solver).files:
        # A file written just now is the solver's own product, unless it is the project's source.
        source = file.suffix == ".py" and file.is_relative_to(Path.cwd())
        note = folder / f"later-{digest(_name(file))}.json"
        if not note.exists() and (source or not own_code.written_since_start(file)):
            _write(note, {file})


def _loaded() -> set[Path]:
    return own_code.loaded_files() | _own_libraries(Path.cwd())


def _own_libraries(project: Path) -> set[Path]:
    """The project's shared libraries that `ctypes` or the like has loaded; known on Linux only."""
    try:
        maps = [line.split(maxsplit=5) for line in Path("/proc/self/maps").read_text().splitlines()]
    except (OSError, UnicodeError):
        return set()
    names = {fields[5] for fields in maps if len(fields) == 6 and "x" in fields[1]}
    files = {file for name in names if (file := own_code.own(name))}
    installed = (Path(sys.prefix).resolve(), Path(sys.base_prefix).resolve())
    return {f for f in files if project in f.parents and not set(installed) & set(f.parents)}


def _own_sources(module: str) -> set[Path]:
    try:
        spec = find_spec(module)
    except (ImportError, ValueError):
        return set()
    if spec is None or (spec.has_location and not own_code.own(str(spec.origin))):
        return set()
    if module in sys.modules:  # whatever it has loaded is known; a whole package would be too much
        return set()
    folders = spec.submodule_search_locations or ()
    names = [spec.origin, *(file for folder in folders for file in Path(folder).rglob("*.py"))]
    return {file for name in names if name and (file := own_code.own(str(name)))}


def _fingerprint(file: Path) -> str:
    """Python counts with the versions of the libraries that it imports."""
    with suppress(OSError, ValueError):
        if file.suffix == ".py":
            return run_fingerprint(file)
    return own_code.content_digest(file)


def _folder(solver: Path) -> Path:
    return FOLDER / f"{solver.stem}-{run_fingerprint(solver)}"


def _name(file: Path) -> str:
    return str(file.relative_to(Path.cwd()) if file.is_relative_to(Path.cwd()) else file)


def _at(name: str) -> Path:
    return Path(os.path.normpath(Path.cwd() / name))


def _read(note: Path) -> dict[str, str]:
    try:
        return dict(json.loads(note.read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _write(note: Path, files: set[Path]) -> None:
    with replacing(note) as scratch:
        scratch.write_text(json.dumps({_name(f): _fingerprint(f) for f in files}))
