title: A tour of all solvers
description: Every solver for a fifth of a second on 36 generated instances.
suites: [tour, tour-cb]
seeds: 1
budget: {seconds: 0.2}
solvers:
  - all
  - {solver: oscillation, params: {record_path: true}}
