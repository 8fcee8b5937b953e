# From runs to results/<study>/: one job of each rule a study.
# The outputs are stamps, since Snakemake would delete good tables before a job that then fails.


rule tables:
    """Score a study's runs against the references, and write its Parquet tables."""
    input:
        instances=jobs["tables"].outputs_of("instances"),
        references=jobs["tables"].outputs_of("references"),
        proofs=jobs["tables"].outputs_of("prove"),
        shards=jobs["tables"].outputs_of("solve"),
    output:
        stamp="work/tables/{name}.done",
    log:
        "logs/tables/{name}.log",
    priority: jobs["tables"].priority
    conda:
        "shell.yaml"
    threads: jobs["tables"].threads
    resources:
        **jobs["tables"].resources,
    params:
        command=jobs["tables"].command,
        title=jobs["tables"].title,
    message:
        "{params.title}"
    shell:
        "{params.command} {threads} > {log} 2>&1"


rule report:
    """Draw a study's tables as one HTML file, report.html."""
    input:
        tables=jobs["report"].outputs_of("tables"),
    output:
        stamp="work/report/{name}.done",
    log:
        "logs/report/{name}.log",
    priority: jobs["report"].priority
    conda:
        "shell.yaml"
    threads: jobs["report"].threads
    resources:
        **jobs["report"].resources,
    params:
        command=jobs["report"].command,
        title=jobs["report"].title,
    message:
        "{params.title}"
    shell:
        "{params.command} {threads} > {log} 2>&1"
