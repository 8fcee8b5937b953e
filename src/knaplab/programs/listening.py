"""Running a program for one run: recording the selections that it prints, and ending it."""

import atexit
import math
import os
import re
import select
import signal
import subprocess
import sys
import tty
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np

from knaplab.kernels.run import STOPPED, deadline
from knaplab.kit import Problem, Run, elapsed, improve, spend, spent
from knaplab.model.errors import SolverError

TICK_SECONDS = 0.01
_LINE = re.compile(rb"(?:(\d{1,18})\s*:)?([01\s,]*)")


def follow(
    words: list[str], folder: Path, environment: Mapping[str, str], run: Run, keeps_time: bool
) -> None:
    """A program that `keeps_time` was told its limit, and has the grace to stop by itself. Any
    other gets SIGTERM at the limit. Either is killed when the grace is over."""
    reader = _Reader(run)
    warn_at = math.inf if keeps_time else run.time_limit
    with _started(words, folder, environment) as (process, output):
        while not run.state[STOPPED] and spent(run) < run.iteration_limit:
            if (seconds := elapsed(run)) > deadline(run):
                break
            if seconds >= warn_at:
                _signal(process, signal.SIGTERM)
                warn_at = math.inf
            ended = process.poll() is not None  # asked first, so that its last lines are read
            if chunk := _read(output, 0 if ended else TICK_SECONDS, process):
                reader.feed(chunk)
            elif ended:
                reader.finish(process.returncode, warned=not keeps_time and warn_at == math.inf)
                break
    if not reader.selections and not run.state[STOPPED]:
        print("warning: the program printed no selection in its time", file=sys.stderr)


class _Reader:
    def __init__(self, run: Run) -> None:
        self.selections = self._lines = 0
        self._run, self._rest = run, b""

    def feed(self, chunk: bytes) -> None:
        *lines, self._rest = (self._rest + chunk).split(b"\n")
        for line in lines:
            if spent(self._run) < self._run.iteration_limit:
                self._take(line.strip())

    def finish(self, status: int, warned: bool) -> None:
        timed_out = warned and elapsed(self._run) >= self._run.time_limit
        if status and not timed_out:
            how = f"exit status {status}" if status > 0 else signal.strsignal(-status)
            raise SolverError(f"the program failed: {how}")
        if not status:  # a signal may have cut the last line short
            self.feed(b"\n" * bool(self._rest))
        # With rules there may be nothing to find, and with little time nothing found yet.
        in_time = elapsed(self._run) < self._run.time_limit / 2
        counted = spent(self._run) > 0
        if not counted and in_time and isinstance(self._run.problem, Problem):
            raise SolverError("the program ended without printing a selection")

    def _take(self, line: bytes) -> None:
        run, items = self._run, len(self._run.best)
        self._lines += 1
        if line.startswith(b"#"):
            print(line.decode(errors="replace"), file=sys.stderr)
        if not line or line.startswith(b"#"):
            return
        match = _LINE.fullmatch(line)
        digits = match[2].translate(None, b" \t\r,") if match else b""
        if not match or (len(digits) != items and (digits or not match[1])):
            shown = line[:60].decode(errors="replace") + "..." * (len(line) > 60)
            raise SolverError(
                f"line {self._lines} of the program's output is not a 0 or 1 for each of the "
                f"{items} items: '{shown}'; start other lines with #, or print them to stderr"
            )
        count = int(match[1]) if match[1] else spent(run) + 1
        spend(run, max(min(count, run.iteration_limit) - spent(run), 0))
        if digits and count <= run.iteration_limit:
            self.selections += 1
            improve(run, np.frombuffer(digits, np.uint8) == ord("1"))


@contextmanager
def _started(
    words: list[str], folder: Path, environment: Mapping[str, str]
) -> Iterator[tuple[subprocess.Popen[bytes], int]]:
    try:  # on a terminal, C prints each line at once; into a pipe, only when its buffer is full
        output, theirs = os.openpty()
        tty.setraw(theirs)
    except OSError:
        output, theirs = os.pipe()
    try:
        process = subprocess.Popen(
            words,
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=theirs,
            start_new_session=True,
        )
    except OSError as error:
        os.close(output)
        raise SolverError(f"cannot start the program '{words[0]}': {error.strerror}") from None
    finally:
        os.close(theirs)

    def kill() -> None:
        _signal(process, signal.SIGKILL)

    atexit.register(kill)  # Ctrl-C can end Python before this thread has noticed
    try:
        yield process, output
    finally:
        kill()
        atexit.unregister(kill)
        process.wait()
        os.close(output)


def _read(output: int, seconds: float, process: subprocess.Popen[bytes]) -> bytes:
    if not select.select([output], [], [], seconds)[0]:
        return b""
    with suppress(OSError):  # how a terminal says that its other end is closed
        if chunk := os.read(output, 2**16):
            return chunk
    with suppress(subprocess.TimeoutExpired):
        process.wait(seconds)
    return b""


def _signal(process: subprocess.Popen[bytes], number: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, number)
