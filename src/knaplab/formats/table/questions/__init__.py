"""A last look at every cell that was not used: what has the shape of a rule is asked about."""
