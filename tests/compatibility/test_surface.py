"""What has been released keeps working. Lines are added to surface.txt, never removed."""

import inspect
from importlib import import_module
from pathlib import Path

import knaplab
from knaplab import kit
from knaplab.analysis.claims.spec import Choice, Claim, Where
from knaplab.analysis.comparison import compare
from knaplab.analysis.results import load_study
from knaplab.analysis.schema import SCHEMAS
from knaplab.cli import application
from knaplab.experiment.config import (
    BudgetSpec,
    Config,
    Entry,
    Imported,
    Proofs,
    ProofStudy,
    References,
    Study,
)
from knaplab.locations import WORKFLOW
from knaplab.proofs.records.tables import PROOF_SCHEMAS
from knaplab.solving import proofs
from knaplab.solving.registry import find_solver, solver_files
from knaplab.suites.folder import FolderSuite
from knaplab.suites.generated import GeneratedSuite
from knaplab.suites.generators.registry import GENERATORS
from knaplab.suites.public import PublicSuite

RELEASED = Path(__file__).with_name("surface.txt")
DOCUMENTED = (
    "analysis.results.load_study",
    "analysis.comparison.Filters",
    "analysis.comparison.compare",
    "analysis.breakdown.by_class",
    "analysis.breakdown.leaderboard",
    "charts.export.to_svg",
    "charts.sections.gaps.blocks",
    "locations.WORKFLOW",
    "programs.program",
    *(f"solving.proofs.{name}" for name in proofs.__all__),
    "workflow.RULES",
)
CONFIGURATION = (Config, References, Study, Entry, Imported, BudgetSpec, Claim, Choice, Where)
PROOFS = (ProofStudy, Proofs)
SUITES = (GeneratedSuite, PublicSuite, FolderSuite)


def python_names():
    names = {f"knaplab.{name}": getattr(knaplab, name) for name in knaplab.__all__}
    names |= {f"knaplab.kit.{name}": getattr(kit, name) for name in kit.__all__}
    for path in DOCUMENTED:
        module, _, name = f"knaplab.{path}".rpartition(".")
        names[f"{module}.{name}"] = getattr(import_module(module), name)
    for name, value in names.items():
        yield name
        opaque = ("InputError", "SolverError", "Field", "Run", "Result")
        if callable(value) and name.rpartition(".")[2] not in opaque:
            for position, argument in enumerate(inspect.signature(value).parameters.values()):
                ordered = argument.kind <= argument.POSITIONAL_OR_KEYWORD
                yield f"{name}({argument.name})" + f" at {position}" * ordered
    instance = knaplab.Instance([1], [[1]], [1])
    study = load_study(RELEASED.with_name("v2") / "results/tiny")
    for value in (instance, knaplab.solve(instance, "greedy"), study, compare(study)):
        yield from (f"{type(value).__name__}.{key}" for key in dir(value) if key[0] != "_")


def surface():
    lines = [f"python {name}" for name in python_names()]
    for name, command in application.commands.items():
        lines += [f"command {name} {flag}" for option in command.params for flag in option.opts]
    for name in solver_files():
        lines += [
            f"solver {name} {key}".strip() for key in ("", *find_solver(name).params.model_fields)
        ]
    for model in (*CONFIGURATION, *PROOFS, *SUITES):
        lines += [f"key {model.__name__} {key}" for key in model.model_fields]
    lines += [f"workflow {path.relative_to(WORKFLOW)}" for path in WORKFLOW.rglob("*.smk")]
    lines += [f"generator {name}" for name in GENERATORS]
    for table, columns in (SCHEMAS | PROOF_SCHEMAS).items():
        lines += [f"column {table} {column} {kind}" for column, kind in columns.items()]
    return set(lines)


def test_nothing_released_has_gone():
    assert sorted(set(RELEASED.read_text().splitlines()) - surface()) == []


def test_nothing_is_public_by_accident():
    unlisted = surface() - set(RELEASED.read_text().splitlines())
    assert sorted(line for line in unlisted if not line.startswith("solver ")) == []
