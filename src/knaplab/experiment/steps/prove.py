"""Seek the optimum of instances that come with none: a solve job for the reference solver."""

from knaplab.experiment.steps.solve import preload, run

__all__ = ["preload", "run"]
