title: All solvers across correlation
description: >-
  Every solver for a tenth of a second, with the correlation of profits and weights crossed with
  size and tightness.
suites: [crossed]
seeds: 1
budget: {seconds: 0.1}
solvers: [all]
