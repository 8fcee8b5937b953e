"""General MIP solvers, run on the same problems and the same clock as ours."""
