"""Vector operations that Numba's compiler does not find by itself, for all solvers.

They are written in LLVM IR, which becomes AVX-512, AVX2, SSE2 or NEON as the processor allows.
No index is checked. Each function's Python body says what it does, and is what runs when
compilation is off.
"""

from knaplab.kernels.vectors.blocks import (
    BLOCK,
    NARROW,
    WIDE,
    add_row,
    cell_hash,
    dots,
    sift,
    within,
)
from knaplab.kernels.vectors.emit import WIDTH
from knaplab.kernels.vectors.lanes import (
    Pointer,
    aligned_zeros,
    at,
    best_tag,
    highest_bit,
    larger,
    load,
    lowest_bit,
    negatives,
    nonzeros,
    padded_zeros,
    rare_step,
    smaller,
    splat,
    step,
    store,
    tag,
    total,
    whole_vectors,
)

__all__ = [
    "BLOCK",
    "NARROW",
    "WIDE",
    "WIDTH",
    "Pointer",
    "add_row",
    "aligned_zeros",
    "at",
    "best_tag",
    "cell_hash",
    "dots",
    "highest_bit",
    "larger",
    "load",
    "lowest_bit",
    "negatives",
    "nonzeros",
    "padded_zeros",
    "rare_step",
    "sift",
    "smaller",
    "splat",
    "step",
    "store",
    "tag",
    "total",
    "whole_vectors",
    "within",
]
