"""Commands for a study project: make one, see its results, browse them."""

import os
import shlex
import shutil
import sys
from pathlib import Path

import click

from knaplab.cli.flags import PATH
from knaplab.locations import APP, PROFILES, RESULTS_VARIABLE
from knaplab.model.errors import InputError, unknown

TEMPLATE = Path(__file__).parents[1] / "template"
results_flag = click.option(
    "--results", type=PATH, default="results", help="The folder that holds the studies' results."
)


@click.command()
@click.argument("directory", type=PATH, help="A new or empty folder.")
def init(directory: Path) -> None:
    """Write a study project, with an example study and solver."""
    files = {
        path.relative_to(TEMPLATE): path
        for path in sorted(TEMPLATE.rglob("*"))
        if path.is_file() and "__pycache__" not in path.parts
    }
    files |= {path.relative_to(PROFILES.parent): path for path in PROFILES.glob("*/config.yaml")}
    if taken := [file for file in files if (directory / file).exists()]:
        raise InputError(f"{directory / taken[0]} already exists; nothing was written")
    for file, source in files.items():
        (directory / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, directory / file)  # not the modes: ours may be read-only
    if not shutil.which("cc"):
        study = directory / "config/studies/example.yaml"
        study.write_text(study.read_text().replace("  - solver: kicks  ", "  # - solver: kicks"))
        print("There is no C compiler (cc), so the example study leaves out the solver in C.")
    folder = shlex.quote(str(directory))
    print(f"Wrote a study project. Next:\n  cd {folder}\n  snakemake --cores 2\n  knaplab app")


@click.command()
@click.argument("studies", nargs=-1, help="By default, all.")
@results_flag
def summary(studies: tuple[str, ...], results: Path) -> None:
    """Print a short table of each study's results."""
    from knaplab.cli.study_summary import print_study

    marks = (*results.glob("*/study.json"), *results.glob("*/proofs.parquet"))
    found = sorted({path.parent.name for path in marks})
    if not found:
        raise InputError(f"{results}: no results yet; run 'snakemake --cores 2' first")
    for study in studies or found:
        if study not in found:
            raise InputError(f"{results}: {unknown('study', study, found)}")
        print_study(results / study)


@click.command()
@click.option("--port", type=click.IntRange(1, 65535), default=8501, help="The port on localhost.")
@results_flag
def app(port: int, results: Path) -> None:
    """Browse results and solve your own tables in a dashboard."""
    streamlit = dashboard_command(port)
    os.execve(streamlit[0], streamlit, {**os.environ, RESULTS_VARIABLE: str(results)})


def dashboard_command(port: int) -> list[str]:
    """All other settings are in `app/.streamlit/config.toml`, which Streamlit finds by itself."""
    script = APP / "streamlit_app.py"
    return [sys.executable, "-m", "streamlit", "run", str(script), f"--server.port={port}"]
