"""The parts that the solvers of Deane and Agarwal (2013) share."""
