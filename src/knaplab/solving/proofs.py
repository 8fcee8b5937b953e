"""The public name of `knaplab.proofs.operations`."""

from knaplab.proofs.operations import Standing, advance, forecast, merge, resume, split, standing

__all__ = ["Standing", "advance", "forecast", "merge", "resume", "split", "standing"]
