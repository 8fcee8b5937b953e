title: One option of each group, at equal time
description: >-
  Our solvers beside three MIP solvers on the multiple-choice instances of Khan and of Mansini and
  Zanotti, with one thread each. A run that ends with no selection counts as a miss.
suites: [khan, mansini-zanotti]
seeds: 1
budget: {seconds: 1}
solvers:
  - beam
  - auto
  - exact
  - highs
  - scip
  - cp-sat
  - &longer
    solver: beam
    label: beam, 10 s
    protocol: full
    suites: [khan, mansini-zanotti, multiple-choice-generated]
    budget: {seconds: 10}
  - {<<: *longer, solver: auto, label: "auto, 10 s"}
  - {<<: *longer, solver: exact, label: "exact, 10 s"}
  - {<<: *longer, solver: highs, label: "highs, 10 s"}
  - {<<: *longer, solver: scip, label: "scip, 10 s"}
  - {<<: *longer, solver: cp-sat, label: "cp-sat, 10 s"}
