"""The solvers `auto` and `exact`, which share a run between a proof and the searchers."""
