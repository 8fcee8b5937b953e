"""Being a good host to a user's own solver: its imports, random numbers, output and children."""
