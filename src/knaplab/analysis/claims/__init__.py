"""Judging a paper's published claims by our runs."""
