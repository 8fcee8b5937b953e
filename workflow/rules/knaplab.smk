# Seven rules of one shape, since the plan knows each job's inputs and resources:
#   download -> instances -> prove, solve -> tables -> report
#            -> references --------------->

from knaplab.experiment.tasks import OUTPUTS
from knaplab.workflow.session import SHELL_COMMAND, Session
from knaplab.workflow.wiring import Wiring

session = Session(config, leading=workflow.is_main_process)
targets = [task.output for task in session.plan.targets]

for step in OUTPUTS:
    wiring = Wiring(session.plan, step)

    rule:
        name:
            step
        input:
            wiring.inputs,
        output:
            OUTPUTS[step],
        log:
            wiring.log,
        group:
            wiring.group
        localrule: step == "download"
        conda:
            "shell.yaml"
        threads: wiring.threads
        resources:
            mem_mb=wiring.memory_mb,
            runtime=wiring.runtime_minutes,
        params:
            title=wiring.title,
            spec=wiring.spec_file,
            failure=wiring.failure_file,
        message:
            "{params.title}"
        shell:
            SHELL_COMMAND


onstart:
    session.start()


onsuccess:
    session.succeeded()


onerror:
    session.failed()
