"""Hanafi and Fréville: tabu search by strategic oscillation."""
