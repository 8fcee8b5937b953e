"""Run one job: `python launch.py SPEC_FILE THREADS`.

The session's job server runs it if it can, and otherwise a new Python does. A failure leaves its
exit status for the closing report. This script starts in a few milliseconds, as it imports
nothing of knaplab.
"""

import json
import os
import signal
import socket
import sys

SERVER_VARIABLE = "KNAPLAB_JOB_SERVER"
SHELL_SIGNAL_BASE = 128
STARTED = b"+"


def main(spec_file: str, threads: str) -> int:
    with open(spec_file, "rb") as file:
        job = json.load(file)
    status = _in_server(spec_file, threads) if job["threads"] == 1 else None
    if status is None:
        command = [sys.executable, "-m", "knaplab.experiment.steps", spec_file, threads]
        child = os.posix_spawn(sys.executable, command, os.environ)
        _leave_ctrl_c_to_the_job()
        status = exit_status(child)
    if status == 0 and os.path.exists(job["output"]):
        return 0
    with open(job["failure"], "w") as file:
        file.write(str(status or 1))
    return 1


def exit_status(child: int) -> int:
    """Wait for it, and give its status as a shell does."""
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    return SHELL_SIGNAL_BASE - status if status < 0 else status


def _leave_ctrl_c_to_the_job() -> None:
    """It hears it too, and we must outlast it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _in_server(spec_file: str, threads: str) -> int | None:
    """None if there is no server, or if it leaves the job to us."""
    request = {"arguments": [spec_file, threads], "folder": os.getcwd(), "env": dict(os.environ)}
    with socket.socket(socket.AF_UNIX) as server:
        try:
            server.connect(os.environ[SERVER_VARIABLE])
            socket.send_fds(server, [b"\0"], [sys.stdout.fileno(), sys.stderr.fileno()])
            server.sendall(json.dumps(request).encode() + b"\n")
            if server.recv(1) != STARTED:
                return None
        except (KeyError, OSError):
            return None
        _leave_ctrl_c_to_the_job()
        status = server.recv(1)
    return status[0] if status else SHELL_SIGNAL_BASE + signal.SIGKILL


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
