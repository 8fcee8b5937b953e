"""Exports give the best selection in four solvers, each reading the file by itself."""

import re
import shutil
import subprocess

import highspy
import numpy as np
import pytest

from knaplab import read
from knaplab.formats.writing import format_instances
from knaplab.model.check import audit
from tests.formats.ruled import optimum, ruled_instance
from tests.tables import INPUTS


def with_highs(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    return dict(zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True))


def with_scip(path):
    model = pytest.importorskip("pyscipopt").Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.optimize()
    if model.getStatus() == "infeasible":
        return None
    return {variable.name: model.getVal(variable) for variable in model.getVars()}


def answer_of(program, *arguments, file):
    if not shutil.which(program):
        pytest.skip(f"needs the program {program}")
    subprocess.run([program, *arguments, file], check=True, capture_output=True)
    return file.read_text()


def with_cbc(path):
    answer = answer_of("cbc", path, "solve", "solution", file=path.with_suffix(".cbc"))
    if "infeasible" in answer.lower():
        return None
    return {name: float(value) for name, value in re.findall(r"\d+ (x\d+) +(\S+)", answer)}


def with_glpk(path):
    flag = "--lp" if path.suffix == ".lp" else "--freemps"
    answer = answer_of("glpsol", flag, path, "--output", file=path.with_suffix(".glpk"))
    if "INTEGER EMPTY" in answer:
        return None
    return {name: float(value) for name, value in re.findall(r"\d+ (x\d+) +\* +(\S+)", answer)}


@pytest.fixture(scope="module")
def cases():
    ruled = [(instance, optimum(instance)) for instance in map(ruled_instance, range(40))]
    assert 7 < sum(value is None for _, value in ruled) < 30
    tables = {"projects.csv": 825, "projects-rules.csv": 720, "quantities.csv": 40}
    return ruled + [(read(INPUTS / name)[0], value) for name, value in tables.items()]


@pytest.mark.parametrize("kind", ["lp", "mps"])
@pytest.mark.parametrize("solver", [with_highs, with_scip, with_cbc, with_glpk])
def test_the_selection_is_the_best(tmp_path, cases, kind, solver):
    for instance, best in cases:
        path = tmp_path / f"{instance.name}.{kind}"
        path.write_bytes(format_instances([instance], kind))
        values = solver(path)
        assert (values is None) == (best is None), path
        if values is not None:
            counts = np.array([round(values.get(f"x{j + 1}", 0)) for j in range(instance.items)])
            value, _, faults = audit(instance, counts)
            assert (value, faults) == (best, []), path
