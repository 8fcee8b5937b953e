title: Strategic oscillation
description: >-
  Four ways to limit the swing into infeasibility, two multipliers and a sweep of tabu lengths, on
  the 55 small classics and eleven larger instances; and the defaults on 180 of Chu and Beasley.
paper: >-
  S. Hanafi and A. Fréville (1998), An efficient tabu search approach for the 0-1 multidimensional
  knapsack problem, EJOR 106
suites: [petersen, sac94]
seeds: 1 # the method draws no random numbers

solvers:
  # Table 4
  - solver: oscillation
    label: classics
    params: &sweep
      variant: &variants [TS0, TS1, TS2, TS3]
      multiplier: &multipliers [surrogate, structural]
      tenure_fifths: [1, 2, 3, 4]
    seconds_per_run: 0.016
  - solver: oscillation
    label: classics, first reading
    params:
      <<: [*sweep, &first {start: profit, patience: null, diversification: flip}]
    seconds_per_run: 0.016
  - solver: oscillation
    label: classics, all moves tabu
    protocol: full
    params: {<<: *sweep, tabu_update: all}
    seconds_per_run: 0.016
  # Table 2: three of its twelve tabu lengths, and the other nine in the full protocol
  - solver: oscillation
    label: large
    suites: &large [gk-five, cb-six]
    params: {variant: *variants, multiplier: *multipliers, tenure: [19, 29, 41]}
    seconds_per_run: 0.25
  - solver: oscillation
    label: large
    protocol: full
    suites: *large
    params:
      variant: *variants
      multiplier: *multipliers
      tenure: [21, 23, 25, 27, 31, 33, 35, 37, 39]
    seconds_per_run: 0.25
  - solver: oscillation
    label: large, long lists
    protocol: full
    suites: *large
    params: {variant: [TS1, TS2, TS3], tenure: &long [60, 80, 100, 200]}
    seconds_per_run: 0.25
  - solver: oscillation
    label: large, first reading
    protocol: full
    suites: *large
    params:
      <<: *first
      variant: *variants
      multiplier: *multipliers
      tenure: [19, 21, 23, 25, 27, 29, 31, 33, 35, 37, 39, 41]
    seconds_per_run: 0.25
  # No claim rests on these: they show how strong the solver is.
  - &strength {solver: oscillation, label: defaults, suites: [cb-100-250], seconds_per_run: 0.3}
  - {<<: *strength, label: first reading, params: *first, protocol: full}
  # Figs. 3 and 4, which show pb5
  - solver: oscillation
    label: paths
    suites: [sac94]
    params: {variant: *variants, multiplier: structural, tenure: 7, record_path: true}
    budget: {iterations: 15}
    seconds_per_run: 0.003

choices:
  - {name: our first reading, params: *first}
  - {name: all moves of a swing tabu, params: {tabu_update: all}}

