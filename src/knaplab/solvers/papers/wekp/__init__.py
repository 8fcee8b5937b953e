"""Memariani et al.: a local search for one constraint."""
