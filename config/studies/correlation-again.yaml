# snakemake --cores 2 --config studies=correlation,correlation-again
title: All solvers across correlation, on a second draw
description: The study 'correlation' on fresh instances, to see which of its findings hold.
by_default: false
suites: [crossed-again]
seeds: 1
budget: {seconds: 0.1}
solvers: [all]
