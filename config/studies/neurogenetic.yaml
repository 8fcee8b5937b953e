title: Neural, genetic and neurogenetic search
description: >-
  Single-pass heuristics, the neural approach, two genetic algorithms and their hybrids, at equal
  numbers of unique evaluations, on the 55 small classics and Chu and Beasley's 270 instances.
paper: >-
  J. Deane and A. Agarwal (2013), Neural, Genetic, and Neurogenetic Approaches for Solving the 0-1
  Multidimensional Knapsack Problem, IJMIS 17(1)
suites: [chu-beasley]
seeds: 2

# A smaller budget is read from the trace of a larger one. Only the neurogenetic approach needs a
# run for each budget, since its boosts are spaced over it.
solvers:
  - &pass {solver: kmw, suites: [petersen, sac94, chu-beasley], seeds: 1, seconds_per_run: 0.002}
  - {<<: *pass, solver: st}
  - {<<: *pass, solver: kmw-m}
  - {<<: *pass, solver: st-m}

  # Table 1
  - &small {solver: cb-ga, label: cb-ga 10K classics, budget: {iterations: 10000},
      suites: [petersen, sac94], seeds: 5, seconds_per_run: 0.01}
  - {<<: *small, solver: ad-ga, label: ad-ga 10K classics}
  - {<<: *small, solver: neural, label: neural 1K classics, params: &bases {base: [kmw-m, st-m]},
      budget: {iterations: 1000}, seeds: 2, seconds_per_run: 0.1}
  - &small-hybrid {<<: *small, solver: neurogenetic, label: hybrid 10K classics,
      params: &gas {ga: [cb-ga, ad-ga]}, seconds_per_run: 0.008}
  - {<<: *small-hybrid, label: hybrid 5K classics, budget: {iterations: 5000}}
  - {<<: *small-hybrid, label: hybrid 1K classics, budget: {iterations: 1000}}

  # Tables 2 and 3
  - &neural {solver: neural, label: neural 1K, params: {base: kmw-m}, budget: {iterations: 1000},
      seconds_per_run: 0.18}
  - {<<: *neural, params: {base: st-m}, seeds: 1}
  - &ga {solver: cb-ga, label: cb-ga 100K, budget: {iterations: 100000}, seconds_per_run: 0.03}
  - {<<: *ga, solver: ad-ga, label: ad-ga 100K}
  - &hybrid-1K {solver: neurogenetic, label: hybrid 1K, params: *gas, budget: {iterations: 1000},
      seconds_per_run: 0.022}
  - {<<: *hybrid-1K, label: hybrid 5K, budget: {iterations: 5000}, seconds_per_run: 0.023}
  - &hybrid-10K {<<: *hybrid-1K, label: hybrid 10K, budget: {iterations: 10000},
      seconds_per_run: 0.025}
  - {<<: *hybrid-1K, label: hybrid 100K, budget: {iterations: 100000}, seconds_per_run: 0.05}
  - &long {solver: cb-ga, label: cb-ga 1000K, budget: {iterations: 1000000}, protocol: full,
      seconds_per_run: 0.25}
  - {<<: *long, solver: ad-ga, label: ad-ga 1000K}
  - {<<: *long, solver: neurogenetic, label: hybrid 1000K, params: *gas, seconds_per_run: 0.27}

  # The other readings
  - {<<: *neural, label: "neural 100, first reading", params: {<<: *bases, learning_rate: 1},
      budget: {iterations: 100}, seeds: 1, seconds_per_run: 0.02}
  - &other {<<: *ga, solver: ad-ga, label: "ad-ga 100K, first reading", params: {ties: item},
      seeds: 1}
  - {<<: *other, label: "ad-ga 100K, ties by utility", params: &utility {ties: utility}, seeds: 2}
  - {<<: *hybrid-1K, label: "hybrid 1K, first reading", seeds: 1,
      params: &first-hybrids {<<: [*gas, &first {ties: item, learning_rate: 1, encoding: replay}]}}
  - {<<: *hybrid-10K, label: "hybrid 10K, first reading", params: *first-hybrids, protocol: full}

choices:
  - {name: our first reading, params: *first}
  - {name: ties by utility, params: *utility}

