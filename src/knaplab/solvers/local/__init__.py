"""Local search: a selection, its moves, and the searches that make them."""
