title: WEKP, a local search for one constraint
description: >-
  Runs on the paper's four examples that can still be found, and the classic
  one-constraint families beside a greedy start.
paper: >-
  M. Memariani, A. Madadi, K. Shojaee Ghandeshtani and M. M. Neshati, A Novel Local Search Algorithm
  for Knapsack Problem
suites: [wekp-examples]
seeds: 2000 # the paper's 20 runs, a hundred times over

solvers:
  - {solver: greedy, suites: [wekp-examples, families], seeds: 1, seconds_per_run: 0.001}
  - {solver: wekp, label: wekp, seconds_per_run: 0.01}
  - {solver: wekp, label: wekp, suites: [families], seeds: 5, seconds_per_run: 0.025}
  - &other {solver: wekp, label: "wekp, first reading", params: {boundary_of: side}, seeds: 800,
      seconds_per_run: 0.01}
  - {<<: *other, label: "wekp, fixed boundary", params: {widen: false}, protocol: full}
  - {<<: *other, label: "wekp, 5 samples", params: {samples: 5}, protocol: full}

choices:
  - {name: our first reading, params: {boundary_of: side}}
  - {name: a fixed boundary, params: {widen: false}}
  - {name: 5 samples, params: {samples: 5}}

claims:
  - claim: The best of 20 runs finds the optimum of examples 1 to 3
    source: Tables 1 and 2, which print the values without calling them optimal
    main: true
    <<: &best {measure: value, over_seeds: best, paper_sample: 20, where: {solver: wekp}}
    rows:
      - {name: example 1, where: &e1 {instance: KP1}, published: 295}
      - {name: example 2, where: &e2 {instance: KP2-exchanged}, published: 1042}
      - {name: example 3, where: &e3 {instance: KP11}, published: 3119}

  - claim: On example 3 the best of 20 runs beats 3112, the best earlier result
    source: Section V, Table 1
    main: true
    <<: *best
    where: {solver: wekp, instance: KP11}
    than_figure: 3112
    relation: higher
    published: 7

  # Table 1's other greedy algorithm, of reference 31, ties on examples 1 and 4.
  - claim: The best of 20 runs beats the printed greedy results of the paper's reference 30
    source: Section V, Table 1
    main: true
    <<: *best
    relation: higher
    rows:
      - {name: example 2, where: *e2, than_figure: 1023, published: 19}
      - {name: example 3, where: *e3, than_figure: 3095, published: 24}
      - {name: example 5, where: &e5 {instance: KP12}, than_figure: 26380, published: 173}

  # Table 2 prints the mean and the worst of example 3 in each other's place.
  - claim: The mean of 20 runs is as close to the optimum as printed
    source: Section V, Table 2
    main: true
    <<: *best
    over_seeds: mean
    decimals: 1
    rows:
      - {name: example 1, where: *e1, published: 295}
      - {name: example 2, where: *e2, published: 1040.5}
      - {name: example 3, where: *e3, published: 3115.1}
      - {name: example 5, where: *e5, published: 26553}

  - claim: The other extremes of 20 runs
    source: Table 2
    <<: *best
    columns: [{name: best}, {name: worst, over_seeds: worst}]
    rows:
      - {name: example 1, where: *e1, published: [null, 295]}
      - {name: example 2, where: *e2, published: [null, 1037]}
      - {name: example 3, where: *e3, published: [null, 3106]}
      - {name: example 5, where: *e5, published: [26553, 26553]}

  - claim: Best 5372, mean 5367.4 and worst 5360 on example 4
    source: Table 2
    untestable: No copy of this instance was found.
  - claim: Mean seconds a run
    source: Table 2
    untestable: They were measured in MATLAB on a 1.8 GHz Pentium 4.
  - claim: Better than three earlier papers by 0.16, 0.05 and 0.9 per cent
    source: Section V
    untestable: The paper does not say how it averages, and one of the figures includes example 4.
