"""Deane and Agarwal: single passes, the neural method, genetic algorithms and their hybrid."""
