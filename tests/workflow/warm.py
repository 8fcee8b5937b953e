"""The real Snakemake, forked from a process that has imported it, knaplab and Numba already.

Imports are four fifths of a small run. The job server and the child that asks solvers for their
facts are forks here too; `project.run(cold=True)` starts all three as users do.
"""

import atexit
import contextlib
import ctypes
import gc
import json
import os
import resource
import signal
import socket
import subprocess
import sys
import tempfile
import time
from importlib import import_module
from types import SimpleNamespace

from knaplab.experiment.steps.process import limit_threads

limit_threads(1)  # before the libraries start theirs, which a fork would lose

import snakemake.cli  # noqa: E402

import knaplab  # noqa: E402
from knaplab.experiment.planning import solver_facts, tasks  # noqa: E402
from knaplab.experiment.steps import solve  # noqa: E402
from knaplab.fingerprints import own_code, sources  # noqa: E402
from knaplab.kernels import cache  # noqa: E402
from knaplab.workflow import launch, server, session, wiring  # noqa: E402, F401

for step in tasks.OUTPUTS.keys() - {"report"}:
    sources.closure(sources.PACKAGE / f"experiment/steps/{step}.py")
    import_module(f"knaplab.experiment.steps.{step}")
for name in ("greedy", "ko-tabu", "highs", "exact"):
    solve.preload_solver(name)
solve.run_fingerprint(solve.RUN, solve.HOST)
for name in ("greedy", "ko-tabu"):  # loads their compiled code
    knaplab.solve(knaplab.Instance([3, 4, 5], [[2, 2, 2]], [3]), name, iterations=50)
snakemake.cli.get_argument_parser()  # loads the plugins
gc.freeze()


def snakemake_in(folder, arguments, environment, log, most_bytes):
    os.setsid()
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    for stream in (1, 2):
        os.dup2(os.open(log, os.O_WRONLY | os.O_APPEND), stream)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    own_code._STARTED = cache._LOADED_AT = time.time()
    del sys.modules[__name__]  # or it would count among the files of a user's solver
    _obey_file_modes()
    if most_bytes:
        resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, most_bytes))
    _fork_job_server()
    session.job_server = contextlib.nullcontext
    solver_facts.subprocess = SimpleNamespace(**vars(subprocess) | {"run": _run_in_fork})
    sys.argv = ["snakemake", *arguments]
    try:
        snakemake.cli.main(arguments)
    finally:
        atexit._run_exitfuncs()


def _obey_file_modes():
    """Root reads any file, until it gives up its capabilities."""
    if os.geteuid() == 0 and sys.platform == "linux":
        header, none = (ctypes.c_uint32 * 2)(0x20080522, 0), (ctypes.c_uint32 * 6)()
        assert ctypes.CDLL(None).capset(header, none) == 0


def _fork_job_server():
    """Now, while this process has no threads."""
    if sys.platform != "linux":
        return
    os.environ[launch.SERVER_VARIABLE] = address = f"{tempfile.mkdtemp()}/jobs"
    with socket.create_server(address, family=socket.AF_UNIX) as listener:
        ended, running = os.pipe()
        if os.fork() == 0:
            os.close(running)
            sys.stdin = os.fdopen(ended)
            try:
                server.serve(listener)
            finally:
                os._exit(0)


def _run_in_fork(command, input, **_):
    with tempfile.TemporaryFile("w+") as errors:
        if (child := os.fork()) == 0:
            os.dup2(errors.fileno(), 2)
            try:
                solver_facts.answer_all(json.loads(input))
            except SystemExit as stop:
                print(stop.code if isinstance(stop.code, str) else "", file=sys.stderr, flush=True)
            finally:
                os._exit(0)
        os.waitpid(child, 0)
        errors.seek(0)
        return SimpleNamespace(stderr=errors.read())
