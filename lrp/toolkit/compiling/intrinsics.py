"""Two things that numba's own language lacks. Each is plain Python when nothing is compiled."""

from collections.abc import Callable, Mapping
from typing import Any

import numba
import numpy as np
from numba.core import cgutils
from numba.extending import intrinsic

from lrp.toolkit.compiling.by_reference import read_field

types: Any = numba.types


@intrinsic
def _stack_copy(_: Any, kind: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        place = cgutils.alloca_once(builder, context.get_data_type(kind))
        place.align = 8
        cgutils.raw_memcpy(builder, place, arguments[0], cgutils.intp_t(1), kind.size, align=8)
        return place

    return kind(kind), generate


def _plain_copy(record: np.record) -> np.record:
    return np.array([record], np.void.dtype.__get__(record))[0]


# A copy of a record that a kernel may change. LLVM keeps its fields in registers, so it is free.
# It lies on the stack: pass it down to other functions, but never return it.
copy_of: Callable[[np.record], np.record] = _plain_copy if numba.config.DISABLE_JIT else _stack_copy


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
    def compiled(typing: Any, parts: Any, value: Any, *arguments: Any) -> Any:
        value, calls = types.unliteral(value), []
        for name, step in steps.items():
            if (part := parts.members[name]) is not types.none:
                function = types.Dispatcher(step)
                signature = typing.resolve_function_type(function, (part, value, *arguments), {})
                calls.append((name, function, signature))

        def generate(context: Any, builder: Any, _: Any, given: Any) -> Any:
            result, others = given[1], cgutils.unpack_tuple(builder, given[2], len(arguments))
            for name, function, signature in calls:
                values = [read_field(context, builder, parts, given[0], name), result]
                for other, actual, wanted in zip(others, arguments, signature.args[2:]):
                    values.append(context.cast(builder, other, actual, wanted))
                returned = context.get_function(function, signature)(builder, values)
                result = result if signature.return_type is types.none else returned
            return result

        return value(parts, value, types.StarArgTuple.from_types(arguments)), generate

    return plain if numba.config.DISABLE_JIT else compiled
