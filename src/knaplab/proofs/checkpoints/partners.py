"""A folder through which parts of a proof share their best selection. Nothing rests on it."""

import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from knaplab.kit import Run, best_value, elapsed, improve
from knaplab.model.files import replacing
from knaplab.proofs.checkpoints.encoding import from_digits, to_digits
from knaplab.proofs.checkpoints.files import CheckpointFiles
from knaplab.solvers.exact.checkpoint import Checkpoint

# Seconds between looks, which grow: a thousand parts must not wear out a shared file system.
SHORTEST_WAIT, LONGEST_WAIT = 0.2, 10.0


class Partners:
    """Each selection is a file, named after its value, that is written once."""

    def __init__(self, files: CheckpointFiles, folder: Path, known: int) -> None:
        self._files, self._folder, self._known = files, folder, known
        self._prefix, self._next_look = f"{files.instance.digest[:12]}_", 0.0

    def __call__(self, run: Run, _: Callable[[], Checkpoint]) -> None:
        if elapsed(run) >= self._next_look:
            self._next_look = elapsed(run) + min(max(elapsed(run) / 8, SHORTEST_WAIT), LONGEST_WAIT)
            with suppress(OSError):
                self._adopt(run)
        if best_value(run) > self._known:
            self._known = best_value(run)
            with (
                suppress(OSError),
                replacing(self._folder / f"{self._prefix}{self._known}") as file,
            ):
                file.write_text(to_digits(run.best))

    def _adopt(self, run: Run) -> None:
        names = (re.fullmatch(rf"{self._prefix}(-?\d+)", p.name) for p in self._folder.iterdir())
        for value, name in sorted(
            ((int(name[1]), name[0]) for name in names if name), reverse=True
        ):
            if value <= best_value(run):
                return
            with suppress(OSError, ValueError):
                selected = from_digits((self._folder / name).read_text("ascii"))
                if self._files.allows(selected) and improve(run, selected):
                    self._known = best_value(run)
