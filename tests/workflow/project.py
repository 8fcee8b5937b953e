"""A tiny project in a temporary folder, run by the real Snakemake."""

import os
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import polars as pl
import yaml

ROOT = Path(__file__).resolve().parents[2]
SIZE = {"items": 24, "constraints": 3}
SUITES = {"small": {"generator": "chu-beasley", "params": SIZE, "count": 3}}
CONFIG = {
    "offline": True,
    "reports": False,
    "references": {"solver": "highs", "budget": {"iterations": 100000}},
}
TIMED = ("seconds", "cpu")


class Project:
    """`studies` maps a name to a study file's content.

    With `own_source`, the project runs a copy of knaplab that the test may edit.
    """

    def __init__(self, folder, studies, suites=SUITES, config=None, own_source=False):
        self.folder = Path(folder)
        shutil.copytree(ROOT / "profiles", self.folder / "profiles")
        shutil.copy(ROOT / "Snakefile", self.folder)
        if own_source:
            ignore = shutil.ignore_patterns("__pycache__")
            for part in ("src", "workflow", "data/reference"):
                shutil.copytree(ROOT / part, self.folder / part, ignore=ignore)
        self.write("config/config.yaml", CONFIG | (config or {}))
        self.write("config/suites.yaml", suites)
        for name, study in studies.items():
            self.write(f"config/studies/{name}.yaml", study)

    @property
    def results(self):
        return self.folder / "results"

    def copy(self, folder):
        """The same project, with all its finished work, in another folder."""
        twin = object.__new__(Project)
        twin.folder = Path(shutil.copytree(self.folder, folder))
        return twin

    def write(self, path, content):
        (self.folder / path).parent.mkdir(parents=True, exist_ok=True)
        text = textwrap.dedent(content) if isinstance(content, str) else yaml.safe_dump(content)
        (self.folder / path).write_text(text)

    def edit(self, path, old, new):
        text = (self.folder / path).read_text()
        assert old in text
        (self.folder / path).write_text(text.replace(old, new))

    def start(self, *arguments, cores=1, **options):
        environment = {k: v for k, v in os.environ.items() if k != "KNAPLAB_MIRROR"}
        sources = os.pathsep.join(str(folder / "src") for folder in (self.folder, ROOT))
        return subprocess.Popen(
            [sys.executable, "-m", "snakemake", "--cores", str(cores), *arguments],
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
