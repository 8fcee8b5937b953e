"""Every solver, and what ours are made of.

A module or package that defines `SOLVER` is a solver: `ko_tabu` is the solver `ko-tabu`. Ours are
`beam`, and `auto` and `exact` in `portfolio`, which give turns to `beam`, to the searches of
`local` and to the proof in `exact`. The rest are in `papers` and `peers`.
"""

DEFAULT_SOLVER = "auto"
