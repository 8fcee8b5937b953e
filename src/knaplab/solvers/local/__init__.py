"""Searches that change one selection, or a guess at one, a little at a time."""
