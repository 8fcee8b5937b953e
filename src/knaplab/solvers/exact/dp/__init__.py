"""Dynamic programming, for one constraint."""
