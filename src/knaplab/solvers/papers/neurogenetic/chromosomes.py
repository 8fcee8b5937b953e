"""Chromosomes and their repair (section 3).

A chromosome is a string of bits in the order of the repair: gene 0 is added first and dropped
last. It carries its slack and value, so that a child costs only the genes that change.
"""

from typing import NamedTuple

import numpy as np

from knaplab.kernels.vectors import (
    WIDTH,
    highest_bit,
    load,
    lowest_bit,
    negatives,
    nonzeros,
    padded_zeros,
    splat,
    store,
)
from knaplab.kit import Problem, kernel
from knaplab.model.problem import Ints
from knaplab.solvers.papers.procedure import inlined

# The rows of Chromosomes after the members, counted from the end.
CHILD, EMPTY, CANDIDATES = 1, 2, 3
SIEVE_BITS = 2**27  # the most memory for the sieve


class Genome(NamedTuple):
    """The problem, by gene."""

    items: Ints
    profits: Ints
    weights: Ints  # one row a gene
    # Row `resource * levels + level` has a bit for each gene whose weight there, shifted
    # right, is at most `level`. It rules out nearly all that do not fit, 512 at a time.
    sieve: Ints
    shifts: Ints
    levels: int


class Chromosomes(NamedTuple):
    """One row each: the members, then the rows that work is done in."""

    words: Ints
    slack: Ints
    values: Ints
    length: int  # the words in use


def new_genome(problem: Problem, order: Ints) -> Genome:
    rows, items = problem.weights.shape
    weights = padded_zeros(items, rows)
    weights[:, :rows] = problem.weights.T[order]
    level_bits = min(max((SIEVE_BITS // problem.weights.size).bit_length() - 1, 1), 6)
    weight_bits = np.array([int(most).bit_length() for most in problem.weights.max(axis=1)])
    shifts = np.maximum(weight_bits - level_bits, 0)
    sieve = padded_zeros(rows << level_bits, _words_for(items))
    genome = Genome(order, problem.profits[order], weights, sieve, shifts, 1 << level_bits)
    _mark_levels(genome)
    by_level = sieve.reshape(rows, genome.levels, -1)
    np.bitwise_or.accumulate(by_level, axis=1, out=by_level)
    return genome


def new_chromosomes(problem: Problem, members: int) -> Chromosomes:
    rows, items = problem.weights.shape
    count, length = members + CANDIDATES, _words_for(items)
    slack = padded_zeros(count, rows)
    slack[count - EMPTY, :rows] = problem.capacities
    return Chromosomes(padded_zeros(count, length), slack, np.zeros(count, np.int64), length)


def _words_for(items: int) -> int:
    return -(-items // 64)


@kernel(allocates=False)
def _mark_levels(genome: Genome) -> None:
    for gene in range(len(genome.items)):
        for row in range(len(genome.shifts)):
            level = genome.weights[gene, row] >> genome.shifts[row]
            genome.sieve[row * genome.levels + level, gene >> 6] |= np.int64(1) << (gene & 63)


@inlined
def child_of(pool: Chromosomes) -> int:
    return len(pool.values) - CHILD


@inlined
def has(pool: Chromosomes, member: int, gene: int) -> int:
    return pool.words[member, gene >> 6] >> (gene & 63) & 1


@inlined
def copy(pool: Chromosomes, source: int, target: int) -> None:
    for column in range(0, pool.words.shape[1], WIDTH):
        store(pool.words, (target, column), load(pool.words, (source, column)))
    for column in range(0, pool.slack.shape[1], WIDTH):
        store(pool.slack, (target, column), load(pool.slack, (source, column)))
    pool.values[target] = pool.values[source]


@inlined
def clear_child(pool: Chromosomes) -> None:
    copy(pool, len(pool.values) - EMPTY, child_of(pool))


@inlined
def flip(genome: Genome, pool: Chromosomes, gene: int) -> None:
    """Flip one of the child's genes, with no branch to mispredict."""
    child = child_of(pool)
    negate = -has(pool, child, gene)  # (x ^ negate) - negate is x or -x
    pool.words[child, gene >> 6] ^= np.int64(1) << (gene & 63)
    pool.values[child] += (genome.profits[gene] ^ negate) - negate
    for column in range(0, pool.slack.shape[1], WIDTH):
        change = (load(genome.weights, (gene, column)) ^ splat(negate)) - splat(negate)
        store(pool.slack, (child, column), load(pool.slack, (child, column)) - change)


@inlined
def fits(genome: Genome, pool: Chromosomes, gene: int) -> bool:
    short = 0
    for column in range(0, pool.slack.shape[1], WIDTH):
        slack = load(pool.slack, (child_of(pool), column))
        short |= negatives(slack - load(genome.weights, (gene, column)))
    return short == 0


@inlined
def repair(genome: Genome, pool: Chromosomes) -> None:
    """Drop the child's last genes until it is feasible, then add the first that fit."""
    child, word = child_of(pool), pool.length - 1
    while _overfull(pool):
        while pool.words[child, word] == 0:
            word -= 1
        flip(genome, pool, 64 * word + highest_bit(pool.words[child, word]))
    for column in range(0, pool.length, WIDTH):
        _add_phase(genome, pool, column)


@inlined
def _overfull(pool: Chromosomes) -> bool:
    short = 0
    for column in range(0, pool.slack.shape[1], WIDTH):
        short |= negatives(load(pool.slack, (child_of(pool), column)))
    return short != 0


@inlined
def _add_phase(genome: Genome, pool: Chromosomes, column: int) -> None:
    """Add what fits among the 512 genes whose words begin at `column`."""
    spare = len(pool.values) - CANDIDATES
    candidates = load(pool.words, (child_of(pool), column)) ^ splat(-1)
    added = True
    while added:
        candidates = _sift(genome, pool, column, candidates)
        store(pool.words, (spare, column), candidates)
        occupied, added = nonzeros(candidates), False
        while occupied != 0 and not added:
            word = column + lowest_bit(occupied)
            bits = pool.words[spare, word]
            gene = 64 * word + lowest_bit(bits)
            bits &= bits - 1
            pool.words[spare, word] = bits
            occupied &= occupied - (bits == 0)
            if fits(genome, pool, gene):
                flip(genome, pool, gene)
                candidates, added = load(pool.words, (spare, column)), True


@inlined
def _sift(genome: Genome, pool: Chromosomes, column: int, candidates: Ints) -> Ints:
    for row in range(len(genome.shifts)):
        level = min(pool.slack[child_of(pool), row] >> genome.shifts[row], genome.levels - 1)
        candidates = candidates & load(genome.sieve, (row * genome.levels + level, column))
    return candidates
