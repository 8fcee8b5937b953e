# Snakemake reads this by itself.
keep-going: true        # one failed solver does not stop the others
rerun-incomplete: true  # after a crash, the same command goes on
nolock: true            # the workflow holds a lock of its own, which cannot go stale
scheduler: greedy       # the default would run a MIP solver beside timed jobs
rerun-triggers: mtime   # a job's file name is its fingerprint
max-checksum-file-size: 100MB  # so that a touched file remakes no tables
quiet: [host, reason]
