"""How many jobs this machine can time fairly at once."""

import os
from collections.abc import Iterable
from pathlib import Path

import psutil

CPUS = Path("/sys/devices/system/cpu")


def physical_cores() -> int:
    """Of the processors that we may use. Two hyperthreads of a core slow each other down."""
    try:
        return cores_among(os.sched_getaffinity(0), CPUS)
    except (AttributeError, OSError):
        return int(psutil.cpu_count(logical=False) or os.cpu_count() or 1)


def cores_among(cpus: Iterable[int], folder: Path) -> int:
    return len({(folder / f"cpu{cpu}/topology/thread_siblings_list").read_text() for cpu in cpus})
