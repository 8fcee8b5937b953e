"""The job server: it imports what jobs need once, and forks for each job.

A new Python spends a second or more on imports, and many jobs are not much longer. Each job still
has a process of its own, with its own log and environment. Users' code is never imported here.
"""

import gc
import json
import os
import select
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NoReturn

from knaplab.experiment.steps.process import limit_threads, load_step, run_and_exit
from knaplab.workflow.launch import SERVER_VARIABLE, STARTED, exit_status

# A fork loses other threads, and any lock that they hold. Importing Polars starts these two, which
# only tidy up: the allocator's provides for forks, and the other sleeps until data spills to disk.
_FORK_SAFE_THREADS = ("jemalloc", "polars-ooc-clea")


@contextmanager
def job_server() -> Iterator[None]:
    """Within this, jobs launched from this process are forked. It is safe on Linux only."""
    with tempfile.TemporaryDirectory() as private, socket.socket(socket.AF_UNIX) as listener:
        try:
            listener.bind(address := f"{private}/jobs")
            listener.listen(socket.SOMAXCONN)
        except OSError:  # such as a TMPDIR too long for a socket
            yield
            return
        command = [sys.executable, "-m", __name__, str(listener.fileno())]
        server = subprocess.Popen(command, stdin=subprocess.PIPE, pass_fds=[listener.fileno()])
        listener.close()  # so that no job waits for a server that has gone
        os.environ[SERVER_VARIABLE] = address
        try:
            yield
        finally:
            del os.environ[SERVER_VARIABLE]
            server.kill()
            server.communicate()


def serve(listener: socket.socket) -> None:
    """Until the session ends, which closes our standard input however it ends."""
    limit_threads(1)
    on_interrupt = signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # leaves no zombies
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as client, suppress(OSError, ValueError):
            logs = socket.recv_fds(client, 1, 2)[1]
            with client.makefile("rb") as lines:
                request = json.loads(lines.readline())
            with suppress(Exception):  # the job will meet it again, and report it
                step, spec = load_step(json.loads(Path(request["arguments"][0]).read_bytes()))
                if hasattr(step, "preload"):
                    step.preload(spec)
            if not _can_fork():
                break
            gc.freeze()
            if os.fork() == 0:
                listener.close()
                _supervise(client, request, logs, on_interrupt)
            for log in logs:
                os.close(log)
    shutil.rmtree(Path(listener.getsockname()).parent, ignore_errors=True)


def _can_fork() -> bool:
    others = [task for task in Path("/proc/self/task").iterdir() if task.name != str(os.getpid())]
    return all((task / "comm").read_text().startswith(_FORK_SAFE_THREADS) for task in others)


def _supervise(
    client: socket.socket, request: dict[str, Any], logs: list[int], on_interrupt: Any
) -> NoReturn:
    """Run the job in a child, tell the launcher how it ended, and end it if the launcher goes."""
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        client.sendall(STARTED)
        if (job := os.fork()) == 0:
            client.close()
            _become_job(request, logs, on_interrupt)

        def end_with_launcher() -> None:
            with suppress(OSError):
                client.recv(1)
            with suppress(ProcessLookupError):
                os.kill(job, signal.SIGTERM)

        threading.Thread(target=end_with_launcher, daemon=True).start()
        client.sendall(bytes([exit_status(job)]))
    finally:
        os._exit(1)


def _become_job(request: dict[str, Any], logs: list[int], on_interrupt: Any) -> NoReturn:
    for stream, file in enumerate([os.open(os.devnull, os.O_RDONLY), *logs]):
        os.dup2(file, stream)
        os.close(file)
    os.chdir(request["folder"])
    os.environ.update(request["env"])
    tempfile.tempdir = None
    signal.signal(signal.SIGINT, on_interrupt)
    run_and_exit(*request["arguments"])


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
