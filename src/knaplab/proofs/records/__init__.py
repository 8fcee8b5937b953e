"""What proofs leave behind, and how that stands to the literature."""
