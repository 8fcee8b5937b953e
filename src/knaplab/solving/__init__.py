"""Finding a solver by name, running it and checking its answer."""

import sys

from knaplab.model.system import WINDOWS

if sys.platform == "win32":
    raise ImportError(WINDOWS)
