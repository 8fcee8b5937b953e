"""A job's process: its environment, its step, and how it ends."""

import contextlib
import errno
import faulthandler
import gc
import json
import os
import signal
import sys
import traceback
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, NoReturn, get_type_hints

from knaplab.model.errors import InputError, SolverError

_NO_SPACE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_THREAD_LIMITS = ("NUMBA_NUM", "POLARS_MAX", "OMP_NUM", "OPENBLAS_NUM", "MKL_NUM")


def run_and_exit(spec_file: str, threads: str | None = None) -> NoReturn:
    status = _run(spec_file, threads)
    with contextlib.suppress(OSError):
        sys.stdout.flush()
    os._exit(status)  # a solver that never returned may still be running in its thread


def limit_threads(threads: int) -> None:
    """Libraries read these when they are imported."""
    os.environ.update({f"{name}_THREADS": str(threads) for name in _THREAD_LIMITS})


def _run(spec_file: str, threads: str | None) -> int:
    """The log's last line is the cause of a failure."""
    faulthandler.enable()
    job = json.loads(Path(spec_file).read_bytes())
    if threads and int(threads) < job["threads"]:
        print(f"error: this job needs {job['threads']} cores for fair timing; give more --cores")
        return 1
    limit_threads(job["threads"])
    # For users' own `njit(cache=True)`, which would otherwise miss an edit to a helper file.
    os.environ["NUMBA_CACHE_DIR"] = f"work/numba/{Path(spec_file).stem}"
    if numba := sys.modules.get("numba"):  # the job server has imported it already
        numba.config.reload_config()
    try:
        step, spec = load_step(job)
        step.run(spec, Path(job["output"]))
    except KeyboardInterrupt:
        return 128 + signal.SIGINT  # as a shell reports it
    except (InputError, SolverError) as error:
        print(f"error: {error}")
    except BaseException as error:
        if isinstance(error, OSError) and error.errno in _NO_SPACE:
            return errno.ENOSPC  # the log may have no room either
        traceback.print_exc()
        print(f"error: {type(error).__name__}: {error}")
    else:
        return 0
    return 1


def load_step(job: dict[str, Any]) -> tuple[ModuleType, Any]:
    """The step's module, and the job's spec in the type that its `run` takes."""
    gc.disable()  # libraries' objects live to the end, so searching them only costs time
    step = import_module(f"{__package__}.{job['step']}")
    gc.freeze()
    gc.enable()
    return step, get_type_hints(step.run)["spec"].model_validate(job["spec"])
