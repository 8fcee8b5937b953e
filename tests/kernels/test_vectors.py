import os
import platform
import subprocess
import sys

import llvmlite.binding
import numpy as np
import pytest

from knaplab.kernels import vectors as v
from knaplab.kernels.vectors import BLOCK, add_row, dots, sift, within
from knaplab.kit import kernel


def use_lanes(integers, floats, sums, table):
    first, second = v.load(integers, 3), v.load(table, (1, 8))
    v.store(table, (2, 0), (first * second + v.splat(7) - first) ^ (first & second))
    left, right = v.load(v.at(floats, 5), 1), v.load(floats, 16)
    v.store(sums, 2, left / right - left * right + v.splat(0.5))
    return v.negatives(first), v.nonzeros(second), v.lowest_bit(40), v.highest_bit(-1)


def test_lanes_do_exactly_what_their_python_bodies_do():
    def outcome(function):
        rng = np.random.default_rng(0)
        table, sums = v.padded_zeros(3, 13), v.aligned_zeros(12, np.float64)
        table[:, :13] = rng.integers(-99, 99, (3, 13))
        answers = function(rng.integers(-99, 99, 12), rng.normal(size=24), sums, table)
        assert table.ctypes.data % 64 == sums.ctypes.data % 64 == 0
        return answers, table.tolist(), sums.tolist()

    compiled = outcome(kernel(use_lanes))
    assert compiled == outcome(use_lanes)
    assert compiled[0][1:] == (0b11111, 3, 63)


def use_reals(floats, integers, rows, exact, fused):
    left, right = v.read(floats, 3), v.gather(v.at(floats, 1), 5)
    whole = v.like(left, v.read(integers, 1))
    v.store(exact, 0, v.larger(left / right, whole) - v.smaller(v.magnitude(left), right))
    v.store(exact, 16, v.put(v.put(left, 11, 0.1), 16, 9.0) * v.spread(v.like(floats[0], 3)))
    v.store(exact, 32, v.halved(left) + v.totals(floats))
    v.store(fused, 0, v.multiply_add(left, right, whole))
    v.store(fused, 16, v.products(floats, rows, v.at(floats, 7), 32))
    places = v.best_tag(v.tag(left, 32)), v.best_tag(v.tag(v.like(left, 0.0), 32))
    return places, v.above(left, right), v.total(left), v.larger(floats[0], floats[1])


@pytest.mark.parametrize("precision", [np.float32, np.float64])
def test_reals_do_what_their_python_bodies_do(precision):
    rng = np.random.default_rng(0)
    floats, integers = rng.normal(size=160).astype(precision), rng.integers(-2, 2, 17)

    def outcome(function):
        exact, fused = np.zeros(40, precision), np.zeros(24, precision)
        answers = function(floats, integers, np.array([4, 0, 2, 2, 1, 3, 0, 4]), exact, fused)
        return (answers, exact.tolist()), fused

    (compiled, fused), (plain, unfused) = outcome(kernel(use_reals)), outcome(use_reals)
    assert compiled == plain
    assert compiled[0][0] == (32 + floats[3:19].argmax(), -1)
    np.testing.assert_allclose(fused, unfused, atol=100 * np.finfo(precision).eps)


def use_vectors(table, rows, vector, limits, scores, terms, count, products, kept, kept_rows):
    lanes = len(vector)
    dots(table, rows, 3, vector, lanes, products)
    passed = sift(scores, rows, 3, count, products, terms, 0.5, kept, kept_rows, 2)
    add_row(table, 0, rows[4], vector, lanes)
    return passed, within(table, 0, limits, lanes), within(table, 0, table, lanes)


@pytest.mark.parametrize("lanes", [16, 32, 96])
@pytest.mark.parametrize("count", [5, 40])
def test_vector_operations_do_what_their_python_bodies_do(lanes, count):
    def outcome(function):
        rng = np.random.default_rng(lanes)
        table, vector = (rng.integers(-999, 999, n, np.int16) for n in (30 * lanes, lanes))
        rows = (rng.integers(1, 30, 3 + BLOCK) * lanes).astype(np.uint32)
        limits = table[rows[4] :][:lanes] + vector - (np.arange(lanes) == lanes - 1)
        scores, terms = rng.normal(size=3 + BLOCK), [1e-6, 0.1, 0.2, -0.5, 0.1]
        products, kept = np.zeros(BLOCK, np.float32), np.zeros(2 + BLOCK, np.float32)
        kept_rows = np.zeros(2 + BLOCK, np.uint32)
        given = (table, rows, vector, limits, np.float32(scores), np.float32(terms), count)
        answers = function(*given, products, kept, kept_rows)
        end = 2 + answers[0]
        assert end > 2
        assert answers[1:] == (False, True)
        return np.concatenate([answers, table, products, kept[:end], kept_rows[:end]])

    np.testing.assert_allclose(outcome(kernel(use_vectors)), outcome(use_vectors), rtol=1e-5)


def hash_cells(table, grid, salts):
    lanes = len(salts)
    return [v.cell_hash(table, row * lanes, grid, salts, lanes) for row in range(3)]


@pytest.mark.parametrize("lanes", [16, 96])
def test_cells_hash_as_their_python_bodies_do(lanes):
    rng = np.random.default_rng(lanes)
    table = np.tile(rng.integers(-3000, 3000, lanes, np.int16) * np.int16(10), 3)
    table[2 * lanes - 1] += 3  # still in the first row's cell
    table[3 * lanes - 1] += 6
    grid = np.float32([[0.1] * lanes, [0.05] * lanes])
    salts = rng.integers(2**32, size=lanes, dtype=np.uint32)
    first, near, far = kernel(hash_cells)(table, grid, salts)
    assert [first, near, far] == hash_cells(table, grid, salts)
    assert first == near != far


@pytest.mark.skipif(platform.machine() != "x86_64", reason="names an x86 processor")
@pytest.mark.parametrize("feature", ["sse2", "avx2"])
def test_vector_operations_work_without_avx512(feature):
    if not llvmlite.binding.get_host_cpu_features()[feature]:
        pytest.skip(f"this processor lacks {feature}")
    plain = os.environ | {"NUMBA_CPU_NAME": "x86-64", "NUMBA_CPU_FEATURES": f"+{feature}"}
    plain["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    command = [sys.executable, "-m", "pytest", "--noconftest", __file__, "-k", "python_bodies"]
    done = subprocess.run(command, env=plain, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
