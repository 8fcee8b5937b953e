"""Eight 64-bit numbers at a time, held in vector registers.

LLVM vectorises only long loops, and a row of weights is short. Without the compiler, the
same functions work on NumPy slices. The arithmetic is the same on every CPU.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import NDArray

from knaplab.kit import kernel

LANES = 8
_ALIGNMENT = 64

# A step of a hot loop: merged into its caller, and so callable only from another kernel.
inlined = kernel(allocates=False, forceinline=True, no_cpython_wrapper=True)


def padded_zeros(rows: int, columns: int, dtype: type = np.int64) -> NDArray[Any]:
    """A table whose rows are whole, aligned groups of lanes."""
    width = -(-columns // LANES) * LANES
    memory: NDArray[Any] = np.zeros(rows * width + LANES, dtype)
    start = -memory.ctypes.data % _ALIGNMENT // memory.itemsize
    return memory[start : start + rows * width].reshape(rows, width)


def load(table: NDArray[Any], row: int, column: int) -> Any:
    return table[row, column : column + LANES].copy()


def store(table: NDArray[Any], row: int, column: int, lanes: Any) -> None:
    table[row, column : column + LANES] = lanes


def spread(number: Any) -> Any:
    return np.full(LANES, number)


def negatives(lanes: Any) -> int:
    """A bit for each lane of integers that is below zero."""
    return int(np.packbits(lanes < 0, bitorder="little")[0])


def nonzeros(lanes: Any) -> int:
    """A bit for each lane of integers that is not zero."""
    return int(np.packbits(lanes != 0, bitorder="little")[0])


def lowest_bit(word: int) -> int:
    return (int(word) & -int(word)).bit_length() - 1


def highest_bit(word: int) -> int:
    return (int(word) % 2**64).bit_length() - 1


class _Lanes(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Lanes({dtype})")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: _Lanes) -> None:
        element = manager.lookup(lanes.dtype).get_value_type()
        super().__init__(manager, lanes, ir.VectorType(element, LANES))


def _compiles(function: Any, typer: Any, *argument_types: Any) -> Callable[[Any], Any]:
    """Have kernels emit the decorated code for `function`; `typer` gives the result's type."""
    type_callable(function)(lambda context: typer)
    return lower_builtin(function, *argument_types)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind = signature.args[0]
    table = context.make_array(kind)(context, builder, arguments[0])
    place = [context.cast(builder, arguments[k], signature.args[k], types.intp) for k in (1, 2)]
    pointer = cgutils.get_item_pointer(context, builder, kind, table, place)
    return builder.bitcast(pointer, context.get_value_type(_Lanes(kind.dtype)).as_pointer())


_PLACE = (types.Array, types.Integer, types.Integer)


@_compiles(load, lambda table, row, column: _Lanes(table.dtype), *_PLACE)
def _load(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    vector = context.get_value_type(signature.return_type)
    return builder.load(_address(context, builder, signature, arguments), align=8, typ=vector)


@_compiles(store, lambda table, row, column, lanes: types.none, *_PLACE, _Lanes)
def _store(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    builder.store(arguments[3], _address(context, builder, signature, arguments), align=8)
    return context.get_dummy_value()


@_compiles(spread, lambda number: _Lanes(types.unliteral(number)), types.Number)
def _spread(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    blank = context.get_value_type(signature.return_type)(None)
    first = builder.insert_element(blank, arguments[0], ir.IntType(32)(0))
    return builder.shuffle_vector(first, blank, ir.VectorType(ir.IntType(32), LANES)(None))


def _define_comparison(function: Any, relation: str) -> None:
    @_compiles(function, lambda lanes: types.int64, _Lanes)
    def compare(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        flags = builder.icmp_signed(relation, arguments[0], arguments[0].type(None))
        return builder.zext(builder.bitcast(flags, ir.IntType(LANES)), ir.IntType(64))


def _define_operator(function: Any, on_integers: str, on_floats: str = "") -> None:
    def typer(left: Any, right: Any) -> Any:
        return left if isinstance(left, _Lanes) and left == right else None

    @_compiles(function, typer, _Lanes, _Lanes)
    def apply(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        floats = isinstance(signature.return_type.dtype, types.Float)
        return getattr(builder, on_floats if floats else on_integers)(*arguments)


@_compiles(lowest_bit, lambda word: types.int64, types.int64)
def _lowest_bit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.cttz(arguments[0], cgutils.false_bit)


@_compiles(highest_bit, lambda word: types.int64, types.int64)
def _highest_bit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.sub(ir.IntType(64)(63), builder.ctlz(arguments[0], cgutils.false_bit))


_define_comparison(negatives, "<")
_define_comparison(nonzeros, "!=")
_define_operator(operator.add, "add", "fadd")
_define_operator(operator.sub, "sub", "fsub")
_define_operator(operator.mul, "mul", "fmul")
_define_operator(operator.and_, "and_")
_define_operator(operator.xor, "xor")
