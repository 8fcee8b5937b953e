"""A proof in a file: saved as it runs, split into parts and merged again."""
