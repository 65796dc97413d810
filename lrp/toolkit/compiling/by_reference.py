"""Hands a large named tuple to kernels as one pointer.

numba passes a tuple of arrays as seven values for each array, in every call of every function. For
a search state of twenty arrays, most of the compile time goes into that. A reference is one value.
"""

import struct
from collections.abc import Iterator
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import (
    NativeValue,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

from lrp.toolkit.compiling.numba_internals import (
    JIT_DISABLED,
    Emitter,
    declare_attributes,
    unboxed_address,
)
from lrp.toolkit.fingerprint import short_hash

Fields = TypeVar("Fields", bound=tuple[Any, ...])
_WORD = ir.IntType(64)


def by_reference(fields: Fields) -> Fields:
    """A stand-in for the named tuple, whose fields a kernel reads by name as usual.

    A field is a C-contiguous array, a number, None, a bool or another such tuple. A bool is
    compiled in as a constant, so each value gets a kernel of its own, without the branches that it
    rules out.
    """
    return fields if JIT_DISABLED else cast(Fields, _Reference(fields))


class _Reference:
    """Keeps the tuple alive, and lays its fields out in a block of 64-bit words."""

    def __init__(self, fields: Any) -> None:
        self.fields = fields
        self.kind = _ReferenceType(fields)
        self.words = np.array(list(_words_of(fields)), np.int64)
        self.address = self.words.ctypes.data


def _words_of(value: Any) -> Iterator[int]:
    """An array is its address and its shape. What is known when compiling takes no word."""
    if isinstance(value, tuple):
        for field in value:
            yield from _words_of(field)
    elif isinstance(value, np.ndarray):
        assert value.flags.c_contiguous
        yield from (value.ctypes.data, *value.shape)
    elif isinstance(value, float):
        yield from struct.unpack("q", struct.pack("d", value))
    elif value is not None and not isinstance(value, bool):
        yield value


class _ReferenceType(types.Type):
    """Knows each field's type and first word, and the value of each bool."""

    def __init__(self, fields: Any) -> None:
        self.members = {}
        self.offsets = {}
        self.constants = {}
        offset = 0
        for name, value in fields._asdict().items():
            self.members[name] = _type_of(value)
            self.offsets[name] = offset
            offset += len(list(_words_of(value)))
            if isinstance(value, bool):
                self.constants[name] = value
        described = repr((self.members, self.constants))
        super().__init__(f"{type(fields).__name__}_{short_hash(described)}")


def _type_of(value: Any) -> Any:
    if isinstance(value, tuple):
        return _ReferenceType(value)
    if isinstance(value, np.ndarray):
        return types.Array(numba.from_dtype(value.dtype), value.ndim, "C")
    return numba.typeof(value)


@typeof_impl.register(_Reference)
def _type_of_reference(reference: _Reference, _: Any) -> _ReferenceType:
    return reference.kind


@register_model(_ReferenceType)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


@unbox(_ReferenceType)
def _unbox(_: Any, reference: Any, unboxing: Any) -> Any:
    address = unboxed_address(unboxing, reference, "address")
    return NativeValue(unboxing.builder.bitcast(address, _WORD.as_pointer()))


declare_attributes(_ReferenceType, lambda kind, name: kind.members.get(name))


@lower_getattr_generic(_ReferenceType)
def read_field(context: Any, builder: Any, kind: _ReferenceType, pointer: Any, name: str) -> Any:
    """Emit the code that reads one field through the pointer."""
    emit = Emitter(context, builder)
    member = kind.members[name]

    def load(index: int, form: Any = _WORD) -> Any:
        place = builder.gep(pointer, [_WORD(kind.offsets[name] + index)], inbounds=True)
        value = builder.load(builder.bitcast(place, form.as_pointer()))
        # The block never changes, so LLVM may keep the value across stores to the arrays.
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value

    if name in kind.constants:
        return emit.boolean(kind.constants[name])
    if member is types.none:
        return emit.none()
    if isinstance(member, _ReferenceType):
        return builder.gep(pointer, [_WORD(kind.offsets[name])])
    if isinstance(member, types.Array):
        shape = [load(1 + axis) for axis in range(member.ndim)]
        return emit.array(member, lambda form: load(0, form), shape)
    return load(0, emit.llvm_type(member))
