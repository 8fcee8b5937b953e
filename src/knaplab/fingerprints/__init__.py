"""What a run depends on, as hashes."""
