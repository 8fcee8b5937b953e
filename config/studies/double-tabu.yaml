title: Tabu search with a double tabu list
description: >-
  Runs of 4n steps on each of the 55 small classics, with a short list that forbids recent
  solutions and a long one that detects loops.
paper: >-
  Y. He, Y. Qiu and G. Liu (2006), A Tabu Search Approach with Double Tabu-List for
  Multidimensional Knapsack Problems
suites: [petersen, sac94]
seeds: 40 # the paper's 20 runs, twice over
solvers:
  - {solver: double-tabu, label: double-tabu, seconds_per_run: 0.03}
  - &other {solver: double-tabu, label: no long list, params: {long_list: 0}, seeds: 20,
      seconds_per_run: 0.03}
  - {<<: *other, label: first reading, params: &first {cost: shares, redraw: all},
      seconds_per_run: 0.02}
  - {<<: *other, label: k = 3, params: {k: 3}, protocol: full}
  - {<<: *other, label: k = 6, params: {k: 6}, protocol: full}

choices:
  - {name: our first reading, params: *first}
  - {name: k = 3, params: {k: 3}}
  - {name: k = 6, params: {k: 6}}

claims:
  - claim: Each of the 55 instances is solved in at least one of 20 runs
    source: Section 4.3
    main: true
    published: 55
    <<: &hits {measure: hit, paper_sample: 20, where: {params: &paper {long_list: 2}}}
    over_seeds: best
    scale: 55

  - claim: On the 15 instances of Tab. 2, 243 of 300 runs are optimal
    source: Tab. 2, summed
    main: true
    published: 243
    <<: *hits
    where:
      params: *paper
      instance: [pb6, pb7, pet3, pet5, pet7, sento1, sento2, weing6, weing8,
        weish25, weish26, weish27, weish28, weish29, weish30]
    scale: 300

  - claim: On the 7 instances of Tab. 4, 95 of 140 runs are optimal
    source: Tab. 4, summed
    main: true
    published: 95
    <<: *hits
    where: &seven {params: *paper, instance: [pet6, pb5, pb7, weing7, weish06, weish23, weish25]}
    scale: 140

  - claim: Summed over those 7, it finds the optimum more often than IDCA's printed 58 times
    source: Tab. 4, summed
    main: true
    <<: *hits
    where: *seven
    than_figure: 58
    relation: higher
    published: 37
    scale: 140

  # The paper measures no such difference, so the margin is half of a rate's usual ten points.
  - claim: The long list and its mutation help, which we take to mean more optima than without them
    source: Section 5, which gives no measurement
    main: true
    <<: *hits
    than: {params: {long_list: 0}}
    relation: higher
    scale: 100
    margin: 5

  # The column "max" is the optimum throughout: the first claim covers it.
  - claim: Twenty runs on each instance
    source: Tab. 2 and 4
    <<: *hits
    columns:
      - {name: optimal runs, scale: 20}
      - {name: mean profit, measure: value, decimals: 2}
      - {name: lowest profit, measure: value, over_seeds: worst}
    rows:
      - {name: pb6, where: {instance: pb6}, published: [20, 776, 776]}
      - {name: pb7, where: {instance: pb7}, published: [20, 1035, 1035]}
      - {name: pet3, where: {instance: pet3}, published: [18, 4014, 4005]}
      - {name: pet5, where: {instance: pet5}, published: [18, 12398, 12370]}
      - {name: pet7, where: {instance: pet7}, published: [17, 16535, 16524]}
      - {name: sento1, where: {instance: sento1}, published: [16, 7769.8, 7761]}
      - {name: sento2, where: {instance: sento2}, published: [4, 8721.2, 8721]}
      - {name: weing6, where: {instance: weing6}, published: [11, 130367.7, 129272]}
      - {name: weing8, where: {instance: weing8}, published: [12, 623025.8, 621086]}
      - {name: weish25, where: {instance: weish25}, published: [17, 9938.55, 9936]}
      - {name: weish26, where: {instance: weish26}, published: [19, 9581.9, 9542]}
      - {name: weish27, where: {instance: weish27}, published: [19, 9818.85, 9816]}
      - {name: weish28, where: {instance: weish28}, published: [13, 9483.95, 9469]}
      - {name: weish29, where: {instance: weish29}, published: [20, 9410, 9410]}
      - {name: weish30, where: {instance: weish30}, published: [19, 11190.55, 11182]}
      - {name: pet6, where: {instance: pet6}, published: [16, 10615, null]}
      - {name: pb5, where: {instance: pb5}, published: [18, 2137.3, null]}
      - {name: weing7, where: {instance: weing7}, published: [3, 1095385.55, null]}
      - {name: weish06, where: {instance: weish06}, published: [11, 5549.1, null]}
      - {name: weish23, where: {instance: weish23}, published: [10, 8342.5, null]}

  - claim: Seconds to the optimum
    source: Tab. 2
    untestable: The times are those of Matlab 6.5 on a 2.6 GHz Celeron.
