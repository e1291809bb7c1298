"""The switch that chooses among mutants that are woven into one function, and notes which are reached."""

import ctypes
import mmap
from typing import Any

import numba
from llvmlite import ir
from numba.extending import intrinsic

# The number of the mutant that is on, or -1.
switch = ctypes.c_int64(-1)
# A byte for each mutant, in memory that forked processes share.
reached = mmap.mmap(-1, 2**16)


def is_on(number: int) -> bool:
    reached[number] = 1
    return switch.value == number


def _compiled_is_on(typing: Any, number: Any) -> Any:
    word, byte = ir.IntType(64), ir.IntType(8)

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        marks = builder.inttoptr(
            word(ctypes.addressof(ctypes.c_char.from_buffer(reached))), byte.as_pointer()
        )
        builder.store(byte(1), builder.gep(marks, arguments))
        chosen = builder.load(builder.inttoptr(word(ctypes.addressof(switch)), word.as_pointer()))
        return builder.icmp_signed("==", chosen, *arguments)

    return numba.boolean(numba.int64), emit


compiled_is_on = intrinsic(_compiled_is_on)