claims:
  # In per cent, since the paper has 54 classics and we have 55.
  - claim: Some setting solves each of the small classics (the paper's 54, our 55)
    source: Section 7
    main: true
    published: 100
    <<: &hits
      measure: hit
      where: &classics {suite: [petersen, sac94], params: {record_path: false}}
      scale: 100
    over_settings: best
    random: false

  - claim: On the classics, swinging into infeasibility finds more optima than staying feasible
    source: Section 7 and Table 4, on 71 instances, of which we have only the classics
    main: true
    <<: *hits
    than: {params: {variant: TS0}}
    relation: higher
    rows:
      - {name: TS1, where: {params: {variant: TS1}}, published: 10.6}
      - {name: TS2, where: {params: {variant: TS2}}, published: 26.3}
      - {name: TS3, where: {params: {variant: TS3}}, published: 23.4}

  - claim: On the classics, TS2 and TS3 find more optima than TS1, whose limit is the surrogate
    source: Section 7 and Table 4, on the same 71
    main: true
    <<: *hits
    than: {params: {variant: TS1}}
    relation: higher
    rows:
      - {name: TS2, where: {params: {variant: TS2}}, published: 15.7}
      - {name: TS3, where: {params: {variant: TS3}}, published: 12.8}

  - claim: On the classics the surrogate dual gives better solutions than the structural multiplier
    source: Section 7, with no figure; we count optima
    main: true
    <<: *hits
    where: &surrogate
      {suite: [petersen, sac94], params: {record_path: false, multiplier: surrogate}}
    than: {params: {multiplier: structural}}
    relation: higher

  # Table 2's instances have no public copy, so its orderings are tested on eleven of their size.
  - claim: On large instances the surrogate dual leaves a smaller gap
    source: Section 7 and Table 2; we use eleven other instances
    main: true
    <<: &table-2
      measure: gap_percent
      where:
        suite: *large
        params:
          multiplier: surrogate
          tenure: &short [19, 21, 23, 25, 27, 29, 31, 33, 35, 37, 39, 41]
      than: {params: {multiplier: structural}}
      relation: lower

  - claim: At each variant's best tabu length, the surrogate dual leaves a smaller gap
    source: Table 2, Max
    <<: *table-2
    over_settings: best
    rows:
      - {name: TS0, where: {params: {variant: TS0}}}
      - {name: TS1, where: {params: {variant: TS1}}}
      - {name: TS2, where: {params: {variant: TS2}}}
      - {name: TS3, where: {params: {variant: TS3}}}

  - claim: Tabu lists of 60 to 200 give better best results than lists of 19 to 41
    source: Section 7
    <<: *table-2
    where: {suite: *large, params: {variant: [TS1, TS2, TS3], multiplier: surrogate, tenure: *long}}
    than: {params: {tenure: *short}}
    over_settings: best

  # The paper's 71 instances are 54 classics and 17 of which there is no public copy.
  - claim: Optimal runs and deviation, per cent, on the classics only
    source: Table 4
    where: *classics
    sampled: true
    paper_sample: 71
    columns:
      - {name: optimal runs, measure: hit, scale: 100}
      - {name: deviation, measure: gap_percent}
    rows:
      - {name: TS0, where: {params: {variant: TS0}}, published: [57.5, 1]}
      - {name: TS1, where: {params: {variant: TS1}}, published: [68.1, 0.5]}
      - {name: TS2, where: {params: {variant: TS2}}, published: [83.8, 0.2]}
      - {name: TS3, where: {params: {variant: TS3}}, published: [80.9, 0.2]}

  - claim: With the surrogate dual, almost 80 % of runs are optimal within 2n iterations
    source: Section 7
    published: 80
    <<: *hits
    where: *surrogate
    at_iterations_per_item: 2
    sampled: true
    paper_sample: 71

  - claim: On large instances each variant takes more seconds than the one before
    source: Section 7, Table 3
    measure: seconds
    where: {suite: *large, params: {multiplier: surrogate, tenure: *short}}
    relation: higher
    rows:
      - {name: TS1, where: {params: {variant: TS1}}, than: {params: {variant: TS0}}}
      - {name: TS2, where: {params: {variant: TS2}}, than: {params: {variant: TS1}}}
      - {name: TS3, where: {params: {variant: TS3}}, than: {params: {variant: TS2}}}

  - claim: On the classics TS1 takes more seconds than TS2 and TS3
    source: Section 7
    measure: seconds
    where: {suite: [petersen, sac94], params: {variant: TS1, record_path: false}}
    than: {params: {variant: [TS2, TS3]}}
    relation: higher

  - claim: The lowest and highest values on GK18 to GK24
    source: Table 2
    untestable: No public copy of these instances was found; gk01 to gk11 are others.
  - claim: The best known values improve on five of the seven large instances
    source: Section 8
    untestable: No public copy of GK18 to GK24 was found.
  - claim: Seconds an iteration
    source: Table 3, Figs. 5 and 6
    untestable: The times are those of an 80486 DX2-80, and include drawing the screen.
