"""From the config to every job. Planning changes no stored run, and writes only its own caches."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from knaplab.analysis.claims import checks
from knaplab.analysis.provenance import SolverNotes
from knaplab.experiment.config import (
    CONFIG_FILE,
    SUITES_FILE,
    Config,
    ProofStudy,
    Study,
    load_config,
    load_study,
    study_files,
)
from knaplab.experiment.earlier_defaults import NOTICE, with_earlier_defaults
from knaplab.experiment.planning.proof_jobs import proof_study
from knaplab.experiment.planning.settings import Setting, choices, settings_of
from knaplab.experiment.planning.sharding import MOST_RUNS_A_JOB, Shards
from knaplab.experiment.planning.solver_facts import Request, ask, facts_for
from knaplab.experiment.planning.staleness import report_is_stale, tables_are_stale
from knaplab.experiment.planning.tasks import (
    RESULTS,
    SHARD_STEPS,
    Case,
    SuiteTasks,
    Task,
    suite_tasks,
    task_name,
)
from knaplab.experiment.scoring.imported import planned_imports
from knaplab.experiment.specs import ReportSpec, RoundSpec, SettingRuns, SuiteFiles, TablesSpec
from knaplab.experiment.storage.inventory import is_damaged
from knaplab.fingerprints.code import code_fingerprint
from knaplab.fingerprints.known_sources import remembering
from knaplab.fingerprints.own_code import content_digest
from knaplab.fingerprints.sources import PACKAGE
from knaplab.locations import REFERENCE_TABLES
from knaplab.model.errors import InputError, unknown
from knaplab.model.wording import plural
from knaplab.proofs.records.record import known_proofs
from knaplab.solving.registry import missing_packages
from knaplab.suites.catalog import Suite, load_suites

# Most proofs end long before their limit; this share of it sizes their jobs.
USUAL_SHARE_OF_PROOF_TIME = 0.1
ITEMS_A_BATCH = 10**7  # the tables are gathered in batches of runs with this many items in all
OWN_PROOFS = "prove"  # the study that `--config prove=FILE` stands for


@dataclass(frozen=True)
class JobPlan:
    tables: dict[str, Task[TablesSpec]]  # by study
    proofs: list[Task[RoundSpec]]  # the last job of each proof study
    targets: list[Task]
    tasks: dict[tuple[str, str], Task]  # by step and name
    damaged: list[Path]  # a real run sets these aside
    redo: set[str]  # outputs that are made again although they exist


@remembering()
def make_plan(overrides: Mapping[str, Any]) -> JobPlan:
    config = load_config(overrides)
    files = study_files(config)
    loaded = {name: load_study(path, config.seconds) for name, path in files.items()}
    studies = {name: study for name, study in loaded.items() if isinstance(study, Study)}
    grids = [choices(study, str(files[name])) for name, study in studies.items()]
    prover = Request(
        config.references.solver, config.references.params, f"{CONFIG_FILE}: references"
    )
    if studies:
        ask([prover, *(request for grid in grids for _, request in grid)], config.patience)

    planner = _Planner(config, prover)
    tables = {name: planner.study(name, study, str(files[name])) for name, study in studies.items()}
    reports = [_report(name, task) for name, task in tables.items() if config.reports]
    proofs = [
        planner.proofs(name, study, str(files[name]))
        for name, study in loaded.items()
        if isinstance(study, ProofStudy)
    ]
    if config.prove:
        if OWN_PROOFS in files:
            raise InputError(f"prove: its results would replace those of {files[OWN_PROOFS]}")
        proofs.append(planner.proofs(OWN_PROOFS, ProofStudy(files=config.prove), "prove"))
    targets = [*tables.values(), *reports, *proofs]
    tasks = {(task.step, task.name): task for target in targets for task in upstream(target)}
    solver_of = {task.output: task.spec.solver for task in tasks.values() if task.step == "solve"}
    if strange := [name for name in config.rerun or () if name not in solver_of.values()]:
        raise InputError(f"rerun: {unknown('solver', strange[0], solver_of.values())}")
    redo = {output for output, solver in solver_of.items() if solver in (config.rerun or ())}
    damaged = [path for shards in planner.shards.values() for path in shards.inventory.damaged]
    redo.update(map(str, damaged))
    stale = [task for task in tables.values() if tables_are_stale(task, redo)]
    # Instances and bounds are large, and so are checked only if a job is about to read them.
    read = {task for last in (*stale, *proofs) for task in upstream(last)}
    stores = sorted(Path(task.output) for task in read if task.step in ("instances", "references"))
    damaged += [path for path in stores if path.exists() and is_damaged(path)]
    redo.update(map(str, damaged), (task.output for task in stale))
    redo.update(t.output for t in reports if t.inputs[0] in stale or report_is_stale(t))
    return JobPlan(tables, proofs, targets, tasks, damaged, redo)


def upstream(task: Task) -> Iterator[Task]:
    """A task and all that it waits for; some come more than once."""
    yield task
    for earlier in task.inputs:
        yield from upstream(earlier)


def _report(study: str, tables: Task[TablesSpec]) -> Task[ReportSpec]:
    templates = content_digest(PACKAGE / "charts/templates")
    name = task_name(study, tables.name, code_fingerprint("experiment/steps/report.py"), templates)
    return Task(
        "report", name, f"report of {study}", ReportSpec(folder=tables.spec.folder), (tables,)
    )


class _Planner:
    def __init__(self, config: Config, prover: Request) -> None:
        self.config, self.prover = config, prover
        self.planned: dict[str, SuiteTasks] = {}
        self.shards = {step: Shards(step, config) for step in SHARD_STEPS}

    @cached_property
    def declared(self) -> dict[str, Suite]:
        return load_suites(SUITES_FILE)

    def study(self, name: str, study: Study, source: str) -> Task:
        try:
            return self._tables(name, study, source, [])
        except InputError:
            if (earlier := with_earlier_defaults(study)) != study:
                with suppress(InputError):
                    ask([request for _, request in choices(earlier, source)], self.config.patience)
                    return self._tables(name, earlier, source, [NOTICE])
            raise

    def _tables(self, name: str, study: Study, source: str, notices: list[str]) -> Task:
        settings = settings_of(study, list(choices(study, source)))
        suites = {s: self._suite(s, setting.where) for setting in settings for s in setting.suites}
        planned = [
            checks.Setting(s.solver, s.label, s.facts.params, s.budget.iterations) for s in settings
        ]
        members = {s: [case.member for case in suites[s].cases] for s in suites}
        checks.check_claims(study.claims, study.choices, planned, members, source)
        running = [setting for setting in settings if self._can_run(setting, notices)]
        suites = {s: suites[s] for setting in running for s in setting.suites}
        taken: set[tuple[str, str]] = set()
        cases = [self._cases(setting, taken, notices) for setting in running]
        if not any(cases):
            raise InputError(f"{source}: nothing to run. {' '.join(notices)}")
        notices += [f"{s}: {notice}" for s in suites for notice in self.declared[s].notices()]
        names = {member.name for s in suites for member in members[s]}
        imported = planned_imports(study, names, settings, source, notices)
        stores = [task for t in suites.values() for task in (t.instances, t.references)]
        inputs = dict.fromkeys(stores)

        def runs_of(step: str, setting: Setting, cases: list[Case]) -> SettingRuns:
            tasks = self.shards[step].cover(setting, cases)
            inputs.update(dict.fromkeys(tasks))
            items = max((case.member.items for case in cases), default=1)
            return SettingRuns(
                solver=setting.solver,
                label=setting.label,
                params=setting.facts.params,
                notes=SolverNotes(summary=setting.facts.summary, iteration=setting.facts.iteration),
                instances=[case.key for case in cases],
                seeds=setting.seeds,
                batch=min(ITEMS_A_BATCH // items, MOST_RUNS_A_JOB),
                shards=[task.output for task in tasks],
            )

        # Public instances come with their values; the others are solved here.
        provers = {s: self._prover(s) for s in suites if not suites[s].public}
        spec = TablesSpec(
            study=name,
            definition=study,
            config=self.config,
            folder=str(RESULTS / name),
            suites=[
                SuiteFiles(s, t.instances.output, t.references.output) for s, t in suites.items()
            ],
            proofs=[
                runs_of("prove", prover, _suitable(prover, suites[s].cases, notices))
                for s, prover in provers.items()
            ],
            settings=[runs_of("solve", *pair) for pair in zip(running, cases, strict=True)],
            notices=list(dict.fromkeys(notices)),
        )
        deciding = spec.model_dump(mode="json", exclude={"config"})
        deciding |= self.config.model_dump(include={"protocol", "references"})
        code = code_fingerprint("experiment/steps/tables.py")
        published = content_digest(REFERENCE_TABLES)
        spec.plan = task_name(name, deciding, imported, code, published, known_proofs(names))
        cells = max(task.cells for task in stores)
        title = f"tables of {name}"
        return Task("tables", spec.plan, title, spec, tuple(inputs), 1, 10 + len(inputs), cells)

    def proofs(self, name: str, study: ProofStudy, source: str) -> Task:
        suites = [self._suite(suite, source) for suite in study.suites]
        return proof_study(name, study.under(self.config), suites, source)

    def _suite(self, name: str, where: str) -> SuiteTasks:
        if name not in self.declared:
            raise InputError(f"{where}: {unknown('suite', name, self.declared)}")
        if name not in self.planned:
            self.planned[name] = suite_tasks(name, self.declared[name], self.config)
        return self.planned[name]

    def _can_run(self, setting: Setting, notices: list[str]) -> bool:
        if missing := missing_packages(tuple(setting.facts.needs)):
            notices.append(f"{setting.solver} is skipped: pip install {' '.join(missing)}")
            return False
        return not setting.full_protocol or self.config.protocol == "full"

    def _cases(
        self, setting: Setting, taken: set[tuple[str, str]], notices: list[str]
    ) -> list[Case]:
        cases: dict[str, Case] = {}
        for suite in (self.planned[name] for name in setting.suites):
            for case in suite.cases:
                cases.setdefault(case.member.name, case)
        runs = {(setting.label, instance) for instance in cases}
        if twice := runs & taken:
            label, instance = min(twice)
            raise InputError(
                f"{setting.where}: '{label}' would run twice on {instance}; "
                "remove one entry or give it another 'label'"
            )
        taken |= runs
        return _suitable(setting, list(cases.values()), notices)

    def _prover(self, suite: str) -> Setting:
        budget = self.config.references.budget
        return Setting(
            solver=self.prover.solver,
            label=f"optima of {suite}",
            facts=facts_for(self.prover),
            budget=budget,
            suites=[suite],
            seeds=1,
            seconds_per_run=(budget.seconds or 10) * USUAL_SHARE_OF_PROOF_TIME,
        )


def _suitable(setting: Setting, cases: list[Case], notices: list[str]) -> list[Case]:
    def only(kept: list[Case], takes: str) -> list[Case]:
        if skipped := len(cases) - len(kept):
            count = plural(skipped, "instance")
            notices.append(f"{setting.solver} is skipped on {count}: it takes {takes}")
        return kept

    if "ruled" not in setting.facts.forms:
        cases = only([s for s in cases if s.member.form == "plain"], "only the plain problem")
    if most := setting.facts.max_constraints:
        fitting = [case for case in cases if case.member.constraints <= most]
        cases = only(fitting, f"at most {plural(most, 'constraint')}")
    return cases
