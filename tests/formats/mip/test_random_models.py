"""Random models, spelt here or by other solvers, allow the same points at the same values."""

import itertools
import random
import shutil
import subprocess
from typing import NamedTuple

import highspy
import numpy as np
import pytest

from knaplab.formats.reading import read_file
from knaplab.model.check import audit

SPANS = [(0, 1)] * 7 + [(0, 3), (2, 3), (1, 1), (0, 0), (-2, 1), (-2, -1)]
NAMES = [["a", "b", "c", "d"], ["name", "RHS", "ROWS", "e1"], ["x(1,a)", "free", "max", "inflow"]]
FAR = 99  # a limit that stands for none


class Drawn(NamedTuple):
    names: list[str]
    spans: list[tuple[int, int]]
    costs: list[int]
    constant: int
    rows: list[tuple[list[int], float, float]]


def drawn(rng):
    rows = []
    for _ in range(rng.randint(1, 3)):
        steps = rng.choice([[0, 1], [0, 1, 1, -1], [0, 1, 1, -3], [0, -1, -1, 2], range(-3, 6)])
        least, most = sorted(rng.choices([-1, 0, 0, 0, 1, 1, 1.5, 2, 5], k=2))
        limits = rng.choice([(-FAR, most), (-FAR, most), (least, FAR), (least, most)])
        rows.append((rng.choices(steps, k=4), *limits))
    costs = rng.choices([-5, -2, 1, 3, 9], k=4)
    return Drawn(rng.choice(NAMES), rng.choices(SPANS, k=4), costs, rng.choice([0, 7, -2]), rows)


def allowed_by(model):
    points = itertools.product(*(range(least, most + 1) for least, most in model.spans))
    allowed = (x for x in points if all(lo <= np.dot(w, x) <= hi for w, lo, hi in model.rows))
    return sorted((x, np.dot(model.costs, x) + model.constant) for x in allowed)


def allowed_in(instance, model):
    names, found = model.names, []
    # CBC writes a fixed variable as continuous, so that it is read as a constant.
    fixed = {name: lo for name, (lo, hi) in zip(names, model.spans, strict=True) if lo == hi}
    for counts in itertools.product(*(range(most + 1) for most in instance.quantities)):
        if not (checked := audit(instance, np.array(counts))).faults:
            copies = fixed | dict(zip(instance.item_names, counts, strict=True))
            found.append((tuple(copies[n] - copies.get(f"-{n}", 0) for n in names), checked.value))
    return sorted(found)


def as_lp(model, rng):
    def terms(weights):
        pairs = zip(weights, model.names, strict=True)
        return rng.choice([" ", "\n "]).join(f"{weight:+} {name}" for weight, name in pairs)

    lines = ["Minimize", f"{terms(model.costs)} {model.constant:+}", "Subject To"]
    for weights, least, most in model.rows:
        opening = f"{least} <= " * (least != -FAR and most != FAR)
        lines.append(opening + terms(weights) + (f" >= {least}" if most == FAR else f" <= {most}"))
    lines.append("Bounds")
    for name, (least, most) in zip(model.names, model.spans, strict=True):
        forms = ["{1} <= {0} <= {2}", "{2} >= {0} >= {1}", "{0} <= {2}\n{1} <= {0}"]
        lines.append(rng.choice(forms).format(name, least, most))
    return "\n".join([*lines, "General", *model.names, "End"])


def as_mps(model, rng):
    """Fixed columns, which also read as free unless a name has a space."""

    def line(kind, first, second="", number=""):
        return f" {kind:2} {first:8}  {second:8}  {number:>12}"

    rows, sides, ranges = [line("N", "cost")], [line("", "R", "cost", -model.constant)], []
    for number, (_, least, most) in enumerate(model.rows):
        ways = [("L", most, least - most), ("G", least, most - least)]
        ways += [("E", most, least - most), ("E", least, most - least)]
        kind, limit, width = ways[0] if least == -FAR else rng.choice(ways)
        rows.append(line(kind, f"r{number}"))
        sides.append(line("", "R", f"r{number}", limit))
        ranges += [line("", "W", f"r{number}", width)] * (least != -FAR)
    entries, bounds = [], []
    for column, name in enumerate(model.names):
        entries.append(line("", name, "cost", model.costs[column]))
        entries += [line("", name, f"r{k}", row[0][column]) for k, row in enumerate(model.rows)]
        least, most = model.spans[column]
        bounds += [line(rng.choice(["LI", "LO"]), "B", name, least), line("UI", "B", name, most)]
    sections = [["NAME", "ROWS"], rows, ["COLUMNS"], entries, ["RHS"], sides, ["RANGES"], ranges]
    return "\n".join(itertools.chain(*sections, ["BOUNDS"], bounds, ["ENDATA", ""]))


@pytest.mark.parametrize("spelt", [as_lp, as_mps])
def test_as_spelt_here(spelt):
    rng, ruled = random.Random(0), 0
    for _ in range(150):
        model = drawn(rng)
        if spelt is as_mps and rng.random() < 0.3:
            model = model._replace(names=["a 1", "b r0 1", "c", "N d"])
        (instance,), _ = read_file("model", (text := spelt(model, rng)).encode())
        ruled += len(instance.counted_groups.least) > 0
        assert allowed_in(instance, model) == allowed_by(model), text
    assert ruled > 30


def by_highs(path, target):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    highs.writeModel(str(target))


def by_scip(path, target):
    model = pytest.importorskip("pyscipopt").Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.writeProblem(str(target), verbose=False)


def by_program(program, *arguments):
    if not shutil.which(program):
        pytest.skip(f"needs the program {program}")
    subprocess.run([program, *arguments], check=True, capture_output=True)


def by_glpk(path, target):
    by_program("glpsol", "--mps", path, "--check", f"--w{target.suffix[1:]}", target)


def by_cbc(path, target):
    by_program("cbc", path, "-presolve", "off", "-export", target)
    if (packed := target.with_suffix(".mps.gz")).exists():
        packed.rename(target)


@pytest.mark.parametrize("kind", ["lp", "mps"])
@pytest.mark.parametrize("rewritten", [by_highs, by_scip, by_glpk, by_cbc])
def test_as_other_solvers_write_them(tmp_path, rewritten, kind):
    rng, ours, theirs = random.Random(1), tmp_path / "ours.mps", tmp_path / f"theirs.{kind}"
    for _ in range(10):
        model = drawn(rng)._replace(names=NAMES[0], constant=0)  # not all keep these
        ours.write_text(as_mps(model, rng))
        rewritten(ours, theirs)
        (instance,), _ = read_file(theirs)
        assert allowed_in(instance, model) == allowed_by(model), theirs.read_bytes()
