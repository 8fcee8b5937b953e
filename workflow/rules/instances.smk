# From config/suites.yaml to instances and what is known of them: one job of each rule a suite.
# Each rule's code is the module of its name in src/knaplab/experiment/steps/.


rule download:
    """Fetch a public suite's files into data/downloads/, and check their checksums.

    The output is a stamp, since Snakemake would delete a good file before a failed fetch.
    """
    output:
        stamp="work/download/{name}.done",
    log:
        "logs/download/{name}.log",
    priority: jobs["download"].priority
    localrule: True
    conda:
        "shell.yaml"
    threads: jobs["download"].threads
    resources:
        **jobs["download"].resources,
    params:
        command=jobs["download"].command,
        title=jobs["download"].title,
    message:
        "{params.title}"
    shell:
        "{params.command} {threads} > {log} 2>&1"


rule instances:
    """Generate or read a suite's instances, and store them without reference values."""
    input:
        downloaded=jobs["instances"].outputs_of("download"),
    output:
        instances="data/instances/{name}.parquet",
    log:
        "logs/instances/{name}.log",
    priority: jobs["instances"].priority
    conda:
        "shell.yaml"
    threads: jobs["instances"].threads
    resources:
        **jobs["instances"].resources,
    params:
        command=jobs["instances"].command,
        title=jobs["instances"].title,
    message:
        "{params.title}"
    shell:
        "{params.command} {threads} > {log} 2>&1"


rule references:
    """Measure a suite's instances, bound them by their LP, and note their published values."""
    input:
        downloaded=jobs["references"].outputs_of("download"),
    output:
        references="work/references/{name}.parquet",
    log:
        "logs/references/{name}.log",
    priority: jobs["references"].priority
    conda:
        "shell.yaml"
    threads: jobs["references"].threads
    resources:
        **jobs["references"].resources,
    params:
        command=jobs["references"].command,
        title=jobs["references"].title,
    message:
        "{params.title}"
    shell:
        "{params.command} {threads} > {log} 2>&1"
