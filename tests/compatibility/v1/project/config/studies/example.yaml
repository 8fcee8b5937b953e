title: My solver against two others
suites: [generated, mine]
seeds: 3
budget: {seconds: 0.05}
solvers:
  - solver: noisy-greedy   # solvers/noisy_greedy.py
    params: {noise: [0.1, 0.5]}
  - solver: ko-tabu
  - solver: greedy
    seeds: 1
