"""Long proofs: checkpoints, splitting, merging, rounds and records."""
