title: Capacities and demands, at equal time
description: >-
  Our solvers beside three MIP solvers on Cappanera and Trubian's multidemand instances, with one
  thread each. The empty selection does not fit, so a run may end with none; that counts as a miss.
suites: [multidemand-panel]
seeds: 1
budget: {seconds: 0.4}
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
    suites: [multidemand-panel, multidemand-dedicated, multidemand-generated]
    budget: {seconds: 10}
  - {<<: *longer, solver: auto, label: "auto, 10 s"}
  - {<<: *longer, solver: exact, label: "exact, 10 s"}
  - {<<: *longer, solver: highs, label: "highs, 10 s"}
  - {<<: *longer, solver: scip, label: "scip, 10 s"}
  - {<<: *longer, solver: cp-sat, label: "cp-sat, 10 s"}
