"""The solvers of the published papers, a folder a paper. They stay as published."""
