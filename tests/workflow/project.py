"""A tiny project in a temporary folder, run by the real Snakemake."""

import contextlib
import multiprocessing
import os
import shutil
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path
from types import ModuleType

import polars as pl
import pytest
import yaml

from knaplab.experiment.planning.plan import make_plan

ROOT = Path(__file__).resolve().parents[2]
SIZE = {"items": 24, "constraints": 3}
SUITES = {"small": {"generator": "chu-beasley", "params": SIZE, "count": 3}}
CONFIG = {
    "offline": True,
    "reports": False,
    "references": {"solver": "highs", "budget": {"iterations": 100000}},
}
UNPROVED = {"references": {"solver": "greedy"}}  # saves a second where no optimum is needed
STUDY = {
    "suites": ["small"],
    "seeds": 3,
    "budget": {"iterations": 200},
    "solvers": [{"solver": "ko-tabu", "params": {"tenure": [1, 2]}}],
    "claims": [{"claim": "c", "source": "s", "published": 0.5, "measure": "hit"}],
}
TIMED = ("seconds", "cpu")


FORKS = multiprocessing.get_context("forkserver")
FORKS.set_forkserver_preload(["tests.workflow.warm"])
# As text, since this process must not import that module, which limits its threads.
CALL = "from tests.workflow.warm import snakemake_in; snakemake_in(*given)"


def solver_code(body):
    return f"""
        from knaplab.kit import Solver

        def search(problem, params, run):
            {body}

        SOLVER = Solver(search)
    """


class WarmRun:
    """As much of `Popen` as the tests use."""

    def __init__(self, folder, arguments, environment, most_bytes):
        self.args, self._log = arguments, tempfile.NamedTemporaryFile("r")  # noqa: SIM115
        given = folder, arguments, environment, self._log.name, most_bytes
        self._process = FORKS.Process(target=exec, args=(CALL, {"given": given}))
        # The server finds `tests` in its folder, and a fork would run this process's script again.
        with contextlib.chdir(ROOT), pytest.MonkeyPatch.context() as patch:
            patch.setitem(sys.modules, "__main__", ModuleType("__main__"))
            self._process.start()
        self.pid = self._process.pid

    def poll(self):
        return self._process.exitcode

    def communicate(self, timeout=600):
        self._process.join(timeout)
        self.returncode = self._process.exitcode
        with self._log:
            return self._log.read(), None


class Project:
    """`studies` maps a name to a study file's content.

    With `own_source`, the project runs a copy of knaplab that the test may edit.
    """

    def __init__(self, folder, studies, suites=SUITES, config=None, own_source=False):
        self.folder = Path(folder)
        shutil.copytree(ROOT / "profiles", self.folder / "profiles")
        shutil.copy(ROOT / "Snakefile", self.folder)
        if own_source:
            for part in ("src", "workflow", "data/reference"):
                shutil.copytree(ROOT / part, self.folder / part)
        self.write("config/config.yaml", CONFIG | (config or {}))
        self.write("config/suites.yaml", suites)
        for name, study in studies.items():
            self.write(f"config/studies/{name}.yaml", study)

    @classmethod
    def at(cls, folder):
        project = object.__new__(cls)
        project.folder = Path(folder)
        return project

    @property
    def results(self):
        return self.folder / "results"

    def copy(self, folder):
        """The same project, with all its finished work, in another folder."""
        return Project.at(shutil.copytree(self.folder, folder))

    def write(self, path, content):
        (self.folder / path).parent.mkdir(parents=True, exist_ok=True)
        text = textwrap.dedent(content) if isinstance(content, str) else yaml.safe_dump(content)
        (self.folder / path).write_text(text)

    def edit(self, path, old, new):
        text = (self.folder / path).read_text()
        assert old in text
        (self.folder / path).write_text(text.replace(old, new))

    def plan(self, **config):
        """In this process."""
        with contextlib.chdir(self.folder):
            return make_plan(config)

    def due(self, **config):
        """The planned jobs of `solve` whose runs are not stored."""
        tasks = self.plan(**config).tasks.values()
        return [task for task in tasks if task.step == "solve" and not task.stored]

    def start(self, *arguments, cores=1, cold=False, most_bytes=None, **options):
        """`cold` starts a new Python, with `options` for `Popen`; see warm.py for the other way."""
        arguments = ["--cores", str(cores), *arguments]
        environment = {k: v for k, v in os.environ.items() if k != "KNAPLAB_MIRROR"}
        if not (cold or (self.folder / "src").exists()):
            return WarmRun(self.folder, arguments, environment, most_bytes)
        sources = os.pathsep.join(str(folder / "src") for folder in (self.folder, ROOT))
        return subprocess.Popen(
            [sys.executable, "-m", "snakemake", *arguments],
            cwd=self.folder,
            env=environment | {"PYTHONPATH": sources},
            stdout=subprocess.PIPE,
            text=True,
            start_new_session=True,
            **{"stderr": subprocess.STDOUT, **options},
        )

    def attempt(self, *arguments, **options):
        """Run to the end; `ran` lists the jobs as 'step/solver' or 'step/suite'."""
        before = self._logs()
        process = self.start(*arguments, **options)
        output, _ = process.communicate(timeout=600)
        outcome = subprocess.CompletedProcess(process.args, process.returncode, output)
        new = [log for log, stamp in self._logs().items() if before.get(log) != stamp]
        outcome.ran = sorted(f"{log.parent.name}/{log.stem.rpartition('-')[0]}" for log in new)
        return outcome

    def run(self, *arguments, **options):
        outcome = self.attempt(*arguments, **options)
        assert outcome.returncode == 0, outcome.stdout
        return outcome

    def table(self, study, name):
        return pl.read_parquet(self.results / study / f"{name}.parquet")

    def untimed_tables(self, study):
        """Every table as plain lists, without the columns that depend on the machine."""
        tables = ("instances", "runs", "traces", "summary", "claims")
        frames = {name: self.table(study, name) for name in tables}
        return {
            name: {c.name: c.to_list() for c in frame if not any(word in c.name for word in TIMED)}
            for name, frame in frames.items()
        }

    def _logs(self):
        return {log: log.stat().st_mtime_ns for log in self.folder.glob("logs/*/*.log")}
