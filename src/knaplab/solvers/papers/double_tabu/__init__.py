"""He, Qiu and Liu: tabu search with two lists."""
