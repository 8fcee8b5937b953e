"""The Snakemake workflow. A project's Snakefile includes `RULES`."""

from knaplab.locations import WORKFLOW
from knaplab.model.system import stop_on_windows

stop_on_windows()

RULES = str(WORKFLOW / "knaplab.smk")
