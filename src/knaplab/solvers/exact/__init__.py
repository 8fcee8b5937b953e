"""The proof, which the solvers of `portfolio` run; docs/proof-method.md explains it."""
