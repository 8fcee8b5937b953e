"""Run one job: `python -m knaplab.experiment.steps SPEC_FILE [THREADS]`."""

import sys

from knaplab.experiment.steps.process import run_and_exit

if __name__ == "__main__":
    run_and_exit(*sys.argv[1:])
