# snakemake --cores 2 --config studies=records seconds=10
title: The hunt for records
description: >-
  beam on every public instance whose optimum is not proved, in search of values above the best
  that we could find.
by_default: false
records: data/records
suites: [open-chu-beasley, glover-kochenberger, open-multidemand, mansini-zanotti]
seeds: 1
budget: {seconds: 60}
solvers: [beam]
