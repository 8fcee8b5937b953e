"""Long proofs by `exact`. `operations` is their public face."""
