"""Ko: tabu search with intensification and diversification."""
