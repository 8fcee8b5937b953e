title: My solvers against two others
suites: [generated, mine]
seeds: 3
budget: {seconds: 0.05}
solvers:
  - solver: noisy-greedy   # solvers/noisy_greedy.py
    params: {noise: [0.1, 0.5]}
  - solver: kicks          # solvers/kicks.c; needs the C compiler cc
  - solver: ko-tabu
  - solver: greedy
    seeds: 1
