"""Exports give the best selection in four solvers, each reading the file by itself."""

import itertools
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
    ruled = [(instance, optimum(instance)) for instance in map(ruled_instance, range(60))]
    assert 10 < sum(value is None for _, value in ruled) < 45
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


def rewritten_by_scip(path, target):
    model = pytest.importorskip("pyscipopt").Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.writeProblem(str(target), verbose=False)


def rewritten_by_glpk(path, target):
    flag = "--wlp" if target.suffix == ".lp" else "--wmps"
    answer_of("glpsol", "--freemps", path, "--check", flag, file=target)


@pytest.mark.parametrize("kind", ["lp", "mps"])
@pytest.mark.parametrize("rewritten", [rewritten_by_scip, rewritten_by_glpk])
def test_their_files_are_read_in_turn(tmp_path, kind, rewritten):
    (tmp_path / "ours.mps").write_text(
        "NAME m\nROWS\n N cost\n L cap\n G need\nCOLUMNS\n M 'MARKER' 'INTORG'\n"
        " a cost -10 cap 0.3\n b cost -7 cap 0.2\n b need 1\n c cost 9 cap 0.4\n c need 2\n"
        " M 'MARKER' 'INTEND'\nRHS\n R cap 1.7 need 2\nRANGES\n R cap 0.4\n"
        "BOUNDS\n UP B a 3\n BV B b\n LO B c 1\n UP B c 2\nENDATA\n"
    )
    rewritten(tmp_path / "ours.mps", tmp_path / f"theirs.{kind}")
    (ours,), (theirs,) = read(tmp_path / "ours.mps"), read(tmp_path / f"theirs.{kind}")
    order = ["abc".index(name) for name in theirs.item_names]
    for counts in map(np.array, itertools.product(range(5), repeat=3)):
        expected, found = audit(ours, counts), audit(theirs, counts[order])
        assert (found.value, bool(found.faults)) == (expected.value, bool(expected.faults))
