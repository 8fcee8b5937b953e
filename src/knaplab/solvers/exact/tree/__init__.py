"""The branch-and-bound tree: its nodes, their simplex, and the exact audit of each cut."""
