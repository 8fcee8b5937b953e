"""The Snakemake workflow. A project's Snakefile includes `RULES`."""

from knaplab.locations import WORKFLOW

RULES = str(WORKFLOW / "rules" / "knaplab.smk")
