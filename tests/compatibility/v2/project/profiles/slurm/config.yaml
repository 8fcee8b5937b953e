# snakemake --profile profiles/slurm. docs/cluster.md says how to name a partition and an account.
executor: slurm
jobs: 500
local-cores: 1
latency-wait: 30
# The workflow puts solver jobs of under 15 s in the group "short".
group-components:
  short: 8
