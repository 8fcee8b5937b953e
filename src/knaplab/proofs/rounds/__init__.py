"""A study's proofs, carried on in rounds of parts that run side by side."""
