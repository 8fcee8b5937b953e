"""A steady-state population: no two members alike, and the worst makes way for a newcomer."""

from typing import NamedTuple

import numpy as np

from knaplab.kit import Problem
from knaplab.model.problem import Bools, Ints
from knaplab.solvers.papers.neurogenetic.chromosomes import (
    Chromosomes,
    Genome,
    child_of,
    copy,
    new_chromosomes,
    new_genome,
)
from knaplab.solvers.papers.procedure import inlined

NOBODY = -1
# The slots of Population.counts.
MEMBERS, DUPLICATES, REPEATS = range(3)


class Population(NamedTuple):
    genome: Genome
    pool: Chromosomes
    heap: Ints  # the members, with the worst on top
    # A hash table with chains through the members.
    first_in_bucket: Ints
    next_in_bucket: Ints
    bucket_of: Ints
    counts: Ints  # REPEATS counts the duplicates since the last unique solution
    shuffled: Ints  # room for the genes in random order
    selected: Bools  # room for a chromosome by item


def new_population(problem: Problem, order: Ints, size: int) -> Population:
    return Population(
        genome=new_genome(problem, order),
        pool=new_chromosomes(problem, size),
        heap=np.zeros(size, np.int64),
        first_in_bucket=np.full(16 << size.bit_length(), NOBODY),
        next_in_bucket=np.full(size, NOBODY),
        bucket_of=np.zeros(size, np.int64),
        counts=np.zeros(REPEATS + 1, np.int64),
        shuffled=np.arange(len(order)),
        selected=np.zeros(len(order), np.bool_),
    )


@inlined
def admit(population: Population) -> bool:
    """Let the child in, unless it duplicates a member."""
    pool, heap, count = population.pool, population.heap, population.counts[MEMBERS]
    bucket = _hash_child(pool) & (len(population.first_in_bucket) - 1)
    if _is_duplicate(population, bucket):
        return False
    full = count == len(heap)
    member = heap[0] if full else count
    copy(pool, child_of(pool), member)
    if full:
        _unlink(population, member)
        _sink(heap, pool.values, member)
    else:
        population.counts[MEMBERS] += 1
        _rise(heap, pool.values, member)
    population.next_in_bucket[member] = population.first_in_bucket[bucket]
    population.first_in_bucket[bucket] = member
    population.bucket_of[member] = bucket
    return True


@inlined
def _hash_child(pool: Chromosomes) -> int:
    key = np.int64(0)
    for word in range(pool.length):
        key = (key ^ pool.words[child_of(pool), word]) * 0x2545F4914F6CDD1D
        key ^= key >> 32
    return int(key)


@inlined
def _is_duplicate(population: Population, bucket: int) -> bool:
    pool, member = population.pool, population.first_in_bucket[bucket]
    while member != NOBODY:
        difference = 0
        for word in range(pool.length):
            difference |= pool.words[member, word] ^ pool.words[child_of(pool), word]
        if difference == 0:
            return True
        member = population.next_in_bucket[member]
    return False


@inlined
def _unlink(population: Population, member: int) -> None:
    following, bucket = population.next_in_bucket, population.bucket_of[member]
    other = population.first_in_bucket[bucket]
    if other == member:
        population.first_in_bucket[bucket] = following[member]
        return
    while following[other] != member:
        other = following[other]
    following[other] = following[member]


@inlined
def _worse(values: Ints, one: int, other: int) -> bool:
    return values[one] < values[other] or (values[one] == values[other] and one < other)


@inlined
def _sink(heap: Ints, values: Ints, member: int) -> None:
    place, lower = 0, 1
    while lower < len(heap):
        if lower + 1 < len(heap) and _worse(values, heap[lower + 1], heap[lower]):
            lower += 1
        if _worse(values, member, heap[lower]):
            break
        heap[place] = heap[lower]
        place, lower = lower, 2 * lower + 1
    heap[place] = member


@inlined
def _rise(heap: Ints, values: Ints, member: int) -> None:
    place = member  # members are numbered as they arrive
    while place > 0 and _worse(values, member, heap[(place - 1) // 2]):
        heap[place] = heap[(place - 1) // 2]
        place = (place - 1) // 2
    heap[place] = member