# The paper counts whole instances, so each of its figures is taken as one run an instance.
# An ordering's published figure is the difference of two of its tables' entries.
claims:
  - claim: On Chu and Beasley's 270 instances, the single passes leave the printed % gaps
    source: Table 2
    main: true
    <<: &table-2 {measure: lp_gap_percent, where: {suite: chu-beasley}, paper_sample: 1}
    random: false
    decimals: 3
    columns: &sizes
      - {name: all}
      - {name: n = 500, where: {items: 500}}
      - {name: n = 250, where: {items: 250}}
      - {name: n = 100, where: {items: 100}}
    rows:
      - {name: kmw, where: &kmw {solver: kmw}, published: [2.036, 0.777, 1.635, 3.696]}
      - {name: st, where: &st {solver: st}, published: [1.764, 0.706, 1.355, 3.232]}
      - {name: kmw-m, where: &kmw-m {solver: kmw-m}, published: [1.498, 0.599, 1.228, 2.666]}
      - {name: st-m, where: &st-m {solver: st-m}, published: [1.422, 0.565, 1.061, 2.64]}

  - claim: Adding what still fits improves the single passes
    source: Sections 2 and 5.2, Table 2
    main: true
    <<: *table-2
    relation: lower
    rows:
      - {name: kmw-m, where: *kmw-m, than: *kmw, published: -0.538}
      - {name: st-m, where: *st-m, than: *st, published: -0.342}

  - claim: In 100 evaluations the neural approach improves on its single pass
    source: Section 5.2, Table 2
    main: true
    <<: *table-2
    relation: lower
    rows:
      - {name: kmw-m, published: -0.393,
        where: &neural-kmw-m-100 {solver: neural, params: {base: kmw-m}, at_iterations: 100},
        than: *kmw-m}
      - {name: st-m, published: -0.419,
        where: &neural-st-m-100 {solver: neural, params: {base: st-m}, at_iterations: 100},
        than: *st-m}

  # Table 2's figures by size average 1.084 at 1K, not the 1.001 that it and the text print.
  - claim: With kmw-m, the neural approach reaches gaps of 1.1 % in 100 evaluations and 1.0 % in 1K
    source: Section 5.2, Table 2
    main: true
    <<: *table-2
    where: {suite: chu-beasley, solver: neural, params: {base: kmw-m}}
    rows:
      - {name: 100 evaluations, at_iterations: 100, published: 1.105}
      - {name: 1K evaluations, at_iterations: 1000, published: 1.001}

  - claim: On the 270, ad-ga beats cb-ga at every budget
    source: Section 5.2, Table 2
    main: true
    <<: *table-2
    relation: lower
    rows:
      - {name: 1K, published: -0.592,
        where: &ad-ga-1K {solver: ad-ga, iteration_limit: [10000, 100000], at_iterations: 1000},
        than: &cb-ga-1K {solver: cb-ga, iteration_limit: [10000, 100000], at_iterations: 1000}}
      - {name: 5K, published: -0.162,
        where: &ad-ga-5K {solver: ad-ga, iteration_limit: [10000, 100000], at_iterations: 5000},
        than: &cb-ga-5K {solver: cb-ga, iteration_limit: [10000, 100000], at_iterations: 5000}}
      - {name: 10K, published: -0.086,
        where: &ad-ga-10K {solver: ad-ga, iteration_limit: [10000, 100000], at_iterations: 10000},
        than: &cb-ga-10K {solver: cb-ga, iteration_limit: [10000, 100000], at_iterations: 10000}}
      - {name: 100K, published: -0.03,
        where: &ad-ga-100K {solver: ad-ga, iteration_limit: [10000, 100000], at_iterations: 100000},
        than: &cb-ga-100K {solver: cb-ga, iteration_limit: [10000, 100000], at_iterations: 100000}}
      - {name: 1000K, published: -0.009,
        where: &ad-ga-1000K {solver: ad-ga, iteration_limit: 1000000},
        than: &cb-ga-1000K {solver: cb-ga, iteration_limit: 1000000}}

  # Table 2 has ad-ga level with its hybrid at 5K.
  - claim: On the 270, the neurogenetic hybrid beats its genetic algorithm, if only marginally
    source: Abstract, section 5.2, Table 2
    main: true
    <<: *table-2
    relation: lower
    rows:
      - {name: cb-ga at 1K, published: -0.283,
        where: &hybrid-cb-ga-1K {solver: neurogenetic, params: {ga: cb-ga}, iteration_limit: 1000},
        than: *cb-ga-1K}
      - {name: cb-ga at 5K, published: -0.022,
        where: &hybrid-cb-ga-5K {solver: neurogenetic, params: {ga: cb-ga}, iteration_limit: 5000},
        than: *cb-ga-5K}
      - {name: cb-ga at 10K, published: -0.021,
        where: &hybrid-cb-ga-10K {solver: neurogenetic, params: {ga: cb-ga}, iteration_limit: 10000},
        than: *cb-ga-10K}
      - {name: cb-ga at 100K, published: -0.009,
        where: &hybrid-cb-ga-100K {solver: neurogenetic, params: {ga: cb-ga}, iteration_limit: 100000},
        than: *cb-ga-100K}
      - {name: cb-ga at 1000K, published: -0.003,
        where: &hybrid-cb-ga-1000K {solver: neurogenetic, params: {ga: cb-ga}, iteration_limit: 1000000},
        than: *cb-ga-1000K}
      - {name: ad-ga at 1K, published: -0.067,
        where: &hybrid-ad-ga-1K {solver: neurogenetic, params: {ga: ad-ga}, iteration_limit: 1000},
        than: *ad-ga-1K}
      - {name: ad-ga at 10K, published: -0.015,
        where: &hybrid-ad-ga-10K {solver: neurogenetic, params: {ga: ad-ga}, iteration_limit: 10000},
        than: *ad-ga-10K}
      - {name: ad-ga at 100K, published: -0.008,
        where: &hybrid-ad-ga-100K {solver: neurogenetic, params: {ga: ad-ga}, iteration_limit: 100000},
        than: *ad-ga-100K}
      - {name: ad-ga at 1000K, published: -0.005,
        where: &hybrid-ad-ga-1000K {solver: neurogenetic, params: {ga: ad-ga}, iteration_limit: 1000000},
        than: *ad-ga-1000K}

  - claim: The neural approach leads cb-ga at first, and is overtaken
    source: Section 5.2, Table 2
    <<: *table-2
    relation: lower
    rows:
      - {name: neural leads at 1K, published: -0.4,
        where: &neural-kmw-m-1K {solver: neural, params: {base: kmw-m}, at_iterations: 1000},
        than: *cb-ga-1K}
      - {name: cb-ga leads at 100K, published: -0.373, where: *cb-ga-100K,
        than: {<<: *neural-kmw-m-1K, iteration_limit: 1000}}

  - claim: On the 55 classics, each refinement leaves a smaller gap
    source: Section 5.1, Table 1
    measure: gap_percent
    where: {suite: [petersen, sac94]}
    relation: lower
    rows:
      - {name: kmw-m than kmw, where: *kmw-m, than: *kmw, published: -4.32}
      - {name: st-m than st, where: *st-m, than: *st, published: -7.62}
      - {name: ad-ga than cb-ga at 1K, where: *ad-ga-1K, than: *cb-ga-1K, published: -0.05}
      - {name: ad-ga than cb-ga at 10K, where: *ad-ga-10K, than: *cb-ga-10K, published: -0.05}
      - {name: hybrid than cb-ga at 1K, where: *hybrid-cb-ga-1K, than: *cb-ga-1K, published: -0.12}
      - {name: hybrid than cb-ga at 10K, published: -0.12, where: *hybrid-cb-ga-10K,
        than: *cb-ga-10K}
      - {name: hybrid than ad-ga at 1K, where: *hybrid-ad-ga-1K, than: *ad-ga-1K, published: -0.18}
      - {name: hybrid than ad-ga at 10K, published: -0.1, where: *hybrid-ad-ga-10K,
        than: *ad-ga-10K}

  - claim: The single passes on the classics
    source: Table 1
    random: false
    columns: &classics
      - {name: "petersen: % gap", measure: gap_percent, decimals: 2, where: {suite: petersen}}
      - {name: optima of 7, measure: hit, scale: 7, where: {suite: petersen}}
      - {name: "sac94: % gap", measure: gap_percent, decimals: 2, where: {suite: sac94}}
      - {name: optima of 48, measure: hit, scale: 48, where: {suite: sac94}}
    rows:
      - {name: kmw, where: *kmw, published: [8.062, 0, 4.681, 0]}
      - {name: st, where: *st, published: [9.187, 0, 8.501, 3]}
      - {name: kmw-m, where: *kmw-m, published: [2.14, 1, 0.6, 8]}
      - {name: st-m, where: *st-m, published: [3.41, 1, 0.61, 6]}

  - claim: The searches on the classics
    source: Table 1
    paper_sample: 1
    columns: *classics
    rows:
      - {name: neural kmw-m at 100, where: *neural-kmw-m-100, published: [0.76, 3, 0.19, 23]}
      - {name: neural kmw-m at 1K, where: *neural-kmw-m-1K, published: [0.34, 5, 0.14, 31]}
      - {name: neural st-m at 100, where: *neural-st-m-100, published: [0.51, 3, 0.43, 25]}
      - {name: neural st-m at 1K, published: [0.31, 4, 0.27, 37],
        where: &neural-st-m-1K {solver: neural, params: {base: st-m}, at_iterations: 1000}}
      - {name: cb-ga at 1K, where: *cb-ga-1K, published: [0.2, 5, 0.38, 24]}
      - {name: cb-ga at 5K, where: *cb-ga-5K, published: [0.11, 5, 0.15, 41]}
      - {name: cb-ga at 10K, where: *cb-ga-10K, published: [0.09, 5, 0.15, 44]}
      - {name: ad-ga at 1K, where: *ad-ga-1K, published: [0.11, 5, 0.34, 35]}
      - {name: ad-ga at 5K, where: *ad-ga-5K, published: [0.0, 7, 0.12, 45]}
      - {name: ad-ga at 10K, where: *ad-ga-10K, published: [0.0, 7, 0.11, 46]}
      - {name: hybrid cb-ga at 1K, where: *hybrid-cb-ga-1K, published: [0.11, 5, 0.26, 29]}
      - {name: hybrid cb-ga at 5K, where: *hybrid-cb-ga-5K, published: [0.09, 5, 0.15, 39]}
      - {name: hybrid cb-ga at 10K, where: *hybrid-cb-ga-10K, published: [0.1, 5, 0.01, 44]}
      - {name: hybrid ad-ga at 1K, where: *hybrid-ad-ga-1K, published: [0.08, 5, 0.14, 39]}
      - {name: hybrid ad-ga at 5K, published: [0.0, 7, 0.13, 44],
        where: &hybrid-ad-ga-5K {solver: neurogenetic, params: {ga: ad-ga}, iteration_limit: 5000}}
      - {name: hybrid ad-ga at 10K, where: *hybrid-ad-ga-10K, published: [0.0, 7, 0.0, 48]}

  - claim: The searches' % gaps to the LP bound on the 270
    source: Table 2
    <<: *table-2
    decimals: 3
    columns: *sizes
    rows:
      - {name: neural kmw-m at 100, published: [1.105, 0.497, 0.932, 1.887],
        where: *neural-kmw-m-100}
      - {name: neural kmw-m at 1K, where: *neural-kmw-m-1K, published: [1.001, 0.476, 0.906, 1.869]}
      - {name: neural st-m at 100, where: *neural-st-m-100, published: [1.003, 0.451, 0.815, 1.761]}
      - {name: neural st-m at 1K, where: *neural-st-m-1K, published: [0.993, 0.442, 0.798, 1.698]}
      - {name: cb-ga at 1K, where: *cb-ga-1K, published: [1.401, 0.98, 1.342, 1.88]}
      - {name: cb-ga at 5K, where: *cb-ga-5K, published: [0.827, 0.466, 0.678, 1.337]}
      - {name: cb-ga at 10K, where: *cb-ga-10K, published: [0.744, 0.368, 0.597, 1.268]}
      - {name: cb-ga at 100K, where: *cb-ga-100K, published: [0.628, 0.274, 0.467, 1.143]}
      - {name: cb-ga at 1000K, where: *cb-ga-1000K, published: [0.562, 0.21, 0.391, 1.086]}
      - {name: ad-ga at 1K, where: *ad-ga-1K, published: [0.809, 0.296, 0.605, 1.526]}
      - {name: ad-ga at 5K, where: *ad-ga-5K, published: [0.665, 0.244, 0.496, 1.256]}
      - {name: ad-ga at 10K, where: *ad-ga-10K, published: [0.658, 0.238, 0.494, 1.241]}
      - {name: ad-ga at 100K, where: *ad-ga-100K, published: [0.598, 0.213, 0.434, 1.147]}
      - {name: ad-ga at 1000K, where: *ad-ga-1000K, published: [0.553, 0.19, 0.386, 1.082]}
      - {name: hybrid cb-ga at 1K, where: *hybrid-cb-ga-1K, published: [1.118, 0.828, 0.937, 1.588]}
      - {name: hybrid cb-ga at 5K, where: *hybrid-cb-ga-5K, published: [0.805, 0.446, 0.641, 1.326]}
      - {name: hybrid cb-ga at 10K, published: [0.723, 0.355, 0.556, 1.257],
        where: *hybrid-cb-ga-10K}
      - {name: hybrid cb-ga at 100K, published: [0.619, 0.257, 0.45, 1.149],
        where: *hybrid-cb-ga-100K}
      - {name: hybrid cb-ga at 1000K, published: [0.559, 0.204, 0.387, 1.085],
        where: *hybrid-cb-ga-1000K}
      - {name: hybrid ad-ga at 1K, where: *hybrid-ad-ga-1K, published: [0.742, 0.274, 0.555, 1.397]}
      - {name: hybrid ad-ga at 5K, where: *hybrid-ad-ga-5K, published: [0.665, 0.24, 0.499, 1.257]}
      - {name: hybrid ad-ga at 10K, published: [0.643, 0.238, 0.482, 1.209],
        where: *hybrid-ad-ga-10K}
      - {name: hybrid ad-ga at 100K, published: [0.59, 0.21, 0.423, 1.137],
        where: *hybrid-ad-ga-100K}
      - {name: hybrid ad-ga at 1000K, published: [0.548, 0.186, 0.378, 1.08],
        where: *hybrid-ad-ga-1000K}

  - claim: Instances of 270 that equal or beat Chu and Beasley's value
    source: Table 3
    <<: *table-2
    scale: 270
    columns:
      - {name: equal, measure: equal_chu_beasley_1998}
      - {name: beat, measure: above_chu_beasley_1998}
    rows:
      - {name: kmw, where: *kmw, published: [0, 0]}
      - {name: st, where: *st, published: [0, 0]}
      - {name: neural kmw-m at 100, where: *neural-kmw-m-100, published: [5, 0]}
      - {name: neural kmw-m at 1K, where: *neural-kmw-m-1K, published: [6, 0]}
      - {name: neural st-m at 100, where: *neural-st-m-100, published: [2, 0]}
      - {name: neural st-m at 1K, where: *neural-st-m-1K, published: [2, 0]}
      - {name: cb-ga at 1K, where: *cb-ga-1K, published: [0, 0]}
      - {name: cb-ga at 5K, where: *cb-ga-5K, published: [16, 0]}
      - {name: cb-ga at 10K, where: *cb-ga-10K, published: [32, 1]}
      - {name: cb-ga at 100K, where: *cb-ga-100K, published: [61, 3]}
      - {name: cb-ga at 1000K, where: *cb-ga-1000K, published: [121, 23]}
      - {name: ad-ga at 1K, where: *ad-ga-1K, published: [5, 0]}
      - {name: ad-ga at 5K, where: *ad-ga-5K, published: [27, 3]}
      - {name: ad-ga at 10K, where: *ad-ga-10K, published: [38, 4]}
      - {name: ad-ga at 100K, where: *ad-ga-100K, published: [62, 5]}
      - {name: ad-ga at 1000K, where: *ad-ga-1000K, published: [127, 27]}
      - {name: hybrid cb-ga at 1K, where: *hybrid-cb-ga-1K, published: [2, 0]}
      - {name: hybrid cb-ga at 5K, where: *hybrid-cb-ga-5K, published: [17, 0]}
      - {name: hybrid cb-ga at 10K, where: *hybrid-cb-ga-10K, published: [34, 1]}
      - {name: hybrid cb-ga at 100K, where: *hybrid-cb-ga-100K, published: [71, 6]}
      - {name: hybrid cb-ga at 1000K, where: *hybrid-cb-ga-1000K, published: [125, 29]}
      - {name: hybrid ad-ga at 1K, where: *hybrid-ad-ga-1K, published: [11, 0]}
      - {name: hybrid ad-ga at 5K, where: *hybrid-ad-ga-5K, published: [23, 1]}
      - {name: hybrid ad-ga at 10K, where: *hybrid-ad-ga-10K, published: [38, 2]}
      - {name: hybrid ad-ga at 100K, where: *hybrid-ad-ga-100K, published: [73, 7]}
      - {name: hybrid ad-ga at 1000K, where: *hybrid-ad-ga-1000K, published: [132, 34]}

  - claim: CPU seconds of each method
    source: Tables 1 and 2
    untestable: They belong to a Visual Basic program on a 2.8 GHz Pentium IV.
  - claim: Some run beats Chu and Beasley on 67 of the 270 instances
    source: Section 5.2
    untestable: It pools all the runs that the authors made, and they do not say how many those were.
