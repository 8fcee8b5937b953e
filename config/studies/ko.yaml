title: Ko's tabu search on five correlation classes
description: >-
  Tabu lengths 1 to 3 at the paper's budgets, on a fresh draw of its 45 instances and on 180 more of
  the same design.
paper: I. Ko (1997), An AI Approach with Tabu Search to Solve Multi-level Knapsack Problems
suites: [ko-45, ko-extra]
seeds: 5

# With no budget, ko-tabu makes the paper's 1,000, 2,000 or 4,000 moves.
solvers:
  - {solver: greedy, seeds: 1, seconds_per_run: 0.001}
  - {solver: ko-tabu, params: {tenure: [1, 2, 3]}, seconds_per_run: 0.004}
  - solver: ko-tabu
    label: ko-tabu, short cycles
    params: {tenure: [1, 2, 3], cycle_length: 2}
    seconds_per_run: 0.004

choices:
  - {name: cycles of 2 moves, params: {cycle_length: 2}}

claims:
  # A hit is a value in Table 1 that equals the optimum; the star on SC40201 is a misprint.
  - claim: Between them, the three tabu lengths find the optimum of 39 of 45 instances
    source: Abstract, section 7, Table 1
    main: true
    published: 39
    <<: &hits {measure: hit, sampled: true, where: {solver: ko-tabu}}
    over_settings: best
    scale: 45
    paper_sample: 45

  - claim: Tabu length 3 is the best, by the optima that it finds
    source: Section 8, Table 1
    main: true
    <<: *hits
    where: {solver: ko-tabu, params: {tenure: 3}}
    relation: higher
    scale: 45
    rows:
      - {name: the lead over length 1, than: {params: {tenure: 1}}, published: 9}
      - {name: the lead over length 2, than: {params: {tenure: 2}}, published: 7}

  - claim: More optima are found on uncorrelated instances than on extremely correlated ones
    source: Section 7
    main: true
    <<: *hits
    where: {solver: ko-tabu, correlation: UC}
    than: {correlation: EC}
    relation: higher
    published: 4
    over_settings: best
    scale: 9

  # Table 2 averages the iteration of the best value, optimal or not, over the three lengths.
  - claim: Larger instances need more iterations to reach their best value
    source: Section 7, Table 2
    main: true
    <<: &effort {measure: iterations_to_best, sampled: true, where: {solver: ko-tabu}}
    relation: higher
    rows:
      - {name: 40 items against 20, where: {items: 40}, than: {items: 20}, published: 209}
      - {name: 60 items against 40, where: {items: 60}, than: {items: 40}, published: 998}

  - claim: Correlated instances need more iterations to their best value than uncorrelated ones
    source: Section 7, Table 2
    main: true
    <<: *effort
    than: {correlation: UC}
    relation: higher
    rows:
      - {name: weakly correlated, where: {correlation: WC}, published: 496}
      - {name: moderately correlated, where: {correlation: MC}, published: 372}
      - {name: strongly correlated, where: {correlation: SC}, published: 394}
      - {name: extremely correlated, where: {correlation: EC}, published: 438}

  # The text says so, though Table 2 itself has MC below WC.
  - claim: Among the correlated classes, each needs more iterations than the one before
    source: Section 7
    <<: *effort
    relation: higher
    rows:
      - {name: moderately against weakly, where: {correlation: MC}, than: {correlation: WC}}
      - {name: strongly against moderately, where: {correlation: SC}, than: {correlation: MC}}
      - {name: extremely against strongly, where: {correlation: EC}, than: {correlation: SC}}

  - claim: Optima of 45, and mean counters, by tabu length
    source: Table 1
    <<: *hits
    paper_sample: 45
    columns:
      - {name: optima, scale: 45}
      - {name: improving moves, measure: counter_improving_moves, decimals: 2}
      - {name: SAVE, measure: counter_saves, decimals: 2}
      - {name: ASPIRE, measure: counter_aspires, decimals: 2}
    rows:
      - {name: length 1, where: {params: {tenure: 1}}, published: [28, null, null, null]}
      - {name: length 2, where: {params: {tenure: 2}}, published: [30, null, null, null]}
      - {name: length 3, where: {params: {tenure: 3}}, published: [37, 9.84, 3.60, 1.29]}

  # Table 1's correlations for UC are all positive, as absolute values would be.
  - claim: Optima of 9 by any length, and mean correlation, by class
    source: Section 7, Table 1
    <<: *hits
    paper_sample: 9
    columns:
      - {name: optima, over_settings: best, scale: 9}
      - {name: correlation, measure: mean_absolute_correlation}
    rows:
      - {name: uncorrelated (UC), where: {correlation: UC}, published: [9, 0.146]}
      - {name: weakly correlated (WC), where: {correlation: WC}, published: [9, 0.618]}
      - {name: moderately correlated (MC), where: {correlation: MC}, published: [8, 0.861]}
      - {name: strongly correlated (SC), where: {correlation: SC}, published: [8, 0.979]}
      - {name: extremely correlated (EC), where: {correlation: EC}, published: [5, 0.9998]}

  - claim: Iterations to the best value
    source: Table 2
    <<: *effort
    better: neither
    paper_sample: 3
    columns:
      - {name: 10 × 20, where: {items: 20}}
      - {name: 20 × 40, where: {items: 40}}
      - {name: 30 × 60, where: {items: 60}}
    rows:
      - {name: uncorrelated (UC), where: {correlation: UC}, published: [34, 402, 459]}
      - {name: weakly correlated (WC), where: {correlation: WC}, published: [223, 520, 1641]}
      - {name: moderately correlated (MC), where: {correlation: MC}, published: [143, 577, 1290]}
      - {name: strongly correlated (SC), where: {correlation: SC}, published: [131, 274, 1673]}
      - {name: extremely correlated (EC), where: {correlation: EC}, published: [301, 103, 1804]}

  - claim: The values and iterations of each instance
    source: Table 1
    untestable: The paper's instances were never published.
  - claim: Seconds to the best value
    source: Table 2
    untestable: They were measured on a 75 MHz Pentium.
  - claim: Less than a tenth of LINDO's time
    source: Section 8
    untestable: It needs that version of LINDO and the paper's machine.
