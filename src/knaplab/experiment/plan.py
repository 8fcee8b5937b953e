"""From the config to every job, without generating, downloading or solving anything."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from knaplab.experiment.claim_checks import check_claims
from knaplab.experiment.config import (
    CONFIG_FILE,
    SUITES_FILE,
    Config,
    Study,
    load_config,
    load_study,
    study_files,
)
from knaplab.experiment.fingerprint import code_fingerprint
from knaplab.experiment.settings import Setting, choices, settings_of
from knaplab.experiment.solver_facts import Request, ask, facts_for
from knaplab.experiment.tasks import (
    RESULTS,
    Slot,
    SuiteTasks,
    Task,
    solve_tasks,
    suite_tasks,
    task_name,
)
from knaplab.model.errors import InputError, unknown
from knaplab.solving.registry import missing_packages
from knaplab.suites.catalog import load_suites

# Most proofs end long before their limit; this share of it sizes their jobs.
USUAL_SHARE_OF_PROOF_TIME = 0.1


@dataclass(frozen=True)
class Plan:
    tables: dict[str, Task]  # by study
    targets: list[Task]
    tasks: dict[tuple[str, str], Task]  # by step and name


def make_plan(overrides: Mapping[str, Any]) -> Plan:
    config = load_config(overrides)
    files = study_files(config)
    studies = {name: load_study(path, config.seconds) for name, path in files.items()}
    grids = {name: list(choices(study, str(files[name]))) for name, study in studies.items()}
    prover = Request(
        config.references.solver, config.references.params, f"{CONFIG_FILE}: references"
    )
    ask([prover, *(request for grid in grids.values() for _, request in grid)], config.patience)

    planner = _Planner(config, prover)
    tables = {
        name: planner.tables(name, study, settings_of(study, grids[name]), str(files[name]))
        for name, study in studies.items()
    }
    reports = [_report(name, task) for name, task in tables.items() if config.reports]
    targets = [*tables.values(), *reports]
    tasks = {(task.step, task.name): task for target in targets for task in upstream(target)}
    return Plan(tables, targets, tasks)


def upstream(task: Task) -> Iterator[Task]:
    """A task and all that it waits for; some come more than once."""
    yield task
    for earlier in task.inputs:
        yield from upstream(earlier)


def _report(study: str, tables: Task) -> Task:
    name = task_name(study, tables.name, code_fingerprint("charts/report.py"))
    return Task("report", name, f"report of {study}", {"folder": tables.spec["folder"]}, (tables,))


class _Planner:
    def __init__(self, config: Config, prover: Request) -> None:
        self.config, self.prover = config, prover
        self.declared = load_suites(SUITES_FILE)
        self.planned: dict[str, SuiteTasks] = {}

    def tables(self, name: str, study: Study, settings: list[Setting], source: str) -> Task:
        suites = {s: self._suite(s, setting.where) for setting in settings for s in setting.suites}
        check_claims(study, settings, {s: suites[s].members for s in suites}, source)
        notices: list[str] = []
        running = [setting for setting in settings if self._can_run(setting, notices)]
        suites = {s: suites[s] for setting in running for s in setting.suites}
        taken: set[tuple[str, str]] = set()
        shards = [self._shards(setting, taken, notices) for setting in running]
        if not any(shards):
            raise InputError(f"{source}: nothing to run. {' '.join(notices)}")
        proofs = [task for s, suite in suites.items() for task in self._proofs(s, suite)]
        spec = {
            "study": name,
            "definition": study.model_dump(mode="json", exclude_unset=True),
            "protocol": self.config.protocol,
            "reference_settings": self.config.references.model_dump(),
            "folder": str(RESULTS / name),
            "suites": [(s, t.instances.output, t.references.output) for s, t in suites.items()],
            "proofs": [task.output for task in proofs],
            "settings": [
                {
                    "solver": setting.solver,
                    "label": setting.label,
                    **setting.facts._asdict(),
                    "shards": [task.output for task in tasks],
                }
                for setting, tasks in zip(running, shards, strict=True)
            ],
            "notices": list(dict.fromkeys(notices)),
        }
        stores = [task for t in suites.values() for task in (t.instances, t.references)]
        inputs = (*stores, *proofs, *(task for tasks in shards for task in tasks))
        plan = task_name(name, spec, code_fingerprint("experiment/steps/tables.py"))
        spec |= {"plan": plan, "config": self.config.model_dump(exclude={"mirror"})}
        cells = max(task.cells for task in stores)
        return Task("tables", plan, f"tables of {name}", spec, inputs, 1, 10 + len(inputs), cells)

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

    def _shards(
        self, setting: Setting, taken: set[tuple[str, str]], notices: list[str]
    ) -> list[Task]:
        slots: dict[str, Slot] = {}
        for suite in (self.planned[name] for name in setting.suites):
            for member in suite.members:
                slots.setdefault(member.name, Slot(member, suite.instances))
        runs = {(setting.label, instance) for instance in slots}
        if twice := runs & taken:
            label, instance = min(twice)
            raise InputError(
                f"{setting.where}: '{label}' would run twice on {instance}; "
                "remove one entry or give it another 'label'"
            )
        taken |= runs
        most = setting.facts.max_constraints
        fitting = [slot for slot in slots.values() if not most or slot.member.constraints <= most]
        if skipped := len(slots) - len(fitting):
            notices.append(
                f"{setting.solver} is skipped on {skipped} instances: "
                f"it takes at most {most} constraint{'s' * (most != 1)}"
            )
        return solve_tasks("solve", setting, fitting, self.config)

    def _proofs(self, name: str, suite: SuiteTasks) -> list[Task]:
        """Public instances come with their values; the others are solved here."""
        if suite.public:
            return []
        budget = self.config.references.budget
        setting = Setting(
            solver=self.prover.solver,
            label=f"optima of {name}",
            facts=facts_for(self.prover),
            budget=budget,
            suites=[name],
            seeds=1,
            seconds_per_run=(budget.seconds or 10) * USUAL_SHARE_OF_PROOF_TIME,
        )
        slots = [Slot(member, suite.instances) for member in suite.members]
        return solve_tasks("prove", setting, slots, self.config)
