"""A clock that compiled code can read without giving up caching."""

import time
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload

from knaplab.kernels.record import now


@intrinsic
def _clock_gettime(typing_context: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        int32, double = ir.IntType(32), ir.DoubleType()
        timespec = cgutils.alloca_once(builder, ir.LiteralStructType([ir.IntType(64)] * 2))
        prototype = ir.FunctionType(int32, [int32, timespec.type])
        function = cgutils.get_or_insert_function(builder.module, prototype, "clock_gettime")
        builder.call(function, [int32(time.CLOCK_MONOTONIC), timespec])
        seconds, nanoseconds = (
            builder.sitofp(builder.extract_value(builder.load(timespec), field), double)
            for field in (0, 1)
        )
        return builder.fadd(seconds, builder.fmul(nanoseconds, double(1e-9)))

    return types.float64(), generate


@overload(now)
def _compiled_now():  # type: ignore[no-untyped-def]  # Numba wants the lambda's own signature
    return lambda: _clock_gettime()
