# Plans every job from config/, without downloading, solving or changing anything.
# A job's {name} ends in a hash of all that decides its output, and `jobs[RULE]` answers from the
# plan what that job reads and needs.

from knaplab.experiment.planning.tasks import OUTPUTS
from knaplab.workflow.rounds import Rounds
from knaplab.workflow.session import Session
from knaplab.workflow.wiring import Wiring, begin_on_execute, limit_resources

session = Session(config, leading=workflow.is_main_process)
targets = session.targets
jobs = {step: Wiring(workflow, session, step) for step in OUTPUTS}
rounds = Rounds(workflow, session)
limit_resources(workflow)
begin_on_execute(workflow, session)


onstart:
    session.start(local=workflow.local_exec)


onsuccess:
    session.succeeded()


onerror:
    session.failed()
