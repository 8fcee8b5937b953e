"""Compiling a program into the cache, where parallel jobs never meet a stale or partial one."""

import hashlib
import shlex
import subprocess
from collections.abc import Sequence
from pathlib import Path

from llvmlite.binding import get_host_cpu_name

from knaplab.fingerprints.own_code import content_digest
from knaplab.kernels.cache import cache_folder
from knaplab.model.errors import InputError, SolverError
from knaplab.model.files import replacing
from knaplab.programs.command import Command


def build_once(command: Command, inputs: Sequence[Path]) -> Path:
    if "program" not in command.places:
        raise InputError("'build' must write the file {program}, as in 'cc -o {program} tabu.c'")
    contents = [(file.name, content_digest(file)) for file in inputs]
    key = hashlib.sha256(repr((command.words, contents)).encode()).hexdigest()[:24]
    target = cache_folder().absolute() / "programs" / get_host_cpu_name() / key  # -march=native
    if target.exists():
        return target
    with replacing(target) as scratch:
        words = command.fill(program=scratch)
        try:
            done = subprocess.run(
                words, cwd=command.folder, stdin=subprocess.DEVNULL, stdout=2, check=False
            )
        except OSError as error:
            raise SolverError(f"cannot build with '{words[0]}': {error.strerror}") from None
        if done.returncode or not scratch.is_file():
            cause = f"exit status {done.returncode}" if done.returncode else "it wrote no {program}"
            raise SolverError(f"the build failed ({cause}): {shlex.join(command.words)}")
    return target
