# From instances to runs. A shard holds runs of one solver setting and lists which, so the plan
# has a new job only for runs that no shard holds. No solver job can read a reference value.


rule prove:
    """Seek the optima of instances that come with none, with the reference solver."""
    input:
        instances=jobs["prove"].outputs_of("instances"),
    output:
        shard="work/prove/{name}.parquet",
    log:
        "logs/prove/{name}.log",
    priority: jobs["prove"].priority
    conda:
        "shell.yaml"
    threads: jobs["prove"].threads
    resources:
        **jobs["prove"].resources,
    params:
        command=jobs["prove"].command,
        title=jobs["prove"].title,
        runs=jobs["prove"].runs,
    message:
        "{params.title} ({params.runs} to run)"
    shell:
        "{params.command} {threads} > {log} 2>&1"


rule solve:
    """Run one solver setting on some instances and seeds, checking every answer."""
    input:
        instances=jobs["solve"].outputs_of("instances"),
    output:
        shard="work/solve/{name}.parquet",
    log:
        "logs/solve/{name}.log",
    priority: jobs["solve"].priority
    group:
        jobs["solve"].group
    conda:
        "shell.yaml"
    threads: jobs["solve"].threads
    resources:
        **jobs["solve"].resources,
    params:
        command=jobs["solve"].command,
        title=jobs["solve"].title,
        runs=jobs["solve"].runs,
    message:
        "{params.title} ({params.runs} to run)"
    shell:
        "{params.command} {threads} > {log} 2>&1"
