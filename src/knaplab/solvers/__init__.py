"""Ours at the top, then `papers` and `peers`.

A module or package that defines `SOLVER` is a solver: `ko_tabu` is the solver `ko-tabu`.
"""

DEFAULT_SOLVER = "auto"
