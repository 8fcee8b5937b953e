# Jobs use the Python that runs Snakemake, so under --sdm conda they need only a shell.
channels: [conda-forge]
dependencies: [bash, coreutils]
