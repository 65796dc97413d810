"""Two things that numba's own language lacks. Each is plain Python when nothing is compiled."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from lrp.toolkit.compiling.by_reference import read_field
from lrp.toolkit.compiling.numba_internals import (
    JIT_DISABLED,
    Emitter,
    as_variable,
    resolve_call,
    star_arguments,
)


@intrinsic
def _stack_copy(_: Any, kind: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        return Emitter(context, builder).stack_copy(kind, arguments[0])

    return kind(kind), generate


def _plain_copy(record: np.record) -> np.record:
    return np.array([record], np.void.dtype.__get__(record))[0]


# A copy of a record that a kernel may change. LLVM keeps its fields in registers, so it is free.
# It lies on the stack: pass it down to other functions, but never return it.
copy_of: Callable[[np.record], np.record] = _plain_copy if JIT_DISABLED else _stack_copy


def folded(steps: Mapping[str, Callable[..., Any]]) -> Callable[..., Any]:
    """A function `(parts, value, *arguments)` for kernels, which applies one step after another.

    `parts` is a named tuple that was passed `by_reference`, and `steps` has an inlined function for
    some of its fields. Each does `value = step(field, value, *arguments)`, and the last value is
    returned; a step that returns nothing leaves the value as it is. The step of a field that is
    None is left out, and is not even compiled.
    """

    def plain(parts: Any, value: Any, *arguments: Any) -> Any:
        for name, step in steps.items():
            if (part := getattr(parts, name)) is not None:
                returned = step(part, value, *arguments)
                value = value if returned is None else returned
        return value

    @intrinsic
    def compiled(typing_context: Any, parts: Any, value: Any, *arguments: Any) -> Any:
        value = as_variable(value)
        calls = {
            name: resolve_call(typing_context, step, (parts.members[name], value, *arguments))
            for name, step in steps.items()
            if parts.members[name] is not types.none
        }

        def generate(context: Any, builder: Any, _: Any, given: Any) -> Any:
            emit = Emitter(context, builder)
            pointer, result, packed = given
            others = emit.unpacked(packed, len(arguments))
            for name, call in calls.items():
                part = read_field(context, builder, parts, pointer, name)
                returned = emit.call(call, [part, result, *others])
                if not call.returns_nothing:
                    result = returned
            return result

        return value(parts, value, star_arguments(arguments)), generate

    return plain if JIT_DISABLED else compiled
