# Each key can also be set with --config KEY=VALUE. docs/workflow.md lists them all.

# "full" adds the papers' longest runs.
protocol: default

# Instances that come with no optimum are solved with this budget each.
references:
  budget: {seconds: 10}
