"""The package that users' solvers are imported under, so that one called `random` hides nothing.

Its content is the folder that follows this file's own in `sys.path`. A spawned process is sent
`sys.path`, and so finds the solver that a pickled function came from.
"""

import sys
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location
from pathlib import Path
from typing import Any

DOT = "%2E"  # in a module's name, for a dot in its file's name

__path__ = [sys.path[sys.path.index(str(Path(__file__).parent)) + 1]]


class DottedNames:
    @staticmethod
    def find_spec(name: str, *_: Any) -> ModuleSpec | None:
        package, _dot, stem = name.rpartition(".")
        if package != __name__ or DOT not in stem:
            return None
        place = Path(sys.modules[__name__].__path__[0], stem.replace(DOT, "."))
        files = (place / "__init__.py", place.with_name(f"{place.name}.py"))
        return next((spec_from_file_location(name, file) for file in files if file.is_file()), None)


sys.meta_path.append(DottedNames)
