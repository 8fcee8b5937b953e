"""Ending the programs that a solver started when its process ends, however that happens.

The process marks itself in two ways that descendants inherit, and a watchdog in a session of its
own waits for its death and kills whatever bears a mark. Process groups would not do: they decide
who gets Ctrl-C, and a program can leave them. The watchdog runs this file as a script.
"""

import os
import resource
import select
import signal
import subprocess
import sys
from contextlib import suppress
from typing import Any

TIDYING_SECONDS = 0.3
# One mark is a variable. The other, on Linux, also survives `env={}` and shows in a fork: a limit
# of many centuries, which only real-time tasks are held to.
_VARIABLE = "KNAPLAB_WATCHDOG_{}"
_LIMIT: int | None = getattr(resource, "RLIMIT_RTTIME", None)
_watchdogs: dict[int, Any] = {}  # by the process that each one watches


def end_children_with_process() -> None:
    """For a command or a job. All that the process starts from now on is killed at its end."""
    if (owner := os.getpid()) in _watchdogs:
        return
    mark = 2**61 + int.from_bytes(os.urandom(7))
    os.environ[_VARIABLE.format(mark)] = "1"
    if _LIMIT is not None and not any(0 <= most < 2**61 for most in resource.getrlimit(_LIMIT)):
        resource.setrlimit(_LIMIT, (mark, resource.RLIM_INFINITY))
    _watchdogs[owner] = subprocess.Popen(
        [sys.executable, "-P", __file__, str(owner), str(mark)],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )


def _watch(owner: int, mark: int) -> None:
    # The pipe closes with the owner, unless a fork of the owner holds it too.
    while os.getppid() == owner and not select.select([sys.stdin], [], [], 0.25)[0]:
        pass
    import psutil

    def bears_mark(process: Any) -> bool:
        if _LIMIT is not None and process.rlimit(_LIMIT)[0] == mark:
            return True
        return _VARIABLE.format(mark) in process.environ()

    def signal_all(number: int) -> list[Any]:
        marked = []
        for process in psutil.process_iter():
            with suppress(psutil.Error, OSError):
                if process.pid not in (owner, os.getpid()) and bears_mark(process):
                    process.send_signal(number)
                    marked.append(process)
        return marked

    # A moment to tidy up: Python's pools leave it to a child to remove their semaphores.
    if marked := signal_all(signal.SIGTERM):
        psutil.wait_procs(marked, TIDYING_SECONDS)
        for _ in range(3):  # one may have started another meanwhile
            signal_all(signal.SIGKILL)


if __name__ == "__main__":
    _watch(*map(int, sys.argv[1:]))
